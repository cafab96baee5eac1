/** Pads of voices and glass. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route } from "../../patch/recipe.ts";
import { drift, reverb, SLOWER, SPACE, swelling } from "./notation.ts";

/** The wah is the vowel's first formant and the filter's peak the singer's, so neither follows the key. */
export const AIR_CHOIR: Patch = patchOf({
  name: "Air choir",
  description: "Breathy voices on an open vowel, each with a vibrato of its own. The wheel closes the vowel to an oo.",
  tags: ["pad"],
  trim: 10.7,
  sound: {
    voices: { count: 10, detune: 3, spread: 0.8 },
    op1: { wave: "saw", level: 0.8, detune: -2 },
    extra: { level: 0.4, wave: "triangle", ratio: 1, detune: 7 },
    noise: { level: 0.3, color: 0.25, ...adsr(0.1, 1.5, 0.6, 3) },
    filter: { on: true, cutoff: 2700, resonance: 0.4, key_track: 0.08 },
    amp: { ...adsr(0.4, 4, 0.88, 1.5), velocity: 0.55 },
    wah: { on: true, position: 0.33, mix: 0.85, gain: 9 },
    bbd: { on: true, stages: 1024, delay: 0.018, depth: 0.12, rate: 0.7, stereo: 1, mix: 0.45 },
    reverb: reverb(3.6, 0.36, 0.3),
    lfo1: drift(5.1),
    lfo2: { rate: 0.12 },
    env1: { delay: 0.2, ...adsr(0.9, 1, 1, 2) },
    env2: { ...adsr(0, 0.3, 0, 0.3), pitch: -0.5 },
  },
  routes: [
    route("lfo1", "voices.pitch", 0.006, "env1"),
    route("random", "lfo1.rate", 0.018),
    route("lfo2", "wah.position", 0.05),
    route("velocity", "filter.cutoff", 0.025),
    route("wheel", "wah.position", -0.33),
    route("wheel", "filter.cutoff", -0.19),
    route("pressure", "op1.level", 0.2),
    route("breath", "noise.level", 0.4),
  ],
  macros: [
    ["Whisper", { "noise.level": 0.7, "op1.level": -0.6 }],
    ["Basses", { "sub.level": 0.6, "wah.position": -0.1 }],
    SLOWER,
    SPACE,
  ],
  knobs: ["wah.position", "noise.level"],
});

export const SHIMMER: Patch = patchOf({
  name: "Shimmer",
  description:
    "Octaves and fifths that bloom above the note, one after another, into a bright hall. The wheel adds sparkle.",
  tags: ["pad"],
  trim: 11.5,
  sound: {
    voices: { count: 10, spread: 0.9 },
    dx: {
      on: true,
      algorithm: 29,
      lfo_wave: "sine",
      lfo_speed: 38,
      lfo_amp_depth: 50,
      lfo_sync: false,
      wheel_pitch: false,
    },
    dx1: swelling(1, 88, 52, 20, 92),
    dx2: swelling(2, 90, 44, 20, 95, { detune: 3 }),
    dx3: swelling(4, 96, 39, 18, 97, { detune: -3, right_depth: 25, amp_sensitivity: 1 }),
    dx4: swelling(2, 72, 37, 18, 97, { detune: 4, velocity: 3, right_depth: 30 }),
    dx5: swelling(8, 97, 34, 16, 99, { detune: 5, right_depth: 40, amp_sensitivity: 2, velocity: 1 }),
    dx6: swelling(4, 76, 32, 16, 99, { detune: -5, velocity: 3, right_depth: 55 }),
    filter: { on: true, cutoff: 12000 },
    amp: { ...adsr(0.15, 6, 0.7, 3.5), velocity: 0.55 },
    echo: { on: true, time: 0.31, feedback: 0.5, mix: 0.22, tone: 2, depth: 0.35, rate: 0.6, stereo: 1 },
    reverb: reverb(6.5, 0.45, 0.1),
    lfo2: drift(0.17),
  },
  routes: [
    route("wheel", "dx.brightness", 0.4),
    route("pressure", "dx.lfo_amp_depth", 0.5),
    route("lfo2", "dx3.level", 0.04),
    route("lfo2", "dx5.level", -0.04),
    route("random", "lfo2.rate", 0.08),
  ],
  macros: [
    ["Halo", { "dx1.level": -0.2, "dx2.level": -0.08, "dx6.level": 0.05 }],
    ["Veil", { "filter.cutoff": -0.4, "dx.brightness": -0.2 }],
    ["At once", { "dx.attack": -0.35, "amp.attack": -0.1 }],
    SPACE,
  ],
  knobs: ["dx.brightness", "reverb.mix"],
});

export const FROST: Patch = patchOf({
  name: "Frost",
  description:
    "A cold chime that freezes into a thin, glassy tone, over which glints come and go. The wheel cracks the glass.",
  tags: ["pad"],
  trim: 12.6,
  sound: {
    voices: { count: 10, spread: 0.9 },
    dx: { on: true, algorithm: 5, wheel_pitch: false },
    dx1: swelling(1, 90, 58, 25, 95),
    dx2: swelling(11, 72, 90, 38, 93, { velocity: 3, right_depth: 60 }),
    dx3: swelling(5, 93, 85, 40, 86, { detune: 3, right_depth: 35, velocity: 1 }),
    dx4: swelling(7, 76, 90, 38, 88, { fine: 1, velocity: 4, right_depth: 70 }),
    dx5: swelling(9, 82, 42, 20, 97, { detune: -4, right_depth: 60 }),
    dx6: swelling(14, 72, 38, 20, 97, { detune: 4, right_depth: 90 }),
    filter: { on: true, cutoff: 11000 },
    amp: { ...adsr(0.004, 1, 1, 3), velocity: 0.55 },
    bbd: { on: true, stages: 1024, delay: 0.006, depth: 0.25, rate: 0.21, stereo: 1, mix: 0.3 },
    reverb: reverb(4.5, 0.33, 0.15),
    lfo1: drift(0.37),
    lfo2: drift(0.23, "triangle"),
  },
  routes: [
    route("lfo1", "dx5.level", 0.09),
    route("lfo2", "dx2.level", -0.08),
    route("random", "lfo1.rate", 0.08),
    route("wheel", "dx4.fine", 0.1),
    route("wheel", "dx.brightness", 0.3),
    route("pressure", "dx5.level", 0.12),
  ],
  macros: [
    ["Thaw", { "dx.brightness": -0.3, "dx3.level": -0.15, "dx5.level": -0.2 }],
    ["Twinkle", { "lfo1.rate": 0.3, "lfo2.rate": 0.3, "dx5.level": 0.08, "dx2.level": 0.05 }],
    ["Bowed", { "amp.attack": 0.3 }],
    SPACE,
  ],
  knobs: ["dx.brightness", "dx.ratio1"],
});
