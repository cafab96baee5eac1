import { add, mul, mulAdd, scale, splat } from "./lanes";
import { allocateLine } from "./line_memory";
import { foldPair } from "./stereo";

const TAPS: i32 = 4;
/** The newest of the four taps must already have been written. */
export const SHORTEST_DELAY: f64 = 2;

/** A delay in frames, as a fixed-point number with 32 bits of fraction. An `f32` would jitter at a second's delay. */
export function fixedFrames(frames: f64): i64 {
  return <i64> (frames * 4294967296.0);
}

/** Catmull-Rom weights for four samples, oldest first, at `part` of the way back from the third to the second. */
export function cubicWeights(part: v128): v128 {
  const cubic = mulAdd(part, f32x4(0.5, -1.5, 1.5, -0.5), f32x4(-0.5, 2, -2.5, 1));
  return mulAdd(part, mulAdd(part, cubic, f32x4(0, 0.5, 0, -0.5)), f32x4(0, 0, 1, 0));
}

function weightedTaps(line: usize, oldest: i32, delay: i64): v128 {
  const part = scale(f32x4.convert_i32x4_s(i32x4.splat(<i32> delay >>> 1)), 1.0 / 2147483648.0);
  return mul(v128.load(line + <usize> oldest * 4), cubicWeights(part));
}

/** A delay line for each side, read between samples. Its gain is never above 1, so it is safe inside a loop. */
export class StereoDelay {
  private left: usize;
  private right: usize;
  private mask: i32;
  private head: i32 = 0;
  /** How far back the lines hold sound. Reads stop there, so clearing seconds of delay takes no time. */
  private reach: i32 = SHORTEST_DELAY as i32;

  constructor(longestFrames: i32) {
    const size = 1 << 32 - clz(longestFrames + TAPS);
    this.mask = size - 1;
    this.left = allocateLine(size / TAPS + 1);
    this.right = allocateLine(size / TAPS + 1);
  }

  /** The frame from so long before the one about to be written. The delays come from `fixedFrames`. */
  read(leftDelay: i64, rightDelay: i64): v128 {
    const head = this.head - 2, reach = this.reach, mask = this.mask;
    const left = weightedTaps(this.left, head - min(<i32> (leftDelay >> 32), reach) & mask, leftDelay);
    const right = weightedTaps(this.right, head - min(<i32> (rightDelay >> 32), reach) & mask, rightDelay);
    const halves = add(v128.shuffle<f32>(left, right, 0, 4, 1, 5), v128.shuffle<f32>(left, right, 2, 6, 3, 7));
    return foldPair(halves);
  }

  write(frame: v128): void {
    const head = this.head;
    this.store(head, frame);
    // The start is repeated after the end, so that four taps are always one load.
    if (head < TAPS) this.store(head + this.mask + 1, frame);
    this.head = head + 1 & this.mask;
    this.reach = min(this.reach + 1, this.mask);
  }

  private store(index: i32, frame: v128): void {
    v128.store32_lane(this.left + <usize> index * 4, frame, 0);
    v128.store32_lane(this.right + <usize> index * 4, frame, 1);
  }

  clear(): void {
    // A short sound then touches few pages, which is all the memory that it takes.
    this.head = 0;
    for (let tap = 0; tap < TAPS; tap++) this.write(splat(0));
    this.reach = SHORTEST_DELAY as i32;
  }
}
