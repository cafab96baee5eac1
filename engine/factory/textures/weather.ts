/** Sea, wind and rain, from each voice's own noise. More keys make more of them. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route } from "../../patch/recipe.ts";
import { drift, reverb, SPACE } from "./notation.ts";

export const SEA_WASH: Patch = patchOf({
  name: "Sea wash",
  description:
    "Waves that gather, break and hiss back down the sand, every seven seconds or so. The wheel raises a storm.",
  tags: ["texture", "unpitched"],
  trim: 4.2,
  sound: {
    voices: { count: 6, spread: 0.7 },
    op1: { level: 0 },
    noise: { level: 0.4, color: -0.8, release: 20 },
    filter: { on: true, cutoff: 450, key_track: 0.3 },
    amp: { ...adsr(0.4, 1, 1, 4.5), velocity: 0.55 },
    reverb: reverb(3, 0.5, 0.3),
    lfo2: drift(0.09),
    // The breaker and, later, its foam. They loop at the same length.
    env1: { ...adsr(1, 6.5, 0, 6), loop: true },
    env2: { delay: 0.8, ...adsr(1.5, 6, 0, 6), loop: true },
  },
  routes: [
    route("env1", "noise.level", 0.6),
    route("env1", "filter.cutoff", 0.22),
    route("env2", "filter.cutoff", 0.33),
    route("env2", "noise.color", 0.2),
    route("lfo2", "amp.pan", 0.25),
    route("velocity", "filter.cutoff", 0.08),
    route("wheel", "noise.level", 0.4),
    route("wheel", "filter.cutoff", 0.18),
  ],
  macros: [
    ["Shingle", { "noise.color": 0.35, "filter.cutoff": 0.08 }],
    ["Submerge", { "filter.cutoff": -0.22, "filter.resonance": 0.25 }],
    ["Choppy", { "env1.attack": -0.1, "env1.decay": -0.25 }],
    SPACE,
  ],
  knobs: ["filter.cutoff", "noise.color"],
});

export const HIGH_WIND: Patch = patchOf({
  name: "High wind",
  description: "Wind that moans on low keys and whistles on high ones, in uneven gusts. The wheel blows harder.",
  tags: ["texture", "unpitched"],
  trim: -3.8,
  sound: {
    voices: { count: 6, spread: 0.8 },
    op1: { level: 0 },
    noise: { level: 0.75, color: -0.55, release: 20 },
    filter: { on: true, mode: "bandpass", cutoff: 480, resonance: 0.72, key_track: 0.5 },
    amp: { ...adsr(0.6, 1, 1, 3.5), velocity: 0.55 },
    reverb: reverb(3.5, 0.4),
    lfo1: drift(0.67),
    lfo2: drift(0.19),
  },
  routes: [
    route("lfo2", "filter.cutoff", 0.055),
    route("lfo1", "filter.cutoff", 0.016),
    route("lfo2", "noise.level", 0.25),
    route("lfo1", "lfo2.rate", 0.08),
    route("random", "lfo1.rate", 0.08),
    route("velocity", "filter.cutoff", 0.05),
    route("wheel", "filter.cutoff", 0.13),
    route("breath", "filter.cutoff", 0.13),
  ],
  macros: [
    ["Howl", { "filter.resonance": 0.28 }],
    ["Leaves", { "filter.resonance": -0.55, "filter.cutoff": 0.2, "noise.color": 0.3 }],
    ["Gusty", { "lfo1.rate": 0.18, "lfo2.rate": 0.18 }],
    SPACE,
  ],
  knobs: ["filter.cutoff", "filter.resonance"],
});

/**
 * The two LFOs keep in step, and each cycle is a drop: the saw is its fall in level and its rise in pitch, and the
 * random step its size and the wait for the next.
 */
export const RAINFALL: Patch = patchOf({
  name: "Rainfall",
  description: "Steady rain, with drops that fall into water close by. The wheel makes it a downpour.",
  tags: ["texture", "unpitched"],
  trim: 11.8,
  sound: {
    voices: { count: 6, spread: 0.9 },
    op1: { fixed: true, hertz: 2000, level: 0 },
    noise: { level: 0.19, color: 0.15, release: 20 },
    filter: { on: true, cutoff: 4200, key_track: 0.2 },
    amp: { ...adsr(0.15, 1, 1, 2.5), velocity: 0.55 },
    echo: { on: true, time: 0.173, feedback: 0.45, mix: 0.3, tone: 2, depth: 0.8, rate: 1.3, stereo: 1 },
    reverb: reverb(1.5, 0.35, 0.2),
    lfo1: drift(14, "sample_hold"),
    lfo2: drift(14, "saw"),
  },
  routes: [
    route("lfo2", "op1.level", -0.5),
    route("lfo1", "op1.level", -0.3),
    route("lfo1", "op1.hertz", 0.075),
    route("lfo2", "op1.hertz", 0.03),
    route("lfo1", "lfo1.rate", 0.1),
    route("lfo1", "lfo2.rate", 0.1),
    route("key", "op1.hertz", 0.07),
    route("velocity", "filter.cutoff", 0.08),
    route("wheel", "noise.level", 0.3),
  ],
  macros: [
    ["Drips", { "lfo1.rate": -0.1, "lfo2.rate": -0.1, "noise.level": -0.16 }],
    ["Indoors", { "filter.cutoff": -0.25 }],
    ["Gutter", { "op1.hertz": -0.08 }],
    SPACE,
  ],
  knobs: ["noise.color", "op1.hertz"],
});
