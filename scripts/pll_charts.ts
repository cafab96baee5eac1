/** Measures the harmonizer, beside its circuit's figures and a string's own pitch. */
import { through } from "../tests/support/effects.ts";
import { MULTIPLIER_ALONE, type Period, periodsOf, risingEdges } from "../tests/support/loop_pitch.ts";
import * as measure from "../tests/support/pll.ts";
import * as reference from "../tests/support/pll_reference.ts";
import { pluck, spliced } from "../tests/support/strings.ts";
import { type Axis, type Chart, pitches, type Point, sampled, spaced } from "./chart.ts";

const RATE = 48000;
const MELODY_HERTZ = [82.41, 110, 164.81, 329.63, 246.94, 123.47];
const NOTE_SECONDS = 0.25;

const logarithmic = (title: string, ticks: number[]): Axis => ({ title, ticks, logarithmic: true });
const paired = (xs: number[], ys: number[]): Point[] => xs.map((x, index) => [x, ys[index]]);
const pitchCurve = (periods: Period[]): Point[] =>
  periods.flatMap(({ start, end, hertz }): Point[] => [[start, hertz], [end, hertz]]);

/** By the name of the file. */
export const PLL_CHARTS: Record<string, () => Chart> = {
  pll_preamp: () => ({
    title: "Preamp",
    reference: "ngspice",
    x: logarithmic("Hz", [50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4]),
    y: { title: "gain, dB", ticks: spaced(0, 60, 6) },
    series: Array.from(reference.PREAMP_DECIBELS, ([ohms, levels]) => ({
      name: `pot at ${ohms / 1000} kΩ`,
      model: sampled(pitches(50, 1e4, 30), (hertz) => measure.preampResponse(reference.preampKnob(ohms), hertz)),
      reference: paired(reference.PREAMP_HERTZ, levels),
    })),
  }),

  pll_wave_shape: () => ({
    title: "Wave shape",
    reference: "ngspice",
    x: logarithmic("Hz", [100, 200, 500, 1e3, 2e3, 5e3, 1e4]),
    y: { title: "gain, dB", ticks: spaced(-20, 0, 4) },
    series: Array.from(reference.WAVE_SHAPE_DECIBELS, ([ohms, levels]) => ({
      name: `pot at ${ohms / 1000} kΩ`,
      model: sampled(pitches(100, 1e4, 24), (hertz) => measure.waveShapeResponse(reference.waveShapeKnob(ohms), hertz)),
      reference: paired(reference.WAVE_SHAPE_HERTZ, levels),
    })),
  }),

  pll_glide: () => ({
    title: "Glide setting: rings mark arrival within 50 cents, and lock",
    reference: "simulation",
    x: { title: "seconds", ticks: [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6] },
    y: { title: "VCO / 4, Hz", ticks: spaced(200, 500, 6) },
    series: reference.GLIDES.glide.steps.map(([from, to, arrival, lock]) => ({
      name: `${from} to ${to} Hz`,
      model: measure.stepResponse(reference.GLIDES.glide.knobs, from, to, 0.6).map((
        { start, hertz },
      ) => [start, hertz]),
      reference: [[arrival, to * 2 ** (Math.sign(from - to) / 24)], [lock, to]],
    })),
  }),

  pll_string: () => {
    const melody = spliced(MELODY_HERTZ.map((hertz) => pluck(hertz, NOTE_SECONDS, RATE)), NOTE_SECONDS * RATE);
    const middles = MELODY_HERTZ.map((_, index) => (index + 0.5) * NOTE_SECONDS);
    return {
      title: "A synthetic string whose second harmonic is 12 dB over its fundamental",
      reference: "note played",
      x: { title: "seconds", ticks: spaced(0, 1.5, 6) },
      y: logarithmic("VCO / 4, Hz", [50, 100, 200, 500, 1e3, 2e3]),
      series: ["fundamental", "carrier"].map((source, index) => {
        const { left } = through({ ...MULTIPLIER_ALONE, "pll.source": source }, melody);
        const model = pitchCurve(periodsOf(risingEdges(left, RATE), 4));
        return { name: source, model, reference: index === 0 ? paired(middles, MELODY_HERTZ) : [] };
      }),
    };
  },
};
