/** Plucked and struck sounds whose ringing partial is the loop's. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route, WHEEL_VIBRATO } from "../../patch/recipe.ts";
import { BRIGHT, harmonics, levels, loop, ratio, reverb, SLOWER, SPACE, undertones } from "./notation.ts";

export const HARMONIC_HARP: Patch = patchOf({
  name: "Harmonic harp",
  description: "A harp on which velocity picks the harmonic that rings over the string, up to the sixth. " +
    "The wheel moves it two higher.",
  tags: ["pll", "pluck"],
  trim: 6.5,
  sound: {
    voices: { count: 8, spread: 0.35 },
    op2: { level: 0.36, ...adsr(0.001, 0.7, 0.2, 1.5), velocity: 0.6, key_scale: -0.4 },
    noise: { level: 0.12, color: -0.3, ...adsr(0.001, 0.04, 0, 0.04) },
    pll: { ...ratio(1, 2), ...levels(0, 0.85, 0), mix: 0.5, wave_shape: 0 },
    filter: { on: true, cutoff: 430, resonance: 0.15, envelope: 1.5, key_track: 0.85, ...adsr(0.001, 0.4, 0, 0.4) },
    amp: { ...adsr(0.002, 4.2, 0, 2.6), velocity: 0.6 },
    reverb: reverb(2.6, 0.65, 0.22),
  },
  routes: [
    route("velocity", "pll.multiplier", 0.66),
    route("velocity", "filter.cutoff", 0.19),
    route("wheel", "pll.multiplier", harmonics(2)),
    route("wheel", "filter.cutoff", 0.05),
    route("key", "amp.decay", -0.25),
    route("key", "amp.release", -0.2),
  ],
  macros: [
    ["Flageolet", { "pll.mix": 0.35, "op2.level": -0.05 }],
    ["Wire", { "filter.cutoff": 0.17, "pll.wave_shape": 0.35, "pll.square_level": 0.3 }],
    ["Damp", { "amp.decay": -0.18, "amp.release": -0.22 }],
    SPACE,
  ],
  knobs: ["pll.mix", "amp.decay"],
});

/** The mixer adds and subtracts the octave and a ratio of it that is no harmonic, as a ring modulator would. */
export const DICE_CHIMES: Patch = patchOf({
  name: "Dice chimes",
  description: "Chimes that keep their pitch but are cast anew at every strike, from a ratio chosen by chance. " +
    "The wheel rattles the dice while they ring.",
  tags: ["pll", "bell"],
  trim: 6.4,
  sound: {
    voices: { count: 8, spread: 0.55 },
    pm: { algorithm: "pair" },
    op1: { ratio: 2, level: 0.5 },
    op2: { level: 0.4, ...adsr(0.001, 1, 1, 20) },
    op3: { ratio: 7, level: 0.1, ...adsr(0.001, 0.12, 0, 0.1), velocity: 0.7, key_scale: -0.6 },
    pll: { ...ratio(7, 3), ...levels(0.3, 0.15, 0.9), mix: 0.65, wave_shape: 0.1 },
    filter: { on: true, cutoff: 1500, envelope: 1.3, key_track: 0.6, ...adsr(0.001, 2, 0, 2) },
    amp: { ...adsr(0.001, 3.6, 0, 3.6), velocity: 0.75 },
    reverb: { ...reverb(4, 0.8, 0.3), damping: 0.2 },
    lfo1: { wave: "sample_hold", rate: 8, retrigger: true },
  },
  routes: [
    route("random", "pll.multiplier", harmonics(2.4)),
    route("velocity", "filter.cutoff", 0.08),
    route("lfo1", "pll.multiplier", harmonics(3), "wheel"),
    route("key", "amp.decay", -0.25),
  ],
  macros: [
    ["Bronze", { "pll.divider": undertones(2), "pll.square_level": 0.3 }],
    ["Felt", { "filter.envelope": -0.1, "filter.cutoff": -0.08, "amp.attack": 0.05 }],
    ["Choke", { "amp.decay": -0.22, "amp.release": -0.25 }],
    SPACE,
  ],
  knobs: ["pll.divider", "filter.cutoff"],
});

export const BENT_ZITHER: Patch = patchOf({
  name: "Bent zither",
  description: "A twanging string that is pulled up to pitch, with a sympathetic one that chases the bend and " +
    "overshoots. The wheel adds vibrato.",
  tags: ["pll", "pluck"],
  trim: 4.7,
  sound: {
    voices: { count: 8, spread: 0.3 },
    op2: { ratio: 3, level: 0.4, ...adsr(0.001, 0.9, 0.1, 0.6), velocity: 0.6, key_scale: -0.5 },
    pll: { ...ratio(8, 4), ...levels(0, 0.3, 1), ...loop(0.39, 0.3), divider_phase: true, mix: 0.52, wave_shape: 0.7 },
    filter: { on: true, cutoff: 1300, resonance: 0.25, envelope: 1.8, key_track: 0.6, ...adsr(0.001, 1.4, 0, 0.8) },
    amp: { ...adsr(0.003, 3.6, 0, 1), velocity: 0.7 },
    reverb: reverb(1.2, 0.35, 0.16),
    env1: { ...adsr(0, 0.28, 0, 0.28), pitch: -0.5 },
    lfo1: { rate: 5.2, retrigger: true },
  },
  routes: [
    route("velocity", "env1.pitch", -0.018),
    route("velocity", "filter.cutoff", 0.06),
    route("pressure", "voices.pitch", 0.04),
    route("key", "amp.decay", -0.25),
    WHEEL_VIBRATO,
  ],
  macros: [
    ["Bend", { "env1.pitch": -0.03, "env1.decay": 0.08 }],
    ["Slack", SLOWER],
    BRIGHT,
    SPACE,
  ],
  knobs: ["env1.pitch", "pll.mix"],
});
