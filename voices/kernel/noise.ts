import { Envelope } from "../../dsp/envelope";
import { exp2, PI, tanPi } from "../../dsp/fast_math";
import {
  add,
  blend,
  div,
  flushTiny,
  greater,
  lesser,
  mul,
  mulAdd,
  pick,
  read,
  scale,
  splat,
  sub,
  write,
} from "../../dsp/lanes";
import { Ramp } from "../../dsp/ramp";
import { Smoother } from "../../dsp/smoother";
import { TICK_FRAMES } from "../../dsp/tick";
import { Timing } from "../../dsp/timing";

/** At this rate, white noise at full level spans ±1. At others it has the same power in each hertz. */
const USUAL_RATE: f32 = 48000;
/** The corners at the two ends of the color, and the octaves over which each comes in. */
const DARKEST_HERTZ: f32 = 120;
const DARK_OCTAVES: f32 = 7;
const BRIGHTEST_HERTZ: f32 = 8000;
const BRIGHT_OCTAVES: f32 = 5;
/** It never passes less than this, which would only move a loudspeaker's cone. */
const LOWEST_HERTZ: f32 = 20;

/** From 0 to 1 as `amount` does, doubling so many times on the way. */
function taper(amount: v128, octaves: f32): v128 {
  return div(sub(exp2(scale(greater(amount, splat(0)), octaves)), splat(1)), sub(exp2(splat(octaves)), splat(1)));
}

/** Turns numbers that are alike into ones that are not, and never gives 0. */
function scramble(numbers: v128): v128 {
  for (let round = 0; round < 3; round++) {
    numbers = i32x4.mul(v128.xor(numbers, i32x4.shr_u(numbers, 15)), i32x4.splat(0x2c1b3c6d));
  }
  return v128.or(v128.xor(numbers, i32x4.shr_u(numbers, 15)), i32x4.splat(1));
}

/** A noise source in each of four voices, with a color and an envelope. */
export class Noise {
  /** False while its level is set to 0, and nothing can raise it. */
  wanted: bool = false;
  /** True while it is wanted, and until it has faded. Only then need it be ticked, rendered and advanced. */
  used: bool = false;
  readonly level: Smoother = new Smoother();
  readonly color: Smoother = new Smoother();
  readonly envelope: Envelope;

  /** Each note starts its own sequence, from this count. */
  private notes: v128 = splat(0);
  private state: v128 = splat(0);
  private gain: Ramp = new Ramp();
  /** The two filters: how much of its input each takes in, its state, and the gain that makes up for both. */
  private lowShare: v128 = splat(1);
  private highShare: v128 = splat(0);
  private low: v128 = splat(0);
  private belowHigh: v128 = splat(0);
  private makeUp: v128 = splat(1);

  constructor(private timing: Timing) {
    this.envelope = new Envelope(timing.frameRate);
  }

  seed(number: i32): void {
    this.notes = scramble(i32x4.add(i32x4.splat(4 * number), i32x4(1, 2, 3, 4)));
  }

  /** For a note from silence. */
  restart(mask: v128): void {
    this.notes = i32x4.sub(this.notes, mask);
    this.state = pick(mask, scramble(this.notes), this.state);
    this.low = v128.andnot(this.low, mask);
    this.belowHigh = v128.andnot(this.belowHigh, mask);
  }

  /**
   * Takes in its settings, the `fresh` lanes at once, and gives true while any is still on its way. The `attacked` lanes
   * begin a note.
   */
  follow(fresh: v128, attacked: v128): bool {
    if (this.wanted && !this.used) this.envelope.settle(v128.not(attacked));
    const level = this.level, color = this.color, rate = this.timing.frameRate;
    this.used = this.wanted || this.used && !(level.silent && this.gain.silent);
    if (!this.used) return false;
    level.aim(this.timing.framePace, fresh);
    color.aim(this.timing.framePace, fresh);
    this.gain.jump(splat(0), fresh);
    const lag = scale(taper(f32x4.neg(color.ahead), DARK_OCTAVES), 1 / (2 * PI * DARKEST_HERTZ));
    const hertz = mulAdd(taper(color.ahead, BRIGHT_OCTAVES), splat(BRIGHTEST_HERTZ), splat(LOWEST_HERTZ));
    const g = tanPi(lesser(scale(hertz, 1 / rate), splat(0.4)));
    this.lowShare = div(splat(1), mulAdd(lag, splat(rate), splat(1)));
    this.highShare = div(g, add(g, splat(1)));
    const lost = mul(mulAdd(lag, splat(2 * USUAL_RATE), splat(1)), add(tanPi(scale(hertz, 1 / USUAL_RATE)), splat(1)));
    this.makeUp = scale(f32x4.sqrt(scale(lost, rate / USUAL_RATE)), 1.0 / 2147483648.0);
    return level.moving || color.moving || !this.wanted;
  }

  tick(): void {
    this.envelope.tick();
    this.gain.aim(mul(this.level.ahead, this.envelope.ahead), TICK_FRAMES);
    this.belowHigh = flushTiny(this.belowHigh);
  }

  /** Adds itself to a buffer at the host's rate. */
  render(voices: usize, frames: i32): void {
    const lowShare = this.lowShare, highShare = this.highShare, makeUp = this.makeUp, gain = this.gain;
    let state = this.state, low = this.low, belowHigh = this.belowHigh;
    for (let frame = 0; frame < frames; frame++) {
      // Marsaglia's xorshift.
      state = v128.xor(state, i32x4.shl(state, 13));
      state = v128.xor(state, i32x4.shr_u(state, 17));
      state = v128.xor(state, i32x4.shl(state, 5));
      low = blend(low, mul(f32x4.convert_i32x4_s(state), makeUp), lowShare);
      const step = mul(sub(low, belowHigh), highShare), below = add(belowHigh, step);
      belowHigh = add(below, step);
      write(voices, frame, mulAdd(sub(low, below), gain.next(), read(voices, frame)));
    }
    this.state = state, this.low = low, this.belowHigh = belowHigh;
  }

  /** Ends the tick. `followed` says that it began with `follow`. */
  advance(frames: i32, followed: bool): void {
    this.envelope.advance(frames);
    if (!followed) return;
    this.level.advance(frames);
    this.color.advance(frames);
  }
}
