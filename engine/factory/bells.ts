/** Bells and struck bars. Their ratios are the modes of the real things. */
import type { Patch } from "../patch/patch.ts";
import { adsr, patchOf, route, SHORTER_UP_HIGH, WHEEL_VIBRATO } from "../patch/recipe.ts";

export const TUBULAR_BELL: Patch = patchOf({
  name: "Tubular bell",
  description: "A long, clanging chime with a slow beat. The wheel hardens the hammer.",
  tags: ["bell"],
  trim: -0.5,
  sound: {
    voices: { count: 8, spread: 0.5 },
    pm: { algorithm: "pair" },
    op2: { ratio: 2, detune: 4, level: 0.45, ...adsr(0.001, 12, 0, 8), velocity: 0.3 },
    op3: { ratio: 3.5, level: 0.62, ...adsr(0, 12, 0, 9), velocity: 0.6, key_scale: -0.4 },
    extra: { level: 0.25, ratio: 1, detune: -4 },
    amp: { ...adsr(0.001, 9, 0, 4.5), velocity: 0.85 },
  },
  routes: [route("wheel", "op3.level", 0.14), SHORTER_UP_HIGH],
  knobs: ["op3.feedback", "amp.release"],
});

/** A tuned bar's modes are at 1, 4 and 10 times its note. */
export const VIBRAPHONE: Patch = patchOf({
  name: "Vibraphone",
  description: "Soft mallets on aluminium bars; use the sustain pedal. The wheel starts the motor.",
  tags: ["bell"],
  trim: 5.5,
  sound: {
    voices: { count: 8 },
    pm: { algorithm: "pair" },
    op2: { ratio: 4, level: 0.5, ...adsr(0.001, 2.4, 0, 1.5), velocity: 0.75, key_scale: -0.7 },
    op3: { ratio: 9, level: 0.1, ...adsr(0, 0.35, 0, 0.3), velocity: 0.9, key_scale: -0.8 },
    amp: { ...adsr(0.002, 8, 0, 0.7), velocity: 0.85, level: 0.65 },
    lfo1: { rate: 4.6 },
  },
  routes: [route("lfo1", "amp.level", 0.35, "wheel"), route("key", "amp.pan", 0.5), SHORTER_UP_HIGH],
  knobs: ["op2.decay", "amp.decay"],
});

export const MARIMBA: Patch = patchOf({
  name: "Marimba",
  description: "Dry rosewood bars, with the low ones on the left. The wheel changes to hard mallets.",
  tags: ["bell"],
  trim: 6,
  sound: {
    voices: { count: 8 },
    pm: { algorithm: "pair" },
    op2: { ratio: 4, level: 0.55, ...adsr(0.001, 0.4, 0, 0.4), velocity: 0.75, key_scale: -0.8 },
    op3: { ratio: 8.8, level: 0.13, ...adsr(0, 0.09, 0, 0.09), velocity: 0.8, key_scale: -0.7 },
    amp: { ...adsr(0.002, 1.7, 0, 1.2), velocity: 0.85 },
  },
  routes: [
    route("wheel", "op2.level", 0.25),
    route("wheel", "op3.level", 0.1),
    route("wheel", "op2.decay", 0.05),
    route("key", "amp.pan", 0.4),
    route("key", "amp.decay", -0.25),
  ],
  knobs: ["amp.decay", "op1.feedback"],
});

/** A bar clamped at one end has modes at 1, 6.27 and 17.55 times its note. */
export const MUSIC_BOX: Patch = patchOf({
  name: "Music box",
  description: "Small steel teeth, each in its own place, with a faint echo. The wheel makes the spring run unevenly.",
  tags: ["bell"],
  trim: 4.5,
  sound: {
    voices: { count: 8 },
    pm: { algorithm: "pair" },
    op2: { ratio: 6.27, level: 0.42, ...adsr(0, 2.2, 0, 2.2), velocity: 0.6, key_scale: -0.5 },
    op3: { ratio: 16.55, level: 0.12, ...adsr(0, 0.6, 0, 0.6), velocity: 0.7, key_scale: -1 },
    amp: { ...adsr(0.001, 4, 0, 3), velocity: 0.8 },
    echo: { on: true, time: 0.19, feedback: 0.35, mix: 0.16, tone: 1, depth: 0.1 },
    lfo1: { rate: 1.7 },
  },
  routes: [WHEEL_VIBRATO, route("random", "amp.pan", 0.22), SHORTER_UP_HIGH],
  knobs: ["op2.decay", "echo.mix"],
});
