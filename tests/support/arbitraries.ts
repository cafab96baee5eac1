/** Random patches and playing, for property tests. */
import fc from "fast-check";
import { PARAMETERS } from "../../engine/parameters/table.ts";
import { fromStored, fromTravel } from "../../engine/parameters/values.ts";
import { type Action, bend, control, lift, midi, press, set } from "./playing.ts";

const whole = (min: number, max: number) => fc.integer({ min, max });
/** The ends of a range are where faults hide. */
const travel = fc.oneof(fc.constantFrom(0, 1), { weight: 4, arbitrary: whole(0, 1000).map((step) => step / 1000) });
const ROWS = PARAMETERS.filter((row) => !/^mod(?![12]\.)/.test(row.id));
const valueAt = (row: typeof ROWS[number], position: number) => fromStored(row, fromTravel(row, position));

/** Every parameter at random, with two rows of the matrix. */
export const randomPatch = fc.noBias(fc.array(travel, { minLength: ROWS.length, maxLength: ROWS.length }))
  .map((positions) => Object.fromEntries(ROWS.map((row, index) => [row.id, valueAt(row, positions[index])])));

/** Notes, pedals, controllers and parameter changes on two channels, in order of time. */
export function randomPerformance(seconds: number): fc.Arbitrary<Action[]> {
  const at = whole(0, seconds * 48000 - 1).map((frame) => frame / 48000);
  const channel = whole(1, 2);
  const note = fc.oneof(whole(60, 65), whole(0, 127));
  const action = fc.oneof(
    { weight: 5, arbitrary: fc.tuple(at, note, whole(1, 127), channel).map((args) => press(...args)) },
    { weight: 3, arbitrary: fc.tuple(at, note, channel).map((args) => lift(...args)) },
    fc.tuple(at, whole(0, 16383), channel).map((args) => bend(...args)),
    fc.tuple(at, whole(0, 127), whole(0, 127), channel).map((args) => control(...args)),
    fc.tuple(at, fc.constantFrom(0xf8, 0xfa, 0xfc)).map((args) => midi(...args)),
    fc.tuple(at, fc.constantFrom(...ROWS), travel, fc.constantFrom(0, 0.01))
      .map(([time, row, position, ramp]) => set(time, row.id, valueAt(row, position), ramp)),
  );
  return fc.noBias(fc.array(action, { minLength: 20, maxLength: 50 })).map((all) => all.sort((a, b) => a.at - b.at));
}
