/** Long sounds for scoring. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route } from "../../patch/recipe.ts";
import { drift, reverb, SPACE, swelling } from "./notation.ts";

export const NIGHT_DRONE: Patch = patchOf({
  name: "Night drone",
  description:
    "A low, breathing drone with two octaves under the key and a distant rumble. The wheel wakes a growl in it.",
  tags: ["texture"],
  trim: 3.1,
  sound: {
    voices: { count: 6, spread: 0.4 },
    pm: { algorithm: "pair" },
    op1: { ratio: 0.5, level: 0.7 },
    op2: { wave: "triangle", level: 0.6, ...adsr(0.3, 1, 1, 20) },
    op3: { ratio: 1.5, detune: 4, level: 0.22, ...adsr(2.5, 1, 1, 20), velocity: 0.6 },
    extra: { level: 0.4, wave: "triangle", ratio: 0.25, detune: -4 },
    noise: { level: 0.18, color: -0.9, release: 20 },
    filter: { on: true, cutoff: 520, resonance: 0.35, key_track: 0.4 },
    amp: { ...adsr(0.5, 4, 0.78, 5), velocity: 0.55 },
    reverb: reverb(6, 0.36, 0.7),
    lfo1: drift(0.13),
    lfo2: drift(0.047, "triangle"),
  },
  routes: [
    route("lfo1", "op3.level", 0.04),
    route("lfo2", "filter.cutoff", 0.09),
    route("key", "op2.level", -0.18),
    route("key", "extra.level", 0.2),
    route("wheel", "op1.feedback", 0.8),
    route("wheel", "filter.cutoff", 0.15),
    route("pressure", "op3.level", 0.15),
  ],
  macros: [
    ["Unease", { "op3.ratio": -0.011, "op3.level": 0.2, "op3.attack": -0.25 }],
    ["Rumble", { "noise.level": 0.7 }],
    ["Throb", { "lfo1.rate": 0.4, "lfo2.rate": 0.5, "filter.resonance": 0.15 }],
    SPACE,
  ],
  knobs: ["filter.cutoff", "op1.feedback"],
});

export const ENDLESS_WASH: Patch = patchOf({
  name: "Endless wash",
  description:
    "Each note dissolves into twenty seconds of reverb, so that a slow line becomes a chord. The wheel brightens what goes in.",
  tags: ["texture"],
  trim: 4.9,
  sound: {
    voices: { count: 8, spread: 1 },
    pm: { algorithm: "pair" },
    op1: { feedback: 0.3, level: 0.8 },
    op2: { ratio: 1.5, wave: "triangle", level: 0.5, ...adsr(0.4, 1, 1, 3) },
    op3: { ratio: 4, level: 0.16, ...adsr(0.3, 4, 0.5, 3), velocity: 0.7, key_scale: -0.6 },
    extra: { level: 0.3, ratio: 4, detune: 4 },
    noise: { level: 0.06, color: 0.3, ...adsr(0.3, 3, 0, 2) },
    filter: { on: true, cutoff: 3500, key_track: 0.3 },
    // It sinks while the hall fills, which keeps a held note level.
    amp: { ...adsr(0.12, 5, 0.35, 1.5), velocity: 0.6 },
    reverb: { ...reverb(20, 0.9, 0.25), size: 1 },
    lfo1: drift(4.3),
  },
  routes: [
    // A steady sine would be loud or faint by the luck of the hall's modes.
    route("lfo1", "voices.pitch", 0.004),
    route("random", "lfo1.rate", 0.04),
    route("wheel", "op1.feedback", 0.6),
    route("wheel", "filter.cutoff", 0.15),
    route("pressure", "amp.sustain", 0.3),
  ],
  macros: [
    ["Near", { "reverb.mix": -0.4, "amp.attack": -0.13 }],
    ["Dusk", { "filter.cutoff": -0.25, "reverb.damping": 0.5 }],
    ["Mist", { "noise.level": 0.6, "noise.sustain": 0.5 }],
    ["Deep", { "sub.level": 0.45, "extra.level": -0.25 }],
  ],
  knobs: ["filter.cutoff", "reverb.decay"],
});

export const BOWED_METAL: Patch = patchOf({
  name: "Bowed metal",
  description:
    "A sheet of steel under a bow, whose clashing partials swell and beat, for suspense. The wheel makes it shriek.",
  tags: ["texture", "unpitched"],
  trim: 13,
  sound: {
    voices: { count: 6, spread: 0.9 },
    dx: { on: true, algorithm: 5, feedback: 5, wheel_pitch: false },
    dx1: swelling(1, 86, 44, 20, 92, { fine: 17 }),
    dx2: swelling(1, 74, 36, 18, 90, { fine: 63, velocity: 2, right_depth: 20 }),
    dx3: swelling(2, 92, 39, 18, 94, { fine: 38, right_depth: 15 }),
    dx4: swelling(3, 68, 30, 16, 92, { fine: 13, velocity: 3, right_depth: 40 }),
    dx5: swelling(5, 86, 33, 16, 94, { fine: 9, right_depth: 35 }),
    dx6: swelling(2, 66, 27, 14, 95, { fine: 14, velocity: 3, right_depth: 40 }),
    filter: { on: true, cutoff: 8000 },
    amp: { ...adsr(0.1, 1, 1, 4), velocity: 0.55 },
    bbd: { on: true, stages: 512, delay: 0.004, depth: 0.35, rate: 0.07, feedback: 0.45, stereo: 0.7, mix: 0.35 },
    reverb: reverb(5, 0.4, 0.25),
    lfo1: drift(0.21),
    lfo2: drift(0.13, "triangle"),
  },
  routes: [
    route("lfo1", "dx4.level", 0.07),
    route("lfo2", "dx3.level", -0.07),
    route("lfo2", "dx6.level", 0.08),
    route("random", "lfo2.rate", 0.08),
    route("wheel", "dx.brightness", 0.4),
    route("pressure", "dx.brightness", 0.2),
  ],
  macros: [
    ["Struck", { "dx.attack": -0.5, "amp.attack": -0.17, "amp.sustain": -0.6 }],
    ["Warp", { "dx2.fine": 0.2, "dx3.fine": -0.13, "dx5.fine": 0.2 }],
    ["Distant", { "filter.cutoff": -0.33, "dx.brightness": -0.15 }],
    SPACE,
  ],
  knobs: ["dx.brightness", "dx.ratio2"],
});

export const RISER: Patch = patchOf({
  name: "Riser",
  description:
    "Noise and saws that climb two octaves in eight seconds and flutter ever faster, to lead into a drop. The wheel pushes them higher.",
  tags: ["texture", "unpitched"],
  trim: 9.5,
  sound: {
    voices: { count: 4, spread: 0.6 },
    op1: { wave: "saw", ratio: 0.5, level: 0.35, detune: -18 },
    extra: { level: 0.3, wave: "saw", ratio: 0.75, detune: 18 },
    noise: { level: 0.8, color: -0.4, release: 20 },
    filter: {
      on: true,
      mode: "bandpass",
      cutoff: 750,
      resonance: 0.25,
      envelope: 3,
      key_track: 0.35,
      ...adsr(8, 1, 1, 4),
    },
    amp: { ...adsr(0.3, 1, 1, 0.8), velocity: 0.5, level: 0.65 },
    bbd: { on: true, stages: 512, delay: 0.003, depth: 0.7, rate: 0.2, feedback: 0.5, stereo: 0.5, mix: 0.45 },
    reverb: reverb(3, 0.22, 0.2),
    lfo1: drift(3, "triangle"),
    env1: { ...adsr(8, 1, 1, 6), pitch: 24 },
  },
  routes: [
    route("lfo1", "amp.level", 0.35),
    route("env1", "lfo1.rate", 0.22),
    route("velocity", "filter.cutoff", 0.05),
    route("wheel", "voices.pitch", 0.5),
    route("wheel", "filter.cutoff", 0.1),
  ],
  macros: [
    // Half the time, on a cubic travel.
    ["Quicker", { "env1.attack": -0.152, "filter.attack": -0.152 }],
    ["Fall", { "env1.pitch": -0.5, "filter.envelope": -0.4, "filter.cutoff": 0.2 }],
    ["Siren", { "noise.level": -0.6, "op1.level": 0.5, "extra.level": 0.4 }],
    SPACE,
  ],
  knobs: ["noise.level", "lfo1.rate"],
});
