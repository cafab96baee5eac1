/** Basses. Their figures are for C4, so they have deeper indices and longer times where they are played. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route } from "../../patch/recipe.ts";
import { algorithm, burst, carrier, gain, modulator, openAmp, room, struck, vibrato } from "./notation.ts";

/** Operator 1 keeps the bottom steady, whatever the slap does to operator 3. */
export const SLAP_BASS: Patch = patchOf({
  name: "Slap bass",
  description: "An electric bass for funk: fingered when played softly, and thumbed against the frets when hit. " +
    "The wheel adds vibrato.",
  tags: ["bass", "six operators"],
  trim: 8.2,
  sound: {
    voices: { count: 4 },
    ...algorithm(7, [
      carrier(1, -2, struck(6, 0.09, [3, 0.1]), { quicker: 2 }),
      modulator(1, 0.7, struck(12, 0.3), { velocity: 1, keys: [1.5, -3] }),
      carrier(3, -4, struck(5, 0.09, [3, 0.08]), { velocity: 2, quicker: 2, keys: [0, -3] }),
      modulator(4, 0.7, struck(12, 0.3), { velocity: 2, keys: [2.5, -6] }),
      modulator(11, 0.8, struck(5, 0.3, [9, 0.09]), { velocity: 5, keys: [3, -10] }),
      modulator(17, 0.9, struck(0.5, 0.2), { velocity: 5, keys: [2, -14] }),
    ], { ...vibrato(5.3, 35), oversample: true }),
    noise: burst(0, 0.1, 0.03),
    env1: { ...adsr(0, 0.15, 0, 0.1), pitch: 0.3 },
    amp: { ...openAmp(0.6), decay: 0.8 },
    wah: { on: true, mode: "envelope", sensitivity: 0.4, gain: 10, mix: 0 },
  },
  routes: [route("velocity", "noise.level", 0.12, "velocity")],
  macros: [
    ["Pop", { "dx5.level": gain(7), "dx4.level": gain(4), "dx3.level": gain(2) }],
    ["Fingers", { "dx5.level": gain(-22), "dx3.level": gain(-6), "dx2.level": gain(3), "noise.level": -0.07 }],
    ["Mute", { "amp.sustain": -0.95, "dx.brightness": -0.1 }],
    ["Quack", { "wah.mix": 0.75 }],
  ],
  knobs: ["dx3.level", "amp.sustain"],
});

/** The fixed carrier is the air in the body, and the pair above it the string on the fingerboard. */
export const UPRIGHT_BASS: Patch = patchOf({
  name: "Upright bass",
  description: "A plucked double bass for walking lines, with a thump from the body and a growl on hard notes. " +
    "The wheel adds vibrato.",
  tags: ["bass", "six operators"],
  trim: 9.5,
  sound: {
    voices: { count: 4 },
    ...algorithm(28, [
      carrier(1, 0, { ...struck(4.5, 0.16, [3, 0.2]), attack: 0.006 }, { quicker: 2 }),
      modulator(1, 1.1, struck(6, 0.4, [7, 0.16]), { velocity: 1, quicker: 1, keys: [1.5, -3] }),
      carrier(2, -15, struck(4, 0.14, [4, 0.1]), { velocity: 2, detune: 2, quicker: 2, keys: [1, -3] }),
      modulator(3, 0.7, struck(8, 0.4), { velocity: 2, keys: [2.5, -6] }),
      modulator(7, 0.7, struck(0.6, 0.3), { velocity: 4, keys: [2, -10] }),
      carrier({ hertz: 98 }, -14, { ...struck(0.22, 0.2), attack: 0.004 }, { velocity: 1, keys: [0, -4] }),
    ], vibrato(4.8, 40)),
    noise: burst(0.04, -0.8, 0.06),
    env1: { ...adsr(0, 0.3, 0, 0.1), pitch: 0.2 },
    amp: { ...openAmp(0.75), decay: 0.9 },
    reverb: room(0.6, 0.2, 0.05),
  },
  routes: [],
  macros: [
    ["Growl", { "dx3.level": gain(9), "dx4.level": gain(3), "dx2.level": gain(3) }],
    ["Slap", { "noise.level": 0.2, "noise.color": 0.3, "dx5.level": gain(12), "dx3.level": gain(6) }],
    ["Mute", { "amp.sustain": -0.95, "dx.brightness": -0.08 }],
    ["Slide", { "voices.glide": 0.28 }],
  ],
  knobs: ["dx2.level", "amp.sustain"],
});
