/** Arpeggios: hold a chord. They follow the tempo or a MIDI clock. */
import type { Patch } from "../patch/patch.ts";
import { adsr, patchOf, route } from "../patch/recipe.ts";

export const PLUCK_ARPEGGIO: Patch = patchOf({
  name: "Pluck arpeggio",
  description: "Square plucks up and down two octaves, against a dotted echo. The wheel opens the filter.",
  tags: ["arp"],
  trim: 0,
  sound: {
    voices: { spread: 0.6 },
    op1: { wave: "square" },
    extra: { level: 0.5, wave: "saw", ratio: 1, detune: 7 },
    filter: { on: true, cutoff: 500, resonance: 0.3, envelope: 2, key_track: 0.7, ...adsr(0, 0.45, 0, 0.45) },
    amp: { ...adsr(0.001, 0.8, 0, 0.5), velocity: 0.7 },
    echo: { on: true, sync: "1/8.", feedback: 0.4, mix: 0.25, depth: 0.1 },
    arp: { on: true, order: "up_down", octaves: 2 },
  },
  routes: [route("wheel", "filter.cutoff", 0.25), route("velocity", "filter.envelope", 0.1)],
  knobs: ["filter.decay", "echo.mix"],
});

export const BERLIN_SEQUENCE: Patch = patchOf({
  name: "Berlin sequence",
  description: "A driving line in the order that the keys were played, with a new filter colour on each step. " +
    "The wheel opens it up.",
  tags: ["arp", "bass"],
  trim: 6,
  sound: {
    voices: { mode: "mono" },
    op1: { wave: "saw" },
    sub: { level: 0.25 },
    filter: { on: true, cutoff: 650, resonance: 0.5, envelope: 1.8, key_track: 0.5, ...adsr(0, 0.35, 0, 0.3) },
    amp: { ...adsr(0.001, 0.7, 0.3, 0.15), velocity: 0.65 },
    phaser: { on: true, model: "ota", center: 1200, rate: 0.09, stereo: 0.5, mix: 0.3, drive: -6 },
    echo: { on: true, sync: "1/8.", feedback: 0.35, mix: 0.22 },
    lfo2: { wave: "triangle", sync: "4/1" },
    arp: { on: true, order: "played", gate: 0.6 },
  },
  routes: [
    route("wheel", "filter.cutoff", 0.22),
    route("random", "filter.cutoff", 0.06),
    route("lfo2", "filter.cutoff", 0.05),
    route("velocity", "filter.envelope", 0.06),
  ],
  knobs: ["filter.resonance", "filter.decay"],
});

export const HARMONIC_RAIN: Patch = patchOf({
  name: "Harmonic rain",
  description: "Drops at random over three octaves, each with a different harmonic from its PLL. " +
    "The wheel brings the harmonics forward.",
  tags: ["arp", "pll"],
  trim: 7.5,
  sound: {
    voices: { count: 8 },
    pll: {
      on: true,
      mix: 0.3,
      multiplier: 5,
      square_level: 0,
      multiplier_level: 0.9,
      divider_level: 0,
      wave_shape: 0.2,
    },
    filter: { on: true, cutoff: 1800, envelope: 2, key_track: 0.6, ...adsr(0, 0.6, 0, 0.6) },
    amp: { ...adsr(0.002, 1.1, 0, 1), velocity: 0.7 },
    echo: { on: true, sync: "1/4.", feedback: 0.45, mix: 0.25, tone: 0.5, depth: 0.2, stereo: 1 },
    lfo2: { wave: "triangle", sync: "2/1" },
    arp: { on: true, order: "random", octaves: 3, division: "1/8" },
  },
  routes: [
    route("wheel", "pll.mix", 0.4),
    route("random", "pll.multiplier", 0.42),
    route("lfo2", "amp.pan", 0.3),
    route("velocity", "filter.envelope", 0.05),
  ],
  knobs: ["amp.release", "arp.division"],
});
