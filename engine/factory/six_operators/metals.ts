/** Struck and plucked metal, with a carrier on each of the modes that give it its name. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route } from "../../patch/recipe.ts";
import { algorithm, burst, carrier, gain, modulator, openAmp, ringing, room, struck, vibrato } from "./notation.ts";

/** The octave and the twelfth draw their energy from the fundamental, and so bloom after it. */
export const STEEL_DRUM: Patch = patchOf({
  name: "Steel drum",
  description: "A tenor pan whose octave blooms just after the stick, for calypso tunes. The wheel rolls held notes.",
  tags: ["bell", "six operators"],
  trim: 9.8,
  sound: {
    voices: { count: 12, spread: 0 },
    ...algorithm(5, [
      carrier(1, -1, { ...ringing(2.4), attack: 0.003 }, { quicker: 2 }),
      modulator(2, 0.55, { ...ringing(2.5), attack: 0.03 }, { velocity: 3, detune: 6, keys: [2, -4] }),
      carrier(2, -4, { ...ringing(2), attack: 0.06 }, { velocity: 1, detune: 4, quicker: 2, keys: [0, -2] }),
      modulator(4, 0.9, { ...ringing(3.5), attack: 0.04 }, { velocity: 2, detune: -5, keys: [2, -6] }),
      carrier(4, -5, { ...ringing(1.4), attack: 0.04 }, { velocity: 2, detune: -6, quicker: 2, keys: [0, -5] }),
      modulator(1.37, 1.2, ringing(0.7), { velocity: 2, keys: [2, -4] }),
    ], { oversample: true }),
    noise: burst(0.04, -0.7, 0.04),
    amp: { ...openAmp(0.8), decay: 0.6 },
    reverb: room(1.3, 0.4, 0.14),
    lfo1: { wave: "saw", rate: 12, retrigger: true },
  },
  routes: [route("lfo1", "amp.level", -0.45, "wheel"), route("wheel", "amp.level", -0.45)],
  macros: [
    ["Clang", { "dx5.level": gain(9), "dx6.level": gain(4), "dx4.level": gain(4) }],
    ["Handpan", { "dx.brightness": -0.25, "dx3.level": gain(-6), "dx5.level": gain(-10), "dx.release": 0.4 }],
    ["Mute", { "amp.sustain": -1 }],
    ["Space", { "reverb.mix": 0.3, "reverb.decay": 0.17 }],
  ],
  knobs: ["dx4.level", "reverb.mix"],
});

/** A bar that is clamped at one end has modes at 1, 6.27 and 17.55. Operators 5 and 6 are the rattles on the box. */
export const KALIMBA: Patch = patchOf({
  name: "Kalimba",
  description: "A thumb piano on a hollow box, for soft interlocking patterns. The wheel lets its rattles buzz.",
  tags: ["pluck", "six operators"],
  trim: 12,
  sound: {
    voices: { count: 12, spread: 0.1 },
    ...algorithm(31, [
      carrier(1, 0, { ...ringing(2), attack: 0.004 }, { quicker: 2 }),
      carrier(6.27, -9, ringing(0.7), { velocity: 2, quicker: 2, keys: [1, -5] }),
      carrier(17.55, -21, ringing(0.2), { velocity: 3, keys: [2, -14] }),
      carrier({ hertz: 174 }, -16, ringing(0.14), { keys: [0, -4] }),
      carrier(9, -32, ringing(1.3), { velocity: 2, quicker: 2, keys: [0, -4] }),
      modulator(1, 6, ringing(9), { keys: [2, -6] }),
    ], { feedback: 3, oversample: true }),
    noise: burst(0.04, -0.45, 0.025),
    amp: openAmp(0.8),
    echo: { on: true, time: 0.25, sync: "1/8.", feedback: 0.4, mix: 0 },
    reverb: room(0.9, 0.25, 0.1),
  },
  routes: [route("wheel", "dx5.level", gain(19))],
  macros: [
    ["Nail", { "dx2.level": gain(8), "dx3.level": gain(13), "noise.level": 0.1 }],
    ["Box", { "dx4.level": gain(11), "dx2.level": gain(-12), "dx.release": -0.12 }],
    ["Echo", { "echo.mix": 0.4 }],
    ["Space", { "reverb.mix": 0.32, "reverb.decay": 0.25 }],
  ],
  knobs: ["dx2.level", "reverb.mix"],
});

/** A free bar has modes at 1, 2.76, 5.40, 8.93 and 13.34. The second carrier at 1 makes it shimmer. */
export const GLOCKENSPIEL: Patch = patchOf({
  name: "Glockenspiel",
  description: "Steel bars under hard mallets, to double a tune from C5 up. The wheel makes them throb.",
  tags: ["bell", "six operators"],
  trim: 9.4,
  sound: {
    voices: { count: 16 },
    ...algorithm(32, [
      carrier(1, -5, struck(5, 4, [3, 0.1]), { quicker: 2, tremolo: 3 }),
      carrier(2.76, -7, ringing(3), { velocity: 1, quicker: 2, tremolo: 2 }),
      carrier(5.4, -3, ringing(1.8), { velocity: 2, quicker: 2, tremolo: 2 }),
      carrier(8.93, -4, ringing(1.2), { velocity: 3, quicker: 2, keys: [0, -1.5] }),
      carrier(13.34, -9, ringing(0.6), { velocity: 4, quicker: 2, keys: [0, -4] }),
      carrier(1, -19, struck(6, 4.5), { detune: 3, quicker: 2 }),
    ], { ...vibrato(5, 0), wheel_pitch: false, wheel_amp: true, wheel_range: 99, oversample: true }),
    noise: burst(0.08, 0.5, 0.012),
    amp: { ...openAmp(0.8), decay: 0.9 },
    reverb: room(1.9, 0.55, 0.16),
  },
  routes: [route("key", "amp.pan", 0.2)],
  macros: [
    ["Celesta", { "dx.brightness": -0.42, "noise.color": -0.6, "dx1.level": gain(3), "dx.release": -0.2 }],
    ["Shimmer", { "dx6.level": gain(11), "dx6.fine": 0.008, "dx2.level": gain(3) }],
    ["Damp", { "amp.sustain": -1 }],
    ["Hall", { "reverb.mix": 0.3, "reverb.decay": 0.17 }],
  ],
  knobs: ["dx2.level", "reverb.mix"],
});

/** A founder tunes the hum to 0.5, the prime to 1, the tierce to 1.2 and the nominal to 2. */
export const CHURCH_BELL: Patch = patchOf({
  name: "Church bell",
  description: "A tower bell with a minor third in it and a long hum an octave below, for tolls and carillon tunes. " +
    "The wheel sets it swinging.",
  tags: ["bell", "six operators"],
  trim: 6.9,
  sound: {
    voices: { count: 12, spread: 0.15 },
    ...algorithm(29, [
      carrier(0.5, -11, { ...struck(16, 6), attack: 0.06 }, { quicker: 2, keys: [-3, 0] }),
      carrier(1.2, -5, struck(7, 5), { quicker: 2 }),
      carrier(1, -4, struck(9, 5), { quicker: 2 }),
      modulator(2, 1.5, ringing(10), { velocity: 2, detune: 3, quicker: 2, keys: [1, -4] }),
      carrier(2, 0, struck(5.5, 4), { velocity: 1, quicker: 2, keys: [0, -2] }),
      modulator(3.42, 2.3, ringing(7, [4, 0.06]), { velocity: 2, quicker: 2, keys: [2, -5] }),
    ], { feedback: 5, oversample: true }),
    noise: { level: 0.06, color: -0.4, ...adsr(0, 0.06, 0, 0.06) },
    filter: { on: true, cutoff: 16000 },
    amp: openAmp(0.75),
    reverb: room(3, 0.8, 0.2),
    lfo1: { rate: 0.7, retrigger: true },
  },
  routes: [route("lfo1", "voices.pitch", 0.007, "wheel"), route("lfo1", "amp.pan", 0.3, "wheel")],
  macros: [
    ["Clapper", { "dx6.level": gain(6), "dx4.level": gain(4), "noise.level": 0.12 }],
    ["Major", { "dx2.fine": 5 / 99 }],
    ["Hum", { "dx1.level": gain(8), "dx5.level": gain(-9), "amp.attack": 0.1 }],
    ["Distance", { "filter.cutoff": -0.38, "reverb.mix": 0.4 }],
  ],
  knobs: ["dx2.level", "reverb.mix"],
});
