/** The last stage of a part: the patch's trim and the player's volume. */
import * as slot from "../../../build/slots";
import { greater, isZero, mul, read, splat, write } from "../../../dsp/lanes";
import { pairsIn, readFrame, writeFrame } from "../../../dsp/stereo";
import { hasRoutes, Matrix } from "../controls/matrix";
import { Fader, gainOfDecibels, Interval } from "../effects/motion";
import { LimiterGain } from "../master/limiter_gain";

export class Volume {
  private interval: Interval = new Interval(1);
  private target: f32 = 1;
  private fader: Fader = new Fader();
  /** The trim alone, for what is sent to the hall. */
  private trimTarget: f32 = 1;
  private trimFader: Fader = new Fader();
  /** Since the last tick. */
  private peak: v128 = splat(0);
  /**
   * A part counts as sounding until a limiter would have come to rest from it. It asks no real one, so that it sounds
   * the same whatever else is in the mix.
   */
  private limiting: LimiterGain;
  private quietFrames: i32;

  constructor(rate: f32) {
    const limiting = new LimiterGain(rate);
    this.limiting = limiting;
    this.quietFrames = limiting.latency;
  }

  /** Call once a tick, `elapsed` frames after the last. Gives true if all of the part's sound has left the instrument. */
  isEmptyAfter(elapsed: i32): bool {
    const latency = this.limiting.latency;
    this.quietFrames = isZero(this.peak) ? min(this.quietFrames + elapsed, latency) : 0;
    this.peak = splat(0);
    return this.quietFrames == latency && this.limiting.resting;
  }

  /** Forgets what it has played. */
  clear(): void {
    this.peak = splat(0);
    this.quietFrames = this.limiting.latency;
    this.limiting.reset();
  }

  /** `changed` says that the host has written a control since the last tick, and `idle` is the part's. */
  tick(matrix: Matrix, seconds: f64, changed: bool, idle: bool): void {
    const interval = this.interval;
    interval.fresh = idle;
    interval.seconds = seconds;
    if (changed || hasRoutes()) {
      this.target = gainOfDecibels(matrix.value(slot.MASTER_TRIM) + matrix.value(slot.MASTER_VOLUME));
    }
    this.fader.follow(this.target, interval);
  }

  /** Call after `tick`, for a part that feeds the hall. `began` says that it did not at the last tick. */
  tickTrim(matrix: Matrix, changed: bool, began: bool): void {
    if (changed || began || hasRoutes()) this.trimTarget = gainOfDecibels(matrix.value(slot.MASTER_TRIM));
    if (began) this.interval.fresh = true;
    this.trimFader.follow(this.trimTarget, this.interval);
  }

  renderTrimmed(from: usize, to: usize, frames: i32): void {
    for (let frame = 0; frame < frames; frame++) {
      writeFrame(to, frame, mul(readFrame(from, frame), this.trimFader.next()));
    }
  }

  /** Takes up to a tick of stereo frames, and gives the peak of what it writes. */
  render(from: usize, to: usize, frames: i32): v128 {
    const fader = this.fader, limiting = this.limiting;
    let peak = splat(0);
    if (fader.steady) {
      const gain = fader.value, pairs = pairsIn(from, frames);
      for (let pair = 0; pair < pairs; pair++) {
        const output = mul(read(from, pair), gain);
        peak = greater(peak, f32x4.abs(output));
        write(to, pair, output);
      }
    } else {
      for (let frame = 0; frame < frames; frame++) {
        const output = mul(readFrame(from, frame), fader.next());
        peak = greater(peak, f32x4.abs(output));
        writeFrame(to, frame, output);
      }
    }
    for (let frame = limiting.restsThrough(peak) ? frames : 0; frame < frames; frame++) {
      limiting.next(readFrame(to, frame));
    }
    this.peak = greater(this.peak, peak);
    return peak;
  }
}
