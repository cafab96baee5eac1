/** Leads, for one note at a time. */
import type { Patch } from "../patch/patch.ts";
import { adsr, patchOf, route, WHEEL_VIBRATO } from "../patch/recipe.ts";

export const SAW_LEAD: Patch = patchOf({
  name: "Saw lead",
  description: "A singing saw and square that glide between joined notes. " +
    "The wheel adds vibrato, and pressure opens the filter.",
  tags: ["lead"],
  trim: 0,
  sound: {
    voices: { mode: "legato", glide: 0.05 },
    op1: { wave: "saw" },
    extra: { level: 0.35, wave: "square", ratio: 2, detune: 6 },
    filter: { on: true, cutoff: 1300, resonance: 0.3, envelope: 1.4, key_track: 0.7, ...adsr(0.015, 1.2, 0.4, 0.4) },
    amp: { ...adsr(0.005, 0.3, 1, 0.2), velocity: 0.6 },
    echo: { on: true, time: 0.36, feedback: 0.35, mix: 0.2, depth: 0.12 },
    lfo1: { rate: 5.6 },
  },
  routes: [WHEEL_VIBRATO, route("velocity", "filter.cutoff", 0.1), route("pressure", "filter.cutoff", 0.15)],
  knobs: ["filter.cutoff", "echo.mix"],
});

export const UNISON_LEAD: Patch = patchOf({
  name: "Unison lead",
  description: "Seven detuned saws across the stereo field, with a dotted echo. The wheel adds vibrato.",
  tags: ["lead"],
  trim: -0.5,
  sound: {
    voices: { mode: "unison", count: 7, detune: 14, spread: 0.9, glide: 0.03 },
    op1: { wave: "saw" },
    extra: { level: 0.45, wave: "saw", detune: 5 },
    filter: { on: true, cutoff: 3200, resonance: 0.1, envelope: 1, key_track: 0.5, ...adsr(0.002, 1, 0.3, 0.5) },
    amp: { ...adsr(0.008, 0.3, 1, 0.3), velocity: 0.6 },
    echo: { on: true, sync: "1/8.", feedback: 0.35, mix: 0.2, tone: 0.7 },
    lfo1: { rate: 5.8 },
  },
  routes: [WHEEL_VIBRATO, route("random", "voices.pitch", 0.0012), route("velocity", "filter.cutoff", 0.1)],
  knobs: ["voices.detune", "filter.cutoff"],
});

export const FLUTE: Patch = patchOf({
  name: "Flute",
  description:
    "A soft pipe with a chiff at the start of each phrase. The wheel adds vibrato, and pressure blows harder.",
  tags: ["lead"],
  trim: 4,
  sound: {
    voices: { mode: "legato", glide: 0.015 },
    pm: { algorithm: "parallel" },
    op2: { level: 0.24, feedback: 0.3, ...adsr(0.09, 1, 0.8, 0.4), velocity: 0.6, key_scale: -0.5 },
    op3: { ratio: 2.37, level: 0.2, feedback: 1, ...adsr(0.008, 0.22, 0, 0.1), velocity: 0.8, key_scale: -0.4 },
    amp: { ...adsr(0.045, 1, 0.85, 0.22), velocity: 0.65, level: 0.85 },
    echo: { on: true, time: 0.27, feedback: 0.3, mix: 0.14, depth: 0.1 },
    lfo1: { rate: 5.1 },
  },
  routes: [
    route("lfo1", "voices.pitch", 0.012, "wheel"),
    route("lfo1", "amp.level", 0.14, "wheel"),
    route("pressure", "op2.level", 0.05),
  ],
  knobs: ["op1.feedback", "echo.mix"],
});

export const FEEDBACK_LEAD: Patch = patchOf({
  name: "Feedback lead",
  description: "An overdriven string that tips into its octave when held, like a guitar near its amplifier. " +
    "The wheel adds vibrato.",
  tags: ["lead"],
  trim: -4,
  sound: {
    voices: { mode: "legato", glide: 0.04 },
    pm: { algorithm: "pair" },
    op2: { ratio: 2, level: 1, ...adsr(3, 1, 1, 0.4) },
    op3: { level: 0.5, feedback: 0.4, ...adsr(0.001, 2, 0.3, 0.3), velocity: 0.7, key_scale: -0.4 },
    op1: { level: 0.7 },
    amp: { ...adsr(0.002, 3, 0.6, 0.12), velocity: 1, level: 0.5 },
    distortion: { on: true, amount: 0.58 },
    echo: { on: true, time: 0.42, feedback: 0.3, mix: 0.2, depth: 0.1 },
    lfo1: { rate: 5.8 },
  },
  routes: [WHEEL_VIBRATO],
  knobs: ["distortion.amount", "echo.mix"],
});
