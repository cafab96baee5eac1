/** Leads whose second voice has a mind of its own. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route, WHEEL_VIBRATO } from "../../patch/recipe.ts";
import {
  BRIGHT,
  ECHO,
  EVEN_DAMPING,
  harmonics,
  levels,
  loop,
  ratio,
  reverb,
  ROOM_TO_JUMP,
  SLOWER,
  SPACE,
  undertones,
} from "./notation.ts";

export const SWOOPING_LEAD: Patch = patchOf({
  name: "Swooping lead",
  description: "A singing legato lead. The note is there at once, and a pure twelfth and fifth glide after it. " +
    "The wheel adds vibrato.",
  tags: ["pll", "lead"],
  trim: 4,
  sound: {
    voices: { mode: "legato" },
    op1: { feedback: 0.55 },
    pll: { ...ratio(3, 2), ...levels(0, 0.65, 0.4), ...loop(0.6, 0.7), start: "carry", mix: 0.45, wave_shape: 0.2 },
    filter: { on: true, cutoff: 1100, resonance: 0.2, envelope: 1.2, key_track: 0.7, ...adsr(0.25, 2, 0.5, 0.4) },
    amp: { ...adsr(0.015, 0.5, 1, 0.3), velocity: 0.55 },
    echo: { on: true, sync: "1/8.", feedback: 0.3, mix: 0.16 },
    reverb: reverb(2, 0.6, 0.16),
    env1: { delay: 0.35, attack: 0.7, sustain: 1, release: 0.3 },
    lfo1: { rate: 5.4 },
  },
  routes: [
    WHEEL_VIBRATO,
    EVEN_DAMPING,
    route("lfo1", "voices.pitch", 0.004, "env1"),
    route("velocity", "filter.cutoff", 0.1),
    route("pressure", "filter.cutoff", 0.12),
    route("breath", "filter.cutoff", 0.15),
  ],
  macros: [
    ["Swoop", SLOWER],
    ["Octaves", { "pll.multiplier": harmonics(1), "pll.divider_level": 0.2 }],
    BRIGHT,
    ECHO,
  ],
  knobs: ["pll.response", "pll.mix"],
});

/** Past a depth of 1/π, a modulator at the note's own frequency gives the carrier a second rising edge. */
export const OVERBLOWN_PIPE: Patch = patchOf({
  name: "Overblown pipe",
  description: "A breathy pipe that breaks to the octave while it is blown hard: by a hard attack, breath, pressure " +
    "or the wheel.",
  tags: ["pll", "lead"],
  trim: 3.6,
  sound: {
    voices: { mode: "mono" },
    op2: { level: 0.14, ...adsr(0.01, 0.3, 1, 0.3) },
    noise: { level: 0.22, color: 0.1, ...adsr(0.015, 0.5, 0.3, 0.15) },
    pll: {
      ...ratio(2, 2),
      ...levels(0, 0.8, 0.15),
      ...loop(0.06, 0.5),
      ...ROOM_TO_JUMP,
      source: "carrier",
      mix: 0.5,
      wave_shape: 0,
    },
    filter: { on: true, cutoff: 1000, resonance: 0.25, key_track: 0.85 },
    amp: { ...adsr(0.035, 0.6, 0.8, 0.18), velocity: 0.55 },
    reverb: reverb(2.8, 0.7, 0.25),
    env1: adsr(0.02, 1.8, 0, 0.2),
    lfo1: { rate: 4.8 },
  },
  routes: [
    route("env1", "op2.level", 0.16, "velocity"),
    route("wheel", "op2.level", 0.12),
    route("breath", "op2.level", 0.12),
    route("pressure", "op2.level", 0.12),
    route("lfo1", "filter.cutoff", 0.025),
    route("velocity", "filter.cutoff", 0.06),
  ],
  macros: [
    ["Air", { "noise.level": 0.4, "noise.sustain": 0.4 }],
    ["Twelfth", { "pll.multiplier": harmonics(1), "pll.divider": undertones(1) }],
    ["Lazy", { ...SLOWER, "env1.decay": 0.12 }],
    SPACE,
  ],
  knobs: ["op2.level", "filter.cutoff"],
});

/** The carrier's level is an envelope's, so lifting the key takes it under the trigger. */
export const FALLING_STAR: Patch = patchOf({
  name: "Falling star",
  description: "A bright lead whose upper octaves dive away when the key is lifted, faster if it is lifted quickly. " +
    "The wheel adds vibrato.",
  tags: ["pll", "lead"],
  trim: 4.9,
  sound: {
    voices: { count: 4, spread: 0.3 },
    op1: { wave: "saw", level: 0 },
    pll: { ...ratio(8, 4), ...levels(0, 0.5, 0.7), ...loop(0.38, 0.6), source: "carrier", mix: 0.55, wave_shape: 0.6 },
    filter: { on: true, cutoff: 3200, resonance: 0.15, key_track: 0.5 },
    amp: { ...adsr(0.004, 0.8, 0.7, 1.7), velocity: 0.6 },
    echo: { on: true, sync: "1/4", feedback: 0.3, mix: 0.18, tone: -0.7 },
    env1: adsr(0, 0.3, 1, 0.06),
    lfo1: { rate: 5.8 },
  },
  routes: [
    route("env1", "op1.level", 1),
    route("release_velocity", "pll.response", -0.08),
    route("velocity", "filter.cutoff", 0.12),
    route("pressure", "pll.mix", 0.2),
    WHEEL_VIBRATO,
  ],
  macros: [
    ["Plummet", { "pll.response": -0.25, "pll.loop_track": -0.1 }],
    ["Fifths", { "pll.multiplier": harmonics(-2) }],
    ["Soft", { "filter.cutoff": -0.2, "pll.wave_shape": -0.4, "amp.attack": 0.1 }],
    ECHO,
  ],
  knobs: ["pll.response", "amp.release"],
});

/** The square gates the VCO in the mixer, so a VCO that is still climbing sounds like a synced oscillator. */
export const TEARING_LEAD: Patch = patchOf({
  name: "Tearing lead",
  description: "A snarling solo sound: every note rips up through sum and difference tones until its loop locks. " +
    "The wheel drags it back down.",
  tags: ["pll", "lead"],
  trim: -2,
  sound: {
    voices: { mode: "mono" },
    op1: { wave: "square" },
    pll: { ...ratio(7, 7), ...levels(0.9, 0.9, 0), ...loop(0.24, 0.9), start: "cold", mix: 0.9, wave_shape: 0.7 },
    filter: { on: true, cutoff: 3800, resonance: 0.2, key_track: 0.4 },
    amp: { ...adsr(0.003, 0.4, 0.9, 0.12), velocity: 0.6 },
    phaser: { on: true, rate: 0.25, center: 1100, feedback: 0.3, mix: 0.35, stereo: 0.4 },
    echo: { on: true, sync: "1/8", feedback: 0.25, mix: 0.13 },
    lfo1: { rate: 6 },
  },
  routes: [
    route("key", "pll.multiplier", harmonics(-5)),
    route("wheel", "pll.multiplier", harmonics(-5)),
    route("lfo1", "voices.pitch", 0.02, "pressure"),
    route("velocity", "filter.cutoff", 0.1),
    route("velocity", "pll.response", 0.06),
  ],
  macros: [
    ["Slow rip", SLOWER],
    ["Rumble", { "pll.divider_level": 0.9, "sub.level": 0.25 }],
    ["Nasal", { "pll.trigger": -0.48, "filter.resonance": 0.35, "filter.cutoff": -0.12 }],
    ECHO,
  ],
  knobs: ["pll.multiplier", "pll.response"],
});
