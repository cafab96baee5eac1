/** The measures of a reverb, taken from its response to an impulse. */
import type { Params } from "../../engine/mod.ts";
import { through } from "./effects.ts";
import { spectrum } from "./spectrum.ts";

export interface Response {
  left: Float32Array;
  right: Float32Array;
  rate: number;
}

/** The wet sound alone. `settings` are the reverb's, without their prefix. */
export function reverbResponse(settings: Params, seconds: number, rate = 48000): Response {
  const all = Object.entries({ on: true, mix: 1, predelay: 0, ...settings });
  const impulse = new Float32Array(Math.round(seconds * rate));
  impulse[0] = 1;
  return {
    ...through(Object.fromEntries(all.map(([key, value]) => [`reverb.${key}`, value])), impulse, { rate }),
    rate,
  };
}

/** An octave wide: three band-passes in a row. */
function octaveBand(samples: Float32Array, rate: number, hertz: number): Float64Array {
  const band = Float64Array.from(samples), angle = 2 * Math.PI * hertz / rate, alpha = Math.sin(angle) / (2 * 0.75);
  for (let pass = 0; pass < 3; pass++) {
    for (let at = 0, x1 = 0, x2 = 0, y1 = 0, y2 = 0; at < band.length; at++) {
      const y = (alpha * (band[at] - x2) + 2 * Math.cos(angle) * y1 - (1 - alpha) * y2) / (1 + alpha);
      x2 = x1, x1 = band[at], y2 = y1, y1 = band[at] = y;
    }
  }
  return band;
}

/** Schroeder's curve: the energy that is still to come in an octave, in dB, by frame. */
export function decayCurve({ left, right, rate }: Response, hertz = 1000): Float64Array {
  const [curve, other] = [left, right].map((side) => octaveBand(side, rate, hertz));
  for (let at = curve.length - 1, rest = 0; at >= 0; at--) curve[at] = rest += curve[at] ** 2 + other[at] ** 2;
  return curve.map((rest) => 10 * Math.log10(rest / curve[0]));
}

/** T30, as in ISO 3382: the time to fall 60 dB along the line that best fits that curve from −5 to −35 dB. */
export function decaySeconds(response: Response, hertz = 1000): number {
  const curve = decayCurve(response, hertz);
  const fitted = curve.subarray(curve.findIndex((level) => level < -5), curve.findIndex((level) => level < -35));
  const count = fitted.length;
  const slope = fitted.reduce((sum, level, at) => sum + level * (at - (count - 1) / 2), 0) * 12 / (count ** 3 - count);
  return -60 / slope / response.rate;
}

/** A stretch of a side, with its decay undone. */
function levelled(side: Float32Array, rate: number, decay: number, from: number, to: number): Float32Array {
  return side.subarray(Math.round(from * rate), Math.round(to * rate))
    .map((sample, at) => sample * 10 ** (3 * at / rate / decay));
}

/** The greatest correlation of the two sides within 1 ms of each other, while the tail falls from −10 to −40 dB. */
export function sideCorrelation({ left, right, rate }: Response, decay: number): number {
  const [a, b] = [left, right].map((side) => levelled(side, rate, decay, decay / 6, decay * 2 / 3));
  const most = Math.round(rate / 1000);
  const product = (x: Float32Array, y: Float32Array, lag: number): number => {
    let sum = 0;
    for (let at = most; at < x.length - most; at++) sum += x[at] * y[at + lag];
    return sum;
  };
  const products = Array.from({ length: 2 * most + 1 }, (_, lag) => Math.abs(product(a, b, lag - most)));
  return Math.max(...products) / Math.sqrt(product(a, a, 0) * product(b, b, 0));
}

/** The part of Gaussian noise that lies beyond one standard deviation. */
const BEYOND_ONE_DEVIATION = 0.3173;

/** Abel and Huang's echo density, in 20 ms around a time: 0 for lone echoes, and 1 for noise. */
export function echoDensity({ left, right, rate }: Response, seconds: number): number {
  const [first, size] = [Math.round((seconds - 0.01) * rate), Math.round(0.02 * rate)];
  const weighted = (value: (at: number) => number): number => {
    let sum = 0;
    for (let at = 0; at < size; at++) sum += 2 * Math.sin(Math.PI * (at + 0.5) / size) ** 2 * value(first + at);
    return sum / size;
  };
  const [one, other] = [left, right].map((side) => {
    const deviation = Math.sqrt(weighted((at) => (side[at] ?? 0) ** 2));
    return weighted((at) => Number(Math.abs(side[at] ?? 0) > deviation)) / BEYOND_ONE_DEVIATION;
  });
  return (one + other) / 2;
}

/**
 * How far each frequency from 100 Hz to 8 kHz stands above the third of an octave around it, in dB, while the tail falls
 * from −20 to −60 dB. It is the mean of eight spectra a side, in which a mode that rings adds up and chance does not.
 */
export function tailProminence({ left, right, rate }: Response, decay: number): [hertz: number, decibels: number][] {
  const spectra = [left, right].flatMap((side) => {
    const tail = levelled(side, rate, decay, decay / 3, decay), size = Math.floor(tail.length / 4.5);
    return Array.from({ length: 8 }, (_, part) => spectrum(tail.subarray(part * size >> 1).subarray(0, size), rate));
  });
  const { binHertz, decibels } = spectra[0];
  const powers = decibels.map((_, bin) => spectra.reduce((sum, each) => sum + 10 ** (each.decibels[bin] / 10), 0));
  // From the top down, or the treble would be lost in rounding.
  const sums = new Float64Array(powers.length + 1);
  for (let bin = powers.length - 1; bin >= 0; bin--) sums[bin] = sums[bin + 1] + powers[bin];
  const [lowest, highest] = [100, Math.min(8000, 0.4 * rate)].map((hertz) => Math.round(hertz / binHertz));
  return Array.from({ length: highest - lowest }, (_, index) => {
    const bin = lowest + index, reach = Math.max(Math.round(0.115 * bin), Math.round(60 / binHertz));
    const around = (sums[bin - reach] - sums[bin + reach + 1]) / (2 * reach + 1);
    return [bin * binHertz, 10 * Math.log10(powers[bin] / around)];
  });
}

export function strongestMode(response: Response, decay: number): number {
  return tailProminence(response, decay).reduce((most, [, decibels]) => Math.max(most, decibels), -Infinity);
}

/** The ideal: Gaussian noise that dies away. */
export function dyingNoise(decay: number, seconds: number, rate = 48000): Response {
  let state = 1;
  const uniform = (): number => (state = state * 48271 % 2147483647) / 2147483647;
  const side = (): Float32Array =>
    new Float32Array(Math.round(seconds * rate)).map((_, at) =>
      Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) * 10 ** (-3 * at / rate / decay)
    );
  return { left: side(), right: side(), rate };
}
