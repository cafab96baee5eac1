/** Measures each pedal through the synth, beside its circuit in ngspice or its closed form. */
import { clamp } from "../engine/parameters/values.ts";
import type { Params } from "../engine/patch/patch.ts";
import { delayCurve, gainAt, harmonicsOf, impulseResponse } from "../tests/support/effects.ts";
import { distortionCircuit, phaserCircuit, spiceHarmonics, spiceResponse } from "../tests/support/spice.ts";
import { type Axis, type Chart, pitches, type Point, sampled, spaced } from "./chart.ts";

const RATE = 48000;
const AMOUNTS = [0, 0.25, 0.5, 0.75, 1];
const PHASERS = ["jfet", "ota"] as const;
const AUDIO_BAND: Axis = { title: "Hz", ticks: [20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4, 2e4], logarithmic: true };

const responseCurve = (response: Float32Array, at: number[]): Point[] =>
  sampled(at, (hertz) => gainAt(response, RATE, hertz));
/** Every `step`th harmonic from the first, against its number. */
const numbered = (levels: number[], step: number): Point[] =>
  levels.map((level, index): Point => [index + 1, level]).filter((_, index) => index % step === 0);

const distortion = (amount: number): Params => ({
  "distortion.on": true,
  "distortion.amount": amount,
  "distortion.output": 1,
});
const phaser = (model: string, stages: number, mix: number): Params => ({
  "phaser.on": true,
  "phaser.model": model,
  "phaser.stages": stages,
  "phaser.center": 1000,
  "phaser.depth": 0,
  "phaser.mix": mix,
});

/** By the name of the file. */
export const PEDAL_CHARTS: Record<string, () => Chart | Promise<Chart>> = {
  wah_response: () => ({
    title: "Wah with measured Q",
    reference: "analogue filter",
    x: { title: "Hz", ticks: [200, 500, 1000, 2000, 5000], logarithmic: true },
    y: { title: "gain, dB", ticks: spaced(-40, 0, 4) },
    series: [0, 0.5, 1].map((position) => {
      const center = 460 * 5 ** position, q = 8.52 * 0.45 ** position;
      const response = impulseResponse({ "wah.on": true, "wah.q": "measured", "wah.position": position }, 0.1);
      const analogue = (hertz: number): number => -10 * Math.log10(1 + (q * (hertz / center - center / hertz)) ** 2);
      return {
        name: `position ${position}`,
        model: responseCurve(response, pitches(200, 5000, 300)),
        reference: sampled(pitches(200, 5000, 40), analogue),
      };
    }),
  }),

  distortion_response: async () => ({
    title: "Distortion+, small signals",
    reference: "ngspice",
    x: AUDIO_BAND,
    y: { title: "gain, dB", ticks: spaced(-10, 50, 6) },
    series: await Promise.all(AMOUNTS.map(async (amount) => ({
      name: `amount ${amount}`,
      model: responseCurve(impulseResponse(distortion(amount), 0.5), pitches(20, 20000, 90)),
      reference: await spiceResponse(distortionCircuit(amount), 6),
    }))),
  }),

  distortion_harmonics: async () => ({
    title: "Distortion+, odd harmonics of 75 mV at 1 kHz",
    reference: "ngspice",
    x: { title: "harmonic", ticks: spaced(1, 19, 9) },
    y: { title: "dB re 1 V", ticks: spaced(-100, 0, 5) },
    series: await Promise.all(AMOUNTS.map(async (amount) => ({
      name: `amount ${amount}`,
      model: numbered(harmonicsOf(distortion(amount), 0.075, 19, RATE), 2),
      reference: numbered(await spiceHarmonics(distortionCircuit(amount), 0.075, 19, 0.15), 2),
    }))),
  }),

  phaser_response: async () => ({
    title: "Phaser held at 1 kHz",
    reference: "ngspice",
    x: AUDIO_BAND,
    y: { title: "gain, dB", ticks: spaced(-40, 0, 4) },
    series: await Promise.all(PHASERS.map(async (model, index) => ({
      name: `${4 + 2 * index} ${model.toUpperCase()} stages`,
      model: responseCurve(impulseResponse(phaser(model, 4 + 2 * index, 0.5), 0.5), pitches(20, 20000, 600)),
      reference: await spiceResponse(phaserCircuit(model, 4 + 2 * index, 1000, 0.5), 16),
    }))),
  }),

  phaser_harmonics: async () => ({
    title: "Two phaser stages at 192 kHz, harmonics of 0.5 V at 1 kHz",
    reference: "ngspice",
    x: { title: "harmonic", ticks: spaced(1, 5, 4) },
    y: { title: "dB re 1 V", ticks: spaced(-100, 0, 5) },
    series: await Promise.all(PHASERS.map(async (model, index) => ({
      name: index ? "OTA, odd only" : "JFET",
      model: numbered(harmonicsOf(phaser(model, 2, 1), 0.5, 5, 192000), index + 1),
      reference: numbered(await spiceHarmonics(phaserCircuit(model, 2, 1000, 1), 0.5, 5, 0.02), index + 1),
    }))),
  }),

  bbd_clock_step: () => ({
    title: "A 4,096-stage chip after a step of its clock",
    reference: "clock integral",
    x: { title: "ms after the step", ticks: spaced(-20, 120, 7) },
    y: { title: "delay, ms", ticks: spaced(40, 110, 7) },
    series: [[20, 40], [40, 20]].map(([clockBefore, clockAfter]) => {
      const before = 2048 / clockBefore, after = 2048 / clockAfter;
      const chip = { "bbd.on": true, "bbd.stages": 4096, "bbd.depth": 0, "bbd.mix": 1, "bbd.delay": before / 1000 };
      const { left } = delayCurve(chip, 0.5, { changes: [[0.25, { "bbd.delay": after / 1000 }]] });
      return {
        name: `${clockBefore} to ${clockAfter} kHz`,
        model: sampled(spaced(-20, 120, 280), (ms) => 1000 * left[Math.round((250 + ms) * RATE / 1000)]),
        reference: sampled(
          spaced(-20, 120, 28),
          (ms) => before + (after - before) * clamp(ms / after, 0, 1),
        ),
      };
    }),
  }),
};
