/**
 * The two kinds of phaser stage, after Huovilainen. Each keeps its state in the `STAGE_BYTES` at `stage`.
 * For small signals both are the all-pass (a − z⁻¹)/(1 − a·z⁻¹), with a = 1 − `g`.
 */
import { tanPi } from "../../../dsp/fast_math";
import { add, div, greater, lesser, mul, mulAdd, splat, sub } from "../../../dsp/lanes";
import { tanh } from "../../../dsp/saturation";

export const STAGE_BYTES: usize = 32;

const JFET_FARADS: f32 = 47e-9;
/** Across the channel. It sets the lowest corner, 141 Hz. */
const JFET_SHUNT_OHMS: f32 = 24e3;
/** IDSS/Vp², for 1 mA and −3 V. */
const JFET_BETA: f32 = 1e-3 / 9;

/** 2·Vt·R1/R2, for 25 mV, 27k and 1k: where the OTA's input pair runs out of current. */
export const OTA_VOLTS: f32 = 1.35;

/** The `g` that shifts the phase by exactly 90° at `corner`, which is a part of the rate. */
export function allPassGain(corner: v128): v128 {
  const t = tanPi(corner);
  return div(add(t, t), add(t, splat(1)));
}

/** The part of `g` that the shunt resistor gives with the JFET pinched off. */
export function jfetShunt(rate: f32): f32 {
  return 1 / (JFET_SHUNT_OHMS * JFET_FARADS * rate);
}

/** The JFET's β as volts on the capacitor in a sample. */
export function jfetCurvature(rate: f32): f32 {
  return JFET_BETA / (JFET_FARADS * rate);
}

/** The gate's height above pinch-off that gives the stage its `g`. */
export function jfetOverdrive(g: v128, shunt: v128, curvature: v128): v128 {
  return div(greater(sub(g, shunt), splat(0)), add(curvature, curvature));
}

/** The channel's voltage at which its conductance has added 1/2 to `g`. Much further, and the step would diverge. */
export function jfetFloor(curvature: v128): v128 {
  return div(splat(-0.25), curvature);
}

/**
 * A Phase 90 stage. The channel's current follows a parabola that levels off at the gate's height above pinch-off, but
 * steepens for ever the other way, which makes the even harmonics.
 */
export function jfetStage(stage: usize, input: v128, shunt: v128, curvature: v128, overdrive: v128, floor: v128): v128 {
  const capacitor = v128.load(stage);
  const across = sub(input, capacitor);
  const channel = greater(lesser(across, overdrive), floor);
  const throughChannel = mul(mul(channel, curvature), sub(add(overdrive, overdrive), channel));
  const shunted = mulAdd(across, shunt, capacitor);
  v128.store(stage, add(shunted, throughChannel));
  return sub(sub(across, shunted), throughChannel);
}

/**
 * A Small Stone stage. `last` is its last input plus its capacitor's voltage. The output takes this sample's
 * charge as linear and meets the tanh's shortfall a sample later, through the capacitor. The harmonics are the same,
 * and no stage waits for the division in the one before.
 */
export function otaStage(stage: usize, input: v128, g: v128, volts: v128, perVolt: v128): v128 {
  const last = v128.load(stage);
  const capacitor = v128.load(stage, 16);
  const charged = sub(capacitor, mul(mul(g, volts), tanh(mul(add(input, last), perVolt))));
  v128.store(stage, add(input, charged));
  v128.store(stage, charged, 16);
  return mulAdd(input, sub(splat(1), g), sub(capacitor, mul(g, last)));
}
