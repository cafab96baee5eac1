import { DX7_SURROUNDINGS, storedFromByte, VOICE_PARAMETERS } from "../../engine/dx7/voice.ts";
import type { Params } from "../../engine/mod.ts";
import { fromStored } from "../../engine/parameters/values.ts";

/** All the values of a voice, with `DX7_SURROUNDINGS`. A patch lists only those that differ from `init`. */
export function paramsFromVoice(bytes: ArrayLike<number>): Params {
  const values = VOICE_PARAMETERS.map((row, at) => [row.id, fromStored(row, storedFromByte(row, bytes[at]))]);
  return { ...DX7_SURROUNDINGS, ...Object.fromEntries(values) };
}
