import { exp2 } from "./fast_math";
import { add, blend, div, greater, lesser, pick, scale, splat } from "./lanes";
import { TICK_FRAMES } from "./tick";

/** 60 dB, in octaves of amplitude. */
const FALL_OCTAVES: f32 = 9.965784;
/** −90 dB, where a fall ends. */
const FLOOR: f32 = 3.2e-5;
const PEAK: f32 = 0.999;
/** A re-strike finds its wave anywhere, not at a zero crossing, so a quicker attack would click. */
const QUICKEST_RESTRIKE_SECONDS: f32 = 0.005;
const LEAST_GAIN: f32 = 1e-9;

/**
 * Four ADSR envelopes with a straight attack and exponential falls. They are worked out at the two ends of each tick,
 * and whatever they scale ramps in between, so no stage is quicker than a tick and none can click.
 */
export class Envelope {
  /** The level now, and a whole tick from now. */
  value: v128 = splat(0);
  ahead: v128 = splat(0);
  private sustain: v128 = splat(0);
  private rise: v128 = splat(0);
  private riseLimit: v128 = splat(1);
  private decayKeeps: v128 = splat(0);
  private releaseKeeps: v128 = splat(0);
  private gate: v128 = splat(0);
  private attacking: v128 = splat(0);
  /** Every lane has reached its sustain or its end, and stays there until it is told otherwise. */
  private resting: bool = false;

  constructor(private rate: f32) {}

  /** Times are in seconds; decay and release are the time to fall 60 dB. */
  configure(attack: v128, decay: v128, sustain: v128, release: v128): void {
    const tick = splat(<f32> TICK_FRAMES / this.rate);
    this.rise = div(tick, greater(attack, tick));
    this.decayKeeps = exp2(scale(div(tick, greater(decay, tick)), -FALL_OCTAVES));
    this.releaseKeeps = exp2(scale(div(tick, greater(release, tick)), -FALL_OCTAVES));
    this.sustain = sustain;
    this.resting = false;
  }

  /** Attacks from the present level. `sounding` marks the lanes that do not start from silence. */
  strike(mask: v128, sounding: v128): void {
    const gentle = splat(<f32> TICK_FRAMES / (QUICKEST_RESTRIKE_SECONDS * this.rate));
    this.riseLimit = pick(mask, pick(sounding, gentle, splat(1)), this.riseLimit);
    this.gate = v128.or(this.gate, mask);
    this.attacking = v128.or(this.attacking, mask);
    this.resting = false;
  }

  /**
   * For re-struck lanes whose gain must go `from` one note's `to` the next's. Moves the level the other way, as far as 1,
   * and gives the factor by which the gain can then jump unheard. Sliding there under the attack would make a soft note
   * begin as loudly as the last.
   */
  trade(mask: v128, from: v128, to: v128): v128 {
    const wanted = div(greater(to, splat(LEAST_GAIN)), greater(from, splat(LEAST_GAIN)));
    const factor = pick(mask, greater(wanted, this.value), splat(1));
    this.value = div(this.value, factor);
    return factor;
  }

  release(mask: v128): void {
    this.gate = v128.andnot(this.gate, mask);
    this.attacking = v128.andnot(this.attacking, mask);
    this.resting = false;
  }

  stop(mask: v128): void {
    this.release(mask);
    this.value = v128.andnot(this.value, mask);
  }

  /** For an envelope that has not been ticked: the lanes of `mask` go to where they would have come to rest. */
  settle(mask: v128): void {
    this.attacking = v128.andnot(this.attacking, mask);
    this.value = pick(mask, v128.and(this.sustain, this.gate), this.value);
    this.resting = false;
  }

  /** Call between ticks, as often as it takes: the lanes of `mask` fall by `keeps`, whatever their release. */
  fade(mask: v128, keeps: f32): void {
    this.release(mask);
    this.value = pick(mask, scale(this.value, keeps), this.value);
  }

  tick(): void {
    if (this.resting) return;
    const goal = v128.and(this.sustain, this.gate);
    const fallen = blend(goal, this.value, pick(this.gate, this.decayKeeps, this.releaseKeeps));
    const audible = f32x4.gt(greater(fallen, goal), splat(FLOOR));
    const risen = lesser(add(this.value, lesser(this.rise, this.riseLimit)), splat(1));
    this.ahead = pick(this.attacking, risen, v128.and(fallen, audible));
    this.resting = !v128.any_true(v128.or(this.attacking, f32x4.ne(this.ahead, this.value)));
  }

  advance(frames: i32): void {
    if (this.resting) return;
    const value = blend(this.value, this.ahead, splat(<f32> frames / <f32> TICK_FRAMES));
    // A tick that an event cut short must not leave a fall just above zero for ever.
    this.value = v128.and(value, f32x4.gt(greater(value, this.ahead), splat(FLOOR / 100)));
    this.attacking = v128.and(this.attacking, f32x4.lt(value, splat(PEAK)));
  }

  /** A bit for each lane that is above zero. */
  get raised(): i32 {
    return i32x4.bitmask(f32x4.gt(this.value, splat(0)));
  }

  /** A bit for each lane whose key is down. */
  get held(): i32 {
    return i32x4.bitmask(this.gate);
  }

  /** A bit for each lane that is held or still falling. */
  get running(): i32 {
    return i32x4.bitmask(v128.or(this.gate, f32x4.gt(this.value, splat(0))));
  }
}
