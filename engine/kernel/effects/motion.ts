/**
 * How an effect's controls move. At each tick a `Knob` smooths what the player did, the effect works out what that
 * means for its circuit, and each `Coefficient` glides there sample by sample.
 */
import { exp2, log2, sine, slowTriangle } from "../../../dsp/fast_math";
import { scale, splat } from "../../../dsp/lanes";
import { Ramp } from "../../../dsp/ramp";
import { leftOf, stereo } from "../../../dsp/stereo";
import { TICK_FRAMES } from "../../../dsp/tick";

/** The time constant of each of a knob's two poles. */
const KNOB_SECONDS: f32 = 0.003;

/** The stretch of time that one tick covers. */
export class Interval {
  /** Nothing has sounded since the controls were last read, so they may jump. */
  fresh: bool = true;
  /** Since the controls were last read. */
  seconds: f64 = 0;
  /** The most samples that can pass before the next tick. */
  readonly samples: i32;

  constructor(oversampling: i32) {
    this.samples = TICK_FRAMES * oversampling;
  }
}

/** Follows a control through two poles, so that even its slope has no jump. */
export class Knob {
  private leading: f32 = 0;
  private value: f32 = 0;

  follow(target: f32, interval: Interval): f32 {
    if (interval.fresh || abs(target - this.value) + abs(target - this.leading) <= 1e-5 * abs(target) + 1e-7) {
      this.leading = this.value = target;
      return target;
    }
    const seconds = <f32> interval.seconds;
    const pace = seconds / (seconds + KNOB_SECONDS);
    this.leading += (target - this.leading) * pace;
    this.value += (this.leading - this.value) * pace;
    return this.value;
  }

  restsAt(target: f32): bool {
    return this.value == target && this.leading == target;
  }
}

/** A `Ramp` that reaches its target in a tick, or at once where nothing has been sounding. */
export class Coefficient extends Ramp {
  reach(target: v128, interval: Interval): void {
    if (interval.fresh) this.value = target;
    this.aim(target, interval.samples);
  }
}

/** A level that goes from its knob straight to the samples. */
export class Fader extends Coefficient {
  private knob: Knob = new Knob();
  /** The level that it has come to rest at. */
  private resting: f32 = NaN;

  follow(level: f32, interval: Interval): void {
    if (level == this.resting) return;
    this.reach(splat(this.knob.follow(level, interval)), interval);
    this.resting = this.steady && this.knob.restsAt(level) ? level : NaN;
  }
}

/** An effect's own LFO, ±1 and rising from 0 at first. It runs on through silence, but not while the effect is off. */
export class Sweep {
  private phase: f64 = 0;
  private lag: Knob = new Knob();
  private cycles: v128 = splat(0);

  /** At a `spread` of 1 the right side is half a cycle behind. */
  advance(hertz: f32, spread: f32, interval: Interval): void {
    this.phase += <f64> hertz * interval.seconds;
    this.phase -= floor(this.phase);
    this.cycles = stereo(<f32> this.phase, <f32> this.phase - this.lag.follow(spread, interval) / 2);
  }

  get sine(): v128 {
    return sine(this.cycles);
  }

  get triangle(): v128 {
    return slowTriangle(this.cycles);
  }
}

/** Exactly 1 when `exponent` is 0. */
export function power(base: f32, exponent: f32): f32 {
  return leftOf(exp2(scale(log2(splat(base)), exponent)));
}

export function gainOfDecibels(decibels: f32): f32 {
  return leftOf(exp2(splat(decibels * <f32> (Math.LN10 / Math.LN2 / 20))));
}
