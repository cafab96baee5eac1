/** Keyboards for chords, with a loop under every finger. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route, SHORTER_UP_HIGH, WIDE_CHORUS } from "../../patch/recipe.ts";
import {
  AFTER_THE_STRIKE,
  BRIGHT,
  harmonics,
  levels,
  loop,
  ratio,
  reverb,
  ROOM_TO_JUMP,
  SLOWER,
  SPACE,
  struck,
  undertones,
} from "./notation.ts";

/** Six operators give a repeated key a new voice, so it slides again. */
export const CHASING_KEYS: Patch = patchOf({
  name: "Chasing keys",
  description:
    "An electric piano for chords. Over each note a harmonic slides up a fourth and locks two octaves above. " +
    "The wheel adds a tremolo from side to side.",
  tags: ["pll", "keys"],
  trim: 14.9,
  sound: {
    voices: { count: 8, spread: 0.3 },
    dx: { on: true, algorithm: 5 },
    dx1: struck(1, 99, [32, 24, 58], 88),
    dx2: { ...struck(1, 70, [44, 28, 55], 78), velocity: 4 },
    dx3: { ...struck(1, 74, [52, 36, 58], 70), detune: 2 },
    dx4: { ...struck(11, 58, [62, 48, 60], 55), velocity: 5, right_depth: 40 },
    pll: { ...ratio(6, 2), ...levels(0, 0, 0.8), ...loop(0.4, 0.75), mix: 0.42, wave_shape: 0.1 },
    filter: { on: true, cutoff: 1100, envelope: 1.3, key_track: 0.7, ...adsr(0.001, 2.2, 0.1, 0.5) },
    amp: { ...adsr(0.002, 1, 1, 1.2), velocity: 0.65 },
    bbd: { ...WIDE_CHORUS, depth: 0.35, mix: 0.2 },
    reverb: reverb(1.8, 0.5, 0.15),
    env1: AFTER_THE_STRIKE,
    lfo1: { rate: 4.4 },
  },
  routes: [
    route("env1", "pll.multiplier", harmonics(2.4)),
    route("key", "pll.response", 0.15),
    route("key", "pll.loop_track", -0.1),
    route("velocity", "filter.cutoff", 0.08),
    route("lfo1", "amp.pan", 0.4, "wheel"),
    route("key", "pll.divider_level", -0.7),
  ],
  macros: [
    ["Chase", SLOWER],
    ["Harmonic", { "pll.mix": 0.2, "pll.multiplier_level": 0.35 }],
    ["Bark", { "dx.brightness": 0.25, "filter.cutoff": 0.12 }],
    SPACE,
  ],
  knobs: ["pll.response", "pll.mix"],
});

/** A flick of the pitch, too short to hear, is what sets the loop ringing. */
export const QUIVER_KEYS: Patch = patchOf({
  name: "Quiver keys",
  description: "Soft mallet keys. Each strike sets its twelfth quivering, faster on high notes, until the loop comes " +
    "to rest. The wheel takes the damping off.",
  tags: ["pll", "keys"],
  trim: 6.8,
  sound: {
    voices: { count: 8, spread: 0.35 },
    op2: { ratio: 4, level: 0.22, ...adsr(0.001, 0.35, 0, 0.2), velocity: 0.8, key_scale: -0.5 },
    pll: { ...ratio(3, 3), ...levels(0, 0.8, 0), ...loop(0.16, 0.06), mix: 0.4, wave_shape: 0 },
    filter: { on: true, cutoff: 900, envelope: 0.8, key_track: 0.9, ...adsr(0.001, 0.6, 0, 0.5) },
    amp: { ...adsr(0.002, 5, 0, 0.8), velocity: 0.75 },
    reverb: reverb(2.2, 0.5, 0.18),
    env1: { delay: 0.02, ...adsr(0.004, 0.06, 0, 0.06), pitch: 0.5 },
  },
  routes: [
    route("velocity", "env1.pitch", 0.012),
    route("velocity", "filter.cutoff", 0.06),
    route("wheel", "pll.loop_track", -0.3),
    route("wheel", "env1.pitch", 0.015),
    SHORTER_UP_HIGH,
  ],
  macros: [
    ["Slow", { "pll.response": 0.2, "env1.decay": 0.05, "pll.mix": 0.1 }],
    ["Octaves", { "pll.multiplier": harmonics(1), "pll.divider": undertones(-1), "pll.divider_level": 0.5 }],
    BRIGHT,
    SPACE,
  ],
  knobs: ["pll.multiplier", "amp.decay"],
});

export const CRACKED_TINES: Patch = patchOf({
  name: "Cracked tines",
  description: "A gritty piano whose loops hear all six operators: a hard note starts an octave up, and drops as it " +
    "mellows. The wheel keeps it up for longer.",
  tags: ["pll", "keys"],
  trim: 13.2,
  sound: {
    voices: { count: 8, spread: 0.25 },
    dx: { on: true, algorithm: 1 },
    dx1: struck(1, 99, [27, 27, 64], 90),
    dx2: { ...struck(1, 82, [36, 30, 60], 76), velocity: 4 },
    pll: {
      ...ratio(2, 4),
      ...levels(0, 0.9, 0),
      ...loop(0.05, 0.5),
      ...ROOM_TO_JUMP,
      source: "carrier",
      mix: 0.5,
      wave_shape: 0.4,
    },
    filter: { on: true, cutoff: 1700, resonance: 0.1, envelope: 0.4, key_track: 0.5, ...adsr(0.001, 1.5, 0, 0.2) },
    amp: { ...adsr(0.006, 1, 1, 0.3), velocity: 0.7 },
    phaser: { on: true, rate: 0.4, mix: 0.3, stereo: 0.5, drive: -10 },
    reverb: reverb(0.9, 0.3, 0.12),
  },
  routes: [route("wheel", "dx.brightness", 0.2), route("velocity", "filter.cutoff", 0.06)],
  macros: [
    ["Slur", { "pll.response": 0.38, "pll.loop_track": 0.16 }],
    ["Undertone", { "pll.divider_level": 0.8, "pll.multiplier_level": -0.3 }],
    ["Mellow", { "filter.cutoff": -0.2, "pll.wave_shape": -0.3 }],
    SPACE,
  ],
  knobs: ["dx.brightness", "pll.mix"],
});

/** One step of both counters takes 6/5 to 5/4. */
export const MAJOR_OR_MINOR: Patch = patchOf({
  name: "Major or minor",
  description: "One key plays a pure triad for stabs: minor when it is played gently, and major from velocity 96. " +
    "The wheel opens the filter.",
  tags: ["pll", "keys"],
  trim: 8.5,
  sound: {
    voices: { count: 8, spread: 0.2 },
    op1: { wave: "saw" },
    extra: { level: 0.4, wave: "saw", ratio: 1.5 },
    pll: { ...ratio(6, 5), ...levels(0, 0.08, 0.85), mix: 0.52, wave_shape: 0.4 },
    filter: { on: true, cutoff: 600, resonance: 0.22, envelope: 2, key_track: 0.6, ...adsr(0.015, 1, 0, 0.3) },
    amp: { ...adsr(0.012, 3, 0.1, 0.3), velocity: 0.55 },
    echo: { on: true, sync: "1/8.", feedback: 0.5, mix: 0.28, tone: -0.4, depth: 0.15 },
    reverb: reverb(2, 0.6, 0.16),
  },
  routes: [
    route("velocity", "pll.multiplier", -0.0832),
    route("velocity", "pll.divider", -0.095),
    route("velocity", "filter.cutoff", 0.06),
    route("wheel", "filter.cutoff", 0.25),
  ],
  macros: [
    ["Hold", { "amp.sustain": 0.6, "filter.sustain": 0.3 }],
    ["Grit", { "pll.square_level": 0.45, "pll.multiplier_level": 0.6 }],
    ["Bass", { "sub.level": 0.45 }],
    ["Dub", { "echo.feedback": 0.3, "echo.mix": 0.2, "filter.resonance": 0.25 }],
  ],
  knobs: ["filter.cutoff", "filter.decay"],
});

export const RATIO_ORGAN: Patch = patchOf({
  name: "Ratio organ",
  description: "A warm organ whose quint and larigot are exactly 3/2 and 6 times each note, so no rank beats against " +
    "another. The wheel speeds up the tremulant.",
  tags: ["pll", "organ"],
  trim: 4.6,
  sound: {
    voices: { count: 8, spread: 0.25 },
    pm: { algorithm: "pair" },
    op2: { ratio: 4, level: 0.3, ...adsr(0.001, 0.5, 0.12, 0.05), velocity: 0.8 },
    extra: { level: 0.3, ratio: 2 },
    pll: { ...ratio(6, 4), ...levels(0, 0.55, 0.38), mix: 0.5, wave_shape: 0.1 },
    filter: { on: true, cutoff: 2100, key_track: 0.55 },
    amp: { ...adsr(0.005, 0.3, 1, 0.07), velocity: 0.45 },
    bbd: { ...WIDE_CHORUS, wave: "sine", rate: 0.8, depth: 0.12, mix: 0.18 },
    reverb: reverb(1.7, 0.55, 0.17),
  },
  routes: [
    route("wheel", "bbd.rate", 0.27),
    route("wheel", "bbd.mix", 0.3),
    route("velocity", "pll.multiplier_level", 0.15),
    route("pressure", "filter.cutoff", 0.1),
  ],
  macros: [
    ["Octaves", { "pll.multiplier": harmonics(2) }],
    ["Tierce", { "pll.multiplier": harmonics(-1), "pll.divider": undertones(-2) }],
    ["Reeds", { "pll.square_level": 0.4, "pll.wave_shape": 0.4, "filter.cutoff": 0.15 }],
    SPACE,
  ],
  knobs: ["pll.multiplier", "pll.divider"],
});

/** The loop hears the octave, so its steps are the 8th, 6th, 4th and 2nd harmonics: all octaves and fifths. */
export const CHAPEL_MIXTURE: Patch = patchOf({
  name: "Chapel mixture",
  description: "A full pipe organ whose top rank breaks back to lower harmonics up the keyboard, as a mixture does. " +
    "The wheel closes the swell box.",
  tags: ["pll", "organ"],
  trim: 1,
  sound: {
    voices: { count: 8, spread: 0.45 },
    pm: { algorithm: "pair" },
    op1: { ratio: 2, feedback: 0.4 },
    op2: { level: 0.5, feedback: 0.45, detune: 1.5, ...adsr(0.03, 0.3, 1, 0.4) },
    sub: { level: 0.13 },
    noise: { level: 0.1, color: 0.3, ...adsr(0.005, 0.2, 0.04, 0.1) },
    pll: { ...ratio(3, 2), ...levels(0, 0.6, 0.45), ...loop(0.02, 0.8), start: "cold", mix: 0.55, wave_shape: 0.45 },
    filter: { on: true, cutoff: 4200, key_track: 0.3 },
    amp: { ...adsr(0.05, 0.3, 1, 0.25), velocity: 0.45 },
    reverb: { ...reverb(4, 0.9, 0.36), predelay: 0.03 },
  },
  routes: [
    route("key", "pll.multiplier", -0.36),
    route("key", "sub.level", 0.15),
    route("velocity", "filter.cutoff", 0.08),
    route("wheel", "filter.cutoff", -0.28),
  ],
  macros: [
    ["Flutes", { "pll.mix": -0.35, "op1.feedback": -0.4, "op2.feedback": -0.45 }],
    ["Pedal", { "sub.level": 0.35 }],
    ["Cymbal", { "pll.multiplier": harmonics(3), "pll.multiplier_level": 0.2 }],
    SPACE,
  ],
  knobs: ["pll.multiplier", "pll.mix"],
});
