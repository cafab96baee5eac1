/** Measures what a change of patch does to a sound that is dying away. */
import assert from "node:assert/strict";
import { type Patch, Synth } from "../../engine/mod.ts";
import { lift, play, press, send } from "./playing.ts";
import { rmsDecibels } from "./spectrum.ts";

const CHORD = [48, 60, 64];
const [LIFT, CHANGE, END] = [0.25, 0.28, 0.88];
const WINDOW = 0.2;
/** Below this a tail is over, and its level in dB says nothing. */
const FLOOR_DECIBELS = -100;

/** The level in each window after the moment of the change, left and right. */
function tailLevels(patch: Patch, next?: Patch): number[] {
  // A latched arpeggio has no tail, since it never ends.
  const params = { ...patch.params, "arp.latch": false };
  const chord = CHORD.flatMap((note) => [press(0, note, 100), lift(LIFT, note)]);
  const change = next ? [send(CHANGE, { type: "load", params: next.params })] : [];
  const take = play({}, [chord, change], { seconds: END, synth: new Synth({ patch: { params } }) });
  return [0, 1, 2].flatMap((index) => {
    const { left, right } = take.between(CHANGE + index * WINDOW, CHANGE + (index + 1) * WINDOW);
    return [left, right].map((side) => Math.max(rmsDecibels(side), FLOOR_DECIBELS));
  });
}

/** Gives the largest difference that any of the changes made, in dB. */
export function assertTailSurvives(patch: Patch, others: readonly Patch[]): number {
  const expected = tailLevels(patch);
  const errors = others.map((next) => {
    const error = Math.max(...tailLevels(patch, next).map((level, index) => Math.abs(level - expected[index])));
    assert.ok(error <= 1, `${next.name} moves the tail of ${patch.name} by ${error.toFixed(2)} dB`);
    return error;
  });
  return Math.max(...errors);
}
