/** What a sound makes of its macros and its matrix. */
import { GROUPS, parameter } from "../../../engine/parameters/table.ts";
import { fromStored, INIT_VALUES } from "../../../engine/parameters/values.ts";
import type { Values } from "./six_operators.ts";

const groupsLike = (pattern: RegExp): string[] => GROUPS.map(({ id }) => id).filter((id) => pattern.test(id));

/** These are also their names as sources. */
export const MACRO_GROUPS: readonly string[] = groupsLike(/^macro\d$/);
export const MATRIX_GROUPS: readonly string[] = groupsLike(/^mod\d+$/);

/** Nothing for one that the patch has not named, and for what is no macro. */
export function macroName(group: string, names: readonly string[]): string | undefined {
  return names[MACRO_GROUPS.indexOf(group)] || undefined;
}

/** Those that have a name, or a row of the matrix. */
export function usedMacros(values: Values, names: readonly string[]): string[] {
  const sources = MATRIX_GROUPS.flatMap((group) => [parameter(`${group}.source`), parameter(`${group}.via`)])
    .map((row) => fromStored(row, values[row.slot]));
  return MACRO_GROUPS.filter((group) => macroName(group, names) || sources.includes(group));
}

/** The rows of the matrix in which anything has been set. */
export function usedRoutes(values: Values): string[] {
  const isSet = ({ slot }: { slot: number }): boolean => values[slot] !== INIT_VALUES[slot];
  return MATRIX_GROUPS.filter((group) =>
    ["source", "via", "target", "amount"].some((key) => isSet(parameter(`${group}.${key}`)))
  );
}
