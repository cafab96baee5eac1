import { BLOCK_BYTES, BLOCK_SAMPLES, BLOCK_VECTORS, firstShares, SHARE_A_VECTOR } from "./block";
import { add, mul, mulAdd, read, scale, splat, STRIDE, sub, write } from "./lanes";
import { cubicWeights } from "./stereo_delay";

/** The start of a line is repeated after its end, so that any block and its neighbouring samples are one run. */
const MARGIN: i32 = 2 * BLOCK_SAMPLES;
/** For `addMoving`, whose newest sample must have been written. */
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
 * next. A read adds to a block, at a gain that goes in a straight line `from` one value `to` another.
 */
export class BlockDelay {
  private length: i32;
  private head: i32 = 0;
  /** How far back it holds sound. Reads stop there, so clearing it takes no time. */
  private reach: i32 = 0;

  constructor(private samples: usize, longestDelay: i32) {
    this.length = lengthFor(longestDelay);
  }

  /** Takes a block, and leaves it silent. */
  take(block: usize): void {
    const head = this.head, to = this.samples + <usize> head * 4;
    if (head < MARGIN) memory.copy(to + <usize> this.length * 4, block, BLOCK_BYTES);
    for (let vector = 0; vector < BLOCK_VECTORS; vector++) {
      write(to, vector, read(block, vector));
      write(block, vector, splat(0));
    }
    this.head = head + BLOCK_SAMPLES == this.length ? 0 : head + BLOCK_SAMPLES;
    this.reach = min(this.reach + BLOCK_SAMPLES, this.length);
  }

  add(block: usize, delay: i32, from: f32, to: f32): void {
    const source = this.at(delay), step = splat((to - from) * SHARE_A_VECTOR);
    let gain = mulAdd(firstShares(), splat(to - from), splat(from));
    for (let at: usize = 0; at < BLOCK_BYTES; at += STRIDE) {
      v128.store(block + at, mulAdd(v128.load(source + at), gain, v128.load(block + at)));
      gain = add(gain, step);
    }
  }

  /** The same between samples, while what is added to the delay moves from `start` to `end`, by far less than one. */
  addMoving(block: usize, delay: i32, start: f32, end: f32, from: f32, to: f32): void {
    const whole = floor((start + end) / 2), oldest = this.at(delay + <i32> whole + 2);
    const first = scale(cubicWeights(splat(start - whole)), from);
    const change = sub(scale(cubicWeights(splat(end - whole)), to), first);
    const w0 = laneEverywhere(first, 0), w1 = laneEverywhere(first, 1);
    const w2 = laneEverywhere(first, 2), w3 = laneEverywhere(first, 3);
    const c0 = laneEverywhere(change, 0), c1 = laneEverywhere(change, 1);
    const c2 = laneEverywhere(change, 2), c3 = laneEverywhere(change, 3);
    let share = firstShares();
    for (let at: usize = 0; at < BLOCK_BYTES; at += STRIDE) {
      const a = v128.load(oldest + at), b = v128.load(oldest + at, 4);
      const c = v128.load(oldest + at, 8), d = v128.load(oldest + at, 12);
      const early = mulAdd(a, w0, mulAdd(b, w1, mulAdd(c, w2, mulAdd(d, w3, v128.load(block + at)))));
      v128.store(block + at, mulAdd(mulAdd(a, c0, mulAdd(b, c1, mulAdd(c, c2, mul(d, c3)))), share, early));
      share = add(share, splat(SHARE_A_VECTOR));
    }
  }

  clear(): void {
    memory.fill(this.samples, 0, MARGIN * 4);
    memory.fill(this.samples + <usize> this.length * 4, 0, MARGIN * 4);
    this.head = this.reach = MARGIN;
  }

  private at(delay: i32): usize {
    const index = this.head - min(delay, this.reach);
    return this.samples + <usize> (index < 0 ? index + this.length : index) * 4;
  }
}

function laneEverywhere(a: v128, lane: i32): v128 {
  return i8x16.swizzle(a, i32x4.splat(0x03020100 + lane * 0x04040404));
}
