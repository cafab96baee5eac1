/** Signals for the audio input: plucked strings, mains hum, and ways to combine them. */
import { noise } from "./effects.ts";

/** Harmonics at the pluck, in dBFS, as a bridge pickup gives them: the fundamental is far from the loudest. */
const PLUCK_DECIBELS = [-32, -20, -22, -24, -29, -31, -36, -40];
/** A wound string's stiffness, which makes its partials a little sharp. */
const INHARMONICITY = 5e-5;

/** A string whose upper partials die first and beat, after the scrape of a pick. */
export function pluck(hertz: number, seconds: number, rate: number): Float32Array<ArrayBuffer> {
  const samples = noise(Math.round(seconds * rate), 0.2).map((hiss, index) => hiss * Math.exp(-index / (0.002 * rate)));
  PLUCK_DECIBELS.forEach((decibels, partial) => {
    const order = partial + 1;
    const partialHertz = order * hertz * Math.sqrt(1 + INHARMONICITY * (order ** 2 - 1));
    if (partialHertz > rate / 2) return;
    for (let index = 0; index < samples.length; index++) {
      const time = index / rate;
      const level = 10 ** ((decibels - (4 + 3 * order) * time) / 20) * (0.8 + 0.2 * Math.cos(3 * order * time));
      samples[index] += level * Math.sin(2 * Math.PI * partialHertz * time);
    }
  });
  return samples;
}

/** Mains hum with its second and third harmonics, at an RMS level in dBFS. */
export function hum(mainsHertz: number, decibels: number, seconds: number, rate: number): Float32Array<ArrayBuffer> {
  const amplitude = 10 ** (decibels / 20) * Math.SQRT2 / Math.hypot(1, 0.5, 0.3);
  return new Float32Array(Math.round(seconds * rate)).map((_, index) => {
    const phase = 2 * Math.PI * mainsHertz * index / rate;
    return amplitude * (Math.sin(phase) + 0.5 * Math.sin(2 * phase) + 0.3 * Math.sin(3 * phase));
  });
}

export const louder = (samples: Float32Array, decibels: number): Float32Array =>
  samples.map((sample) => sample * 10 ** (decibels / 20));

/** The sum, as long as `first`. */
export const mixed = (first: Float32Array, second: Float32Array): Float32Array =>
  first.map((sample, index) => sample + (second[index] ?? 0));

/** Played `speed` times as fast, through a cubic between samples, and cut or padded to `frames`. */
export function resampled(samples: Float32Array, speed: number, frames: number): Float32Array<ArrayBuffer> {
  return new Float32Array(frames).map((_, frame) => {
    const whole = Math.floor(frame * speed), x = frame * speed - whole;
    const a = samples[whole - 1] ?? 0, b = samples[whole] ?? 0;
    const c = samples[whole + 1] ?? 0, d = samples[whole + 2] ?? 0;
    return b + 0.5 * x * (c - a + x * (2 * a - 5 * b + 4 * c - d + x * (3 * (b - c) + d - a)));
  });
}

/** One after another, each cut to `frames` where the next pluck stops it. */
export function spliced(notes: Float32Array[], frames: number): Float32Array<ArrayBuffer> {
  const melody = new Float32Array(notes.length * frames);
  notes.forEach((note, index) => melody.set(note.subarray(0, frames), index * frames));
  return melody;
}
