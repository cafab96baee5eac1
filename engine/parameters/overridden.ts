/** The parameters that do nothing while another takes their place. */
import type { ParameterValue } from "./row.ts";

/** By parameter: the Sync that replaces it. */
const SYNCS: ReadonlyMap<string, string> = new Map([
  ["lfo1.rate", "lfo1.sync"],
  ["lfo2.rate", "lfo2.sync"],
  ["echo.time", "echo.sync"],
]);

/** The name of the control that is in a parameter's place. Nothing while the parameter is live. */
export function overriddenBy(id: string, valueOf: (id: string) => ParameterValue): "Sync" | "Fixed" | undefined {
  const sync = SYNCS.get(id);
  if (sync) return valueOf(sync) === "off" ? undefined : "Sync";
  return /^op\d\.ratio$/.test(id) && valueOf(id.replace("ratio", "fixed")) ? "Fixed" : undefined;
}
