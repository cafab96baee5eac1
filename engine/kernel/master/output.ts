/** A stereo output: the sum of what the parts send to it, through a limiter. */
import { add, differs, greater, mul, read, splat, write } from "../../../dsp/lanes";
import { foldGreater, FRAME_BYTES, frameAt, pairsIn } from "../../../dsp/stereo";
import { Limiter } from "./limiter";
import { meterAfter } from "./meter";

export class Output {
  readonly limiter: Limiter;
  /** Left and right. */
  meter: v128 = splat(0);
  /** How many frames of this block's sum have been begun, and levels that its last span and all of it stay under. */
  private filled: i32 = 0;
  private spanBound: v128 = splat(0);
  private bound: v128 = splat(0);
  private quietFrames: i32;
  /** How many frames at the start of `left` and `right` may not be zero. */
  private written: i32 = 0;

  /** `left` and `right` are where it writes a block of `f32`s. */
  constructor(private rate: f32, private left: usize, private right: usize) {
    const limiter = new Limiter(rate);
    this.limiter = limiter;
    this.quietFrames = limiter.gain.latency;
  }

  /** Where the first to add a span may write it beforehand, which spares a copy; or 0 if another has been first. */
  roomAt(offset: i32): usize {
    return this.filled > offset ? 0 : frameAt(this.limiter.inlet, offset);
  }

  /** Adds a span of stereo frames from `offset`, at a gain for each side. None of the result is above `peak`. */
  add(sound: usize, offset: i32, frames: i32, gain: v128, peak: v128): void {
    const sum = frameAt(this.limiter.inlet, offset), pairs = pairsIn(sound, frames);
    if (this.filled > offset) {
      // Not fused, so that it rounds as a block does in which a fade ends.
      for (let pair = 0; pair < pairs; pair++) write(sum, pair, add(mul(read(sound, pair), gain), read(sum, pair)));
      peak = add(peak, this.spanBound);
    } else {
      this.fillTo(offset);
      const isInPlace = sound == sum && !differs(gain, splat(1));
      for (let pair = isInPlace ? pairs : 0; pair < pairs; pair++) write(sum, pair, mul(read(sound, pair), gain));
    }
    this.filled = offset + frames;
    this.spanBound = peak;
    this.bound = greater(this.bound, peak);
  }

  /** Call once a block, after all that is added to it. */
  render(frames: i32): void {
    const limiter = this.limiter, latency = limiter.gain.latency, fed = this.filled > 0;
    let peak = splat(0);
    if (fed || this.quietFrames < latency || !limiter.gain.resting) {
      this.fillTo(frames);
      // The margin is for rounding, which the sum and its bound do differently.
      peak = this.separate(limiter.render(frames, mul(this.bound, splat(1.001))), frames);
      limiter.advance(frames);
      this.quietFrames = fed ? 0 : min(this.quietFrames + frames, latency);
      this.written = max(this.written, frames);
    } else if (this.written > 0) {
      memory.fill(this.left, 0, this.written * 4);
      memory.fill(this.right, 0, this.written * 4);
      this.written = 0;
    }
    this.meter = meterAfter(this.meter, foldGreater(peak), <f32> frames / this.rate);
    this.filled = 0;
    this.bound = splat(0);
  }

  private fillTo(end: i32): void {
    if (end > this.filled) {
      memory.fill(frameAt(this.limiter.inlet, this.filled), 0, <usize> (end - this.filled) * FRAME_BYTES);
    }
  }

  /** Gives the peak. It takes four frames at a time, and then the rest one by one. */
  private separate(buffer: usize, frames: i32): v128 {
    const left = this.left, right = this.right;
    let peak = splat(0), at: usize = 0;
    for (const end = <usize> (frames & ~3) * 4; at < end; at += 16) {
      const first = v128.load(buffer + 2 * at), second = v128.load(buffer + 2 * at, 16);
      v128.store(left + at, v128.shuffle<f32>(first, second, 0, 2, 4, 6));
      v128.store(right + at, v128.shuffle<f32>(first, second, 1, 3, 5, 7));
      peak = greater(peak, greater(f32x4.abs(first), f32x4.abs(second)));
    }
    for (; at < <usize> frames * 4; at += 4) {
      const frame = v128.load64_splat(buffer + 2 * at);
      v128.store32_lane(left + at, frame, 0);
      v128.store32_lane(right + at, frame, 1);
      peak = greater(peak, f32x4.abs(frame));
    }
    return peak;
  }
}
