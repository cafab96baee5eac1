/** Cymbals and other struck metal. Deep modulation between unrelated frequencies makes their crowds of partials. */
import type { Patch } from "../../patch/patch.ts";
import { type Groups, type MatrixRow, patchOf, route } from "../../patch/recipe.ts";
import { CLOSER_KEYS, fixedAt, hit, LASTING, length, tunedBy, voices, wheelLength } from "./notation.ts";

const CYMBAL_SIZE: readonly MatrixRow[] = tunedBy(0.25, "op1", "op2", "op3");

/** The one pair of cymbals that both hats are. */
const HAT_METAL: Groups = {
  voices: voices(1),
  op1: { ...fixedAt(4310), level: 0.5 },
  op2: { ...fixedAt(1877), level: 1.1, ...LASTING, velocity: 0.3 },
  op3: { ...fixedAt(533), level: 1.2, ...LASTING },
};

export const CLOSED_HAT: Patch = patchOf({
  name: "Closed hat",
  description: "A crisp hi-hat for keeping time. The wheel eases the pedal, so that it sizzles.",
  tags: ["drum"],
  trim: -1.1,
  sound: {
    ...HAT_METAL,
    noise: { level: 0.7, color: 0.35, ...LASTING },
    filter: { on: true, mode: "highpass", cutoff: 2200, key_track: 0.2 },
    amp: hit(0.31),
  },
  routes: [...CYMBAL_SIZE, route("velocity", "filter.cutoff", 0.04), ...wheelLength(0.09)],
  macros: [
    ["Tight", length(-0.08)],
    ["Metal", { "op1.level": 0.5, "noise.level": -0.6 }],
    ["Thin", { "filter.cutoff": 0.19, "filter.resonance": 0.25 }],
    ["Pedal", { "filter.cutoff": -0.25, "noise.color": -0.5, "amp.attack": 0.07 }],
  ],
  knobs: ["filter.cutoff", "op1.level"],
});

export const OPEN_HAT: Patch = patchOf({
  name: "Open hat",
  description: "The same hi-hat, left to ring. The wheel closes it, even while it sounds.",
  tags: ["drum"],
  trim: -7.5,
  sound: {
    ...HAT_METAL,
    noise: { level: 0.65, color: -0.08, ...hit(10) },
    filter: { on: true, mode: "highpass", cutoff: 600, envelope: 1, key_track: 0.2, ...hit(2) },
    amp: hit(3.1),
  },
  routes: [...CYMBAL_SIZE, route("velocity", "noise.color", 0.1), ...wheelLength(-0.3)],
  macros: [
    ["Ring", length(0.12)],
    ["Metal", { "op1.level": 0.4, "noise.level": -0.55 }],
    ["Thin", { "filter.cutoff": 0.3, "filter.resonance": 0.2 }],
    ["Trash", { "op2.level": -0.15, "op1.hertz": -0.06, "filter.cutoff": -0.2 }],
  ],
  knobs: ["filter.cutoff", "op1.level"],
});

export const CRASH: Patch = patchOf({
  name: "Crash",
  description: "A crash cymbal that bursts open and darkens as it dies; high keys are splashes. The wheel chokes it.",
  tags: ["drum"],
  trim: 3.7,
  sound: {
    voices: voices(2),
    op1: { ...fixedAt(3167), level: 0.7 },
    op2: { ...fixedAt(1213), level: 1.5, ...LASTING, velocity: 0.3 },
    op3: { ...fixedAt(277.3), level: 2.3, feedback: 0.6, ...LASTING },
    noise: { level: 0.8, color: -0.3, ...hit(12) },
    filter: { on: true, mode: "bandpass", cutoff: 2500, envelope: 0.8, key_track: 0.2, ...hit(7, 0.009) },
    amp: hit(4.4, 0.002),
    env1: { ...hit(3), pitch: 0.3 },
  },
  routes: [...CYMBAL_SIZE, route("velocity", "filter.cutoff", 0.06), ...wheelLength(-0.35)],
  macros: [
    ["Splash", { ...length(-0.17), "filter.cutoff": 0.1 }],
    ["China", { "op1.hertz": -0.07, "op2.level": -0.2, "noise.level": -0.45 }],
    ["Dark", { "filter.cutoff": -0.2 }],
    ["Sizzle", { "noise.color": 0.4, "op1.level": -0.5 }],
  ],
  knobs: ["noise.color", "op2.level"],
});

export const RIDE: Patch = patchOf({
  name: "Ride",
  description: "A ride cymbal with a clear ping over a quiet wash. The wheel moves the stick to the bell.",
  tags: ["drum"],
  trim: 1.2,
  sound: {
    voices: voices(2),
    op1: { ...fixedAt(3491), level: 0.5 },
    op2: { ...fixedAt(2843), level: 0.7, ...hit(12), velocity: 0.3 },
    op3: { ...fixedAt(311.7), level: 1.25, feedback: 0.9, ...LASTING },
    noise: { level: 0.17, color: 0.4, ...LASTING },
    filter: { on: true, mode: "highpass", cutoff: 900, key_track: 0.2 },
    amp: { ...hit(2.6), level: 0.5 },
    env1: hit(0.18),
  },
  routes: [
    ...CYMBAL_SIZE,
    route("env1", "amp.level", 0.5),
    route("env1", "noise.level", 0.6, "velocity"),
    route("wheel", "op3.level", -0.28),
    route("wheel", "op1.level", 0.3),
  ],
  macros: [
    ["Wash", { "noise.level": 0.4, "op3.level": 0.25 }],
    ["Dry", length(-0.17)],
    ["Dark", { "op1.hertz": -0.04, "op2.hertz": -0.05, "noise.color": -0.3 }],
    ["Thin", { "filter.cutoff": 0.27 }],
  ],
  knobs: ["filter.cutoff", "op3.level"],
});

export const TAMBOURINE: Patch = patchOf({
  name: "Tambourine",
  description: "Jingles that rattle on after the hand strikes. The wheel shakes them for longer.",
  tags: ["drum"],
  trim: 6.1,
  sound: {
    voices: voices(2),
    pm: { algorithm: "pair" },
    op1: { ...fixedAt(10900), level: 0.55 },
    op2: { ...fixedAt(5230), level: 0.3, ...LASTING },
    op3: { ...fixedAt(4130), level: 0.4, feedback: 0.5, ...LASTING, velocity: 0.4 },
    noise: { level: 0.4, color: 0.8, ...LASTING },
    filter: { on: true, mode: "highpass", cutoff: 4200, resonance: 0.15, key_track: 0.15 },
    amp: { ...hit(0.48, 0.002), level: 0.7 },
    // Jingles never meet in the same way twice, so their pitches and level jump about.
    lfo1: { wave: "sample_hold", rate: 50, retrigger: true },
    lfo2: { wave: "saw", rate: 37, retrigger: true },
  },
  routes: [
    ...tunedBy(0.15, "op1", "op2"),
    route("lfo1", "op2.hertz", 0.006),
    route("lfo1", "op1.hertz", -0.005),
    route("lfo2", "amp.level", -0.3),
    ...wheelLength(0.09),
  ],
  macros: [
    ["Tight", length(-0.08)],
    ["Zing", { "noise.level": -0.35, "op3.level": 0.15 }],
    ["Rustle", { "noise.level": 0.6, "op1.level": -0.4, "op2.level": -0.05 }],
    ["Skin", { "filter.cutoff": -0.45, "noise.color": -0.65 }],
  ],
  knobs: ["noise.level", "op3.level"],
});

export const COWBELL: Patch = patchOf({
  name: "Cowbell",
  description: "A dry, clanking cowbell, and an agogo higher up. The wheel takes the hand off it, so that it rings.",
  tags: ["drum"],
  trim: 4.7,
  sound: {
    voices: voices(2),
    pm: { algorithm: "pair" },
    op1: { ratio: 1.89, level: 0.8 },
    op2: { ratio: 2.8, wave: "square", level: 0.2, ...hit(1.2) },
    op3: { ratio: 7.93, level: 0.4, feedback: 0.6, ...hit(0.7), velocity: 0.6, key_scale: -0.4 },
    noise: { level: 0.4, color: 0.3, ...hit(0.15) },
    filter: { on: true, cutoff: 10000, key_track: 0.3 },
    amp: hit(0.36),
  },
  routes: [CLOSER_KEYS, ...wheelLength(0.13)],
  macros: [
    ["Machine", { "op2.level": 0.1, "op3.level": -0.1, "op1.feedback": 0.6 }],
    ["Clank", { "op3.level": 0.17, "noise.level": 0.5 }],
    ["Muffle", { "filter.cutoff": -0.38 }],
    ["Tight", length(-0.07)],
  ],
  knobs: ["op2.ratio", "op3.level"],
});

export const TRIANGLE: Patch = patchOf({
  name: "Triangle",
  description: "A small triangle, whose high partials ring over a faint low one. The wheel closes a hand on it.",
  tags: ["drum"],
  trim: -2.6,
  sound: {
    voices: voices(1),
    pm: { algorithm: "pair" },
    op1: { ...fixedAt(7130), level: 0.4 },
    op2: { ...fixedAt(10420), level: 1.1, ...hit(0.9) },
    op3: { ...fixedAt(2810), level: 0.4, ...hit(14), velocity: 0.5 },
    noise: { level: 0.4, color: 0.8, ...hit(0.02) },
    amp: hit(2),
  },
  routes: [...tunedBy(0.18, "op1", "op2", "op3"), ...wheelLength(-0.24)],
  macros: [
    ["Ring", length(0.17)],
    ["Beater", { "op3.level": 0.15, "noise.level": 0.5, "op3.feedback": 0.4 }],
    ["Pure", { "op3.level": -0.085, "op2.level": -0.22 }],
    ["Chime", { "op1.hertz": -0.08, "op2.hertz": -0.055 }],
  ],
  knobs: ["op3.level", "op3.hertz"],
});
