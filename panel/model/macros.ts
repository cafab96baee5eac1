/** The chosen part's macros, and what its patch calls them. */
import { computed } from "@preact/signals";
import { MACROS } from "../../engine/parameters/modulation_rows.ts";
import type { ParameterValue } from "../../engine/parameters/row.ts";
import type { Parameter } from "../../engine/parameters/table.ts";
import { gestureName } from "./gestures.ts";
import type { PartId } from "./roster.ts";
import { chosenSound, client } from "./service.ts";
import { numberNow, routes } from "./sound.ts";
import { inTurn } from "./turns.ts";
import { formatValue } from "./units.ts";

/** Their groups, which are also their names as sources. */
export const MACRO_GROUPS: readonly string[] = Array.from({ length: MACROS }, (_, index) => `macro${index + 1}`);

const NAMES = MACRO_GROUPS.map((_, index) => computed(() => chosenSound.value.patch.macros?.[index] ?? ""));

/** Empty for one that has none, and for what is no macro. */
export function macroName(group: string): string {
  return NAMES[MACRO_GROUPS.indexOf(group)]?.value ?? "";
}

/** Whether it has a name, or a row of the matrix. */
export function isMacroUsed(group: string): boolean {
  return macroName(group) !== "" || routes.value.some(({ source, via }) => source === group || via === group);
}

export const hasMacros = computed(() => MACRO_GROUPS.some(isMacroUsed));

/** As `formatValue`, but a macro, as a source or as a target, goes by the patch's name for it. */
export function choiceName(row: Parameter, choice: ParameterValue): string {
  const [group] = String(choice).split(".");
  const name = macroName(group);
  return name ? `${name} (macro ${group.at(-1)})` : formatValue(row, choice);
}

/** One step of undo. `macro` counts from 1. */
export function nameMacros(id: PartId, names: readonly { macro: number; name: string }[]): Promise<void> {
  const gesture = gestureName();
  return inTurn(() =>
    Promise.all(names.map((named) => client.confirm("name_macro", { ...named, part: numberNow(id), gesture })))
  );
}
