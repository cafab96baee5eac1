/** A DX7 voice as its 155 bytes, and the parameters that those stand for. */
import { type Parameter, parameter } from "../parameters/table.ts";
import { SCALES, toStored } from "../parameters/values.ts";
import { INIT_PARAMS, type Params } from "../patch/patch.ts";
import { OPERATOR_NUMBERS } from "./algorithms.ts";

export const NAME_BYTES = 10;

/** The note that break point 0 is named after. The curves start four keys below it, as on a DX7. */
export const LOWEST_BREAK_POINT = 21;

const STAGES = ["rate1", "rate2", "rate3", "rate4", "level1", "level2", "level3", "level4"];
// deno-fmt-ignore
const OPERATOR_KEYS = [
  ...STAGES, "break_point", "left_depth", "right_depth", "left_curve", "right_curve", "rate_scaling", "amp_sensitivity",
  "velocity", "level", "fixed", "coarse", "fine", "detune",
];
// deno-fmt-ignore
const VOICE_KEYS = [
  ...STAGES.map((stage) => `pitch_${stage}`), "algorithm", "feedback", "key_sync", "lfo_speed", "lfo_delay",
  "lfo_pitch_depth", "lfo_amp_depth", "lfo_sync", "lfo_wave", "pitch_sensitivity", "transpose",
];

/** The parameter of each byte ahead of the name. Operator 6 comes first. */
export const VOICE_PARAMETERS: readonly Parameter[] = [
  ...OPERATOR_NUMBERS.toReversed().flatMap((operator) => OPERATOR_KEYS.map((key) => `dx${operator}.${key}`)),
  ...VOICE_KEYS.map((key) => `dx.${key}`),
].map(parameter);

export const VOICE_BYTES: number = VOICE_PARAMETERS.length + NAME_BYTES;

/** What makes the rest of the instrument play six operators as a DX7 does. */
export const DX7_SURROUNDINGS: Params = {
  "dx.on": true,
  "voices.count": 16,
  "amp.attack": 0,
  "amp.release": 20,
  "amp.velocity": 0,
};

/** Every byte counts from its parameter's lowest value. */
export function highestByte({ slot }: Parameter): number {
  return SCALES[slot].max - SCALES[slot].min;
}

/** The stored value for a byte. One that is too high is taken as the highest. */
export function storedFromByte(row: Parameter, byte: number): number {
  return SCALES[row.slot].min + Math.min(byte, highestByte(row));
}

/** `name` is ten bytes. */
export function voiceFromParams(params: Params, name: ArrayLike<number>): Uint8Array {
  const bytes = VOICE_PARAMETERS.map((row) =>
    toStored(row, params[row.id] ?? INIT_PARAMS[row.id]) - SCALES[row.slot].min
  );
  return Uint8Array.from([...bytes, ...Array.from(name)]);
}
