/** Pads with a rhythm of their own. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route, WIDE_CHORUS } from "../../patch/recipe.ts";
import { reverb, SPACE } from "./notation.ts";

/** A loop lasts for its attack and decay together: 0.75 s and 0.5 s, which are three and two eighths at 120 bpm. */
export const CROSS_RHYTHM: Patch = patchOf({
  name: "Cross rhythm",
  description:
    "A held chord pulses low and chimes high, two against three, from each key's own start. The wheel sharpens both.",
  tags: ["pad"],
  trim: 8.4,
  sound: {
    voices: { count: 8, spread: 0.6 },
    pm: { algorithm: "pair" },
    op1: { level: 0.42 },
    op2: { ratio: 6, wave: "triangle", level: 0, key_scale: -0.6, release: 2 },
    op3: { level: 0.1, feedback: 0.4, velocity: 0.6, key_scale: -0.4, release: 2 },
    extra: { level: 0.12, wave: "triangle", ratio: 2, detune: 5 },
    filter: { on: true, cutoff: 5000, key_track: 0.3 },
    amp: { ...adsr(0.01, 1, 1, 1.5), velocity: 0.6 },
    echo: { on: true, time: 0.375, feedback: 0.35, mix: 0.3, tone: 1.5, depth: 0.08, stereo: 1 },
    reverb: reverb(2.5, 0.3),
    env1: { ...adsr(0.03, 0.72, 0, 0.7), loop: true },
    env2: { ...adsr(0.01, 0.49, 0, 0.5), loop: true },
  },
  routes: [
    route("env1", "op1.level", 0.45),
    route("env1", "op3.level", 0.32),
    route("env2", "op2.level", 0.15),
    route("env1", "op3.level", 0.3, "wheel"),
    route("wheel", "op2.feedback", 0.9),
    route("pressure", "op3.level", 0.12),
  ],
  macros: [
    ["Bed", { "extra.level": 0.4, "sub.level": 0.2 }],
    ["Muffle", { "filter.cutoff": -0.3, "filter.resonance": 0.2 }],
    ["Echoes", { "echo.mix": 0.3, "echo.feedback": 0.3 }],
    SPACE,
  ],
  knobs: ["op2.ratio", "filter.cutoff"],
});

export const PUMPING_PAD: Patch = patchOf({
  name: "Pumping pad",
  description:
    "Wide dance saws that duck on every beat of the tempo, as if under a kick. The wheel chops them into sixteenths.",
  tags: ["pad"],
  trim: 3.9,
  sound: {
    voices: { count: 8, detune: 3, spread: 0.9 },
    pm: { algorithm: "pair" },
    op1: { wave: "saw", level: 0.85 },
    op2: { wave: "saw", ratio: 2, detune: -11, level: 0.55, release: 2 },
    extra: { level: 0.5, wave: "saw", ratio: 2, detune: 12 },
    filter: { on: true, cutoff: 2200, resonance: 0.1, key_track: 0.4 },
    amp: { ...adsr(0.01, 1, 1, 0.6), velocity: 0.5, level: 0.75 },
    bbd: { ...WIDE_CHORUS, stages: 512, mix: 0.4 },
    reverb: reverb(1.2, 0.12),
    lfo1: { wave: "saw", sync: "1/4" },
    lfo2: { wave: "square", sync: "1/16" },
  },
  routes: [
    route("lfo1", "amp.level", 0.85),
    // Or the tail would fill the gap.
    route("lfo1", "reverb.mix", 0.18),
    route("lfo1", "filter.cutoff", 0.09),
    route("lfo2", "amp.level", 0.6, "wheel"),
    route("wheel", "amp.level", -0.5),
    route("velocity", "filter.cutoff", 0.1),
    route("pressure", "filter.cutoff", 0.12),
  ],
  macros: [
    ["Breakdown", { "filter.cutoff": -0.3, "filter.resonance": 0.25 }],
    ["Detune", { "op2.detune": -0.08, "extra.detune": 0.08, "voices.detune": 0.25 }],
    ["Air", { "noise.level": 0.6, "filter.cutoff": 0.1 }],
    SPACE,
  ],
  knobs: ["filter.cutoff", "sub.level"],
});

/** An envelope times itself rises in a curve, as a decay does backwards. */
export const REWIND: Patch = patchOf({
  name: "Rewind",
  description:
    "A struck note played backwards: it swells, brightens and is cut off, again and again. The wheel hurries it.",
  tags: ["pad"],
  trim: 4.4,
  sound: {
    voices: { count: 8, spread: 0.7 },
    pm: { algorithm: "parallel" },
    op2: { level: 0.15, velocity: 0.5, key_scale: -0.4, release: 1 },
    op3: { ratio: 9, level: 0, velocity: 0.7, key_scale: -0.8, release: 1 },
    extra: { level: 0.25, ratio: 2, detune: 4 },
    amp: { ...adsr(0.1, 1, 1, 0.3), velocity: 0.6, level: 0.05 },
    reverb: reverb(1.4, 0.16),
    env1: { ...adsr(0.9, 0.1, 0, 0.3), loop: true },
  },
  routes: [
    route("env1", "amp.level", 0.95, "env1"),
    route("env1", "op2.level", 0.17, "env1"),
    route("env1", "op3.level", 0.06, "env1"),
    route("wheel", "env1.attack", -0.13),
    route("pressure", "amp.level", 0.3),
  ],
  macros: [
    ["Bell", { "op2.ratio": 0.226, "op3.level": 0.04 }],
    ["Cymbal", { "noise.level": 0.8, "noise.color": 0.3 }],
    ["Longer", { "env1.attack": 0.12, "env1.decay": 0.1 }],
    SPACE,
  ],
  knobs: ["op2.feedback", "env1.attack"],
});
