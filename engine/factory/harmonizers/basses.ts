/** Basses whose weight or growl comes from the loop. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route, WHEEL_VIBRATO } from "../../patch/recipe.ts";
import { AFTER_THE_STRIKE, BRIGHT, harmonics, levels, loop, ratio, SLOWER, undertones } from "./notation.ts";

export const UNDERTONE_BASS: Patch = patchOf({
  name: "Undertone bass",
  description: "A tight bass for running eighths, over an undertone an octave down that fades on the lowest keys. " +
    "The wheel opens the filter.",
  tags: ["pll", "bass"],
  trim: 2.1,
  sound: {
    voices: { mode: "mono" },
    op1: { feedback: 0.6 },
    op2: { level: 0.3, ...adsr(0.001, 0.25, 0.1, 0.08), velocity: 0.8 },
    pll: { ...ratio(2, 4), ...levels(0, 0.4, 1), mix: 0.58, wave_shape: 0.3 },
    filter: { on: true, cutoff: 300, resonance: 0.32, envelope: 3.1, key_track: 0.4, ...adsr(0.001, 0.9, 0.03, 0.1) },
    amp: { ...adsr(0.002, 1.9, 0.18, 0.07), velocity: 0.55 },
  },
  routes: [
    route("key", "pll.divider_level", 0.7),
    route("key", "pll.divider_level", -1, "key"),
    route("velocity", "filter.envelope", 0.07),
    route("wheel", "filter.cutoff", 0.25),
    route("pressure", "filter.cutoff", 0.12),
  ],
  macros: [
    ["Undertone", { "pll.mix": 0.3, "pll.multiplier_level": -0.4 }],
    ["Twelfth", { "pll.multiplier": harmonics(1), "pll.divider": undertones(2), "pll.multiplier_level": 0.4 }],
    ["Growl", { "pll.square_level": 0.5, "op2.sustain": 0.7, "filter.cutoff": 0.1 }],
    ["Short", { "amp.sustain": -0.2, "amp.decay": -0.1, "filter.decay": -0.08 }],
  ],
  knobs: ["filter.cutoff", "pll.mix"],
});

export const RUBBER_BASS: Patch = patchOf({
  name: "Rubber bass",
  description: "A round bass whose overtone springs up a fourth and bounces before it settles. The wheel adds vibrato.",
  tags: ["pll", "bass"],
  trim: 6,
  sound: {
    voices: { mode: "mono" },
    op1: { wave: "triangle" },
    pll: { ...ratio(3, 2), ...levels(0, 0.75, 0.3), ...loop(0.06, 0.16), mix: 0.42, wave_shape: 0.1 },
    filter: { on: true, cutoff: 800, resonance: 0.35, envelope: 1.2, key_track: 0.7, ...adsr(0.03, 0.9, 0, 0.15) },
    amp: { ...adsr(0.003, 2.2, 0.12, 0.1), velocity: 0.6 },
    env1: { ...AFTER_THE_STRIKE, delay: 0.004, release: 0.01 },
    lfo1: { rate: 5 },
  },
  routes: [route("env1", "pll.multiplier", harmonics(1)), route("velocity", "filter.cutoff", 0.08), WHEEL_VIBRATO],
  macros: [
    ["Bounce", { "pll.loop_track": -0.3, "pll.mix": 0.15 }],
    ["Slack", SLOWER],
    BRIGHT,
    ["Hold", { "amp.sustain": 0.6, "filter.sustain": 0.5 }],
  ],
  knobs: ["pll.response", "filter.cutoff"],
});

export const TALKING_BASS: Patch = patchOf({
  name: "Talking bass",
  description: "Each note says “yow” as its loop runs down the harmonics, from higher up the harder it is played. " +
    "The wheel holds the mouth open.",
  tags: ["pll", "bass"],
  trim: -4.6,
  sound: {
    voices: { mode: "mono" },
    pll: { ...ratio(3, 3), ...levels(0.6, 0.9, 0), mix: 0.62, wave_shape: 0.25 },
    filter: { on: true, cutoff: 900, resonance: 0.4, envelope: 1.8, key_track: 0.7, ...adsr(0.07, 1.3, 0, 0.1) },
    amp: { ...adsr(0.003, 1, 0.85, 0.08), velocity: 0.5 },
    env1: adsr(0.07, 1.6, 0, 0.1),
  },
  routes: [
    route("env1", "pll.multiplier", harmonics(7), "velocity"),
    route("wheel", "pll.multiplier", harmonics(5)),
    route("wheel", "filter.cutoff", 0.12),
    route("pressure", "pll.multiplier", harmonics(3)),
  ],
  macros: [
    ["Drawl", { "env1.attack": 0.1, "env1.decay": 0.12, "filter.attack": 0.1, "filter.decay": 0.12 }],
    ["Throat", { "pll.divider_level": 0.7, "filter.resonance": 0.2 }],
    ["Sub", { "sub.level": 0.45 }],
    BRIGHT,
  ],
  knobs: ["pll.multiplier", "env1.decay"],
});

export const GEARBOX_BASS: Patch = patchOf({
  name: "Gearbox bass",
  description: "A driven bass for long notes, whose loop changes gear in time with the beat and grinds between them. " +
    "The wheel adds a faster shift.",
  tags: ["pll", "bass"],
  trim: 0.5,
  sound: {
    voices: { mode: "legato", glide: 0.05 },
    op1: { wave: "saw" },
    sub: { level: 0.2 },
    pll: { ...ratio(5, 2), ...levels(0.35, 0.7, 0.6), ...loop(0.03, 0.8), mix: 0.65, wave_shape: 0.5 },
    filter: { on: true, cutoff: 950, resonance: 0.35, key_track: 0.4 },
    amp: { ...adsr(0.004, 0.3, 1, 0.09), velocity: 0.6, level: 0.5 },
    distortion: { on: true, amount: 0.25, mix: 0.4 },
    lfo1: { wave: "square", sync: "1/8", retrigger: true },
    lfo2: { wave: "triangle", sync: "1/4", retrigger: true },
  },
  routes: [
    route("lfo2", "pll.multiplier", harmonics(3)),
    route("lfo2", "filter.cutoff", 0.17),
    route("lfo1", "pll.multiplier", harmonics(2), "wheel"),
    route("lfo1", "filter.cutoff", 0.1, "wheel"),
    route("velocity", "filter.cutoff", 0.08),
  ],
  macros: [
    ["Slip", SLOWER],
    ["Low gear", { "pll.divider": undertones(4), "pll.divider_level": 0.4 }],
    ["Drive", { "distortion.amount": 0.45, "distortion.mix": 0.4, "distortion.output": -0.2 }],
    ["Muffle", { "filter.cutoff": -0.17, "filter.resonance": 0.15 }],
  ],
  knobs: ["filter.cutoff", "pll.divider"],
});
