/** The MXR Distortion+: a 741 with up to 46 dB of gain, into a pair of germanium diodes. Signals are in volts. */
import * as slot from "../../../build/slots";
import { DcBlocker } from "../../../dsp/dc_blocker";
import { log2, PI } from "../../../dsp/fast_math";
import { add, clamp, div, flushTiny, greater, mul, mulAdd, scale, splat, sub } from "../../../dsp/lanes";
import { tanh } from "../../../dsp/saturation";
import { readFrame, writeFrame } from "../../../dsp/stereo";
import { Matrix } from "../controls/matrix";
import { DiodeClipper } from "./diode_clipper";
import { Effect, raisedRate } from "./effect";
import { Coefficient, Interval, Knob, power } from "./motion";

/** Keeps the aliases of a high note at full gain 60 dB down. */
const LOWEST_RATE: f32 = 176400;

const INPUT_FARADS: f32 = 10e-9;
const INPUT_OHMS: f32 = 10e3;
const BIAS_OHMS: f32 = 1e6;
const FEEDBACK_OHMS: f32 = 1e6;
/** The leg from the inverting input to ground: a capacitor, a resistor and the distortion pot. */
const LEG_FARADS: f32 = 47e-9;
const LEG_OHMS: f32 = 4.7e3;
const POT_OHMS: f32 = 1e6;
/** The pot's reverse taper is e^(−8x), shifted to end at 0. */
const POT_TAPER: f32 = <f32> Math.exp(-8);

const GAIN_BANDWIDTH: f32 = 2 * PI * 1e6;
const SLEW_VOLTS_PER_SECOND: f32 = 0.5e6;
const OPEN_LOOP_GAIN: f32 = 2e5;
const RAIL_VOLTS: f32 = 3;

/** The diodes rectify a lopsided wave, and the next pedal's coupling capacitor would take that out. */
const DC_HERTZ: f32 = 3;
/** Up to this part of the slew rate the input pair is linear within 0.1 %, and there is nothing to solve. */
const LINEAR_SHARE: f32 = 0.05;
const NEWTON_STEPS: i32 = 8;
/** Convergence is quadratic, so after a step this small the error is that of an `f32`. */
const NEWTON_TOLERANCE: f32 = 2e-3;

/**
 * Solves z + `loop`·tanh(z) = `error`, and returns tanh(z): the part of its slew rate at which the op-amp moves. The
 * left side is concave above 0 and both first guesses are too low, so Newton's method climbs to the root.
 */
function slewShare(error: v128, loop: v128): v128 {
  const size = f32x4.abs(error);
  let z = greater(div(size, add(loop, splat(1))), sub(size, loop));
  let share = z;
  for (let count = 0; count < NEWTON_STEPS; count++) {
    share = tanh(z);
    const slope = sub(splat(1), mul(share, share));
    const step = div(sub(sub(size, z), mul(loop, share)), mulAdd(loop, slope, splat(1)));
    z = add(z, step);
    share = mulAdd(step, slope, share);
    if (!v128.any_true(f32x4.gt(mul(step, slope), splat(NEWTON_TOLERANCE)))) break;
  }
  return v128.or(share, v128.and(error, splat(-0.0)));
}

function withinRails(volts: v128): v128 {
  return clamp(volts, -RAIL_VOLTS, RAIL_VOLTS);
}

export class Distortion extends Effect {
  private amountKnob: Knob = new Knob();
  private outputKnob: Knob = new Knob();
  /** The part of the op-amp's output that reaches its inverting input within a sample. */
  private returned: Coefficient = new Coefficient();
  private volume: Coefficient = new Coefficient();
  /** The trapezoidal rule's memory of each capacitor. */
  private inputVolts: v128 = splat(0);
  private legVolts: v128 = splat(0);
  private opAmpVolts: v128 = splat(0);
  private clipper: DiodeClipper;
  private dcBlocker: DcBlocker;

  constructor(rate: f32) {
    super(rate, LOWEST_RATE, slot.DISTORTION_ON, slot.DISTORTION_MIX);
    this.clipper = new DiodeClipper(raisedRate(rate, LOWEST_RATE));
    this.dcBlocker = new DcBlocker(DC_HERTZ, raisedRate(rate, LOWEST_RATE));
  }

  /** What a capacitor looks like within one trapezoidal step. */
  private ohmsOf(farads: f32): f32 {
    return 1 / (2 * farads * this.rate);
  }

  protected tune(matrix: Matrix, interval: Interval): void {
    const amount = this.amountKnob.follow(matrix.value(slot.DISTORTION_AMOUNT), interval);
    const pot = POT_OHMS * (power(POT_TAPER, amount) - POT_TAPER) / (1 - POT_TAPER);
    const leg = LEG_OHMS + pot + this.ohmsOf(LEG_FARADS);
    this.returned.reach(splat(leg / (leg + FEEDBACK_OHMS)), interval);
    const output = this.outputKnob.follow(matrix.value(slot.DISTORTION_OUTPUT), interval);
    this.volume.reach(scale(log2(splat(1 - 0.9 * output)), <f32> (-Math.LN2 / Math.LN10)), interval);
    this.inputVolts = flushTiny(this.inputVolts);
    this.legVolts = flushTiny(this.legVolts);
    this.opAmpVolts = flushTiny(this.opAmpVolts);
    this.clipper.flush();
    this.dcBlocker.flush();
  }

  /** The 741 is an integrator behind a tanh input pair, stepped by backward Euler and held between its rails. */
  protected process(dry: usize, wet: usize, frames: i32): void {
    const clipper = this.clipper, dcBlocker = this.dcBlocker;
    const inputSiemens: f32 = 1 / (INPUT_OHMS + BIAS_OHMS + this.ohmsOf(INPUT_FARADS));
    const inputPace: f32 = 2 * this.ohmsOf(INPUT_FARADS) * inputSiemens;
    const legPace: f32 = 2 * this.ohmsOf(LEG_FARADS) / FEEDBACK_OHMS;
    const kept: f32 = 1 / (1 + GAIN_BANDWIDTH / (OPEN_LOOP_GAIN * this.rate));
    const slew = kept * SLEW_VOLTS_PER_SECOND / this.rate;
    const perVolt = GAIN_BANDWIDTH / SLEW_VOLTS_PER_SECOND;
    let inputVolts = this.inputVolts, legVolts = this.legVolts, opAmp = this.opAmpVolts;
    for (let frame = 0; frame < frames; frame++) {
      const returned = this.returned.next();
      const driving = sub(readFrame(dry, frame), inputVolts);
      inputVolts = add(inputVolts, scale(driving, inputPace));

      const held = scale(opAmp, kept);
      const plus = scale(driving, BIAS_OHMS * inputSiemens);
      const minus = mulAdd(sub(held, legVolts), returned, legVolts);
      const error = sub(plus, minus), loop = scale(returned, perVolt * slew);
      opAmp = withinRails(mulAdd(error, div(splat(perVolt * slew), add(loop, splat(1))), held));
      if (v128.any_true(f32x4.gt(f32x4.abs(sub(opAmp, held)), splat(LINEAR_SHARE * slew)))) {
        opAmp = withinRails(mulAdd(slewShare(scale(error, perVolt), loop), splat(slew), held));
      }

      legVolts = mulAdd(sub(opAmp, legVolts), scale(sub(splat(1), returned), legPace), legVolts);
      writeFrame(wet, frame, mul(dcBlocker.process(clipper.process(opAmp)), this.volume.next()));
    }
    this.inputVolts = inputVolts, this.legVolts = legVolts, this.opAmpVolts = opAmp;
  }

  protected clear(): void {
    this.inputVolts = this.legVolts = this.opAmpVolts = splat(0);
    this.clipper.clear();
    this.dcBlocker.clear();
  }
}
