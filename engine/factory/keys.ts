/** Electric pianos and other keyboards. */
import type { Patch } from "../patch/patch.ts";
import { adsr, patchOf, route, SHORTER_UP_HIGH, WHEEL_VIBRATO } from "../patch/recipe.ts";

/** The PLL's voices are all above the note and the notches are shallow, so the fundamental stays the strongest partial. */
export const DEFAULT: Patch = patchOf({
  name: "default",
  description:
    "An electric piano whose PLLs add two octaves of shimmer, through the phaser and a chorus. The wheel adds vibrato.",
  tags: ["keys", "pll"],
  trim: 7.5,
  sound: {
    voices: { spread: 0.3 },
    op2: { ratio: 2, level: 0.28, ...adsr(0.001, 3, 0.4, 0.8), velocity: 0.7, key_scale: -0.4 },
    pll: {
      on: true,
      mix: 0.42,
      multiplier: 4,
      divider: 2,
      square_level: 0,
      multiplier_level: 0.42,
      divider_level: 0.32,
      wave_shape: 0.5,
    },
    filter: { on: true, cutoff: 1500, resonance: 0.1, envelope: 1.8, key_track: 0.6, ...adsr(0.002, 3, 0.3, 0.9) },
    amp: { ...adsr(0.003, 5, 0.5, 0.5), velocity: 0.8 },
    phaser: { on: true, model: "ota", center: 1900, depth: 0.55, rate: 0.22, stereo: 0.5, mix: 0.3, drive: -9 },
    bbd: { on: true, stages: 512, delay: 0.007, depth: 0.16, rate: 0.55, wave: "triangle", stereo: 1, mix: 0.16 },
    lfo1: { rate: 5.4 },
  },
  routes: [WHEEL_VIBRATO, route("velocity", "filter.envelope", 0.05)],
  knobs: ["pll.mix", "filter.cutoff"],
});

export const TINE_PIANO: Patch = patchOf({
  name: "Tine piano",
  description: "The FM electric piano: round when played softly, with a bark and a glassy tine when hit. " +
    "The wheel pans it to and fro.",
  tags: ["keys"],
  trim: 3,
  sound: {
    voices: { count: 8, spread: 0.2 },
    pm: { algorithm: "parallel" },
    op2: { level: 0.55, ...adsr(0.001, 5, 0.3, 0.6), velocity: 0.8, key_scale: -0.6 },
    op3: { ratio: 14, level: 0.17, ...adsr(0, 1.4, 0, 0.3), velocity: 0.85, key_scale: -0.9 },
    extra: { level: 0.3, ratio: 1, detune: 3 },
    amp: { ...adsr(0.001, 10, 0, 0.35), velocity: 0.85 },
    bbd: { on: true, delay: 0.009, depth: 0.2, rate: 0.6, stereo: 1, mix: 0.25 },
    lfo1: { wave: "triangle", rate: 4.2 },
  },
  routes: [route("lfo1", "amp.pan", 0.45, "wheel"), SHORTER_UP_HIGH],
  knobs: ["op2.decay", "op3.decay"],
});

export const REED_PIANO: Patch = patchOf({
  name: "Reed piano",
  description:
    "A hollow, biting electric piano through a small amplifier that growls on chords. The wheel adds tremolo.",
  tags: ["keys"],
  trim: 7,
  sound: {
    voices: { count: 8 },
    pm: { algorithm: "parallel" },
    op2: { ratio: 2, level: 0.42, feedback: 0.35, ...adsr(0.001, 4, 0.35, 0.4), velocity: 0.8, key_scale: -0.7 },
    op3: { level: 0.3, ...adsr(0.001, 1.6, 0.15, 0.4), velocity: 0.9, key_scale: -0.5 },
    amp: { ...adsr(0.002, 7, 0, 0.18), velocity: 0.85, level: 0.55 },
    distortion: { on: true, amount: 0.1, mix: 0.6 },
    lfo1: { rate: 5.6 },
  },
  routes: [route("lfo1", "amp.level", 0.3, "wheel"), SHORTER_UP_HIGH],
  knobs: ["op2.decay", "op2.feedback"],
});

export const CLAV: Patch = patchOf({
  name: "Clav",
  description: "A tight, nasal plucked keyboard for funk. The wheel brings in an envelope wah.",
  tags: ["keys"],
  trim: 1.5,
  sound: {
    voices: { count: 8 },
    op1: { feedback: 0.5 },
    op2: { ratio: 3, level: 0.6, ...adsr(0, 3, 0.45, 0.1), velocity: 0.6, key_scale: -0.6 },
    op3: { ratio: 7, level: 0.35, ...adsr(0, 0.8, 0.2, 0.1), velocity: 0.7, key_scale: -0.8 },
    extra: { level: 0.3, wave: "saw", ratio: 1 },
    filter: { on: true, cutoff: 2600, resonance: 0.2, envelope: 1.6, key_track: 0.4, ...adsr(0, 1, 0, 0.1) },
    amp: { ...adsr(0.001, 5, 0, 0.06), velocity: 0.8 },
    wah: { on: true, mode: "envelope", sensitivity: 0.38, gain: 14, mix: 0 },
  },
  routes: [route("wheel", "wah.mix", 0.85), SHORTER_UP_HIGH],
  knobs: ["filter.cutoff", "amp.decay"],
});

/** Operator 3 puts sidebands on the fourth and sixth harmonics, and its short burst is the key click. */
export const ROTARY_ORGAN: Patch = patchOf({
  name: "Rotary organ",
  description: "Drawbars with third-harmonic percussion that answers to touch. " +
    "The wheel speeds the rotor from chorale to tremolo.",
  tags: ["keys"],
  trim: 12.5,
  sound: {
    voices: { count: 8 },
    pm: { algorithm: "pair" },
    op2: { ratio: 3, level: 1, ...adsr(0.001, 1.2, 0.35, 0.1), velocity: 0.7, key_scale: -0.3 },
    op3: { ratio: 5, level: 0.5, ...adsr(0, 0.04, 0.2, 0.1), key_scale: -0.4 },
    extra: { level: 0.65 },
    amp: { ...adsr(0.003, 0.3, 1, 0.05), velocity: 0.35, level: 0.3 },
    distortion: { on: true, amount: 0.02, mix: 0.5 },
    bbd: { on: true, stages: 256, delay: 0.002, depth: 0.22, rate: 0.8, stereo: 0.6, mix: 0.38 },
    lfo1: { rate: 0.8 },
  },
  routes: [route("wheel", "bbd.rate", 0.28), route("wheel", "lfo1.rate", 0.24), route("lfo1", "amp.pan", 0.1)],
  knobs: ["extra.level", "op3.sustain"],
});
