/** The Distortion+'s output network: 1 µF and 10k in series, into a germanium pair with 1 nF and 10k across it. */
import { add, flushTiny, lesser, mulAdd, scale, splat, sub } from "../../../dsp/lanes";

const COUPLING_FARADS: f64 = 1e-6;
const SERIES_OHMS: f64 = 10e3;
const SHUNT_FARADS: f64 = 1e-9;
const LOAD_OHMS: f64 = 10e3;
const SATURATION_AMPS: f64 = 100e-9;
/** The ideality factor of 2 times the thermal voltage. */
const DIODE_VOLTS: f64 = 0.052;

/** More than the op-amp's rails and both capacitors can drive into the node. */
const TABLE_AMPS: f64 = 1.2e-3;
/** Straight lines between this many solutions stay within a microvolt of the curve. */
const TABLE_STEPS: i32 = 2048;

/**
 * Solves `siemens`·v + 2·Is·sinh(v/ηVt) = `amps`, for `amps` of 0 or more. Either term alone would need a higher
 * voltage, and the sum is convex, so Newton's method comes down on the root from above and cannot overshoot.
 */
export function solveDiodes(amps: f64, siemens: f64): f64 {
  let volts = min(amps / siemens, DIODE_VOLTS * Math.asinh(amps / (2 * SATURATION_AMPS)));
  for (let step: f64 = 1; step > 1e-12; volts -= step) {
    const excess = siemens * volts + 2 * SATURATION_AMPS * Math.sinh(volts / DIODE_VOLTS) - amps;
    step = excess / (siemens + 2 * SATURATION_AMPS / DIODE_VOLTS * Math.cosh(volts / DIODE_VOLTS));
  }
  return volts;
}

/**
 * With trapezoidal capacitors the node's voltage depends on one current and on no control, so the equation is solved
 * ahead for every current that can occur.
 */
export class DiodeClipper {
  /** A voltage for each step of current. */
  private solutions: StaticArray<f32> = new StaticArray<f32>(TABLE_STEPS + 2);
  private seriesSiemens: f32;
  private couplingPace: f32;
  private shuntSiemens: f32;
  /** The trapezoidal rule's memory of each capacitor. */
  private couplingVolts: v128 = splat(0);
  private shuntAmps: v128 = splat(0);

  constructor(rate: f64) {
    const couplingOhms = 1 / (2 * COUPLING_FARADS * rate);
    const series = 1 / (SERIES_OHMS + couplingOhms);
    const shunt = 2 * SHUNT_FARADS * rate;
    this.seriesSiemens = <f32> series;
    this.couplingPace = <f32> (2 * couplingOhms * series);
    this.shuntSiemens = <f32> shunt;
    for (let step = 0; step < TABLE_STEPS + 2; step++) {
      this.solutions[step] = <f32> solveDiodes(TABLE_AMPS * step / TABLE_STEPS, series + shunt + 1 / LOAD_OHMS);
    }
  }

  process(input: v128): v128 {
    const driving = sub(input, this.couplingVolts);
    const volts = this.voltsFor(add(scale(driving, this.seriesSiemens), this.shuntAmps));
    this.couplingVolts = add(this.couplingVolts, scale(sub(driving, volts), this.couplingPace));
    this.shuntAmps = sub(scale(volts, 2 * this.shuntSiemens), this.shuntAmps);
    return volts;
  }

  private voltsFor(amps: v128): v128 {
    const position = lesser(splat(<f32> TABLE_STEPS), scale(f32x4.abs(amps), <f32> (TABLE_STEPS / TABLE_AMPS)));
    const whole = f32x4.floor(position);
    // Adding 2²³ leaves a whole number in the low bits.
    const steps = add(whole, splat(8388608));
    const table = changetype<usize>(this.solutions);
    const left = v128.load64_zero(table + <usize> i16x8.extract_lane_u(steps, 0) * 4);
    const right = v128.load64_zero(table + <usize> i16x8.extract_lane_u(steps, 2) * 4);
    const below = v128.shuffle<f32>(left, right, 0, 4, 0, 4), above = v128.shuffle<f32>(left, right, 1, 5, 1, 5);
    return v128.or(mulAdd(sub(above, below), sub(position, whole), below), v128.and(amps, splat(-0.0)));
  }

  flush(): void {
    this.couplingVolts = flushTiny(this.couplingVolts);
    this.shuntAmps = flushTiny(this.shuntAmps);
  }

  clear(): void {
    this.couplingVolts = this.shuntAmps = splat(0);
  }
}
