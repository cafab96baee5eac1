/** What each of the DX7's parameter changes sets. */
import { type Parameter, parameter } from "../parameters/table.ts";
import { fromStored, fromTravel } from "../parameters/values.ts";
import type { Params } from "../patch/patch.ts";
import { OPERATOR_NUMBERS } from "./algorithms.ts";
import { highestByte, storedFromByte, VOICE_BYTES, VOICE_PARAMETERS } from "./voice.ts";

export interface Change {
  readonly highest: number;
  /** Takes a byte up to `highest`. */
  params(byte: number): Params;
}

/** The parameters of operators 1 to 6 that mute them. */
export const OPERATOR_SWITCHES: readonly string[] = OPERATOR_NUMBERS.map((operator) => `dx${operator}.on`);

function asItsByte(row: Parameter, highest = highestByte(row)): Change {
  return { highest, params: (byte) => ({ [row.id]: fromStored(row, storedFromByte(row, byte)) }) };
}

/** The first id has the lowest bit. */
function asBits(ids: readonly string[]): Change {
  return {
    highest: (1 << ids.length) - 1,
    params: (byte) => Object.fromEntries(ids.map((id, bit) => [id, (byte >> bit & 1) === 1])),
  };
}

/** Group 0, by number. The name's ten characters are no parameters. */
export const VOICE_CHANGES: ReadonlyMap<number, Change> = new Map([
  ...VOICE_PARAMETERS.map((row, number) => [number, asItsByte(row)] as const),
  [VOICE_BYTES, asBits(OPERATOR_SWITCHES.toReversed())],
]);

const FIRST_CONTROLLER = 70;
const CONTROLLERS = ["wheel", "foot", "breath", "pressure"];

/** Group 2, by number: what a DX7 keeps outside its voices, but for bend step, glissando and portamento mode. */
export const FUNCTION_CHANGES: ReadonlyMap<number, Change> = new Map<number, Change>([
  // A DX7 in mono starts its envelopes only on a detached key.
  [64, { highest: 1, params: (mono) => ({ "voices.mode": mono ? "legato" : "poly" }) }],
  [65, asItsByte(parameter("voices.bend_range"), 12)],
  [69, { highest: 99, params: (time) => ({ "voices.glide": fromTravel(parameter("voices.glide"), time / 99) }) }],
  ...CONTROLLERS.flatMap((controller, index): [number, Change][] => [
    [FIRST_CONTROLLER + 2 * index, asItsByte(parameter(`dx.${controller}_range`))],
    [FIRST_CONTROLLER + 2 * index + 1, asBits(["pitch", "amp", "bias"].map((to) => `dx.${controller}_${to}`))],
  ]),
]);

/** The parameters that say where the wheel, foot, breath and pressure go. */
export const CONTROLLER_SETTINGS: readonly string[] = [...FUNCTION_CHANGES]
  .flatMap(([number, change]) => number < FIRST_CONTROLLER ? [] : Object.keys(change.params(0)));
