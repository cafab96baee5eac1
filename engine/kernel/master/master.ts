/** What belongs to no part: the audio input, the volume, the limiter and the meters. */
import * as slot from "../../../build/slots";
import { flushTiny, greater, isZero, mul, read, scale, splat, write } from "../../../dsp/lanes";
import { foldGreater, pairsIn, readFrame, writeFrame } from "../../../dsp/stereo";
import { hasRoutes, Matrix } from "../controls/matrix";
import { Fader, gainOfDecibels, Interval } from "../effects/motion";
import { InputStage } from "./input/input_stage";
import { Limiter } from "./limiter";

/** Three `f32` peak levels that fall back slowly: left, right and the audio input. */
export const meters: usize = memory.data(16, 16);

const METER_FALL_SECONDS: f32 = 0.3;

export class Master {
  /** Frames by which the output lags the input. */
  readonly latency: i32;
  readonly input: InputStage;
  private limiter: Limiter;
  private interval: Interval = new Interval(1);
  private targetVolume: f32 = 1;
  private volume: Fader = new Fader();
  /** Since the last tick: into the limiter, and out of it. */
  private limiterPeak: v128 = splat(0);
  private outputPeak: v128 = splat(0);
  private quietFrames: i32;

  constructor(rate: f32) {
    const limiter = new Limiter(rate);
    this.limiter = limiter;
    this.latency = this.quietFrames = limiter.latency;
    this.input = new InputStage(rate);
  }

  /** Call once a tick, `elapsed` frames after the last. Gives true if all sound has left the limiter. */
  isEmptyAfter(elapsed: i32): bool {
    this.quietFrames = isZero(this.limiterPeak) ? min(this.quietFrames + elapsed, this.latency) : 0;
    this.limiterPeak = splat(0);
    return this.quietFrames == this.latency && this.limiter.resting;
  }

  /** Reads the controls. `changed` says that the host has written one since the last tick, and `idle` is the part's. */
  tick(matrix: Matrix, elapsed: i32, seconds: f64, changed: bool, idle: bool): void {
    this.input.tick(matrix, elapsed, seconds, changed);
    const interval = this.interval;
    interval.fresh = idle;
    interval.seconds = seconds;
    if (changed || hasRoutes()) {
      this.targetVolume = gainOfDecibels(matrix.value(slot.MASTER_TRIM) + matrix.value(slot.MASTER_VOLUME));
    }
    this.volume.follow(this.targetVolume, interval);

    const fallen = scale(v128.load(meters), 1 - <f32> seconds / METER_FALL_SECONDS);
    const peaks = v128.shuffle<f32>(foldGreater(this.outputPeak), splat(this.input.level), 0, 1, 4, 4);
    v128.store(meters, flushTiny(greater(fallen, peaks)));
    this.outputPeak = splat(0);
  }

  /** Takes up to a tick of a part's stereo frames, and writes `f32`s to `left` and `right`. */
  render(sound: usize, idle: bool, left: usize, right: usize, frames: i32): void {
    if (idle) return this.separate(sound, left, right, frames);
    const peak = this.applyVolume(sound, this.limiter.inlet, frames);
    this.limiterPeak = greater(this.limiterPeak, peak);
    this.separate(this.limiter.render(frames, peak), left, right, frames);
  }

  /** Gives the peak of what it writes. */
  private applyVolume(from: usize, to: usize, frames: i32): v128 {
    const volume = this.volume;
    let peak = splat(0);
    if (volume.steady) {
      const gain = volume.value, pairs = pairsIn(from, frames);
      for (let pair = 0; pair < pairs; pair++) {
        const output = mul(read(from, pair), gain);
        peak = greater(peak, f32x4.abs(output));
        write(to, pair, output);
      }
    } else {
      for (let frame = 0; frame < frames; frame++) {
        const output = mul(readFrame(from, frame), volume.next());
        peak = greater(peak, f32x4.abs(output));
        writeFrame(to, frame, output);
      }
    }
    return peak;
  }

  /** It takes four frames at a time, and then the rest one by one. */
  private separate(buffer: usize, left: usize, right: usize, frames: i32): void {
    let peak = this.outputPeak, at: usize = 0;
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
    this.outputPeak = peak;
  }
}
