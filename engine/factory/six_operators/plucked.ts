/** Plucked strings. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route } from "../../patch/recipe.ts";
import { algorithm, burst, carrier, gain, modulator, openAmp, ringing, room, struck, vibrato } from "./notation.ts";

/** The fixed carrier is the soundboard's knock. */
export const NYLON_GUITAR: Patch = patchOf({
  name: "Nylon guitar",
  description: "A classical guitar for fingerpicking and bossa nova: flesh when soft, and nail when hard. " +
    "The wheel or pressure adds vibrato.",
  tags: ["pluck", "six operators"],
  trim: 10.6,
  sound: {
    voices: { count: 12, spread: 0.15 },
    ...algorithm(28, [
      carrier(1, 0, struck(6, 0.9, [3, 0.15]), { quicker: 3 }),
      modulator(1, 0.75, struck(9, 3), { velocity: 1, quicker: 2, keys: [3, -3] }),
      carrier(4, -11, struck(2.4, 0.7), { velocity: 2, quicker: 3, keys: [2, -6] }),
      modulator(1, 1.1, struck(6, 2), { velocity: 1, keys: [2, -2] }),
      modulator(6, 1.8, struck(1.8, 1), { velocity: 3, quicker: 2, keys: [1, -8] }),
      carrier({ hertz: 195 }, -16, ringing(0.35), { velocity: 1, keys: [0, -3] }),
    ], { ...vibrato(5.2, 25), pressure_pitch: true, pressure_range: 45, oversample: true }),
    noise: burst(0.03, -0.3, 0.03),
    amp: { ...openAmp(0.8), decay: 0.9 },
    reverb: room(1.2, 0.35, 0.12),
  },
  routes: [route("random", "dx4.level", gain(1.5))],
  macros: [
    ["Bridge", { "dx3.level": gain(8), "dx4.level": gain(3), "dx1.level": gain(-3) }],
    ["Thumb", { "dx3.level": gain(-12), "dx2.level": gain(-4), "amp.attack": 0.07 }],
    ["Palm mute", { "amp.sustain": -1, "dx6.level": gain(5) }],
    ["Let ring", { "dx.release": 0.4, "reverb.mix": 0.2, "reverb.decay": 0.12 }],
  ],
  knobs: ["dx3.level", "reverb.mix"],
});

/** A string that is pulled aside is tighter, so each note starts a little sharp. */
export const KOTO: Patch = patchOf({
  name: "Koto",
  description: "A long zither picked near the bridge, with a twang that settles quickly. " +
    "The wheel presses the string up by a whole tone, and pressure shakes it.",
  tags: ["pluck", "six operators"],
  trim: 8.5,
  sound: {
    voices: { count: 13, spread: 0.15 },
    ...algorithm(7, [
      carrier(1, -4, struck(3.6, 1.6, [8, 0.3]), { quicker: 3 }),
      modulator(2, 0.9, struck(12, 5), { velocity: 1, quicker: 2, keys: [2, -4] }),
      carrier(3, 0, struck(3, 1.4, [10, 0.3]), { velocity: 1, quicker: 3, keys: [0, -4] }),
      modulator(1, 1, struck(16, 5), { velocity: 1, keys: [2, -2] }),
      modulator(4, 1.7, struck(9, 4, [4, 0.1]), { velocity: 2, quicker: 2, keys: [2, -5] }),
      modulator(9, 0.8, ringing(0.6), { velocity: 4, keys: [1, -10] }),
    ], { ...vibrato(5.6, 0), wheel_pitch: false, pressure_pitch: true, oversample: true }),
    noise: burst(0.07, -0.15, 0.025),
    env1: adsr(0, 0.35, 0, 0.35),
    amp: { ...openAmp(0.8), decay: 0.7 },
    reverb: room(1.5, 0.4, 0.14),
    lfo1: { wave: "saw", rate: 11, retrigger: true },
  },
  routes: [
    route("wheel", "voices.pitch", 2 / 24),
    route("env1", "voices.pitch", 0.014, "velocity"),
    route("lfo1", "amp.level", -0.45, "macro3"),
  ],
  macros: [
    ["Twang", { "dx5.level": gain(5), "dx6.level": gain(6), "env1.pitch": 0.006 }],
    ["Mute", { "amp.sustain": -1, "dx.brightness": -0.1 }],
    ["Tremolo", { "amp.level": -0.45 }],
    ["Hall", { "reverb.mix": 0.28, "reverb.decay": 0.17 }],
  ],
  knobs: ["dx5.level", "reverb.mix"],
});

/** Plucked near its middle, a string has weak even harmonics. */
export const HARP: Patch = patchOf({
  name: "Harp",
  description: "A concert harp whose strings ring on after the keys are lifted, for arpeggios and glissandi. " +
    "The wheel moves the hands down to the soundboard, where it is nasal.",
  tags: ["pluck", "six operators"],
  trim: 11,
  sound: {
    voices: { count: 16 },
    ...algorithm(5, [
      carrier(1, 0, { ...struck(3.4, 3), attack: 0.004 }, { quicker: 3 }),
      modulator(2, 0.22, ringing(3, [4, 0.08]), { velocity: 3, quicker: 2, keys: [6, -4] }),
      carrier(2, -17, struck(3.6, 3), { detune: 1, quicker: 3, keys: [3, -3] }),
      modulator(3, 0.9, ringing(1.6), { velocity: 3, quicker: 2, keys: [4.5, -7] }),
      carrier({ hertz: 155 }, -22, ringing(0.2), { keys: [0, -4] }),
      modulator({ hertz: 263 }, 1.2, ringing(0.2), { velocity: 2 }),
    ]),
    amp: { ...openAmp(0.85), decay: 1 },
    reverb: room(2.4, 0.65, 0.2),
  },
  routes: [route("wheel", "dx3.level", gain(10)), route("wheel", "dx2.level", gain(10)), route("key", "amp.pan", 0.35)],
  macros: [
    ["Wire", { "dx.brightness": 0.3, "dx3.level": gain(5) }],
    ["Harmonic", { "dx1.level": gain(-22), "dx3.level": gain(16), "dx4.level": gain(-20) }],
    ["Damp", { "amp.sustain": -1, "dx5.level": gain(5) }],
    ["Hall", { "reverb.mix": 0.3, "reverb.decay": 0.13 }],
  ],
  knobs: ["dx2.level", "reverb.mix"],
});
