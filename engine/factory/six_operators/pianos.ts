/** Keyboards with hammers or quills. */
import type { Patch } from "../../patch/patch.ts";
import { patchOf, route, WIDE_CHORUS } from "../../patch/recipe.ts";
import { algorithm, burst, carrier, gain, modulator, openAmp, room, struck, vibrato } from "./notation.ts";

export const BALLAD_PIANO: Patch = patchOf({
  name: "Ballad piano",
  description: "A wide, glassy electric piano for slow songs, whose chime comes forward as you play harder. " +
    "The wheel adds a slow vibrato.",
  tags: ["keys", "six operators"],
  trim: 12,
  sound: {
    voices: { count: 16, spread: 0.1 },
    ...algorithm(13, [
      carrier(1, 0, struck(12, 0.6), { detune: -1, quicker: 3, keys: [0, -1] }),
      modulator(1, 0.9, struck(12, 1.2), { velocity: 3, detune: -1, quicker: 3, keys: [2, -3] }),
      carrier(2, -6, { ...struck(8, 0.6), attack: 0.003 }, { detune: 3, quicker: 3, keys: [0, -2] }),
      modulator(1, 0.7, struck(8, 1.2), { velocity: 3, detune: 3, quicker: 2, keys: [1, -3] }),
      modulator(11, 0.5, struck(5, 1.2, [4, 0.15]), { velocity: 4, quicker: 2, keys: [2, -7] }),
      modulator(19, 0.35, struck(1.2, 0.8), { velocity: 5, quicker: 2, keys: [3, -12] }),
    ], { ...vibrato(4.4, 22), oversample: true }),
    amp: openAmp(0.8),
    bbd: { ...WIDE_CHORUS, stages: 1024, delay: 0.012, depth: 0.2, mix: 0.25 },
    reverb: room(2.4, 0.6, 0.18),
  },
  routes: [],
  macros: [
    ["Chime", { "dx5.level": gain(8), "dx6.level": gain(6), "dx3.level": gain(2) }],
    ["Body", { "dx2.level": gain(7), "dx4.level": gain(5) }],
    ["Swell", { "amp.attack": 0.3, "dx.release": 0.6 }],
    ["Space", { "reverb.mix": 0.3, "reverb.decay": 0.15, "bbd.mix": 0.2 }],
  ],
  knobs: ["dx5.level", "reverb.mix"],
});

/** The stack on operator 3 is the pickup's bark, and operator 6 the tine's own overtone. */
export const STAGE_PIANO: Patch = patchOf({
  name: "Stage piano",
  description: "A dark, woody electric piano for soul and jazz comping, which barks when you dig in. " +
    "The wheel swings it between the speakers.",
  tags: ["keys", "six operators"],
  trim: 6.7,
  sound: {
    voices: { count: 16 },
    ...algorithm(28, [
      carrier(1, 0, struck(11, 0.2), { quicker: 4 }),
      modulator(1, 0.7, struck(14, 0.4), { velocity: 2, quicker: 3, keys: [3, -3] }),
      carrier(1, -4, struck(7, 0.2), { velocity: 3, quicker: 4 }),
      modulator(1, 2.3, struck(13, 0.4), { velocity: 3, quicker: 3, keys: [0.5, -4] }),
      modulator(2, 0.35, struck(2, 0.4), { velocity: 5, quicker: 3, keys: [4, -6] }),
      carrier(7.12, -20, struck(0.8, 0.15), { velocity: 1, quicker: 3, keys: [1, -8] }),
    ]),
    noise: burst(0.04, -0.95, 0.07),
    amp: openAmp(0.75),
    phaser: { on: true, model: "ota", center: 1500, rate: 0.45, stereo: 0.3, mix: 0, drive: -12 },
    reverb: room(0.9, 0.3, 0.08),
    lfo1: { wave: "triangle", rate: 4.8 },
  },
  routes: [route("lfo1", "amp.pan", 0.45, "wheel"), route("release_velocity", "dx.release", -0.1)],
  macros: [
    ["Bark", { "dx3.level": gain(4), "dx4.level": gain(3), "dx5.level": gain(9) }],
    ["Tine", { "dx6.level": gain(16), "dx3.level": gain(-7), "noise.level": 0.05 }],
    ["Phaser", { "phaser.mix": 0.4, "phaser.feedback": 0.2 }],
    ["Space", { "reverb.mix": 0.3, "reverb.decay": 0.2 }],
  ],
  knobs: ["dx4.level", "reverb.mix"],
});

/** Two strings a little apart. The sharp modulators stretch the upper partials, as a stiff wire does. */
export const GRAND_PIANO: Patch = patchOf({
  name: "Grand piano",
  description: "A bright acoustic piano that cuts through a band, with a wiry bass and a knock in the treble. " +
    "The wheel is the soft pedal.",
  tags: ["keys", "six operators"],
  trim: 8.1,
  sound: {
    voices: { count: 16 },
    ...algorithm(11, [
      carrier(1, 0, struck(15, 1, [12, 0.7]), { quicker: 4 }),
      modulator(1, 0.9, struck(40, 3), { velocity: 1, quicker: 3, keys: [3, -2.5] }),
      modulator(7, 1, struck(18, 3, [3, 0.2]), { velocity: 2, detune: 7, quicker: 3, keys: [2, -6] }),
      carrier(1, -5, struck(17, 1, [9, 0.6]), { detune: 1, quicker: 4 }),
      modulator(4, 0.6, struck(24, 3), { velocity: 2, detune: 5, quicker: 3, keys: [3.5, -5] }),
      modulator(13.13, 0.5, struck(9, 3), { velocity: 3, quicker: 3, keys: [3.5, -11] }),
    ], { feedback: 5, oversample: true }),
    noise: burst(0.08, -0.95, 0.6),
    amp: { ...openAmp(0.88), attack: 0.002, decay: 1.2 },
    reverb: room(1.7, 0.45, 0.14),
  },
  routes: [
    route("wheel", "dx.brightness", -0.14),
    route("wheel", "dx4.level", gain(-8)),
    route("key", "amp.pan", 0.25),
    route("release_velocity", "dx.release", -0.1),
  ],
  macros: [
    ["Hammers", { "dx.brightness": 0.13, "noise.level": 0.06, "noise.color": 0.1 }],
    ["Saloon", { "dx4.fine": 0.01, "dx4.level": gain(4), "voices.pitch": -0.003 }],
    ["Felt", { "dx3.level": gain(-20), "dx5.level": gain(-12), "dx6.level": gain(-24), "noise.level": 0.04 }],
    ["Hall", { "reverb.mix": 0.28, "reverb.decay": 0.15 }],
  ],
  knobs: ["amp.sustain", "reverb.mix"],
});

/** Operators 1 to 3 are the eight-foot strings, and 4 to 6 the four-foot ones. */
export const HARPSICHORD: Patch = patchOf({
  name: "Harpsichord",
  description: "Two choirs of quilled strings an octave apart, for continuo and baroque pop. " +
    "The wheel brings the upper choir forward.",
  tags: ["keys", "six operators"],
  trim: 4.9,
  sound: {
    voices: { count: 16 },
    ...algorithm(3, [
      carrier(1, 0, struck(6, 0.22), { quicker: 3 }),
      modulator(1, 2.3, struck(40, 2), { velocity: 1, keys: [1.5, -2] }),
      modulator(5, 1.7, struck(18, 2), { velocity: 1, detune: 1, keys: [1.5, -5] }),
      carrier(2, -5, struck(4.5, 0.22), { detune: 2, quicker: 3, keys: [0, -2] }),
      modulator(2, 1.1, struck(30, 2), { detune: 2, keys: [2, -4] }),
      modulator(14, 1.5, struck(12, 2), { velocity: 1, detune: 3, keys: [1.5, -9] }),
    ], { oversample: true }),
    noise: burst(0.08, 0.3, 0.025),
    amp: { ...openAmp(0.45), decay: 1.2 },
    reverb: room(1.5, 0.4, 0.15),
  },
  routes: [route("wheel", "dx4.level", gain(5)), route("wheel", "dx1.level", gain(-3)), route("key", "amp.pan", 0.2)],
  macros: [
    ["Buff stop", { "amp.sustain": -1, "dx.brightness": -0.12 }],
    ["Nasal", { "dx2.level": gain(4), "dx3.level": gain(2) }],
    ["One choir", { "dx4.level": gain(-40), "dx3.level": gain(-4) }],
    ["Hall", { "reverb.mix": 0.27, "reverb.decay": 0.15 }],
  ],
  knobs: ["dx4.level", "reverb.mix"],
});
