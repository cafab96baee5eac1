/** Loops that are far from lock, as effects. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route, WIDE_CHORUS } from "../../patch/recipe.ts";
import {
  AFTER_THE_STRIKE,
  BRIGHT,
  ECHO,
  harmonics,
  levels,
  loop,
  ratio,
  reverb,
  SPACE,
  undertones,
} from "./notation.ts";

export const LONG_APPROACH: Patch = patchOf({
  name: "Long approach",
  description: "A riser: over a drone, each note's loop climbs two octaves in about three seconds, and lands " +
    "in tune. The wheel brings it in sooner.",
  tags: ["pll", "texture"],
  trim: 5.1,
  sound: {
    voices: { count: 8, spread: 0.6 },
    op1: { wave: "saw", level: 0.6 },
    noise: { level: 0.25, color: 0.4, ...adsr(3, 2, 0.1, 1) },
    pll: { ...ratio(2, 2), ...levels(0, 0.35, 0.7), ...loop(2.5, 0.8), mix: 0.65, wave_shape: 0.6 },
    filter: { on: true, cutoff: 1000, resonance: 0.2, envelope: 2.5, key_track: 0.5, ...adsr(3, 3, 0.7, 2) },
    amp: { ...adsr(0.7, 1, 1, 1.8), velocity: 0.5 },
    bbd: { ...WIDE_CHORUS, mix: 0.4 },
    reverb: reverb(4, 0.9, 0.3),
    env1: AFTER_THE_STRIKE,
  },
  routes: [
    route("env1", "pll.multiplier", harmonics(6.45)),
    route("random", "pll.response", 0.025),
    route("velocity", "filter.cutoff", 0.08),
    route("wheel", "pll.response", -0.28),
    route("wheel", "filter.attack", -0.22),
  ],
  macros: [
    ["Longer", { "pll.response": 0.13, "filter.attack": 0.15, "noise.attack": 0.15 }],
    ["Engine", { "pll.square_level": 0.5, "sub.level": 0.3 }],
    BRIGHT,
    SPACE,
  ],
  knobs: ["pll.response", "pll.divider"],
});

export const POWER_CUT: Patch = patchOf({
  name: "Power cut",
  description: "A machine hums until its carrier fades under the trigger, and then winds down to a rattle. " +
    "The wheel keeps the power on.",
  tags: ["pll", "texture"],
  trim: 0,
  sound: {
    voices: { count: 4, spread: 0.35 },
    op1: { wave: "triangle", level: 0 },
    extra: { level: 0.16, ratio: 1 },
    pll: {
      ...ratio(6, 6),
      ...levels(0.1, 0.6, 0.8),
      ...loop(0.6, 0.7),
      source: "carrier",
      preamp: 0.2,
      trigger: 0.42,
      mix: 0.75,
      wave_shape: 0.5,
    },
    filter: { on: true, cutoff: 500, resonance: 0.35, envelope: 3, key_track: 0.4, ...adsr(0.001, 7, 0, 4) },
    amp: { ...adsr(0.02, 12, 0, 3), velocity: 0.6 },
    reverb: reverb(2.2, 0.8, 0.22),
    env1: adsr(0, 2.6, 0, 0.3),
  },
  routes: [
    route("env1", "op1.level", 1),
    route("wheel", "op1.level", 1),
    route("wheel", "amp.sustain", 0.5),
    route("velocity", "filter.cutoff", 0.08),
  ],
  macros: [
    ["Flywheel", { "pll.response": 0.2, "filter.decay": 0.15, "amp.decay": 0.15 }],
    ["At once", { "env1.decay": -0.3, "pll.response": -0.12 }],
    ["Whine", { "pll.multiplier_level": 0.5, "pll.divider": undertones(-4) }],
    SPACE,
  ],
  knobs: ["pll.response", "env1.decay"],
});

export const DAWN_CHORUS: Patch = patchOf({
  name: "Dawn chorus",
  description: "Each key is a bird, whose ringing loop chirps and trills after a pitch that will not keep still. " +
    "The wheel excites the flock.",
  tags: ["pll", "texture", "unpitched"],
  trim: 6.3,
  sound: {
    voices: { count: 8, spread: 0.6 },
    op1: { ratio: 1, level: 0.02 },
    pll: { ...ratio(6, 2), ...levels(0, 1, 0), ...loop(0.025, 0.1), start: "carry", wave_shape: 0 },
    filter: { on: true, mode: "bandpass", cutoff: 2400, resonance: 0.2, key_track: 0.35 },
    amp: { ...adsr(0.01, 0.3, 1, 0.5), velocity: 0.6, level: 0 },
    echo: { on: true, time: 0.21, feedback: 0.2, mix: 0.1, tone: 0.3 },
    reverb: { ...reverb(1.4, 0.9, 0.14), damping: 0.2 },
    env1: { ...adsr(0.05, 0.22, 0, 0.15), loop: true, pitch: 10 },
    lfo1: { wave: "sample_hold", rate: 2.7, retrigger: true },
  },
  routes: [
    route("env1", "amp.level", 1),
    route("lfo1", "pll.multiplier", harmonics(2)),
    route("lfo1", "env1.decay", -0.07),
    route("random", "env1.pitch", 0.03),
    route("key", "op1.ratio", -0.45),
    route("velocity", "filter.cutoff", 0.04),
    route("wheel", "env1.decay", -0.07),
    route("wheel", "lfo1.rate", 0.12),
  ],
  macros: [
    ["Doves", { "op1.ratio": -0.25, "filter.cutoff": -0.21, "env1.attack": 0.07 }],
    ["Sparse", { "env1.decay": 0.15 }],
    ["Crows", { "pll.divider_level": 0.9, "pll.square_level": 0.7 }],
    ECHO,
  ],
  knobs: ["pll.response", "env1.pitch"],
});
