/** Solo winds. A carrier on a high harmonic is a formant, and fades up the keyboard so that the formant stays put. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, type MatrixRow, patchOf, route } from "../../patch/recipe.ts";
import { algorithm, carrier, gain, held, modulator, openAmp, room, struck, vibrato } from "./notation.ts";

/** It leaves room for breath, which a keyboard alone does not need. */
const WIND_AMP = { ...openAmp(0.65), level: 0.55 };

/** Breath makes a note louder and brighter, and pressure does half as much. */
function blowing(brightness: number): MatrixRow[] {
  return [
    route("breath", "amp.level", 0.45),
    route("breath", "dx.brightness", brightness),
    route("pressure", "amp.level", 0.22),
    route("pressure", "dx.brightness", brightness / 2),
  ];
}

/** Operator 2 is the lips' sputter before they lock to the horn. */
export const TRUMPET: Patch = patchOf({
  name: "Trumpet",
  description: "A solo trumpet, round when soft and ringing when hard, for fanfares and ballads. " +
    "Breath or pressure opens it up, and the wheel adds vibrato.",
  tags: ["wind", "six operators"],
  trim: 11.5,
  sound: {
    voices: { count: 6 },
    ...algorithm(22, [
      carrier(1, -6, held(0.015, 0.14), { keys: [-2, 0] }),
      modulator({ hertz: 71 }, 1.2, struck(0.16, 0.1), { velocity: 3 }),
      carrier(2, -3, held(0.02, 0.13), { keys: [0, -1] }),
      carrier(5, -2, held(0.03, 0.11), { velocity: 2, keys: [0, -5] }),
      carrier(9, -9, held(0.04, 0.1), { velocity: 3, keys: [0, -7] }),
      modulator(1, 2, held(0.03, 0.4), { velocity: 1, keys: [1.5, -1.5] }),
    ], { ...vibrato(5.5, 35, 5), feedback: 6, oversample: true }),
    noise: { level: 0.02, color: -0.2, ...adsr(0.003, 0.1, 0.15, 0.08) },
    env1: { ...adsr(0, 0.09, 0, 0.1), pitch: -0.5 },
    amp: WIND_AMP,
    reverb: room(1.7, 0.55, 0.16),
    lfo1: { wave: "triangle", rate: 29 },
  },
  routes: [...blowing(0.06), route("lfo1", "amp.level", 0.45, "macro3")],
  macros: [
    ["Flugel", { "dx1.level": gain(6), "dx4.level": gain(-14), "dx5.level": gain(-30), "dx6.level": gain(-3) }],
    ["Mute", { "dx1.level": gain(-14), "dx3.level": gain(-18), "dx5.level": gain(5) }],
    ["Growl", { "noise.level": 0.04 }],
    ["Hall", { "reverb.mix": 0.28, "reverb.decay": 0.15 }],
  ],
  knobs: ["dx4.level", "reverb.mix"],
});

export const HARMONICA: Patch = patchOf({
  name: "Harmonica",
  description: "A reedy mouth organ that bends up into each note, for folk and blues. " +
    "Breath or pressure leans on the reed, and the wheel flutters the hands around it.",
  tags: ["wind", "six operators"],
  trim: 9.1,
  sound: {
    voices: { count: 6 },
    ...algorithm(7, [
      carrier(1, -9, held(0.03, 0.12)),
      modulator(1, 0.6, held(0.03, 0.4), { velocity: 1 }),
      carrier(3, 0, held(0.055, 0.1), { velocity: 1, keys: [0, -1.5] }),
      modulator(4, 1, held(0.05, 0.4), { velocity: 1, keys: [1, -3] }),
      modulator(1, 0.7, held(0.04, 0.4), { velocity: 1, keys: [2, -1] }),
      modulator(8, 1.4, held(0.07, 0.4), { velocity: 2, keys: [1, -5] }),
    ], { oversample: true }),
    noise: { level: 0.03, color: 0.2, ...adsr(0.02, 0.3, 0.4, 0.1) },
    filter: { on: true, cutoff: 7000, resonance: 0.25, key_track: 0.3 },
    env1: { ...adsr(0, 0.25, 0, 0.1), pitch: -0.6 },
    amp: WIND_AMP,
    distortion: { on: true, amount: 0.3, output: 0.6, mix: 0 },
    reverb: room(1.1, 0.3, 0.12),
    lfo1: { rate: 6.2 },
  },
  routes: [...blowing(0.08), route("lfo1", "filter.cutoff", 0.15, "wheel"), route("wheel", "filter.cutoff", -0.18)],
  macros: [
    ["Cupped", { "filter.cutoff": -0.25, "filter.resonance": 0.2 }],
    ["Bend", { "env1.pitch": -0.016, "env1.decay": 0.12 }],
    ["Amplifier", { "distortion.mix": 0.9, "distortion.output": -0.1, "filter.cutoff": -0.1 }],
    ["Space", { "reverb.mix": 0.3, "reverb.decay": 0.17 }],
  ],
  knobs: ["filter.cutoff", "reverb.mix"],
});

/** A modulator at 2 gives the odd harmonics of a closed pipe. Operators 5 and 6 add the even ones, higher up. */
export const CLARINET: Patch = patchOf({
  name: "Clarinet",
  description: "A clarinet, hollow in its low register and clear above it. " +
    "Breath or pressure brings out the reed, and the wheel adds vibrato.",
  tags: ["wind", "six operators"],
  trim: 9.3,
  sound: {
    voices: { count: 6 },
    ...algorithm(5, [
      carrier(1, 0, held(0.06, 0.15), { quicker: 1 }),
      modulator(2, 0.75, held(0.05, 0.35), { velocity: 1, keys: [2, -2] }),
      carrier(7, -3, held(0.075, 0.11), { velocity: 2, keys: [1, -10] }),
      modulator(2, 1, held(0.05, 0.35), { velocity: 1, keys: [2, -2] }),
      carrier(10, -14, held(0.09, 0.1), { velocity: 3, keys: [2, -9] }),
      modulator(2, 1.6, held(0.05, 0.35), { velocity: 1, keys: [2, -2] }),
    ], { ...vibrato(5, 28), feedback: 5, oversample: true }),
    noise: { level: 0.012, color: -0.25, ...adsr(0.01, 0.2, 0.4, 0.1) },
    amp: WIND_AMP,
    reverb: room(1.6, 0.5, 0.15),
  },
  routes: blowing(0.12),
  macros: [
    ["Reed", { "dx2.level": gain(6), "dx3.level": gain(3), "dx5.level": gain(7) }],
    ["Subtone", { "dx3.level": gain(-20), "dx5.level": gain(-20), "noise.level": 0.03, "amp.attack": 0.16 }],
    ["Smear", { "voices.glide": 0.32 }],
    ["Hall", { "reverb.mix": 0.3, "reverb.decay": 0.15 }],
  ],
  knobs: ["dx2.level", "reverb.mix"],
});

/** Its formants are near 1.2 kHz and 3 kHz. */
export const OBOE: Patch = patchOf({
  name: "Oboe",
  description: "A plaintive double reed for slow tunes, which turns into a bassoon below C3. " +
    "Breath or pressure swells it, and the wheel deepens its vibrato.",
  tags: ["wind", "six operators"],
  trim: 15.1,
  sound: {
    voices: { count: 6 },
    ...algorithm(24, [
      carrier(1, -18, held(0.02, 0.13), { keys: [-1, 3] }),
      carrier(2, -13, held(0.025, 0.12), { keys: [0, 2], tremolo: 1 }),
      carrier(3, -5, held(0.06, 0.11), { velocity: 1, keys: [-1, -1], tremolo: 1 }),
      carrier(5, -5, held(0.07, 0.1), { velocity: 1, keys: [1, -13], tremolo: 1 }),
      carrier(10, -18, held(0.09, 0.1), { velocity: 3, keys: [1, -14], tremolo: 2 }),
      modulator(1, 0.95, held(0.02, 0.4), { velocity: 1, keys: [4, -2] }),
    ], { ...vibrato(5.4, 30, 7), lfo_amp_depth: 30, feedback: 6 }),
    noise: { level: 0.008, color: -0.1, ...adsr(0.003, 0.08, 0.25, 0.08) },
    amp: WIND_AMP,
    reverb: room(1.7, 0.55, 0.16),
  },
  routes: blowing(0.12),
  macros: [
    ["Shawm", { "dx6.level": gain(7), "dx5.level": gain(10), "dx4.level": gain(3) }],
    ["Cor", { "dx2.level": gain(8), "dx4.level": gain(-9), "dx5.level": gain(-12) }],
    ["Swell", { "amp.attack": 0.27, "dx.release": 0.3, "noise.level": 0.008 }],
    ["Hall", { "reverb.mix": 0.3, "reverb.decay": 0.15 }],
  ],
  knobs: ["dx6.level", "reverb.mix"],
});

/** A stopped pipe has odd harmonics. Operators 3 and 4 are the chiff: a rough twelfth that speaks before the note. */
export const PAN_FLUTE: Patch = patchOf({
  name: "Pan flute",
  description: "Stopped cane pipes with a chiff on each note and plenty of air, for slow tunes. " +
    "Breath or pressure blows harder, and the wheel deepens the vibrato.",
  tags: ["wind", "six operators"],
  trim: 12.5,
  sound: {
    voices: { count: 8, spread: 0.3 },
    ...algorithm(5, [
      carrier(1, 0, held(0.07, 0.3), { tremolo: 1 }),
      modulator(2, 0.45, held(0.04, 0.5), { velocity: 2, keys: [2, -1], tremolo: 2 }),
      carrier(3, -13, { ...struck(0.35, 0.2), attack: 0.015 }, { velocity: 3, detune: 7, keys: [0, -3] }),
      modulator({ hertz: 113 }, 1.1, struck(0.5, 0.3), { velocity: 1 }),
      carrier(5, -14, held(0.1, 0.2), { velocity: 2, keys: [0, -3], tremolo: 2 }),
      modulator(2, 0.9, held(0.04, 0.5), { velocity: 1, keys: [2, -2] }),
    ], { ...vibrato(5, 35, 8), lfo_amp_depth: 35, oversample: true }),
    noise: { level: 0.2, color: 0.2, ...adsr(0.012, 0.3, 0.2, 0.2) },
    filter: { on: true, cutoff: 2200, resonance: 0.35, key_track: 0.6 },
    env1: { ...adsr(0, 0.14, 0, 0.1), pitch: -0.4 },
    amp: { ...WIND_AMP, decay: 1.1 },
    reverb: room(2.4, 0.7, 0.22),
  },
  routes: [...blowing(0.12), route("breath", "noise.level", 0.08)],
  macros: [
    ["Air", { "noise.sustain": 0.5, "dx1.level": gain(-4) }],
    ["Overblow", { "dx2.level": gain(9), "dx3.level": gain(7), "filter.cutoff": 0.08 }],
    ["Puff", { "amp.sustain": -1, "noise.level": 0.1, "amp.level": 0.35 }],
    ["Valley", { "reverb.mix": 0.28, "reverb.decay": 0.16 }],
  ],
  knobs: ["noise.level", "reverb.mix"],
});
