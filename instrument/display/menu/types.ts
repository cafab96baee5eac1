/** What goes into the menu, and what comes out. */
import type { ChannelFilter, HeldNotes } from "../../../engine/events/events.ts";
import type { PartSettings } from "../../../engine/multi/part_settings.ts";
import type { ParameterValue } from "../../../engine/parameters/row.ts";
import type { Parameter } from "../../../engine/parameters/table.ts";
import type { Params } from "../../../engine/patch/patch.ts";
import type { EngineState } from "../../../engine/state/state.ts";
import type { Message } from "../../../io/oled/layout.ts";
import type { PartRow } from "./part_rows.ts";

type Volts = Readonly<Record<string, number>>;

/** Peak levels, where 1 is full scale. */
export interface Levels {
  readonly left: number;
  readonly right: number;
}

export interface PartView {
  readonly settings: PartSettings;
  /** These two are its patch's. */
  readonly name: string;
  readonly unsaved: boolean;
  readonly meters: Levels;
  /** Whether a key is down on one of its voices. */
  readonly played: boolean;
}

export type EntryView = ({ readonly patch: string } | { readonly multi: string }) & { readonly missing?: boolean };

export interface BankView {
  readonly name: string;
  readonly patches: readonly string[];
}

/** The instrument at one moment, as far as the display cares. */
export interface View {
  /** Seconds on any steady clock. */
  readonly now: number;
  /** The chosen part, counted from 1. `name`, `unsaved` and `synth` are its own, but for the meters of the mix. */
  readonly part: number;
  readonly synth: Pick<EngineState, "values" | "voices" | "meters" | "token">;
  readonly name: string;
  readonly unsaved: boolean;
  /** What its patch calls the macros. */
  readonly macros: readonly string[];
  readonly patches: readonly string[];
  /** The same as they are listed: the imported banks, and the patches that stand outside them. */
  readonly shelves: { readonly banks: readonly BankView[]; readonly loose: readonly string[] };
  /** The bank that has the chosen part's patch. */
  readonly bank?: string;
  readonly multi: { readonly name: string; readonly unsaved: boolean; readonly parts: readonly PartView[] };
  readonly multis: readonly string[];
  /** `position` is counted from 1. */
  readonly setList: { readonly entries: readonly EntryView[]; readonly position: number | null };
  readonly demoPlays: boolean;
  /** What each would do, if anything. */
  readonly history: Readonly<Record<"undo" | "redo", { readonly text: string } | null>>;
  readonly heldNotes: HeldNotes;
  readonly channel: ChannelFilter;
  readonly sync: SyncSettings;
  readonly cv: { readonly inputs: Volts; readonly outputs: Volts };
}

/** The settings of the same names. */
export interface SyncSettings {
  readonly clock: string;
  readonly send_clock: boolean;
  readonly send_notes: boolean;
  readonly send_knobs: boolean;
}

/** Of a patch, or of a multi. */
export type Saving = "save" | "save_multi";

/** What the menu asks of the instrument. What concerns one part concerns the chosen one. */
export type Action =
  | { readonly type: "set"; readonly id: string; readonly value: ParameterValue }
  | { readonly type: "six_operators" | "demo"; readonly on: boolean }
  | { readonly type: "order"; readonly params: Params }
  | { readonly type: "load"; readonly name: string; readonly bank?: string }
  | { readonly type: "load_multi" | "add_part" | Saving; readonly name: string }
  | { readonly type: "channel"; readonly channel: ChannelFilter }
  | { readonly type: "sync"; readonly change: Partial<SyncSettings> }
  | { readonly type: "choose_part"; readonly part: number }
  | { readonly type: "set_part"; readonly settings: Partial<PartSettings> }
  | { readonly type: "go"; readonly entry: number | "next" | "previous" }
  | { readonly type: "held_notes"; readonly mode: HeldNotes }
  | { readonly type: "panic" | "remove_part" | "undo" | "redo" };

export type PairField = "cv_in" | "cv_out";

export type PartPlace =
  | { readonly type: "parts" | "part" | "skips" | "remove_part" | "load_multi" | "set_list" | "entries" }
  | { readonly type: "pairs"; readonly field: PairField };

export type SoundPlace =
  | { readonly type: "groups" | "macros" | "matrix" }
  /** While it is `holding`, the effect under the cursor moves with it. */
  | { readonly type: "order"; readonly holding?: boolean }
  | { readonly type: "group"; readonly group: string; readonly section?: string }
  /** Chooses what `row` points at: first a group, then one of its parameters. */
  | { readonly type: "target"; readonly row: Parameter; readonly group?: string };

/** What a patch is picked for. The first two load it, and the second goes back to the part's page afterwards. */
export type Picking = "load" | "part_patch" | "add_part";

export type PatchPlace =
  | { readonly type: Picking }
  | { readonly type: "banks"; readonly picking: Picking }
  | { readonly type: "bank"; readonly picking: Picking; readonly name: string };

export type Place =
  | PatchPlace
  | PartPlace
  | SoundPlace
  | { readonly type: "main" | "channel" | "cv" | "sync" }
  | { readonly type: "replace"; readonly name: string; readonly saving: Saving };

export type ListPage = Place & { readonly cursor: number };

export interface ValuePage {
  readonly type: "value";
  readonly row: Parameter;
}

/** A setting of the chosen part. */
export interface SettingPage {
  readonly type: "setting";
  readonly row: PartRow;
}

export interface NamingPage {
  readonly type: "naming";
  readonly saving: Saving;
  readonly name: string;
  readonly cursor: number;
  readonly capitals: boolean;
}

export type Page = ListPage | ValuePage | SettingPage | NamingPage;

/** What a press does. */
export interface Outcome {
  readonly open?: Place | ValuePage | SettingPage | NamingPage;
  /** How many pages it closes. */
  readonly close?: number;
  readonly action?: Action;
}

export interface Item extends Outcome {
  readonly label: string;
  readonly value?: string;
  /** The choice now in force. It gets a tick, and the list opens on it. */
  readonly current?: boolean;
  /** A bar to draw, from -1 to 1. */
  readonly bar?: number;
}

export interface List {
  readonly title: string;
  /** For the other end of the heading. */
  readonly aside?: string;
  /** Never empty. */
  readonly items: readonly Item[];
  /** The item that it opens on, if none is `current`. */
  readonly start?: number;
}

export interface MenuState {
  /** The open pages, the one on show last. With none, the performance page shows. */
  readonly pages: readonly Page[];
  /** A parameter that something else has just moved. */
  readonly moved?: { readonly row: Parameter; readonly until: number };
  readonly message?: Message & { readonly until: number };
  readonly lastActive: number;
  /** The sound as last seen, to tell when it changes. */
  readonly seen: Pick<EngineState, "values" | "token"> & { readonly part: number };
}
