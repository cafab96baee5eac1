/** How an operator's level changes across the keyboard, in steps of 0.75 dB. */
import { EXPONENTIAL_SCALING, LOW_LEVELS } from "../../engine/dx7/measurements.ts";

export const FULL_STEPS = 127;

/** One side of the break point. */
export interface Slope {
  readonly depth: number;
  readonly curve: string;
}

export interface KeyScaling {
  readonly breakPoint: number;
  readonly left: Slope;
  readonly right: Slope;
}

export function stepsOfLevel(level: number): number {
  return LOW_LEVELS[level] ?? 28 + level;
}

export function signedDepth({ depth, curve }: Slope): number {
  return curve.startsWith("down") ? -depth : depth;
}

/** The same kind of curve, going the way of `depth`. At 0 it keeps its direction. */
export function withSignedDepth({ curve }: Slope, depth: number): Slope {
  return { depth: Math.abs(depth), curve: depth === 0 ? curve : curve.replace(/down|up/, depth < 0 ? "down" : "up") };
}

export function scalingAt(key: number, { breakPoint, left, right }: KeyScaling): number {
  const distance = key - breakPoint - 17;
  const slope = distance < 0 ? left : right;
  const thirds = Math.floor((Math.abs(distance) + 1) / 3);
  const reach = slope.curve.endsWith("linear") ? 8 * thirds : EXPONENTIAL_SCALING[Math.min(thirds, 32)];
  return Math.sign(signedDepth(slope)) * Math.floor(reach * slope.depth * 329 / 32768);
}
