/** Patterns that the counters and the loop make out of held keys. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route } from "../../patch/recipe.ts";
import { BRIGHT, ECHO, harmonics, levels, loop, ratio, reverb, SLOWER, SPACE, undertones } from "./notation.ts";

/** The multiplier is 8 or 6 and the divider 4 or 2, which gives 2, 4, 3/2 and 3. */
export const CLOCKWORK_RATIOS: Patch = patchOf({
  name: "Clockwork ratios",
  description: "Hold a chord, and each note steps through its own octaves and fifths, three against two, in time. " +
    "The wheel opens the filter.",
  tags: ["pll", "arp"],
  trim: 2.3,
  sound: {
    voices: { count: 8, spread: 0.5 },
    op1: { wave: "triangle", level: 0.7 },
    pll: { ...ratio(7, 3), ...levels(0, 0, 0.8), mix: 0.6, wave_shape: 0.4 },
    filter: { on: true, cutoff: 1000, resonance: 0.3, key_track: 0.7 },
    amp: { ...adsr(0.003, 0.3, 1, 0.3), velocity: 0.6 },
    echo: { on: true, sync: "1/8.", feedback: 0.25, mix: 0.15, tone: -0.7 },
    lfo1: { wave: "square", sync: "1/4.", retrigger: true },
    lfo2: { wave: "square", sync: "1/4", retrigger: true },
  },
  routes: [
    route("lfo1", "pll.multiplier", harmonics(1)),
    route("lfo2", "pll.divider", undertones(1)),
    route("lfo2", "filter.cutoff", -0.06),
    route("lfo2", "amp.pan", 0.15),
    route("velocity", "filter.cutoff", 0.1),
    route("wheel", "filter.cutoff", 0.22),
  ],
  macros: [
    ["Slide", { "pll.response": 0.3, "pll.lag": 0.9 }],
    ["Lower", { "pll.divider": undertones(2) }],
    ["Sparkle", { "pll.multiplier_level": 0.5, "filter.cutoff": 0.12 }],
    ECHO,
  ],
  knobs: ["filter.cutoff", "pll.mix"],
});

/** With three voices in rotation, each loop sets out from the note of three steps before. */
export const SKATING_ARPEGGIO: Patch = patchOf({
  name: "Skating arpeggio",
  description: "An arpeggio of clean notes, whose twelfths skate in from earlier steps and cross on the way. " +
    "The wheel lengthens the slides.",
  tags: ["pll", "arp"],
  trim: 6.5,
  sound: {
    voices: { count: 3, spread: 0.55 },
    op2: { ratio: 2, level: 0.3, ...adsr(0.001, 0.3, 0, 0.3), velocity: 0.7 },
    pll: { ...ratio(3, 3), ...levels(0, 0.7, 0.2), ...loop(0.17, 0.7), start: "carry", mix: 0.48, wave_shape: 0.2 },
    filter: { on: true, cutoff: 1200, resonance: 0.2, envelope: 1.3, key_track: 0.6, ...adsr(0.001, 0.5, 0, 0.5) },
    amp: { ...adsr(0.002, 1.1, 0, 1.1), velocity: 0.65 },
    arp: { on: true, order: "up_down", octaves: 2, division: "1/8t", gate: 0.7 },
    echo: { on: true, sync: "1/4", feedback: 0.3, mix: 0.15, tone: -0.7 },
    reverb: reverb(2, 0.6, 0.18),
  },
  routes: [
    route("wheel", "pll.response", 0.22),
    route("wheel", "pll.loop_track", 0.09),
    route("velocity", "filter.cutoff", 0.08),
    route("pressure", "pll.mix", 0.25),
  ],
  macros: [
    ["Wobble", { "pll.loop_track": -0.45, "pll.mix": 0.12 }],
    ["Octaves", { "pll.multiplier": harmonics(1), "pll.divider": undertones(-1), "pll.divider_level": 0.3 }],
    ["Short", { "amp.decay": -0.13, "amp.release": -0.13 }],
    BRIGHT,
  ],
  knobs: ["pll.response", "filter.cutoff"],
});

export const CAVE_DRIPS: Patch = patchOf({
  name: "Cave drips",
  description: "The held keys fall as drops of water, each a cold loop chirping up to a harmonic chosen by chance. " +
    "The wheel lets them ring.",
  tags: ["pll", "arp"],
  trim: 10,
  sound: {
    voices: { count: 8 },
    op1: { level: 1 },
    pll: { ...ratio(4, 2), ...levels(0, 1, 0), ...loop(0.022, 0.6), start: "cold", mix: 0.55, wave_shape: 0 },
    filter: { on: true, cutoff: 400, resonance: 0.3, envelope: 1.5, key_track: 0.9, ...adsr(0.04, 0.5, 0.5, 0.5) },
    amp: { ...adsr(0.02, 0.35, 0, 0.35), velocity: 0.65 },
    arp: { on: true, order: "random", octaves: 2, division: "1/8", gate: 0.6 },
    echo: { on: true, sync: "1/8.", feedback: 0.35, mix: 0.2, tone: -0.3 },
    reverb: { ...reverb(3.5, 0.9, 0.26), predelay: 0.05 },
    lfo1: { wave: "sample_hold", rate: 0.1, retrigger: true },
  },
  routes: [
    route("random", "pll.multiplier", harmonics(1.9)),
    route("random", "filter.cutoff", 0.06),
    route("lfo1", "amp.pan", 0.35),
    route("velocity", "filter.cutoff", 0.07),
    route("wheel", "amp.decay", 0.14),
    route("wheel", "amp.release", 0.14),
  ],
  macros: [
    ["Bubbles", { ...SLOWER, "amp.attack": 0.05 }],
    ["Ice", { "pll.multiplier": harmonics(3), "filter.cutoff": 0.15 }],
    ["Plop", { "pll.divider_level": 0.8, "filter.cutoff": -0.08 }],
    SPACE,
  ],
  knobs: ["pll.response", "amp.decay"],
});
