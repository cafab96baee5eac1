/** What differs between two snapshots. Parts go by their numbers, which hold because whatever renumbers them is a step. */
import type { Multi } from "../../engine/multi/multi.ts";
import { PART_FIELDS, type PartSettings } from "../../engine/multi/part_settings.ts";
import { type Parameter, PARAMETERS, SHARED } from "../../engine/parameters/table.ts";
import type { Patch } from "../../engine/patch/patch.ts";
import type { Bank } from "../../io/files/store/bank_library.ts";
import { nameKey } from "../../io/files/store/names.ts";
import { SECTIONS, type SettingsValues } from "../settings/sections.ts";
import type { PartSnapshot, Snapshot } from "./snapshot.ts";

/** The player's parameters are settings too, but are compared as values. */
export type SettingName = Exclude<keyof SettingsValues, "params">;
const SETTING_NAMES = Object.keys(SECTIONS).filter((name) => name !== "params") as SettingName[];

const OWN_ROWS = PARAMETERS.filter(({ slot }) => !SHARED[slot]);
const SHARED_ROWS = PARAMETERS.filter(({ slot }) => SHARED[slot]);

/** No snapshot holds the library, so these say themselves what there was, and what there is. */
export type LibraryChange =
  | { readonly type: "patches"; readonly name: string; readonly before?: Patch; readonly after?: Patch }
  | { readonly type: "multis"; readonly name: string; readonly before?: Multi; readonly after?: Multi }
  | { readonly type: "banks"; readonly name: string; readonly before?: Bank; readonly after?: Bank }
  | { readonly type: "program"; readonly name: number; readonly before?: string; readonly after?: string };

export type Change =
  /** A multi was loaded, or a part added or removed. */
  | { readonly type: "parts" }
  | { readonly type: "load" | "macros"; readonly part: number }
  | { readonly type: "field"; readonly part: number; readonly field: keyof PartSettings }
  /** The player's and the hall's have no part. */
  | { readonly type: "value"; readonly part?: number; readonly row: Parameter }
  | { readonly type: "setting"; readonly name: SettingName }
  | LibraryChange;

export function isOfLibrary(change: Change): change is LibraryChange {
  return change.type === "patches" || change.type === "multis" || change.type === "banks" || change.type === "program";
}

/** Whether it is of the kind that a knob makes. */
export function isMove({ type }: Change): boolean {
  return type === "value" || type === "field";
}

export function isLoad({ type }: Change): boolean {
  return type === "parts" || type === "load";
}

export function partOf(change: Change): number | undefined {
  return "part" in change ? change.part : undefined;
}

/** The same for all changes of one thing. A value's is a number, since thousands may move at once. */
export type Key = string | number;

export function keyOf(change: Change): Key {
  if (change.type === "value") return (change.part ?? 0) * PARAMETERS.length + change.row.slot;
  if (change.type === "field") return `field ${change.part} ${change.field}`;
  return `${change.type} ${"name" in change ? nameKey(String(change.name)) : partOf(change)}`;
}

/** Whether `load` replaces the whole of something that `other` is a change within. */
export function includes(load: Change, other: Change): boolean {
  if (load.type === "load") return (other.type === "value" || other.type === "macros") && other.part === load.part;
  return load.type === "parts" && (partOf(other) !== undefined || other.type === "value" && Boolean(other.row.multi));
}

export function alike(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

function differsIn(change: Change, a: PartSnapshot, b: PartSnapshot): boolean {
  if (change.type === "value") return a.values[change.row.slot] !== b.values[change.row.slot];
  if (change.type === "field") return !alike(a.settings[change.field], b.settings[change.field]);
  if (!alike(a.macros, b.macros)) return true;
  return change.type === "load" &&
    (!alike(a.load.label, b.load.label) || OWN_ROWS.some(({ slot }) => a.values[slot] !== b.values[slot]));
}

/** Whether two snapshots differ in what a change is about. */
export function differs(change: Exclude<Change, LibraryChange>, a: Snapshot, b: Snapshot): boolean {
  if (change.type === "setting") return !alike(a.settings[change.name], b.settings[change.name]);
  if (change.type !== "parts") {
    const [old, now] = [a, b].map(({ parts }) => parts.at((change.part ?? 1) - 1));
    return old !== undefined && now !== undefined && differsIn(change, old, now);
  }
  return a.parts.length !== b.parts.length || !alike(a.load.label, b.load.label) ||
    movedValues(SHARED_ROWS, a.parts[0], b.parts[0]).some(({ multi }) => multi) ||
    a.parts.some(({ settings }, index) =>
      !alike(settings, b.parts[index].settings) || differs({ type: "load", part: index + 1 }, a, b)
    );
}

function movedValues(rows: readonly Parameter[], a: PartSnapshot, b: PartSnapshot): Parameter[] {
  return a.values === b.values ? [] : rows.filter(({ slot }) => a.values[slot] !== b.values[slot]);
}

function changesOfPart(part: number, a: PartSnapshot, b: PartSnapshot): Change[] {
  const fields = alike(a.settings, b.settings) ? [] : PART_FIELDS;
  const suspects: Change[] = [
    { type: a.load === b.load ? "macros" : "load", part },
    ...fields.map((field): Change => ({ type: "field", part, field })),
  ];
  const rows = a.load === b.load ? movedValues(OWN_ROWS, a, b) : [];
  return [
    ...suspects.filter((change) => differsIn(change, a, b)),
    ...rows.map((row): Change => ({ type: "value", part, row })),
  ];
}

/** A load is one change, whatever values it brought. One that left everything as it was is none. */
export function changesBetween(a: Snapshot, b: Snapshot): Change[] {
  const parts = { type: "parts" } as const;
  const sameParts = a.load === b.load && a.parts.length === b.parts.length &&
    a.parts.every(({ id }, index) => id === b.parts[index].id);
  const shared = movedValues(SHARED_ROWS, a.parts[0], b.parts[0]).map((row): Change => ({ type: "value", row }));
  const settings = SETTING_NAMES.map((name) => ({ type: "setting", name } as const));
  const own = sameParts
    ? a.parts.map((part, index) => changesOfPart(index + 1, part, b.parts[index]))
    : [differs(parts, a, b) ? [parts] : []];
  // Several times as fast as `flat`.
  return ([] as Change[]).concat(
    ...own,
    shared.filter((change) => sameParts || !includes(parts, change)),
    settings.filter((change) => differs(change, a, b)),
  );
}
