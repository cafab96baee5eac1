/** Drums with a head. In `pair`, operator 2 is a second mode with its own decay, and operator 3 the stick's overtones. */
import type { Patch } from "../../patch/patch.ts";
import { patchOf, route } from "../../patch/recipe.ts";
import { CLOSER_KEYS, fixedAt, hit, LASTING, length, tunedBy, voices, wheelLength } from "./notation.ts";

export const KICK: Patch = patchOf({
  name: "Kick",
  description: "A tight bass drum with a beater's click, for rock and pop. The wheel takes the damping out.",
  tags: ["drum"],
  trim: 6.1,
  sound: {
    voices: voices(1),
    pm: { algorithm: "pair" },
    op1: { ...fixedAt(52), level: 0.8 },
    op2: { ...fixedAt(109), level: 0.5, ...hit(0.4), velocity: 0.3 },
    op3: { ...fixedAt(173), level: 0.13, ...hit(0.07), velocity: 0.6 },
    noise: { level: 0.42, color: 0.55, ...hit(0.2) },
    filter: { on: true, cutoff: 2200, resonance: 0.1 },
    amp: hit(0.4),
    env1: { ...hit(0.06), pitch: 19 },
  },
  routes: [...tunedBy(0.25, "op1", "op2", "op3"), route("velocity", "filter.cutoff", 0.1), ...wheelLength(0.09)],
  macros: [
    ["Punch", { "env1.pitch": 0.12, ...length(0.04, "env1") }],
    ["Click", { "noise.level": 0.55, "filter.cutoff": 0.1 }],
    ["Drive", { "op1.feedback": 0.8, "op2.feedback": 0.6 }],
    ["Tight", length(-0.07)],
  ],
  knobs: ["op1.feedback", "noise.level"],
});

export const BOOM_KICK: Patch = patchOf({
  name: "Boom kick",
  description: "A drum machine's deep, round kick that sags as it rings. The wheel stretches it into a bass note.",
  tags: ["drum"],
  trim: 4,
  sound: {
    voices: voices(1),
    op1: { ...fixedAt(48), feedback: 0.1 },
    op2: { ...fixedAt(96), level: 0.3, ...hit(0.3), velocity: 0.8 },
    noise: { level: 0.55, color: 0.3, ...hit(0.07) },
    filter: { on: true, cutoff: 1200 },
    amp: hit(0.8),
    env1: { ...hit(0.05), pitch: 19 },
    env2: { ...hit(0.7), pitch: 4 },
  },
  routes: [...tunedBy(0.25, "op1", "op2"), route("velocity", "filter.cutoff", 0.15), ...wheelLength(0.2)],
  macros: [
    ["Dive", { "env2.pitch": 0.2 }],
    ["Knock", { "op2.level": 0.2, "noise.level": 0.45, "env1.pitch": 0.1 }],
    ["Drive", { "op1.feedback": 0.8, "filter.cutoff": 0.1 }],
    ["Tight", length(-0.1)],
  ],
  knobs: ["env2.pitch", "op1.feedback"],
});

export const SNARE: Patch = patchOf({
  name: "Snare",
  description: "A full backbeat snare, whose wires brighten from ghost notes to accents. The wheel loosens them.",
  tags: ["drum"],
  trim: 9.5,
  sound: {
    voices: voices(1),
    pm: { algorithm: "pair" },
    op1: { ...fixedAt(437), level: 0.26 },
    op2: { ...fixedAt(194), level: 1, ...hit(0.24) },
    op3: { ...fixedAt(281), level: 0.5, ...hit(1.2), velocity: 0.5 },
    noise: { level: 0.6, color: -0.15, ...LASTING },
    filter: { on: true, cutoff: 2900, key_track: 0.15 },
    amp: hit(0.39),
    env1: { ...hit(0.06), pitch: 7 },
  },
  routes: [...tunedBy(0.4, "op1", "op2", "op3"), route("velocity", "filter.cutoff", 0.13), ...wheelLength(0.08)],
  macros: [
    ["Wires", { "noise.level": 0.4, "noise.color": 0.15, "filter.cutoff": 0.06 }],
    ["Ring", { "op1.level": 0.4, "op3.level": 0.1 }],
    ["Brush", { "op2.level": -0.22, "op1.level": -0.2 }],
    ["Tight", length(-0.07)],
  ],
  knobs: ["noise.level", "filter.cutoff"],
});

export const TOM: Patch = patchOf({
  name: "Tom",
  description: "A tom whose pitch settles after a hard stroke, with a rack of them on the keys. The wheel damps it.",
  tags: ["drum"],
  trim: 4.6,
  sound: {
    voices: { ...voices(3), pitch: -12 },
    pm: { algorithm: "pair" },
    op1: { ratio: 0.841, level: 0.7 },
    // A membrane's second and fourth modes are at 1.59 and 2.3 times its first.
    op2: { ratio: 1.34, level: 0.35, ...hit(0.35), velocity: 0.4 },
    op3: { ratio: 2.77, level: 0.3, ...hit(0.7), velocity: 0.7, key_scale: -0.3 },
    noise: { level: 0.35, color: -0.25, ...hit(0.3) },
    filter: { on: true, cutoff: 2900, key_track: 0.4 },
    amp: hit(1.6),
    env1: { ...hit(0.6), pitch: 1 },
    env2: { ...hit(0.03), pitch: 9 },
  },
  routes: [
    CLOSER_KEYS,
    route("velocity", "env1.pitch", 0.035),
    route("velocity", "filter.cutoff", 0.12),
    ...wheelLength(-0.16),
  ],
  macros: [
    ["Sweep", { "env1.pitch": 0.15, ...length(0.08, "env1") }],
    ["Stick", { "noise.level": 0.5, "op3.level": 0.15, "filter.cutoff": 0.1 }],
    ["Mallet", { "filter.cutoff": -0.35, "op3.level": -0.1 }],
    ["Ring", length(0.12)],
  ],
  knobs: ["env1.pitch", "op3.level"],
});

export const CONGA: Patch = patchOf({
  name: "Conga",
  description: "An open conga tone that turns to a slap when hit hard, and a bongo higher up. The wheel mutes it.",
  tags: ["drum"],
  trim: 6.7,
  sound: {
    voices: { ...voices(2), pitch: -12 },
    pm: { algorithm: "pair" },
    op1: { ratio: 2.12, level: 0.8 },
    op2: { ratio: 4.03, level: 0.25, ...hit(0.5), velocity: 0.5 },
    op3: { ratio: 3.66, level: 0.24, ...hit(0.7), velocity: 0.8, key_scale: -0.3 },
    noise: { level: 0.1, color: -0.15, ...hit(0.17) },
    filter: { on: true, cutoff: 6500, key_track: 0.3 },
    amp: hit(0.58, 0.001),
    env1: { ...hit(0.05), pitch: 3 },
  },
  routes: [CLOSER_KEYS, route("velocity", "noise.level", 0.3, "velocity"), ...wheelLength(-0.12)],
  macros: [
    ["Slap", { "noise.level": 0.6, "op3.level": 0.2, "op1.level": -0.3 }],
    ["Bend", { "env1.pitch": -0.09, ...length(0.2, "env1") }],
    ["Shell", { "op2.level": 0.12, "op2.feedback": 0.6 }],
    ["Ring", length(0.1)],
  ],
  knobs: ["op3.level", "op2.ratio"],
});
