/** From the DX7's numbers to levels, which count 256ths of an octave. The divisions round down, as the hardware's do. */
import { EXPONENTIAL_SCALING, LOW_LEVELS, VELOCITIES } from "../../../../build/dx7";

/** In the order of the parameters' choices. */
export enum Curve {
  DownLinear,
  DownExponential,
  UpExponential,
  UpLinear,
}

export const LEVELS_AN_OCTAVE: f32 = 256;
/** A gain of 2. */
export const FULL_LEVEL: f32 = 3840;
/** A step is 0.75 dB. */
export const LEVELS_A_STEP: i32 = 32;
/** The key below break point 0 at which the two sides meet. */
export const BREAK_POINT_OFFSET: i32 = 17;

/** A level of 0-99 as 0-127 steps. */
export function stepsOf(level: i32): i32 {
  return level < LOW_LEVELS.length ? LOW_LEVELS[level] : 28 + level;
}

/** The same between two levels, for one that is modulated. */
export function stepsBetween(level: f32): f32 {
  const below = min(<i32> level, 98), low = <f32> stepsOf(below);
  return low + (<f32> stepsOf(below + 1) - low) * (level - <f32> below);
}

/** The steps that one side's curve adds, `keys` from the break point. */
export function keyScaling(keys: i32, depth: i32, curve: Curve): i32 {
  const group = (keys + 1) / 3;
  const steps = curve == Curve.DownLinear || curve == Curve.UpLinear
    ? group * depth * 329 >> 12
    : EXPONENTIAL_SCALING[min(group, EXPONENTIAL_SCALING.length - 1)] * depth * 329 >> 15;
  return curve < Curve.UpExponential ? -steps : steps;
}

/** The level that an operator's envelope is hung from. `velocity` is 0-127. */
export function ceilingOf(steps: i32, velocity: i32, sensitivity: i32): i32 {
  const touch = sensitivity * (VELOCITIES[velocity >> 1] - 239) + 7 >> 3;
  return max(0, LEVELS_A_STEP * min(127, steps) + 16 * touch);
}
