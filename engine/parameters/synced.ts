/** The rates and times that a note length can replace. */
import type { ParameterValue } from "./row.ts";

/** By parameter: the Sync that replaces it. */
const SYNCS: ReadonlyMap<string, string> = new Map([
  ["lfo1.rate", "lfo1.sync"],
  ["lfo2.rate", "lfo2.sync"],
  ["echo.time", "echo.sync"],
]);

/** Whether a parameter does nothing just now, because its Sync is on. */
export function isSynced(id: string, valueOf: (id: string) => ParameterValue): boolean {
  const sync = SYNCS.get(id);
  return sync !== undefined && valueOf(sync) !== "off";
}
