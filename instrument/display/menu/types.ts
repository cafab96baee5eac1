/** What goes into the menu, and what comes out. */
import type { ChannelFilter } from "../../../engine/events/events.ts";
import type { ParameterValue } from "../../../engine/parameters/row.ts";
import type { Parameter } from "../../../engine/parameters/table.ts";
import type { EngineState } from "../../../engine/state/state.ts";
import type { Message } from "../../../io/oled/layout.ts";

type Volts = Readonly<Record<string, number>>;

/** The instrument at one moment, as far as the display cares. */
export interface View {
  /** Seconds on any steady clock. */
  readonly now: number;
  readonly synth: Pick<EngineState, "values" | "voices" | "meters" | "token">;
  readonly name: string;
  readonly unsaved: boolean;
  readonly patches: readonly string[];
  readonly channel: ChannelFilter;
  readonly cv: { readonly inputs: Volts; readonly outputs: Volts };
}

/** What the menu asks of the instrument. */
export type Action =
  | { readonly type: "set"; readonly id: string; readonly value: ParameterValue }
  | { readonly type: "load" | "save"; readonly name: string }
  | { readonly type: "channel"; readonly channel: ChannelFilter }
  | { readonly type: "panic" };

export type Place =
  | { readonly type: "main" | "groups" | "load" | "channel" | "cv" }
  | { readonly type: "group"; readonly group: string }
  /** Chooses what `row` points at: first a group, then one of its parameters. */
  | { readonly type: "target"; readonly row: Parameter; readonly group?: string }
  | { readonly type: "replace"; readonly name: string };

export type ListPage = Place & { readonly cursor: number };

export interface ValuePage {
  readonly type: "value";
  readonly row: Parameter;
}

export interface NamingPage {
  readonly type: "naming";
  readonly name: string;
  readonly cursor: number;
  readonly capitals: boolean;
}

export type Page = ListPage | ValuePage | NamingPage;

/** What a press does. */
export interface Outcome {
  readonly open?: Place | ValuePage | NamingPage;
  /** How many pages it closes. */
  readonly close?: number;
  readonly action?: Action;
}

export interface MenuState {
  /** The open pages, the one on show last. With none, the performance page shows. */
  readonly pages: readonly Page[];
  /** A parameter that something else has just moved. */
  readonly moved?: { readonly row: Parameter; readonly until: number };
  readonly message?: Message & { readonly until: number };
  readonly lastActive: number;
  /** The sound as last seen, to tell when it changes. */
  readonly seen: Pick<EngineState, "values" | "token">;
}
