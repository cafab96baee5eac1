/** Players in unison: each carrier is one of them, a little out of tune with the rest. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route, WIDE_CHORUS } from "../../patch/recipe.ts";
import { algorithm, carrier, gain, held, modulator, openAmp, room, vibrato } from "./notation.ts";

/** Operator 5 puts a bump near the ninth harmonic, where a violin's bridge has one. */
export const BOWED_STRINGS: Patch = patchOf({
  name: "Bowed strings",
  description: "A string orchestra for sustained parts, whose bows bite sooner as you play harder. " +
    "The wheel is a crescendo, and pressure deepens the vibrato.",
  tags: ["strings", "six operators"],
  trim: 11.6,
  sound: {
    voices: { count: 16, spread: 0.6 },
    ...algorithm(15, [
      carrier(1, -3, held(0.05, 1.1), { detune: -6 }),
      modulator(1, 2.6, held(0.06, 4), { velocity: 1, detune: -6, keys: [0, -3] }),
      carrier(1, 0, held(0.08, 1.3), { detune: 2 }),
      modulator(1, 1.2, held(0.05, 4), { velocity: 1, detune: 2, keys: [2, -1] }),
      modulator(8, 0.5, held(0.12, 4), { velocity: 1, detune: -3, keys: [2, -7] }),
      modulator(3, 0.6, held(0.05, 4), { detune: 2, keys: [1, -4] }),
    ], {
      ...vibrato(5.6, 0, 9),
      wheel_pitch: false,
      pressure_pitch: true,
      pressure_range: 60,
      feedback: 6,
      oversample: true,
    }),
    noise: { level: 0.012, color: 0.1, ...adsr(0.02, 0.4, 0.35, 0.3) },
    filter: { on: true, cutoff: 4200, key_track: 0.3 },
    amp: { ...openAmp(0.6), attack: 0.4, decay: 1.3, level: 0.65 },
    bbd: { ...WIDE_CHORUS, stages: 512, delay: 0.009, depth: 0.3, rate: 0.7, mix: 0.4 },
    reverb: room(2.3, 0.7, 0.25),
    lfo1: { rate: 4.7, retrigger: true },
  },
  routes: [
    route("velocity", "amp.attack", -0.09),
    route("wheel", "amp.level", 0.35),
    route("wheel", "dx4.level", gain(4)),
    route("lfo1", "voices.pitch", 0.002),
    route("random", "lfo1.rate", 0.03),
    route("release_velocity", "dx.release", -0.08),
  ],
  macros: [
    ["Mutes", { "filter.cutoff": -0.24, "dx5.level": gain(-6) }],
    ["Spiccato", { "amp.attack": -0.17, "amp.sustain": -1, "amp.level": 0.35, "noise.level": 0.03 }],
    ["Slow bow", { "amp.attack": 0.15, "dx.release": 0.5 }],
    ["Hall", { "reverb.mix": 0.3, "reverb.decay": 0.12 }],
  ],
  knobs: ["filter.cutoff", "reverb.mix"],
});

/** Brass is brighter as it is louder, so the modulators rise after the carriers. */
export const HORN_SECTION: Patch = patchOf({
  name: "Horn section",
  description: "Trumpets and trombones that lip up to the note, for stabs and riffs. " +
    "Breath or pressure makes them blare, and the wheel adds a shake.",
  tags: ["wind", "six operators"],
  trim: 10.4,
  sound: {
    voices: { count: 12, spread: 0.5 },
    ...algorithm(22, [
      carrier(1, -4, held(0.03, 0.25), { detune: -3 }),
      modulator(1, 4.4, held(0.07, 0.6, [1.5, 0.3]), { velocity: 2, detune: -3, keys: [1, -3] }),
      carrier(1, -6, held(0.035, 0.25), { detune: 3 }),
      carrier(5, -3, held(0.06, 0.22, [1.5, 0.3]), { velocity: 1, detune: 5, keys: [0, -4] }),
      carrier(11, -8, held(0.09, 0.18, [3, 0.3]), { velocity: 3, detune: 7, keys: [1, -7] }),
      modulator(1, 3.4, held(0.06, 0.6, [1.5, 0.3]), { velocity: 1, detune: 3, keys: [0.5, -3] }),
    ], { ...vibrato(6, 45), feedback: 5, oversample: true }),
    noise: { level: 0.03, color: -0.1, ...adsr(0.005, 0.15, 0.15, 0.1) },
    env1: { ...adsr(0, 0.16, 0, 0.1), pitch: -0.7 },
    env2: { delay: 0.25, ...adsr(0.9, 0.3, 1, 0.3) },
    amp: { ...openAmp(0.7), decay: 0.5, level: 0.7 },
    bbd: { ...WIDE_CHORUS, stages: 1024, delay: 0.017, depth: 0.08, mix: 0.25 },
    reverb: room(1.3, 0.45, 0.15),
  },
  routes: [
    route("breath", "dx.brightness", 0.09),
    route("breath", "amp.level", 0.3),
    route("pressure", "dx.brightness", 0.07),
    route("env2", "amp.level", 0.9, "macro3"),
    route("env2", "dx.brightness", 0.06, "macro3"),
  ],
  macros: [
    ["Mellow", { "dx.brightness": -0.15, "dx4.level": gain(-10), "dx5.level": gain(-24) }],
    ["Scoop", { "env1.pitch": -0.02, "env1.decay": 0.08 }],
    ["Sforzando", { "amp.sustain": -0.55 }],
    ["Hall", { "reverb.mix": 0.27, "reverb.decay": 0.15 }],
  ],
  knobs: ["dx5.level", "reverb.mix"],
});
