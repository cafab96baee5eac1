/** Basses. All are centred and play one note at a time. */
import type { Patch } from "../patch/patch.ts";
import { adsr, patchOf, route } from "../patch/recipe.ts";

/** The extra sine holds up the fundamental, which deep modulation would hollow out. */
export const SOLID_BASS: Patch = patchOf({
  name: "Solid bass",
  description: "The punchy FM bass of eighties records, with a knock that grows with velocity. The wheel adds growl.",
  tags: ["bass"],
  trim: -1.5,
  sound: {
    voices: { mode: "mono" },
    op2: { level: 0.6, ...adsr(0, 0.9, 0.45, 0.15), velocity: 0.5, key_scale: -0.35 },
    op3: { ratio: 4, level: 0.4, ...adsr(0, 0.3, 0.08, 0.15), velocity: 0.8, key_scale: -0.5 },
    extra: { level: 0.6, ratio: 1 },
    amp: { ...adsr(0.001, 3, 0.5, 0.08), velocity: 0.6 },
  },
  routes: [route("wheel", "op2.feedback", 0.6), route("wheel", "op2.sustain", 0.4)],
  knobs: ["op2.decay", "op3.sustain"],
});

export const ACID_BASS: Patch = patchOf({
  name: "Acid bass",
  description:
    "A squelching saw into the distortion. Overlap notes to tie them, and hit them to accent. The wheel opens the filter.",
  tags: ["bass"],
  trim: -3,
  sound: {
    voices: { mode: "legato", glide: 0.045 },
    op1: { wave: "saw" },
    filter: { on: true, cutoff: 520, resonance: 0.62, envelope: 1.2, key_track: 0.4, ...adsr(0.002, 0.9, 0, 0.2) },
    amp: { ...adsr(0.002, 2, 0.7, 0.04), velocity: 0.6 },
    distortion: { on: true, amount: 0.2, mix: 0.7 },
  },
  routes: [route("wheel", "filter.cutoff", 0.22), route("velocity", "filter.envelope", 0.13)],
  knobs: ["filter.resonance", "filter.decay"],
});

export const DIVIDER_BASS: Patch = patchOf({
  name: "Divider bass",
  description: "A round bass over a square an octave down from the PLL's divider. The wheel opens the filter.",
  tags: ["bass", "pll"],
  trim: 2,
  sound: {
    voices: { mode: "mono" },
    op1: { feedback: 0.45 },
    pll: {
      on: true,
      mix: 0.4,
      multiplier: 1,
      divider: 2,
      square_level: 0,
      multiplier_level: 0.15,
      divider_level: 0.7,
      wave_shape: 0.4,
    },
    filter: { on: true, cutoff: 650, resonance: 0.25, envelope: 1.2, key_track: 0.5, ...adsr(0.001, 0.6, 0, 0.2) },
    amp: { ...adsr(0.002, 2, 0.75, 0.08), velocity: 0.6 },
  },
  routes: [route("wheel", "filter.cutoff", 0.28), route("velocity", "filter.envelope", 0.08)],
  knobs: ["pll.mix", "filter.resonance"],
});

/** The saws are unequal, so that the fundamental never cancels. */
export const REESE_BASS: Patch = patchOf({
  name: "Reese bass",
  description: "Two saws that beat slowly against each other. The wheel wobbles the filter in eighth notes.",
  tags: ["bass"],
  trim: -0.5,
  sound: {
    voices: { mode: "legato", glide: 0.06 },
    op1: { wave: "saw", detune: -6 },
    extra: { level: 0.6, wave: "saw", ratio: 1, detune: 16 },
    filter: { on: true, cutoff: 800, resonance: 0.25, key_track: 0.5 },
    amp: { ...adsr(0.006, 0.3, 1, 0.15), velocity: 0.55 },
    distortion: { on: true, amount: 0.12, mix: 0.5 },
    lfo1: { sync: "1/8", retrigger: true },
  },
  routes: [route("lfo1", "filter.cutoff", 0.22, "wheel"), route("velocity", "filter.cutoff", 0.1)],
  knobs: ["filter.cutoff", "distortion.amount"],
});
