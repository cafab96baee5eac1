/** Sticks, hands and breath. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route } from "../../patch/recipe.ts";
import { CLOSER_KEYS, fixedAt, hit, LASTING, length, tunedBy, voices, wheelLength } from "./notation.ts";

export const SIDE_STICK: Patch = patchOf({
  name: "Side stick",
  description: "A stick laid across the snare and clicked on its rim, for quiet verses. The wheel lets the shell ring.",
  tags: ["drum"],
  trim: 5.9,
  sound: {
    voices: voices(1),
    pm: { algorithm: "pair" },
    op1: { ...fixedAt(1260), level: 0.7 },
    op2: { ...fixedAt(452), level: 0.25, ...hit(0.3) },
    op3: { ...fixedAt(3370), level: 0.42, feedback: 0.5, ...hit(0.8), velocity: 0.5 },
    noise: { level: 0.8, ...hit(0.6) },
    filter: { on: true, cutoff: 5000, key_track: 0.2 },
    amp: hit(0.21),
    env1: { ...hit(0.02), pitch: 5 },
  },
  routes: [...tunedBy(0.35, "op1", "op2", "op3"), route("velocity", "filter.cutoff", 0.1), ...wheelLength(0.08)],
  macros: [
    ["Shell", { "op2.level": 0.2, "op1.level": -0.3 }],
    ["Crack", { "op3.level": 0.25, "filter.cutoff": 0.1 }],
    ["Clave", { "op3.level": -0.1, "noise.level": -0.75, "op1.hertz": 0.055 }],
    ["Tight", length(-0.05)],
  ],
  knobs: ["op1.hertz", "filter.cutoff"],
});

/** A falling saw chops the start of the noise into bursts 20 ms apart, and fades out to leave the tail. */
export const CLAP: Patch = patchOf({
  name: "Clap",
  description: "Several hands that land just apart, and then a short tail. The wheel lengthens the tail.",
  tags: ["drum"],
  trim: 16.3,
  sound: {
    voices: voices(1),
    op1: { level: 0 },
    noise: { level: 1, color: -0.1, ...LASTING },
    filter: { on: true, mode: "bandpass", cutoff: 1100, resonance: 0.15, key_track: 0.3 },
    amp: { ...hit(0.3), level: 1 },
    lfo1: { wave: "saw", rate: 50, retrigger: true },
    env1: hit(0.22),
  },
  routes: [
    route("lfo1", "amp.level", -1, "env1"),
    route("lfo1", "noise.level", -1, "env1"),
    route("env1", "noise.level", -0.55),
    route("env1", "amp.level", -0.55),
    route("velocity", "filter.cutoff", 0.04),
    ...wheelLength(0.1),
  ],
  macros: [
    ["Loose", { "lfo1.rate": -0.05, ...length(0.04) }],
    ["Cupped", { "filter.cutoff": -0.08, "filter.resonance": 0.25 }],
    ["Snap", { "filter.cutoff": 0.13 }],
    ["Tight", length(-0.06)],
  ],
  knobs: ["noise.color", "filter.cutoff"],
});

export const SHAKER: Patch = patchOf({
  name: "Shaker",
  description: "One stroke of a shaker, whose seeds arrive in a soft rush. The wheel draws it out into a cabasa.",
  tags: ["drum"],
  trim: 16.6,
  sound: {
    voices: voices(2),
    op1: { level: 0 },
    noise: { level: 1, color: 0.9, ...LASTING },
    filter: { on: true, mode: "bandpass", cutoff: 6900, resonance: 0.3, key_track: 0.15 },
    amp: hit(0.1, 0.009),
    // A short note would cut a longer attack off, so this holds the level down for the rest of the rise.
    env1: hit(0.11),
  },
  routes: [
    route("env1", "noise.level", -1),
    route("env1", "amp.level", -1),
    route("velocity", "filter.cutoff", 0.04),
    ...wheelLength(0.045),
  ],
  macros: [
    ["Coarse", { "filter.cutoff": -0.13, "noise.color": -0.3 }],
    ["Tin", { "filter.resonance": 0.35 }],
    ["Sharp", { ...length(-0.06, "env1"), ...length(-0.04) }],
    ["Lazy", { ...length(0.06, "env1"), ...length(0.03) }],
  ],
  knobs: ["filter.cutoff", "noise.color"],
});

export const WOOD_BLOCK: Patch = patchOf({
  name: "Wood block",
  description: "A hollow knock, which is a temple block lower down and claves higher up. The wheel lets it ring.",
  tags: ["drum"],
  trim: 10.2,
  sound: {
    voices: voices(2),
    pm: { algorithm: "pair" },
    op1: { ratio: 3, level: 0.36 },
    op2: { ratio: 2.71, level: 0.9, ...hit(0.05) },
    op3: { ratio: 9.1, level: 0.55, ...hit(0.3), velocity: 0.6, key_scale: -0.4 },
    noise: { level: 0.4, color: 0.2, ...hit(0.07) },
    filter: { on: true, cutoff: 7500, key_track: 0.4 },
    amp: hit(0.21),
    env1: { ...hit(0.015), pitch: 3 },
  },
  routes: [CLOSER_KEYS, ...wheelLength(0.08)],
  macros: [
    ["Hard", { "op3.level": 0.2, "noise.level": 0.5, "filter.cutoff": 0.1 }],
    ["Hollow", { "op2.ratio": -0.08, ...length(0.12, "op2") }],
    ["Drip", { "env1.pitch": -0.13, ...length(0.12, "env1") }],
    ["Tight", length(-0.06)],
  ],
  knobs: ["op3.level", "op1.ratio"],
});

export const WHISTLE: Patch = patchOf({
  name: "Whistle",
  description: "A samba whistle that trills for as long as its key is held. The wheel stills the pea.",
  tags: ["drum"],
  trim: -1.5,
  sound: {
    voices: voices(1),
    op1: { ...fixedAt(2640), feedback: 0.08 },
    // The pea, going round.
    op2: { ...fixedAt(57), level: 0.8 },
    noise: { level: 0.25 },
    filter: { on: true, mode: "bandpass", cutoff: 2900, resonance: 0.1, key_track: 0.3 },
    amp: { ...adsr(0.008, 0.3, 1, 0.09), level: 0.75 },
    lfo1: { rate: 28.5, retrigger: true },
    env1: { ...hit(0.09), pitch: -2.5 },
  },
  routes: [
    ...tunedBy(0.3, "op1"),
    route("lfo1", "amp.level", 0.25),
    route("velocity", "op1.feedback", 0.15),
    route("velocity", "op2.hertz", 0.015),
    route("pressure", "op1.hertz", 0.004),
    route("wheel", "op2.level", -0.2),
    route("lfo1", "amp.level", -0.25, "wheel"),
  ],
  macros: [
    ["Air", { "noise.level": 0.75, "op1.level": -0.4 }],
    ["Trill", { "op2.level": 0.35, "op2.hertz": -0.04 }],
    ["Swoop", { "env1.pitch": -0.08, ...length(0.15, "env1") }],
    ["Shrill", { "op1.feedback": 0.5, "filter.cutoff": 0.1 }],
  ],
  knobs: ["op2.hertz", "op2.level"],
});
