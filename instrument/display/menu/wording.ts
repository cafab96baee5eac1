/** Parameters, parts and their values in the few letters that the display has room for. */
import type { ChannelFilter } from "../../../engine/events/events.ts";
import { fineFigures, needsFineFigures } from "../../../engine/parameters/figures.ts";
import { isSynced } from "../../../engine/parameters/synced.ts";
import { groupTitle, type Parameter, parameter } from "../../../engine/parameters/table.ts";
import { fromStored } from "../../../engine/parameters/values.ts";
import { MACRO_GROUPS, macroName } from "./modulation.ts";
import { meaningOf, operatorOf, type Values } from "./six_operators.ts";
import type { EntryView, View } from "./types.ts";

const SHORT_TITLES: Readonly<Record<string, string>> = {
  op2: "Op 2",
  op3: "Op 3",
  dx: "DX",
  sub: "Sub",
  extra: "Extra",
  distortion: "Dist",
  env1: "Env 1",
  env2: "Env 2",
  arp: "Arp",
};
const SHORT_UNITS: Readonly<Record<string, string>> = { semitones: "semi", octaves: "oct" };

/** A line that read "On off" would be a riddle. */
export function labelOf({ name }: Parameter): string {
  return name === "On" ? "Switch" : name.replace(/^R(\d)$/, "Rate $1").replace(/^L(\d)$/, "Level $1");
}

/** Such as "Filter Cutoff". A macro goes by its name among `macros`. */
export function fullName(row: Parameter, macros: readonly string[] = []): string {
  if (MACRO_GROUPS.includes(row.group)) return macroName(row.group, macros) ?? groupTitle(row.group);
  const title = operatorOf(row.group) ? row.group.toUpperCase() : SHORT_TITLES[row.group] ?? groupTitle(row.group);
  return title === row.name ? title : `${title} ${labelOf(row)}`;
}

function figures(value: number): string {
  const size = Math.abs(value);
  return String(Number(size >= 100 ? value.toFixed(0) : size >= 0.01 ? value.toPrecision(3) : value.toFixed(3)));
}

export function valueText(row: Parameter, values: Values, macros: readonly string[] = []): string {
  const text = meaningOf(row, values) ?? storedText(row, values[row.slot], macros);
  const synced = isSynced(row.id, (id) => fromStored(parameter(id), values[parameter(id).slot]));
  return synced ? `${text} (sync)` : text;
}

function storedText(row: Parameter, stored: number, macros: readonly string[]): string {
  if (row.kind !== "range") {
    const choice = fromStored(row, stored);
    if (row.kind === "switch") return choice ? "on" : "off";
    if (row.kind === "target" && choice !== "none") return fullName(parameter(String(choice)), macros);
    return macroName(String(choice), macros) ?? String(choice).replaceAll("_", " ");
  }
  if (row.unit === "s" && stored < 0.9995) return `${figures(stored * 1000)} ms`;
  const shown = needsFineFigures(row) ? fineFigures : figures;
  if (row.unit === "Hz" && stored >= 999.5) return `${shown(stored / 1000)} kHz`;
  const unitless = row.unit === "" && row.step === 0 && row.curve === "linear";
  const number = unitless ? Number(stored.toFixed(3)).toFixed(3).replace(/0$/, "") : shown(stored);
  const sign = row.min < 0 && Number(number) > 0 ? "+" : "";
  return `${sign}${number} ${SHORT_UNITS[row.unit] ?? row.unit}`.trimEnd();
}

export function starred(name: string, unsaved: boolean): string {
  return unsaved ? `${name} *` : name;
}

export function channelText(channel: ChannelFilter): string {
  return channel === "all" ? "" : `ch ${channel}`;
}

/** Names the chosen part, unless it is the only one. */
export function partText({ part, multi }: View): string {
  return multi.parts.length > 1 ? `part ${part}` : "";
}

export function entryName(entry: EntryView): string {
  return "patch" in entry ? entry.patch : entry.multi;
}

export function positionText({ entries, position }: View["setList"]): string {
  return position === null ? "" : `${position}/${entries.length}`;
}
