import { BLOCK_BYTES, BLOCK_SAMPLES, firstShares, SHARE_A_VECTOR } from "./block";
import { add, mul, mulAdd, scale, splat, STRIDE, sub } from "./lanes";
import { cubicWeights } from "./stereo_delay";

/** The start of a line is repeated after its end, so that any block and its neighbouring samples are one run. */
const MARGIN: i32 = 2 * BLOCK_SAMPLES;
/** For `addBetween`, whose newest sample must have been written. */
export const SHORTEST_MOVING_DELAY: i32 = BLOCK_SAMPLES + 3;

function lengthFor(longestDelay: i32): i32 {
  return (longestDelay / BLOCK_SAMPLES + 3) * BLOCK_SAMPLES;
}

/** How many vectors a line needs. */
export function blockDelayVectors(longestDelay: i32): i32 {
  return (lengthFor(longestDelay) + MARGIN) / 4;
}

/**
 * A delay line that is written and read a block at a time. Delays are in samples before the block that will be written
 * next.
 */
export class BlockDelay {
  private length: i32;
  private head: i32 = 0;
  /** How far back it holds sound. Reads stop there, so clearing it takes no time. */
  private reach: i32 = 0;

  constructor(private samples: usize, longestDelay: i32) {
    this.length = lengthFor(longestDelay);
  }

  /** Where the next block is to be written. */
  get inlet(): usize {
    return this.samples + <usize> this.head * 4;
  }

  /** Call when it has been. */
  advance(): void {
    const head = this.head;
    if (head < MARGIN) memory.copy(this.inlet + <usize> this.length * 4, this.inlet, BLOCK_BYTES);
    this.head = head + BLOCK_SAMPLES == this.length ? 0 : head + BLOCK_SAMPLES;
    this.reach = min(this.reach + BLOCK_SAMPLES, this.length);
  }

  /** Where the block with a delay starts. */
  at(delay: i32): usize {
    const index = this.head - min(delay, this.reach);
    return this.samples + <usize> (index < 0 ? index + this.length : index) * 4;
  }

  /**
   * Writes `base` plus a block from between the samples. What is added to its delay moves from `start` to `end`, by far
   * less than a sample, and its gain `from` one value `to` another.
   */
  addBetween(output: usize, base: usize, delay: i32, start: f32, end: f32, from: f32, to: f32): void {
    const whole = floor((start + end) * 0.5), oldest = this.at(delay + <i32> whole + 2);
    const first = scale(cubicWeights(splat(start - whole)), from);
    const change = sub(scale(cubicWeights(splat(end - whole)), to), first);
    const w0 = v128.shuffle<f32>(first, first, 0, 0, 0, 0), c0 = v128.shuffle<f32>(change, change, 0, 0, 0, 0);
    const w1 = v128.shuffle<f32>(first, first, 1, 1, 1, 1), c1 = v128.shuffle<f32>(change, change, 1, 1, 1, 1);
    const w2 = v128.shuffle<f32>(first, first, 2, 2, 2, 2), c2 = v128.shuffle<f32>(change, change, 2, 2, 2, 2);
    const w3 = v128.shuffle<f32>(first, first, 3, 3, 3, 3), c3 = v128.shuffle<f32>(change, change, 3, 3, 3, 3);
    let share = firstShares();
    for (let at: usize = 0; at < BLOCK_BYTES; at += STRIDE) {
      const a = v128.load(oldest + at), b = v128.load(oldest + at, 4);
      const c = v128.load(oldest + at, 8), d = v128.load(oldest + at, 12);
      const early = mulAdd(a, w0, mulAdd(b, w1, mulAdd(c, w2, mulAdd(d, w3, v128.load(base + at)))));
      v128.store(output + at, mulAdd(mulAdd(a, c0, mulAdd(b, c1, mulAdd(c, c2, mul(d, c3)))), share, early));
      share = add(share, splat(SHARE_A_VECTOR));
    }
  }

  clear(): void {
    memory.fill(this.samples, 0, MARGIN * 4);
    memory.fill(this.samples + <usize> this.length * 4, 0, MARGIN * 4);
    this.head = this.reach = MARGIN;
  }
}
