import { INIT_PARAMS, type Params } from "../patch/patch.ts";
import { DX7_SURROUNDINGS } from "./voice.ts";

const AMP_IDS = Object.keys(DX7_SURROUNDINGS).filter((id) => id.startsWith("amp."));

/**
 * What to set, on one sample, to switch six operators on or off in a sound that has `params`. They have envelopes of
 * their own, so the amp steps aside for them, and comes back for three. A value that the player chose stays.
 */
export function switchSixOperators(on: boolean, params: Params): Params {
  const [from, to] = on ? [INIT_PARAMS, DX7_SURROUNDINGS] : [DX7_SURROUNDINGS, INIT_PARAMS];
  const untouched = AMP_IDS.filter((id) => (params[id] ?? INIT_PARAMS[id]) === from[id]);
  return { "dx.on": on, ...Object.fromEntries(untouched.map((id) => [id, to[id]])) };
}
