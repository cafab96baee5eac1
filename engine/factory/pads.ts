/** Pads and ensembles. */
import type { Patch } from "../patch/patch.ts";
import { adsr, patchOf, route, WHEEL_VIBRATO, WIDE_CHORUS } from "../patch/recipe.ts";

export const WARM_PAD: Patch = patchOf({
  name: "Warm pad",
  description: "Two soft saws through a wide chorus. The wheel opens the filter.",
  tags: ["pad"],
  trim: 2,
  sound: {
    voices: { count: 8, detune: 3, spread: 0.6 },
    op1: { wave: "saw", detune: -2 },
    extra: { level: 0.42, wave: "saw", ratio: 1, detune: 7 },
    filter: { on: true, cutoff: 600, resonance: 0.12, envelope: 0.9, key_track: 0.6, ...adsr(0.9, 5, 0.5, 3) },
    amp: { ...adsr(0.35, 1, 1, 2.2), velocity: 0.6 },
    bbd: { ...WIDE_CHORUS, mix: 0.34 },
    lfo2: { rate: 0.13 },
  },
  routes: [
    route("wheel", "filter.cutoff", 0.25),
    route("velocity", "filter.cutoff", 0.07),
    route("lfo2", "filter.cutoff", 0.025),
  ],
  knobs: ["filter.cutoff", "sub.level"],
});

export const STRING_MACHINE: Patch = patchOf({
  name: "String machine",
  description: "Seventies strings in two octaves, through a slow phaser and an ensemble. The wheel adds vibrato.",
  tags: ["pad"],
  trim: 3.5,
  sound: {
    voices: { count: 8, detune: 3, spread: 0.5 },
    op1: { wave: "saw" },
    extra: { level: 0.5, wave: "saw", detune: 5 },
    filter: { on: true, cutoff: 3600, key_track: 0.35 },
    amp: { ...adsr(0.2, 1, 1, 1.4), velocity: 0.6 },
    phaser: {
      on: true,
      model: "ota",
      center: 1000,
      depth: 0.8,
      rate: 0.12,
      feedback: 0.3,
      stereo: 0.4,
      mix: 0.35,
      drive: -12,
    },
    bbd: { on: true, stages: 512, delay: 0.007, depth: 0.25, rate: 0.7, stereo: 1, mix: 0.42 },
    lfo1: { rate: 5.9, retrigger: true },
  },
  routes: [WHEEL_VIBRATO, route("lfo1", "voices.pitch", 0.002), route("velocity", "filter.cutoff", 0.08)],
  knobs: ["phaser.mix", "filter.cutoff"],
});

export const GLASS_PAD: Patch = patchOf({
  name: "Glass pad",
  description: "High partials that drift in and out, at a different pace in each voice. The wheel brings them forward.",
  tags: ["pad"],
  trim: 0,
  sound: {
    voices: { count: 8, spread: 0.8 },
    pm: { algorithm: "parallel" },
    op2: { ratio: 3, detune: 3, level: 0.2, ...adsr(1.2, 6, 0.7, 4), velocity: 0.5, key_scale: -0.5 },
    op3: { ratio: 7, detune: -4, level: 0.13, ...adsr(0.02, 5, 0.5, 4), velocity: 0.6, key_scale: -0.7 },
    extra: { level: 0.25, detune: 4 },
    amp: { ...adsr(0.25, 1, 1, 2.8), velocity: 0.6 },
    echo: { on: true, time: 0.44, feedback: 0.45, mix: 0.22, tone: 1.2, depth: 0.3, rate: 0.4, stereo: 1 },
    lfo2: { rate: 0.21, retrigger: true },
  },
  routes: [
    route("wheel", "op2.level", 0.07),
    route("wheel", "op3.level", 0.06),
    route("lfo2", "op3.level", 0.014),
    route("random", "lfo2.rate", 0.07),
  ],
  knobs: ["extra.level", "echo.mix"],
});

/** Operator 3 is silent, and lends its envelope to the scoop. */
export const BRASS: Patch = patchOf({
  name: "Brass",
  description:
    "An FM brass section that scoops up to pitch and blares when hit. The wheel adds vibrato, and pressure swells it.",
  tags: ["pad"],
  trim: 5,
  sound: {
    voices: { count: 8, spread: 0.4, detune: 2 },
    op2: { level: 0.95, feedback: 0.62, ...adsr(0.06, 1.5, 0.7, 0.4), velocity: 0.55, key_scale: -0.35 },
    op3: { ...adsr(0, 0.22, 0, 0.1) },
    extra: { level: 0.45, wave: "saw", ratio: 1, detune: 4 },
    filter: { on: true, cutoff: 900, envelope: 2.6, key_track: 0.6, ...adsr(0.05, 1.5, 0.75, 0.5) },
    amp: { ...adsr(0.025, 1, 0.85, 0.25), velocity: 0.8 },
    bbd: { ...WIDE_CHORUS, depth: 0.4, mix: 0.25 },
    lfo1: { rate: 5.3 },
  },
  routes: [WHEEL_VIBRATO, route("op3_envelope", "voices.pitch", -0.025), route("pressure", "op2.level", 0.07)],
  knobs: ["filter.cutoff", "op2.feedback"],
});
