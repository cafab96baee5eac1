/** A stereo output: the sum of what the parts send to it, through a limiter. */
import { add, greater, mul, read, splat, write } from "../../../dsp/lanes";
import { foldGreater, FRAME_BYTES, pairsIn } from "../../../dsp/stereo";
import { Limiter } from "./limiter";
import { meterAfter } from "./meter";

export class Output {
  readonly limiter: Limiter;
  /** Left and right. */
  meter: v128 = splat(0);
  /** Whether anything has been added in this block, and a level that the sum stays under. */
  private fed: bool = false;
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

  /** Adds a block of stereo frames, at a gain for each side. None of the result is above `peak`. */
  add(sound: usize, frames: i32, gain: v128, peak: v128): void {
    const sum = this.limiter.inlet, pairs = pairsIn(sound, frames);
    if (this.fed) {
      // Not fused, so that it rounds as a block does in which a fade ends.
      for (let pair = 0; pair < pairs; pair++) write(sum, pair, add(mul(read(sound, pair), gain), read(sum, pair)));
    } else {
      for (let pair = 0; pair < pairs; pair++) write(sum, pair, mul(read(sound, pair), gain));
    }
    this.fed = true;
    this.bound = add(this.bound, peak);
  }

  /** Call once a block, after all that is added to it. */
  render(frames: i32): void {
    const limiter = this.limiter, latency = limiter.gain.latency;
    let peak = splat(0);
    if (this.fed || this.quietFrames < latency || !limiter.gain.resting) {
      if (!this.fed) memory.fill(limiter.inlet, 0, <usize> frames * FRAME_BYTES);
      // The margin is for rounding, which the sum and its bound do differently.
      peak = this.separate(limiter.render(frames, mul(this.bound, splat(1.001))), frames);
      limiter.advance(frames);
      this.quietFrames = this.fed ? 0 : min(this.quietFrames + frames, latency);
      this.written = max(this.written, frames);
    } else if (this.written > 0) {
      memory.fill(this.left, 0, this.written * 4);
      memory.fill(this.right, 0, this.written * 4);
      this.written = 0;
    }
    this.meter = meterAfter(this.meter, foldGreater(peak), <f32> frames / this.rate);
    this.fed = false;
    this.bound = splat(0);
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
