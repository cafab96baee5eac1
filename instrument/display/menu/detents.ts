/** The values that an encoder stops at: round numbers, about as far apart as the steps of a MIDI controller. */
import type { Parameter, RangeParameter } from "../../../engine/parameters/table.ts";
import { clamp, fromTravel, toTravel } from "../../../engine/parameters/values.ts";

const CLICK_TRAVEL = 1 / 127;
/** A cubic curve starts flat, and would spend many clicks below a millisecond, or a tenth of one if it is short. */
const finestCubicStep = ({ max }: RangeParameter): number => max < 1 ? 0.0001 : 0.001;

/** The nearest of 1 and 5 times a power of ten. */
function roundStep(step: number): number {
  const decade = 10 ** Math.floor(Math.log10(step));
  return decade * (step < Math.sqrt(5) * decade ? 1 : step < Math.sqrt(50) * decade ? 5 : 10);
}

function stepAt(row: RangeParameter, value: number): number {
  if (row.unit === "bpm") return 1;
  const smooth = { ...row, step: 0 };
  const from = Math.min(toTravel(smooth, value), 1 - CLICK_TRAVEL);
  const even = fromTravel(smooth, from + CLICK_TRAVEL) - fromTravel(smooth, from);
  // Powers of two, so that a delay line's length stops at those of real chips.
  if (row.step > 0) return row.step * 2 ** Math.max(0, Math.round(Math.log2(even / row.step)));
  return Math.max(roundStep(even), row.curve === "cubic" ? finestCubicStep(row) : 0);
}

/** The stored values that the encoder can give a parameter, in rising order. */
export function detentsOf(row: Parameter): number[] {
  if (row.kind !== "range") return row.choices.map((_, index) => index);
  const detents = new Set([row.init, row.max]);
  for (let value = row.min; value < row.max;) {
    detents.add(value);
    const step = stepAt(row, value);
    value = Number(((Math.floor(value / step + 1e-6) + 1) * step).toPrecision(10));
  }
  return [...detents].sort((a, b) => a - b);
}

/** The stored value after some clicks. */
export function turned(row: Parameter, stored: number, clicks: number): number {
  return turnedAmong(detentsOf(row), stored, clicks);
}

/** From between two detents, the first click goes to the nearer one that way. */
export function turnedAmong(detents: readonly number[], stored: number, clicks: number): number {
  const from = clicks > 0
    ? detents.findLastIndex((detent) => detent <= stored + 1e-9)
    : detents.findIndex((detent) => detent >= stored - 1e-9);
  return detents[clamp(from + clicks, 0, detents.length - 1)];
}
