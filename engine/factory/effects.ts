/** Pedal settings for a guitar at the audio input. The wheel moves the pedal, so it works with no key down. */
import type { Patch } from "../patch/patch.ts";
import { adsr, type Groups, patchOf, route } from "../patch/recipe.ts";

/** What the keys play through these pedals: a plucked string, about as loud as a guitar at the input. */
function pluckedString(level: number): Groups {
  return {
    voices: { count: 6 },
    pm: { algorithm: "pair" },
    op1: { feedback: 0.5 },
    op2: { ratio: 2, level: 1.2, feedback: 0.4, ...adsr(0, 8, 0.3, 0.4), velocity: 0.3 },
    op3: { ratio: 3, level: 0.5, ...adsr(0, 2.5, 0.15, 0.3), velocity: 0.6, key_scale: -0.6 },
    extra: { level: 1, ratio: 1 },
    filter: { on: true, cutoff: 1800, envelope: 1.5, key_track: 0.5, ...adsr(0, 1.2, 0, 0.3) },
    amp: { ...adsr(0.001, 7, 0, 0.2), velocity: 0.85, level },
  };
}

export const GUITAR_PHASER: Patch = patchOf({
  name: "Guitar phaser",
  description: "Four JFET stages with no feedback, after the script-logo Phase 90. The wheel speeds it up.",
  tags: ["guitar"],
  trim: 4.5,
  sound: {
    ...pluckedString(0.5),
    phaser: { on: true, model: "jfet", center: 820, depth: 0.9, rate: 0.45, drive: 8 },
  },
  routes: [route("wheel", "phaser.rate", 0.32)],
  knobs: ["phaser.rate", "phaser.depth"],
});

export const GUITAR_DEEP_PHASER: Patch = patchOf({
  name: "Guitar deep phaser",
  description: "Four OTA stages with feedback, after a Small Stone with its colour switch up. The wheel speeds it up.",
  tags: ["guitar"],
  trim: 4.5,
  sound: {
    ...pluckedString(0.55),
    phaser: { on: true, model: "ota", center: 707, depth: 1, rate: 0.22, feedback: 0.6 },
  },
  routes: [route("wheel", "phaser.rate", 0.38)],
  knobs: ["phaser.rate", "phaser.depth"],
});

export const GUITAR_FLANGER: Patch = patchOf({
  name: "Guitar flanger",
  description: "A slow jet sweep on a 256-stage chip. The wheel speeds it into a warble.",
  tags: ["guitar"],
  trim: 1.5,
  sound: {
    ...pluckedString(0.39),
    bbd: { on: true, stages: 256, delay: 0.0035, depth: 0.85, rate: 0.18, feedback: 0.65, wave: "triangle" },
  },
  routes: [route("wheel", "bbd.rate", 0.36), route("wheel", "bbd.depth", -0.55)],
  knobs: ["bbd.rate", "bbd.depth"],
});

export const GUITAR_CHORUS: Patch = patchOf({
  name: "Guitar chorus",
  description: "A warm 1,024-stage chorus, in stereo. The wheel makes it a fast shimmer.",
  tags: ["guitar"],
  trim: 3.5,
  sound: {
    ...pluckedString(0.48),
    bbd: { on: true, delay: 0.009, depth: 0.22, rate: 0.8, wave: "triangle", stereo: 1, mix: 0.45 },
  },
  routes: [route("wheel", "bbd.rate", 0.24), route("wheel", "bbd.depth", -0.13)],
  knobs: ["bbd.rate", "bbd.depth"],
});

export const GUITAR_VIBRATO: Patch = patchOf({
  name: "Guitar vibrato",
  description: "True pitch vibrato: the delay alone, with no dry signal. The wheel deepens it.",
  tags: ["guitar"],
  trim: 0,
  sound: {
    ...pluckedString(0.54),
    bbd: { on: true, delay: 0.006, depth: 0.08, rate: 5.2, mix: 1 },
  },
  routes: [route("wheel", "bbd.depth", 0.14)],
  knobs: ["bbd.rate", "bbd.depth"],
});

export const GUITAR_ECHO: Patch = patchOf({
  name: "Guitar echo",
  description: "Dark, wavering bucket-brigade repeats. The wheel takes them to the edge of running away.",
  tags: ["guitar"],
  trim: 3.5,
  sound: {
    ...pluckedString(0.53),
    echo: { on: true, time: 0.38, feedback: 0.42, mix: 0.32, depth: 0.2, compander: true },
  },
  routes: [route("wheel", "echo.feedback", 0.5), route("wheel", "echo.mix", 0.12)],
  knobs: ["echo.time", "echo.mix"],
});

export const GUITAR_WAH: Patch = patchOf({
  name: "Guitar wah",
  description: "A treadle wah with the measured pedal's resonance. Rock it with CC 4, CTL 1 or the wheel.",
  tags: ["guitar"],
  trim: 0.5,
  sound: {
    ...pluckedString(0.56),
    wah: { on: true, position: 0.15, q: "measured", gain: 12, mix: 0.85 },
  },
  routes: [route("wheel", "wah.position", 0.85)],
  knobs: ["wah.position", "wah.mix"],
});

export const GUITAR_AUTO_WAH: Patch = patchOf({
  name: "Guitar auto-wah",
  description: "An envelope filter that opens as you dig in. The wheel moves its sweep up.",
  tags: ["guitar"],
  trim: 1.5,
  sound: {
    ...pluckedString(0.67),
    wah: { on: true, mode: "envelope", position: 0.4, sensitivity: 0.32, gain: 12, mix: 0.85 },
  },
  routes: [route("wheel", "wah.position", 0.4)],
  knobs: ["wah.sensitivity", "wah.position"],
});

export const GUITAR_DISTORTION: Patch = patchOf({
  name: "Guitar distortion",
  description: "The Distortion+ at a crunch that cleans up with soft picking. The wheel turns it up to fuzz.",
  tags: ["guitar"],
  trim: -4,
  sound: {
    ...pluckedString(0.34),
    distortion: { on: true, amount: 0.35 },
  },
  routes: [route("wheel", "distortion.amount", 0.6)],
  knobs: ["distortion.amount", "distortion.mix"],
});

export const GUITAR_HARMONIZER: Patch = patchOf({
  name: "Guitar harmonizer",
  description:
    "The PLL pedal on single notes: square fuzz with an octave above and below. The wheel raises both by an octave.",
  tags: ["guitar", "pll"],
  trim: -3,
  sound: {
    ...pluckedString(0.76),
    pll: {
      on: true,
      mix: 0.8,

      multiplier: 2,
      divider: 4,
      square_level: 0.4,
      multiplier_level: 0.4,
      divider_level: 0.55,
      wave_shape: 0.2,
    },
  },
  routes: [route("wheel", "pll.multiplier", 0.25)],
  knobs: ["pll.multiplier", "pll.divider"],
});
