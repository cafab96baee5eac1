/** Sends signals through the bus, as `quadrature process` does, and measures what comes out. */
import type { SynthEvent } from "../../engine/events/events.ts";
import type { Params } from "../../engine/patch/patch.ts";
import { Synth } from "../../engine/synth.ts";
import { decibels, type Samples, sineWave, toneAt } from "./spectrum.ts";

export interface Run {
  rate?: number;
  /** Changes of parameters, each at a time in seconds. */
  changes?: readonly (readonly [number, Params])[];
  events?: readonly SynthEvent[];
  block?: number;
}

/** The output for a mono input, lined up with it. The input's noise gate is held open. */
export function through(params: Params, input: Float32Array, run: Run = {}) {
  const { rate = 48000, changes = [], events = [], block = 4096 } = run;
  const synth = new Synth({ rate });
  for (const [seconds, values] of [[0, { "input.gate": -120, ...params }] as const, ...changes]) {
    const frame = Math.round(seconds * rate);
    for (const [id, value] of Object.entries(values)) synth.send({ type: "set", id, value, frame });
  }
  for (const event of events) synth.send(event);
  const [padded, left, right] = [0, 1, 2].map(() => new Float32Array(input.length + synth.latency));
  padded.set(input);
  for (let start = 0; start < padded.length; start += block) {
    const part = (samples: Float32Array) => samples.subarray(start, start + block);
    synth.render(part(left), part(right), part(padded));
  }
  return { left: left.subarray(synth.latency), right: right.subarray(synth.latency) };
}

/** Small enough to keep every circuit linear. */
const IMPULSE_VOLTS = 1e-3;

/** The left side's response to a small impulse, scaled as if to one of height 1. */
export function impulseResponse(params: Params, seconds: number, run: Run = {}): Float32Array {
  const input = new Float32Array(Math.round(seconds * (run.rate ?? 48000)));
  input[0] = IMPULSE_VOLTS;
  return through(params, input, run).left.map((sample) => sample / IMPULSE_VOLTS);
}

/** An impulse response's gain, in dB. */
export function gainAt(response: Samples, rate: number, hertz: number): number {
  let real = 0, imaginary = 0;
  for (let index = 0; index < response.length; index++) {
    real += response[index] * Math.cos(2 * Math.PI * hertz * index / rate);
    imaginary += response[index] * Math.sin(2 * Math.PI * hertz * index / rate);
  }
  return decibels(Math.hypot(real, imaginary));
}

/** The level in dB of each harmonic of a 1 kHz tone, from the first, once the circuit has settled. */
export function harmonicsOf(params: Params, volts: number, count: number, rate: number): number[] {
  const settled = through(params, sineWave(1000, volts, 0.2, rate), { rate }).left.subarray(Math.round(0.15 * rate));
  return Array.from({ length: count }, (_, index) => toneAt(settled, rate, 1000 * (index + 1)).decibels);
}

/** The delay in seconds at each frame, found by sending a rising line through: its height tells when it went in. */
export function delayCurve(params: Params, seconds: number, run: Run = {}) {
  const { rate = 48000 } = run;
  const slope = 0.5 / (seconds * rate);
  const { left, right } = through(params, new Float32Array(seconds * rate).map((_, frame) => frame * slope), run);
  const delays = (side: Float32Array) => Float64Array.from(side, (height, frame) => (frame - height / slope) / rate);
  return { left: delays(left), right: delays(right) };
}

/** Where a function with one minimum between `low` and `high` has it. */
export function lowestPoint(curve: (x: number) => number, low: number, high: number): number {
  while (high - low > 1e-5 * high) {
    const third = (high - low) / 3;
    if (curve(low + third) < curve(high - third)) high -= third;
    else low += third;
  }
  return low;
}

/** Repeatable white noise between ±`amplitude`. */
export function noise(frames: number, amplitude: number, seed = 1): Float32Array<ArrayBuffer> {
  return new Float32Array(frames).map(() => amplitude * (seed = Math.imul(seed, 1664525) + 1013904223 | 0) / 2 ** 31);
}

/** A tone that swells in over 20 ms, so that its start is no click. */
export function gentleTone(hertz: number, amplitude: number, seconds: number, rate: number): Float32Array<ArrayBuffer> {
  const tone = sineWave(hertz, amplitude, seconds, rate);
  for (let index = 0; index < 0.02 * rate; index++) tone[index] *= Math.sin(Math.PI * index / (0.04 * rate)) ** 2;
  return tone;
}

/** The sound, and then silence up to a length of `frames`. */
export function thenSilence(sound: Float32Array, frames: number): Float32Array<ArrayBuffer> {
  const padded = new Float32Array(Math.round(frames));
  padded.set(sound);
  return padded;
}
