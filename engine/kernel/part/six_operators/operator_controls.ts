/** Turns one operator's parameters into its settings. `offset` is how far its slots are from the first operator's. */
import * as slot from "../../../../build/slots";
import { exp2 } from "../../../../dsp/fast_math";
import { clamp, laneOf, LANES, mul, mulAdd, scale, splat, withLane } from "../../../../dsp/lanes";
import { BREAK_POINT_OFFSET, ceilingOf, keyScaling, stepsBetween } from "../../../../voices/kernel/sources/six/scaling";
import { choice, isOn, setting } from "../../controls/controls";

export const OPERATOR_SLOTS: i32 = slot.DX2_ON - slot.DX1_ON;
const OCTAVES_A_DECADE: f32 = <f32> (Math.LN10 / Math.LN2);
const FIXED_DETUNE_OCTAVES: f32 = 0.000802;

/** The level that the envelope is hung from, for each voice's output level, key and velocity of 0-127. */
export function ceilings(offset: i32, levels: v128, keys: v128, velocities: v128): v128 {
  let result = splat(0);
  for (let lane = 0; lane < LANES; lane++) {
    const above = <i32> laneOf(keys, lane) - choice(slot.DX1_BREAK_POINT + offset) - BREAK_POINT_OFFSET;
    const scaling = above >= 0
      ? keyScaling(above, choice(slot.DX1_RIGHT_DEPTH + offset), choice(slot.DX1_RIGHT_CURVE + offset))
      : keyScaling(-above, choice(slot.DX1_LEFT_DEPTH + offset), choice(slot.DX1_LEFT_CURVE + offset));
    const steps = stepsBetween(laneOf(levels, lane)) + <f32> scaling;
    const ceiling = ceilingOf(steps, <i32> laneOf(velocities, lane), choice(slot.DX1_VELOCITY + offset));
    result = withLane(result, lane, ceiling);
  }
  return result;
}

/** What each voice's key adds to the rates. */
export function rateScaling(offset: i32, keys: v128): v128 {
  const group = clamp(f32x4.floor(mulAdd(keys, splat(1.0 / 3), splat(-7 + 0.1))), 0, 31);
  return f32x4.floor(scale(group, setting(slot.DX1_RATE_SCALING + offset) / 8));
}

/** The ratio or the hertz that coarse and fine give. */
export function frequencyOf(offset: i32, fine: v128): v128 {
  const coarse = choice(slot.DX1_COARSE + offset);
  if (!isOn(slot.DX1_FIXED + offset)) return scale(mulAdd(fine, splat(0.01), splat(1)), max<f32>(<f32> coarse, 0.5));
  return exp2(scale(mulAdd(fine, splat(0.01), splat(<f32> (coarse & 3))), OCTAVES_A_DECADE));
}

/** The octaves that a step of detune moves a ratio by, at a pitch in semitones. */
export function detuneStep(pitch: v128): v128 {
  const octaves = mulAdd(pitch, splat(1.0 / 12), splat(Mathf.log2(440) - 69.0 / 12));
  return scale(mul(octaves, exp2(scale(octaves, -0.396 * <f32> Math.LOG2E))), 0.0209 / 7);
}

/** What detune multiplies the frequency by. A fixed one can only go up. */
export function detuning(offset: i32, step: v128): v128 {
  const detune = setting(slot.DX1_DETUNE + offset);
  return exp2(isOn(slot.DX1_FIXED + offset) ? splat(max<f32>(detune, 0) * FIXED_DETUNE_OCTAVES) : scale(step, detune));
}
