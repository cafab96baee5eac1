import { splat } from "../../../dsp/lanes";
import { greaterSide, leftOf } from "../../../dsp/stereo";

/** −1 dBFS, rounded up. */
const THRESHOLD: f32 = 0.891251;
/** Far enough under full scale for rounding, and for 16 bits to hold it. */
const CEILING: f32 = 0.9999;
const LOOK_AHEAD_SECONDS: f32 = 0.0005;
/** Longer than half a cycle of the lowest note, so that a steady tone meets a steady gain and is not distorted. */
const HOLD_SECONDS: f32 = 0.025;
const RELEASE_DECIBELS_PER_SECOND: f32 = 60;

/** The gain that brings a peak over the threshold onto a curve that leaves it smoothly and never meets the ceiling. */
function gainFor(peak: f32): f32 {
  if (peak <= THRESHOLD) return 1;
  const excess = peak - THRESHOLD, room = CEILING - THRESHOLD;
  return (THRESHOLD + room * excess / (room + excess)) / peak;
}

/**
 * A look-ahead limiter's one gain for both sides. Every peak is held for at least the look-ahead and the gain is
 * averaged over just that long, so it has fallen far enough by the time the peak comes out.
 */
export class LimiterGain {
  /** In frames. */
  readonly latency: i32;
  private holdFrames: i32;
  private release: f32;
  /** A peak above this much of the held one would be uncovered by the release before it came out. */
  private nearly: f32;
  private held: f32 = THRESHOLD;
  private holdLeft: i32 = 0;
  private gains: StaticArray<f32>;
  private oldestGain: i32 = 0;
  /** Exact, since an `f64` has bits to spare for this many `f32`s: the gain returns to precisely 1. */
  private gainSum: f64;

  constructor(rate: f32) {
    const latency = <i32> nearest(LOOK_AHEAD_SECONDS * rate);
    const release = Mathf.pow(10, -RELEASE_DECIBELS_PER_SECOND / 20 / rate);
    this.latency = latency;
    this.holdFrames = <i32> (HOLD_SECONDS * rate);
    this.release = release;
    this.nearly = Mathf.pow(release, <f32> (latency + 2));
    this.gains = new StaticArray<f32>(latency + 1).fill(1);
    this.gainSum = latency + 1;
  }

  /** True while the gain is exactly 1. */
  get resting(): bool {
    return this.held == THRESHOLD && this.gainSum == this.gains.length;
  }

  /** Whether the gain stays at 1 for frames of which none is above `peak`, so that `next` need not see them. */
  restsThrough(peak: v128): bool {
    return this.resting && !v128.any_true(f32x4.gt(peak, splat(THRESHOLD)));
  }

  /** Takes a frame, and gives the gain for the one that came `latency` before it. */
  next(frame: v128): f32 {
    this.hold(leftOf(greaterSide(f32x4.abs(frame))));
    return this.average(gainFor(this.held));
  }

  reset(): void {
    this.held = THRESHOLD;
    this.holdLeft = 0;
    this.gains.fill(1);
    this.gainSum = this.gains.length;
  }

  private hold(peak: f32): void {
    if (peak > THRESHOLD && peak >= this.held * this.nearly) {
      if (peak > this.held) this.held = peak;
      this.holdLeft = this.holdFrames;
    } else if (this.holdLeft > 0) this.holdLeft--;
    else this.held = max(this.held * this.release, THRESHOLD);
  }

  private average(gain: f32): f32 {
    const gains = this.gains, oldest = this.oldestGain;
    this.gainSum += <f64> gain - <f64> gains[oldest];
    gains[oldest] = gain;
    this.oldestGain = oldest == this.latency ? 0 : oldest + 1;
    return <f32> (this.gainSum / gains.length);
  }
}
