/**
 * Six operators written in ratios, decibels, radians and seconds, and rounded to the DX7's numbers by the model in
 * docs/six_operators.md. Every figure is for C4 at velocity 100.
 */
import { ALGORITHMS } from "../../dx7/algorithms.ts";
import { operatorFrequency, type OperatorTuning } from "../../dx7/frequency.ts";
import { LFO_HERTZ, PITCH_SENSITIVITIES } from "../../dx7/measurements.ts";
import type { Groups } from "../../patch/recipe.ts";

type Rows = Groups[string];

/** A ratio to the note, or one frequency for every key. */
type Frequency = number | { readonly hertz: number };

/** A quick fall from the peak, ahead of the decay or the sustain. */
type Drop = readonly [decibels: number, seconds: number];

/** In seconds. A decay or a release is the time to fall 60 dB, and an envelope without a decay is held. */
interface Envelope {
  readonly attack: number;
  readonly drop?: Drop;
  readonly decay?: number;
  readonly release: number;
}

interface Response {
  /** 0-7. Each step takes about 3 dB from a note at velocity 40. */
  readonly velocity?: number;
  /** −7 to 7, in steps of about a cent. */
  readonly detune?: number;
  /** 0-7. At 4 the envelope is twice as quick two octaves up. */
  readonly quicker?: number;
  /** Decibels gained with each octave down from C4, and with each octave up. */
  readonly keys?: readonly [down: number, up: number];
  /** 0-3: how far the LFO's tremolo moves it. */
  readonly tremolo?: number;
}

interface Operator {
  readonly heard: boolean;
  readonly rows: Rows;
}

const FULL = 99;
const DECIBELS_AN_OCTAVE = 20 * Math.log10(2);
const DECIBELS_A_STEP = DECIBELS_AN_OCTAVE / 8;
/** The index of a modulator at full level. */
const FULL_RADIANS = 4 * Math.PI;
/** The slowest fall. Each of the 63 speeds above it is about a quarter of an octave quicker than the last. */
const SLOWEST_DECIBELS_A_SECOND = 0.268;
/** What a step of rate scaling adds to the speed at C4. */
const SPEEDS_A_SCALING_STEP = 13 / 8;
/** The break point whose curves start at C4. */
const MIDDLE_C = 43;
/** Decibels an octave for each step of a linear curve's depth. */
const SLOPE_A_STEP = 4 * 329 / 4096 * DECIBELS_A_STEP;

function bounded(value: number, highest: number = FULL): number {
  return Math.max(0, Math.min(highest, Math.round(value)));
}

function nearest<T>(candidates: readonly T[], error: (candidate: T) => number): T {
  return candidates.reduce((best, next) => Math.abs(error(next)) < Math.abs(error(best)) - 1e-9 ? next : best);
}

function tuningOf(frequency: Frequency): OperatorTuning {
  if (typeof frequency !== "number") {
    const hundredths = Math.round(100 * Math.log10(frequency.hertz));
    return { fixed: true, coarse: Math.floor(hundredths / 100), fine: hundredths % 100 };
  }
  const tunings = Array.from({ length: 32 }, (_, index) => {
    const coarse = 31 - index;
    return { fixed: false, coarse, fine: bounded(100 * frequency / operatorFrequency(false, coarse, 0) - 100) };
  });
  return nearest(tunings, ({ coarse, fine }) => operatorFrequency(false, coarse, fine) - frequency);
}

/** A rise slows as it nears the top. This is the fall that takes as long, at the same rate, as a rise to `level`. */
function riseAsDecibels(level: number): number {
  return DECIBELS_AN_OCTAVE * Math.log(9.8 / (1.5 + (FULL - Math.max(level, 40)) / 8));
}

function stagesOf({ attack, drop, decay, release }: Envelope, level: number, quicker: number): Rows {
  const rate = (decibels: number, seconds: number): number => {
    const speed = 4 * Math.log2(decibels / seconds / SLOWEST_DECIBELS_A_SECOND);
    return bounded(Math.ceil(bounded(speed - Math.floor(quicker * SPEEDS_A_SCALING_STEP), 63) * 64 / 41));
  };
  const level2 = FULL - 2 * Math.round((drop?.[0] ?? 0) / DECIBELS_A_STEP / 2);
  return {
    rate1: rate(riseAsDecibels(level), attack),
    rate2: drop ? rate(...drop) : FULL,
    rate3: decay ? rate(60, decay) : FULL,
    rate4: rate(60, release),
    level2,
    level3: decay ? 0 : level2,
  };
}

function slopeOf(side: "left" | "right", decibels: number): Rows {
  return {
    [`${side}_depth`]: bounded(Math.abs(decibels) / SLOPE_A_STEP),
    [`${side}_curve`]: decibels > 0 ? "up_linear" : "down_linear",
  };
}

function rowsOf(frequency: Frequency, decibels: number, envelope: Envelope, response: Response): Rows {
  const { velocity = 0, detune = 0, quicker = 0, keys, tremolo = 0 } = response;
  const level = bounded(FULL + decibels / DECIBELS_A_STEP);
  return {
    ...tuningOf(frequency),
    detune,
    level,
    ...stagesOf(envelope, level, quicker),
    velocity,
    amp_sensitivity: tremolo,
    rate_scaling: quicker,
    ...keys && { break_point: MIDDLE_C, ...slopeOf("left", keys[0]), ...slopeOf("right", keys[1]) },
  };
}

/** An operator that is heard, at so many decibels from full level. */
export function carrier(frequency: Frequency, decibels: number, envelope: Envelope, response: Response = {}): Operator {
  return { heard: true, rows: rowsOf(frequency, decibels, envelope, response) };
}

/** An operator that bends another's phase by `index` radians at its peak. */
export function modulator(frequency: Frequency, index: number, envelope: Envelope, response: Response = {}): Operator {
  return { heard: false, rows: rowsOf(frequency, 20 * Math.log10(index / FULL_RADIANS), envelope, response) };
}

export function struck(decay: number, release: number, drop?: Drop): Envelope {
  return { attack: 0.001, drop, decay, release };
}

/** Nothing damps it when the key is lifted. */
export function ringing(decay: number, drop?: Drop): Envelope {
  return struck(decay, decay, drop);
}

export function held(attack: number, release: number, drop?: Drop): Envelope {
  return { attack, drop, release };
}

/** The groups `dx` and `dx1` to `dx6`. `voice` has any other rows of `dx`. */
export function algorithm(number: number, operators: readonly Operator[], voice: Rows = {}): Groups {
  const heard = operators.flatMap(({ heard }, index) => heard ? [index + 1] : []);
  const { carriers } = ALGORITHMS[number - 1];
  if (heard.join() !== carriers.join()) throw new Error(`algorithm ${number} has carriers ${carriers}, not ${heard}`);
  return {
    dx: { on: true, algorithm: number, wheel_pitch: false, ...voice },
    ...Object.fromEntries(operators.map(({ rows }, index) => [`dx${index + 1}`, rows])),
  };
}

/** Rows of `dx` for a vibrato of so many cents either way: on the wheel, and by itself once a note has settled. */
export function vibrato(hertz: number, wheelCents: number, ownCents: number = 0): Rows {
  const depth = (cents: number): number => bounded(FULL * cents / (1200 * PITCH_SENSITIVITIES[1] / 256));
  return {
    lfo_wave: "sine",
    lfo_speed: LFO_HERTZ.indexOf(nearest(LFO_HERTZ, (speed) => speed - hertz)),
    pitch_sensitivity: 1,
    wheel_pitch: true,
    wheel_range: depth(wheelCents),
    ...ownCents > 0 && { lfo_pitch_depth: depth(ownCents), lfo_delay: 45 },
  };
}

/** The amp leaves the note's shape to the operators, and gives them and the noise one response to velocity. */
export function openAmp(velocity: number): Rows {
  return { attack: 0, release: 20, velocity };
}

/** The matrix amount that moves an operator's level by so many decibels. */
export function gain(decibels: number): number {
  return Math.round(1000 * decibels / DECIBELS_A_STEP / FULL) / 1000;
}

/** A reverb. */
export function room(decay: number, size: number, mix: number): Rows {
  return { on: true, decay, size, mix, predelay: 0.015, damping: 0.5 };
}

/** Noise at the start of a note: a hammer, a pick or a key's contacts. */
export function burst(level: number, color: number, seconds: number): Rows {
  return { level, color, attack: 0, decay: seconds, sustain: 0, release: seconds };
}
