/** Pads of plain waves, a filter and the pedals. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route, WIDE_CHORUS } from "../../patch/recipe.ts";
import { drift, reverb, SLOWER, SPACE } from "./notation.ts";

export const VELVET_PAD: Patch = patchOf({
  name: "Velvet pad",
  description: "A soft, hollow bed with little treble, which leaves room for a melody. The wheel lets the light in.",
  tags: ["pad"],
  trim: 5.3,
  sound: {
    voices: { count: 10, detune: 2, spread: 0.7 },
    op1: { wave: "triangle", detune: -2.5, feedback: 0.12 },
    extra: { level: 0.17, wave: "square", ratio: 1, detune: 7 },
    filter: { on: true, cutoff: 480, envelope: 0.8, key_track: 0.55, ...adsr(2, 7, 0.5, 4) },
    amp: { ...adsr(0.55, 4, 0.85, 3.2), velocity: 0.55 },
    bbd: { ...WIDE_CHORUS, rate: 0.33, mix: 0.22 },
    reverb: reverb(3.5, 0.25, 0.6),
    lfo2: drift(0.11),
  },
  routes: [
    route("wheel", "filter.cutoff", 0.22),
    route("wheel", "op1.feedback", 0.5),
    route("velocity", "filter.cutoff", 0.06),
    route("pressure", "op1.feedback", 0.4),
    route("lfo2", "op1.feedback", 0.15),
    route("random", "lfo2.rate", 0.06),
    route("release_velocity", "amp.release", -0.06),
  ],
  macros: [
    ["Glow", { "op2.level": 0.12, "filter.cutoff": 0.1, "filter.resonance": 0.2 }],
    ["Weight", { "sub.level": 0.5 }],
    SLOWER,
    SPACE,
  ],
  knobs: ["filter.cutoff", "bbd.mix"],
});

/** Only the sub pulse has a width, so the keyboard is moved up an octave to bring it to the note. */
export const PULSE_STRINGS: Patch = patchOf({
  name: "Pulse strings",
  description: "Thin, bright strings from a pulse whose width wanders in each voice. The wheel darkens them to violas.",
  tags: ["pad", "strings"],
  trim: 4,
  sound: {
    voices: { count: 8, transpose: 12, pitch: 0.02, spread: 0.8 },
    op1: { wave: "saw", level: 0.35, detune: 4 },
    sub: { level: 1, width: 0.25 },
    filter: { on: true, mode: "highpass", cutoff: 520, resonance: 0.1, key_track: 0.6 },
    amp: { ...adsr(0.45, 1, 1, 1.6), velocity: 0.6 },
    bbd: { on: true, stages: 1024, delay: 0.009, depth: 0.2, rate: 0.6, stereo: 1, mix: 0.45 },
    reverb: reverb(2.4, 0.32),
    lfo1: drift(5.4),
    lfo2: drift(0.8, "triangle"),
  },
  routes: [
    route("lfo2", "sub.width", 0.13),
    route("random", "lfo2.rate", 0.05),
    route("velocity", "op1.level", 0.25),
    route("lfo1", "voices.pitch", 0.012, "pressure"),
    route("wheel", "filter.cutoff", -0.3),
    route("wheel", "sub.width", 0.2),
    route("wheel", "amp.level", -0.35),
  ],
  macros: [
    ["Octave", { "op1.level": 0.4, "sub.level": -0.55 }],
    ["Ensemble", { "lfo2.rate": 0.15, "bbd.depth": 0.25, "voices.detune": 0.2 }],
    SLOWER,
    SPACE,
  ],
  knobs: ["sub.width", "filter.cutoff"],
});

export const SLOW_SWEEP: Patch = patchOf({
  name: "Slow sweep",
  description: "Saws under a resonant peak that falls through their harmonics and climbs back. The wheel lifts it.",
  tags: ["pad"],
  trim: 1.7,
  sound: {
    voices: { count: 8, detune: 3, spread: 0.7 },
    op1: { wave: "saw", detune: -2 },
    extra: { level: 0.5, wave: "saw", ratio: 1, detune: 8 },
    sub: { level: 0.22 },
    filter: { on: true, cutoff: 800, resonance: 0.55, envelope: 3, key_track: 0.5, ...adsr(0, 7, 0, 7) },
    amp: { ...adsr(0.12, 5, 0.8, 3), velocity: 0.55 },
    echo: { on: true, sync: "1/4.", feedback: 0.4, mix: 0.2, tone: 1, depth: 0.3, stereo: 1 },
    reverb: reverb(3, 0.32),
    env1: { delay: 3, ...adsr(5, 9, 0, 4), loop: true },
  },
  routes: [
    route("env1", "filter.cutoff", 0.25),
    route("velocity", "filter.cutoff", 0.06),
    route("wheel", "filter.cutoff", 0.2),
    route("pressure", "filter.cutoff", 0.12),
  ],
  macros: [
    ["Upward", { "filter.attack": 0.5, "filter.cutoff": -0.08 }],
    ["Quicker", { "filter.decay": -0.3, "env1.delay": -0.25, "env1.attack": -0.25, "env1.decay": -0.3 }],
    ["Smooth", { "filter.resonance": -0.5, "filter.envelope": -0.08 }],
    SPACE,
  ],
  knobs: ["filter.cutoff", "sub.level"],
});

export const UNDERTOW: Patch = patchOf({
  name: "Undertow",
  description:
    "A dark pad over its lower octave, whose reverb churns through a phaser. The wheel brings it to the surface.",
  tags: ["pad"],
  trim: 6,
  sound: {
    voices: { count: 8, spread: 0.5 },
    op1: { wave: "saw", level: 0.8 },
    extra: { level: 0.8, wave: "saw", ratio: 0.5, detune: 4 },
    filter: { on: true, cutoff: 330, resonance: 0.25, envelope: 1, key_track: 0.65, ...adsr(0.05, 3, 0.3, 3) },
    amp: { ...adsr(0.3, 4, 0.8, 2.5), velocity: 0.55 },
    reverb: { ...reverb(5, 0.4, 0.6), place: 1 },
    phaser: {
      on: true,
      model: "ota",
      stages: 8,
      center: 600,
      depth: 0.6,
      rate: 0.09,
      feedback: 0.45,
      stereo: 0.5,
      drive: -12,
    },
    lfo2: drift(0.07),
  },
  routes: [
    route("wheel", "filter.cutoff", 0.3),
    route("velocity", "filter.cutoff", 0.06),
    route("pressure", "filter.cutoff", 0.12),
    route("lfo2", "filter.cutoff", 0.04),
  ],
  macros: [
    ["Churn", { "phaser.rate": 0.35, "phaser.feedback": 0.12 }],
    ["Growl", { "op2.level": 0.25, "sub.level": 0.5, "filter.cutoff": 0.08 }],
    SLOWER,
    SPACE,
  ],
  knobs: ["filter.cutoff", "phaser.center"],
});

export const BURNT_HAZE: Patch = patchOf({
  name: "Burnt haze",
  description:
    "Reverb played into distortion, so that open chords melt into a wall of guitars. The wheel turns up the gain.",
  tags: ["pad"],
  trim: -3.9,
  sound: {
    voices: { count: 6, spread: 0.8 },
    pm: { algorithm: "pair" },
    op1: { wave: "triangle", level: 0.8 },
    op2: { ratio: 3, detune: 3, level: 0.6, ...adsr(1.5, 6, 0.6, 3), key_scale: -0.4 },
    op3: { level: 0.5, ...adsr(0.02, 4, 0.6, 3), velocity: 0.7, key_scale: -0.4 },
    extra: { level: 0.6, ratio: 2, detune: -5 },
    amp: { ...adsr(0.15, 1, 1, 1.5), velocity: 1, level: 0.6 },
    reverb: { ...reverb(4.5, 0.6, 0.3), place: 1 },
    distortion: { on: true, amount: 0.8, mix: 0.9, output: 0.64 },
    bbd: { on: true, stages: 1024, delay: 0.014, depth: 0.2, rate: 0.3, stereo: 1, mix: 0.4 },
    lfo2: { rate: 0.45 },
    env1: { ...adsr(0, 0.8, 0, 0.8), pitch: -0.3 },
  },
  routes: [
    route("wheel", "distortion.amount", 0.2),
    route("velocity", "distortion.output", 0.12),
    route("wheel", "amp.level", 0.4),
    route("lfo2", "voices.pitch", 0.002),
    route("pressure", "voices.pitch", -0.02),
  ],
  macros: [
    ["Bend", { "env1.pitch": -0.02, "env1.decay": 0.12 }],
    ["Feedback", { "op2.level": 0.2, "op2.attack": -0.15, "op1.level": -0.3 }],
    ["Low", { "sub.level": 0.6 }],
    ["Melt", { "reverb.mix": 0.4, "reverb.decay": 0.15, "amp.attack": 0.15 }],
  ],
  knobs: ["distortion.mix", "reverb.mix"],
});

export const WORN_TAPE: Patch = patchOf({
  name: "Worn tape",
  description:
    "Reedy flutes from a stretched loop of tape, with wow, dropouts and hiss. The wheel wears it out further.",
  tags: ["pad"],
  trim: 4.1,
  sound: {
    voices: { count: 8, spread: 0.3 },
    op2: { level: 0.62, feedback: 0.3, ...adsr(0.02, 0.6, 0.8, 1), velocity: 0.5, key_scale: -0.45 },
    op3: { ratio: 3, level: 0.16, ...adsr(0, 0.5, 0.6, 1), key_scale: -0.4 },
    noise: { level: 0.1, color: 0.2, release: 1 },
    filter: { on: true, cutoff: 2300, resonance: 0.15, key_track: 0.3 },
    amp: { ...adsr(0.06, 1, 1, 0.45), velocity: 0.7, level: 0.8 },
    // With no dry sound beside it, the chip's sweep is the wow.
    bbd: { on: true, stages: 512, delay: 0.012, depth: 0.045, rate: 1.7, stereo: 0.1, mix: 1 },
    reverb: reverb(1.3, 0.15, 0.7),
    lfo1: drift(7.3),
    lfo2: drift(6, "sample_hold"),
    env1: { ...adsr(0, 0.2, 0, 0.2), pitch: -0.5 },
  },
  routes: [
    route("key", "amp.level", -0.25),
    route("lfo1", "voices.pitch", 0.0015),
    route("lfo2", "amp.level", 0.07),
    route("lfo2", "amp.level", 0.3, "wheel"),
    route("wheel", "bbd.depth", 0.25),
    route("lfo1", "voices.pitch", 0.006, "wheel"),
    route("pressure", "voices.pitch", -0.012),
  ],
  macros: [
    ["Strings", { "op2.feedback": 0.55, "op2.level": 0.1, "filter.cutoff": 0.1 }],
    ["Hiss", { "noise.level": 0.5, "noise.color": 0.15 }],
    ["Spin up", { "env1.pitch": -0.12, "env1.decay": 0.12 }],
    SPACE,
  ],
  knobs: ["filter.cutoff", "op2.level"],
});
