/** What the phase-locked loop does best: stacks of intervals, glides, and losing its grip. */
import type { Patch } from "../patch/patch.ts";
import { adsr, patchOf, route, WHEEL_VIBRATO, WIDE_CHORUS } from "../patch/recipe.ts";

export const OCTAVE_STACK: Patch = patchOf({
  name: "Octave stack",
  description:
    "A wall of squares: the note, the octave above and the octave below, in every voice. The wheel adds vibrato.",
  tags: ["pll"],
  trim: 0.5,
  sound: {
    voices: { spread: 0.4 },
    pll: {
      on: true,
      mix: 0.8,
      multiplier: 2,
      divider: 4,
      square_level: 0.3,
      multiplier_level: 0.5,
      divider_level: 0.6,
      wave_shape: 0.45,
    },
    filter: { on: true, cutoff: 2200, envelope: 1, key_track: 0.5, ...adsr(0.002, 1.2, 0.3, 0.3) },
    amp: { ...adsr(0.003, 0.3, 1, 0.2), velocity: 0.65 },
    bbd: { ...WIDE_CHORUS, depth: 0.4, mix: 0.25 },
    lfo1: { rate: 5.5 },
  },
  routes: [WHEEL_VIBRATO, route("velocity", "filter.cutoff", 0.12)],
  knobs: ["pll.multiplier", "pll.divider"],
});

/** Three times the note, divided by two. */
export const POWER_FIFTHS: Patch = patchOf({
  name: "Power fifths",
  description:
    "Each key is a power chord, with a pure fifth that does not beat in the distortion. The wheel adds vibrato.",
  tags: ["pll", "lead"],
  trim: 2,
  sound: {
    voices: { mode: "mono" },
    op1: { feedback: 0.6 },
    pll: {
      on: true,
      mix: 0.5,
      multiplier: 3,
      divider: 2,
      square_level: 0,
      multiplier_level: 0.2,
      divider_level: 0.7,
      wave_shape: 0.3,
    },
    filter: { on: true, cutoff: 900, envelope: 1.5, key_track: 0.6, ...adsr(0.001, 1.5, 0.3, 0.2) },
    amp: { ...adsr(0.002, 4, 0.5, 0.12), velocity: 0.95, level: 0.6 },
    distortion: { on: true, amount: 0.35 },
    echo: { on: true, time: 0.11, feedback: 0.15, mix: 0.18 },
    lfo1: { rate: 5.5 },
  },
  routes: [WHEEL_VIBRATO, route("velocity", "filter.cutoff", 0.1)],
  knobs: ["filter.cutoff", "pll.mix"],
});

/** Five times the note, divided by two, is a pure tenth. */
export const JUST_TRIAD: Patch = patchOf({
  name: "Just triad",
  description:
    "One key plays a major chord in just intonation, with its third from the PLL. The wheel opens the filter.",
  tags: ["pll", "pad"],
  trim: 5,
  sound: {
    voices: { spread: 0.5 },
    op1: { wave: "saw" },
    extra: { level: 0.45, wave: "triangle", ratio: 1.5 },
    pll: {
      on: true,
      mix: 0.4,
      multiplier: 5,
      divider: 2,
      square_level: 0,
      multiplier_level: 0.1,
      divider_level: 0.6,
      wave_shape: 0.3,
    },
    filter: { on: true, cutoff: 800, envelope: 1, key_track: 0.9, ...adsr(0.3, 3, 0.4, 1.5) },
    amp: { ...adsr(0.06, 1, 1, 1.2), velocity: 0.65 },
    bbd: { ...WIDE_CHORUS, depth: 0.45, mix: 0.3 },
  },
  routes: [route("wheel", "filter.cutoff", 0.32), route("velocity", "filter.cutoff", 0.06)],
  knobs: ["pll.multiplier", "extra.level"],
});

export const LOOP_GLIDE: Patch = patchOf({
  name: "Loop glide",
  description:
    "The note is there at once, and its octaves slide after it and overshoot. The wheel makes the loop slower.",
  tags: ["pll", "lead"],
  trim: 6.5,
  sound: {
    voices: { mode: "mono" },
    op1: { wave: "triangle" },
    pll: {
      on: true,
      mix: 0.6,
      start: "carry",
      response: 0.43,
      loop_track: 0.42,
      lag: 0.75,
      loop_speed: 2,
      multiplier: 4,
      divider: 2,
      square_level: 0,
      multiplier_level: 0.25,
      divider_level: 0.6,
      wave_shape: 0.25,
    },
    filter: { on: true, cutoff: 1800, resonance: 0.15, key_track: 0.5 },
    amp: { ...adsr(0.008, 0.3, 1, 0.4), velocity: 0.65 },
    echo: { on: true, time: 0.33, feedback: 0.35, mix: 0.2 },
  },
  routes: [
    route("wheel", "pll.response", 0.25),
    route("wheel", "pll.loop_track", 0.08),
    route("velocity", "filter.cutoff", 0.12),
  ],
  knobs: ["pll.response", "pll.mix"],
});

export const RINGING_LOOP: Patch = patchOf({
  name: "Ringing loop",
  description: "An underdamped loop: each new note sets off a vibrato that dies away. The wheel takes the damping off.",
  tags: ["pll", "lead"],
  trim: 5,
  sound: {
    voices: { mode: "mono" },
    op1: { wave: "triangle" },
    pll: {
      on: true,
      mix: 0.6,
      start: "carry",
      response: 0.8,
      loop_track: 0.25,
      multiplier: 2,
      divider: 2,
      square_level: 0,
      multiplier_level: 0.65,
      divider_level: 0.2,
      wave_shape: 0.15,
    },
    filter: { on: true, cutoff: 1500, key_track: 0.7 },
    amp: { ...adsr(0.015, 0.3, 1, 0.5), velocity: 0.65 },
    echo: { on: true, time: 0.25, feedback: 0.3, mix: 0.16 },
  },
  routes: [route("wheel", "pll.loop_track", -0.25), route("velocity", "filter.cutoff", 0.12)],
  knobs: ["pll.loop_track", "pll.multiplier"],
});

export const COLD_START: Patch = patchOf({
  name: "Cold start",
  description:
    "Every note's loop wakes from 0 V, and zaps past its pitch before it locks. The wheel draws the swoop out.",
  tags: ["pll", "keys"],
  trim: 6.5,
  sound: {
    voices: { spread: 0.6 },
    op2: { level: 0.3, ...adsr(0.001, 1.5, 0.3, 0.5), velocity: 0.7 },
    pll: {
      on: true,
      mix: 0.55,
      start: "cold",
      response: 0.55,
      loop_track: 0.45,
      loop_speed: 2,
      lag: 0.2,
      multiplier: 4,
      divider: 2,
      square_level: 0,
      multiplier_level: 0.4,
      divider_level: 0.5,
      wave_shape: 0.3,
    },
    filter: { on: true, cutoff: 1800, resonance: 0.2, envelope: 1.5, key_track: 0.5, ...adsr(0.002, 1.5, 0.1, 0.6) },
    amp: { ...adsr(0.003, 4, 0.35, 0.6), velocity: 0.7 },
    echo: { on: true, sync: "1/8", feedback: 0.35, mix: 0.2 },
  },
  routes: [route("wheel", "pll.response", 0.2)],
  knobs: ["pll.lag", "pll.multiplier"],
});

export const OCTAVE_JUMPER: Patch = patchOf({
  name: "Octave jumper",
  description:
    "The loop follows the modulated wave, so hard notes crack upwards before they settle. The wheel keeps it confused.",
  tags: ["pll", "lead"],
  trim: 0,
  sound: {
    voices: { mode: "mono" },
    op2: { ratio: 3, level: 0.75, ...adsr(0.001, 2, 0.12, 0.3), velocity: 0.7 },
    pll: {
      on: true,
      mix: 0.75,
      source: "carrier",
      multiplier: 2,
      divider: 4,
      square_level: 0.25,
      multiplier_level: 0.55,
      divider_level: 0.4,
      wave_shape: 0.3,
    },
    filter: { on: true, cutoff: 3500, key_track: 0.4 },
    amp: { ...adsr(0.003, 0.3, 1, 0.2), velocity: 0.6 },
    lfo2: { wave: "sample_hold", sync: "1/16" },
  },
  routes: [route("wheel", "op2.sustain", 0.7), route("lfo2", "op2.level", 0.12, "wheel")],
  knobs: ["op2.decay", "pll.response"],
});

export const OVERTONE_LADDER: Patch = patchOf({
  name: "Overtone ladder",
  description: "A drone whose PLL climbs up and down the harmonic series in time, like overtone singing. " +
    "The wheel shakes the steps.",
  tags: ["pll", "pad"],
  trim: 4,
  sound: {
    voices: { spread: 0.5 },
    op1: { feedback: 0.4 },
    pll: {
      on: true,
      mix: 0.35,
      multiplier: 6,
      square_level: 0,
      multiplier_level: 0.9,
      divider_level: 0,
      wave_shape: 0.1,
    },
    filter: { on: true, cutoff: 2400, key_track: 0.8 },
    amp: { ...adsr(0.08, 1, 1, 1.5), velocity: 0.65 },
    echo: { on: true, sync: "1/8.", feedback: 0.4, mix: 0.22, tone: 0.6, depth: 0.15, stereo: 1 },
    lfo1: { wave: "sample_hold", sync: "1/16" },
    lfo2: { wave: "triangle", sync: "1/1", retrigger: true },
  },
  routes: [
    route("lfo2", "pll.multiplier", 0.375),
    route("lfo1", "pll.multiplier", 0.45, "wheel"),
    route("velocity", "pll.mix", 0.1),
  ],
  knobs: ["pll.response", "pll.mix"],
});
