/** Organs, whose carriers are ranks of pipes or drawbars. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route } from "../../patch/recipe.ts";
import { algorithm, burst, carrier, gain, held, modulator, openAmp, room, struck, vibrato } from "./notation.ts";

/** Small pipes speak first. The mixture fades up the keyboard, where a real one breaks back. */
export const PIPE_ORGAN: Patch = patchOf({
  name: "Pipe organ",
  description: "A principal chorus from sixteen feet to the mixture, in a stone church, for hymns and toccatas. " +
    "Harder playing draws more of the mixture, and the wheel is the tremulant.",
  tags: ["keys", "six operators"],
  trim: 6.4,
  sound: {
    voices: { count: 16, spread: 0.5 },
    ...algorithm(23, [
      carrier(0.5, -10, held(0.16, 0.35), { quicker: 2, keys: [-2, 0] }),
      carrier(1, -4, held(0.1, 0.3), { quicker: 2, tremolo: 1 }),
      modulator(1, 1.5, held(0.02, 0.6, [1.5, 0.1]), { velocity: 1, keys: [1, -2] }),
      carrier(4, -5, held(0.07, 0.25), { velocity: 1, detune: 2, keys: [1, -3], tremolo: 1 }),
      carrier(6, -9, held(0.04, 0.25), { velocity: 2, detune: -2, keys: [2, -5], tremolo: 1 }),
      modulator(4, 1.6, held(0.01, 0.6), { velocity: 1, detune: 2, keys: [4, -6] }),
    ], { ...vibrato(5.8, 16), wheel_amp: true, oversample: true }),
    noise: { level: 0.035, color: -0.35, ...adsr(0.01, 0.2, 0.08, 0.1) },
    amp: openAmp(0.35),
    reverb: room(3.6, 0.85, 0.3),
  },
  routes: [],
  macros: [
    ["Flutes", { "dx3.level": gain(-12), "dx4.level": gain(-9), "dx5.level": gain(-30), "dx6.level": gain(-20) }],
    ["Reeds", { "dx3.level": gain(10), "dx2.level": gain(3) }],
    ["Pedal", { "dx1.level": gain(9) }],
    ["Nave", { "reverb.mix": 0.3, "reverb.decay": 0.14 }],
  ],
  knobs: ["dx5.level", "reverb.mix"],
});

const DRAWBAR = held(0.003, 0.04);

/** The chorus is the scanner, which goes round about seven times a second. */
export const JAZZ_ORGAN: Patch = patchOf({
  name: "Jazz organ",
  description: "The first three drawbars, with percussion, key click and scanner chorus, for lines and walking bass. " +
    "The wheel pulls out the upper drawbars.",
  tags: ["keys", "six operators"],
  trim: 13.1,
  sound: {
    voices: { count: 16 },
    ...algorithm(32, [
      carrier(0.5, -4, DRAWBAR, { keys: [-2.5, 0] }),
      carrier(1, -3, DRAWBAR),
      carrier(1.5, -4, DRAWBAR, { detune: -2 }),
      carrier(3, -4, struck(2, 0.04), { velocity: 2, keys: [0, -2] }),
      carrier(4, -32, DRAWBAR, { keys: [0, -2] }),
      carrier(8, -38, DRAWBAR, { keys: [0, -6] }),
    ], { key_sync: false, oversample: true }),
    noise: burst(0.12, -0.2, 0.02),
    amp: { ...openAmp(0.35), level: 0.5 },
    distortion: { on: true, amount: 0.02, mix: 0.15, place: 5 },
    bbd: { on: true, stages: 256, delay: 0.001, depth: 0.2, rate: 6.9, wave: "triangle", stereo: 0.15, mix: 0.3 },
    reverb: room(1.1, 0.3, 0.1),
    lfo1: { rate: 6.3 },
  },
  routes: [
    route("wheel", "dx5.level", gain(26)),
    route("wheel", "dx6.level", gain(30)),
    route("lfo1", "amp.pan", 0.3, "macro3"),
    route("lfo1", "voices.pitch", 0.006, "macro3"),
  ],
  macros: [
    ["Mellow", { "dx4.level": gain(-30), "dx3.level": gain(-12), "noise.level": -0.1 }],
    ["Drive", { "distortion.mix": 0.6, "distortion.amount": 0.3, "distortion.output": -0.2 }],
    ["Rotor", { "bbd.stereo": 0.6 }],
    ["Club", { "reverb.mix": 0.3, "reverb.decay": 0.1 }],
  ],
  knobs: ["dx3.level", "dx4.level"],
});
