/** A wah: a band-pass with a peak gain of 1, moved by the treadle, the signal's level or an LFO. */
import * as slot from "../../../build/slots";
import { tanPi } from "../../../dsp/fast_math";
import { add, div, flushTiny, greater, mul, mulAdd, splat, sub } from "../../../dsp/lanes";
import { greaterSide, leftOf, readFrame, writeFrame } from "../../../dsp/stereo";
import { choice } from "../controls/controls";
import { Matrix } from "../controls/matrix";
import { ANY_RATE, Effect } from "./effect";
import { Coefficient, gainOfDecibels, Interval, Knob, power, Sweep } from "./motion";

const HEEL_HERTZ: f32 = 460;
const TOE_HERTZ: f32 = 2300;
const FIXED_Q: f32 = 5;
const HEEL_Q: f32 = 8.52;
const TOE_Q: f32 = 3.834;

const RELEASE_SECONDS: f32 = 0.12;
/** The level that opens the filter half way falls this far from full scale as the sensitivity goes to 1. */
const SENSITIVITY_DECIBELS: f32 = 50;

export class Wah extends Effect {
  private sweep: Sweep = new Sweep();
  private positionKnob: Knob = new Knob();
  private qKnob: Knob = new Knob();
  private gainKnob: Knob = new Knob();
  /** tan(π·frequency/rate). */
  private g: Coefficient = new Coefficient();
  private damping: Coefficient = new Coefficient();
  private gain: Coefficient = new Coefficient();
  private band: v128 = splat(0);
  private low: v128 = splat(0);
  /** A peak follower. The position's knob gives it its attack. */
  private level: v128 = splat(0);

  constructor(rate: f32) {
    super(rate, ANY_RATE, slot.WAH_ON, slot.WAH_MIX);
    this.memorySeconds = 4 * RELEASE_SECONDS;
  }

  protected tune(matrix: Matrix, interval: Interval): void {
    this.sweep.advance(matrix.value(slot.WAH_RATE), 0, interval);
    const treadle = matrix.value(slot.WAH_POSITION) + matrix.value(slot.WAH_DEPTH) * this.swing(matrix);
    const position = this.positionKnob.follow(min<f32>(max<f32>(treadle, 0), 1), interval);
    const q = choice(slot.WAH_Q) == slot.WAH_Q_MEASURED ? HEEL_Q * power(TOE_Q / HEEL_Q, position) : FIXED_Q;
    this.g.reach(tanPi(splat(HEEL_HERTZ * power(TOE_HERTZ / HEEL_HERTZ, position) / this.rate)), interval);
    this.damping.reach(splat(1 / this.qKnob.follow(q, interval)), interval);
    this.gain.reach(splat(gainOfDecibels(this.gainKnob.follow(matrix.value(slot.WAH_GAIN), interval))), interval);
    this.band = flushTiny(this.band);
    this.low = flushTiny(this.low);
    this.level = flushTiny(this.level);
  }

  /** How far the follower or the LFO pushes the treadle, within ±1/2. */
  private swing(matrix: Matrix): f32 {
    if (choice(slot.WAH_MODE) == slot.WAH_MODE_LFO) return leftOf(this.sweep.sine) / 2;
    if (choice(slot.WAH_MODE) != slot.WAH_MODE_ENVELOPE) return 0;
    const level = leftOf(greaterSide(this.level));
    return level / (level + gainOfDecibels(-SENSITIVITY_DECIBELS * matrix.value(slot.WAH_SENSITIVITY))) - 0.5;
  }

  /** A trapezoidal state-variable filter: the published biquad's response, from states that tolerate a fast sweep. */
  protected process(dry: usize, wet: usize, frames: i32): void {
    const release = splat(1 - 1 / (RELEASE_SECONDS * this.rate));
    let bandState = this.band, lowState = this.low, level = this.level;
    for (let frame = 0; frame < frames; frame++) {
      const input = readFrame(dry, frame), g = this.g.next(), damping = this.damping.next();
      const band = mul(mulAdd(sub(input, lowState), g, bandState), div(splat(1), mulAdd(g, add(g, damping), splat(1))));
      bandState = sub(add(band, band), bandState);
      lowState = mulAdd(band, add(g, g), lowState);
      level = greater(mul(level, release), f32x4.abs(input));
      writeFrame(wet, frame, mul(band, mul(damping, this.gain.next())));
    }
    this.band = bandState, this.low = lowState, this.level = level;
  }

  protected clear(): void {
    this.band = this.low = this.level = splat(0);
  }
}
