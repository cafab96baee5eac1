/** Steps in the player's words. */
import { isOnePatch } from "../../engine/multi/multi.ts";
import { groupTitle, type Parameter } from "../../engine/parameters/table.ts";
import { type Change, isLoad, isOfLibrary, partOf, type SettingName } from "./changes.ts";
import { filesIn, renameIn } from "./library_changes.ts";
import type { Snapshot } from "./snapshot.ts";
import type { Step } from "./step.ts";

export interface DescribedStep {
  /** It stays with the step when that is undone and redone. */
  readonly number: number;
  /** Such as "Filter cutoff" or "Load Warm pad". */
  readonly text: string;
  /** The kinds of thing that it changes, such as "sound", "controllers" and "tuning". */
  readonly changes: readonly string[];
  /** The part whose sound or settings it changes, if there is just one. The mixer's controls count as no part's. */
  readonly part?: number;
}

type Reach = Pick<DescribedStep, "changes" | "part">;

/** A step is described at every change, and may hold thousands of values. */
const reaches = new WeakMap<readonly Change[], Reach>();

const MIXER_FIELDS: readonly string[] = ["level", "pan", "send", "mute", "solo"];

const FIELD_WORDS: Readonly<Partial<Record<string, string>>> = {
  skip: "skipped keys",
  note: "fixed note",
  input: "audio input",
  cv_knobs: "CV knobs",
  cv_in: "CV inputs",
  cv_out: "CV outputs",
};

/** Any other is one of the MIDI settings. */
const SETTING_WORDS: Readonly<Partial<Record<SettingName, string>>> = {
  mappings: "controllers",
  tuning: "tuning",
  channel: "MIDI channel",
  cv: "CV settings",
  set_list: "set list",
};

function kindOf(change: Change): string {
  if (change.type === "setting") return SETTING_WORDS[change.name] ?? "MIDI settings";
  if (isOfLibrary(change)) return "library";
  return change.type === "value" && change.row.player ? "playing settings" : "sound";
}

function nameOf({ group, name }: Parameter): string {
  const title = groupTitle(group);
  if (name === title || name === "Value") return title;
  return `${title} ${name === "On" ? "switch" : name.replace(/\b[A-Z](?=[a-z])/g, (first) => first.toLowerCase())}`;
}

function subjectOf(change: Change, hasParts: boolean): string {
  if (change.type === "field") return `Part ${change.part} ${FIELD_WORDS[change.field] ?? change.field}`;
  const words = change.type === "value"
    ? nameOf(change.row)
    : change.type === "macros"
    ? "macro names"
    : kindOf(change);
  const part = hasParts && partOf(change);
  return words[0].toUpperCase() + words.slice(1) + (part ? ` in part ${part}` : "");
}

function rearrangement(before: Snapshot, after: Snapshot): string {
  if (before.load !== after.load) {
    const lone = isOnePatch({ parts: after.parts.map(({ settings }) => settings) });
    return `Load ${(lone ? after.parts[0] : after).load.label.name}`;
  }
  if (after.parts.length > before.parts.length) return `Add part ${after.parts.length}`;
  return `Remove part ${before.parts.findIndex(({ id }, index) => id !== after.parts[index]?.id) + 1}`;
}

/** What to call changes that load, delete or rename something. */
export function titleOf(changes: readonly Change[], before: Snapshot, after: Snapshot): string | undefined {
  const files = filesIn(changes);
  const [renamed, gone] = [renameIn(files), files.find((file) => !file.after)?.before];
  if (renamed || gone) return renamed ? `Rename ${renamed.from}` : `Delete ${gone!.name}`;
  const load = changes.find(isLoad);
  if (!load) return undefined;
  const part = partOf(load);
  if (part === undefined) return rearrangement(before, after);
  return `Load ${after.parts[part - 1].load.label.name}${after.parts.length > 1 ? ` in part ${part}` : ""}`;
}

function reachOf(changes: readonly Change[]): Reach {
  const shown = changes.filter((change) => change.type !== "field" || !MIXER_FIELDS.includes(change.field));
  const [part, ...others] = new Set(shown.flatMap((change) => partOf(change) ?? []));
  return { changes: [...new Set(changes.map(kindOf))], ...part !== undefined && others.length === 0 && { part } };
}

export function describe({ number, title, changes, snapshot }: Step): DescribedStep {
  const more = changes.length > 1 ? ` and ${changes.length - 1} more` : "";
  // Learning a controller also moves its target, which is the lesser thing to lose.
  const chief = changes.find(({ type }) => type === "setting") ?? changes[0];
  if (!reaches.has(changes)) reaches.set(changes, reachOf(changes));
  return { number, text: title ?? subjectOf(chief, snapshot.parts.length > 1) + more, ...reaches.get(changes)! };
}
