/** Pads in which every note's harmony moves by itself. */
import type { Patch } from "../../patch/patch.ts";
import { adsr, patchOf, route, WIDE_CHORUS } from "../../patch/recipe.ts";
import {
  AFTER_THE_STRIKE,
  BRIGHT,
  EVEN_DAMPING,
  harmonics,
  levels,
  loop,
  ratio,
  reverb,
  SLOWER,
  SPACE,
  undertones,
} from "./notation.ts";

/** The wah stands still, as the first formant of a vowel, and the filter's peak is the second. */
export const LOCK_CHOIR: Patch = patchOf({
  name: "Lock choir",
  description: "A choir whose upper voices swoop up a fourth, each at its own pace, and lock two octaves up. " +
    "The wheel opens the vowel.",
  tags: ["pll", "pad"],
  trim: 11.9,
  sound: {
    voices: { count: 8, spread: 0.5 },
    op1: { feedback: 0.5 },
    extra: { level: 0.14, wave: "triangle", ratio: 2, detune: 4 },
    noise: { level: 0.04, ...adsr(0.3, 1, 0.6, 1) },
    pll: { ...ratio(6, 2), ...levels(0, 0, 0.6), ...loop(1.9, 0.85), mix: 0.45, wave_shape: 0.15 },
    filter: { on: true, cutoff: 2300, resonance: 0.3, key_track: 0.2 },
    amp: { ...adsr(0.3, 1, 1, 1.7), velocity: 0.5 },
    wah: { on: true, position: 0.38, mix: 0.5, gain: 5 },
    bbd: { ...WIDE_CHORUS, mix: 0.4 },
    reverb: reverb(3.8, 0.8, 0.33),
    env1: AFTER_THE_STRIKE,
    lfo1: { rate: 5, retrigger: true },
  },
  routes: [
    route("env1", "pll.multiplier", harmonics(2.45)),
    route("random", "pll.response", 0.06),
    EVEN_DAMPING,
    route("random", "lfo1.rate", 0.02),
    route("lfo1", "voices.pitch", 0.004),
    route("velocity", "filter.cutoff", 0.05),
    route("wheel", "wah.position", 0.45),
    route("pressure", "pll.mix", 0.2),
  ],
  macros: [
    ["Swoop", SLOWER],
    ["Sopranos", { "pll.multiplier_level": 0.3, "pll.mix": 0.25 }],
    ["Hum", { "filter.cutoff": -0.22, "wah.mix": -0.15 }],
    SPACE,
  ],
  knobs: ["pll.response", "wah.position"],
});

export const WIND_WIRES: Patch = patchOf({
  name: "Wind wires",
  description: "Wires singing in the wind: over a quiet fundamental, each note wanders among its own harmonics. " +
    "The wheel makes the wind rise.",
  tags: ["pll", "pad"],
  trim: 5.5,
  sound: {
    voices: { count: 8, spread: 0.55 },
    noise: { level: 0.05, color: -0.2, ...adsr(1, 1, 1, 2) },
    pll: { ...ratio(5, 2), ...levels(0, 0.7, 0), ...loop(0.16, 0.6), mix: 0.5, wave_shape: 0 },
    filter: { on: true, cutoff: 1300, resonance: 0.15, key_track: 0.8 },
    amp: { ...adsr(0.5, 1, 1, 2.8), velocity: 0.55 },
    echo: { on: true, time: 0.47, feedback: 0.45, mix: 0.25, depth: 0.2, stereo: 1, tone: -0.5 },
    reverb: reverb(5.5, 0.9, 0.42),
    lfo1: { wave: "sample_hold", rate: 1.9, retrigger: true },
    lfo2: { rate: 0.37, retrigger: true },
  },
  routes: [
    route("lfo1", "pll.multiplier", harmonics(1.4)),
    route("lfo2", "pll.multiplier", harmonics(-1.3)),
    route("key", "pll.multiplier", harmonics(-4)),
    route("lfo2", "pll.multiplier_level", 0.2),
    route("key", "pll.response", 0.45),
    route("velocity", "filter.cutoff", 0.08),
    route("wheel", "lfo1.rate", 0.22),
    route("wheel", "noise.level", 0.25),
  ],
  macros: [
    ["Slide", { "pll.response": 0.3, "pll.loop_track": 0.13 }],
    ["Halves", { "pll.divider_level": 0.6 }],
    BRIGHT,
    ["Struck", { "amp.attack": -0.3, "amp.sustain": -0.6, "amp.decay": 0.15 }],
  ],
  knobs: ["lfo1.rate", "pll.multiplier"],
});

/** Twelve times the note, over 2 to 6, gives 6, 4, 3, 12/5 and 2: a minor chord from the top down. */
export const UNDERTONE_VEIL: Patch = patchOf({
  name: "Undertone veil",
  description: "A dark pad over which each note lets fall its undertone series, a minor chord, again and again. " +
    "The wheel hurries it.",
  tags: ["pll", "pad"],
  trim: 8.1,
  sound: {
    voices: { count: 8, spread: 0.45 },
    pm: { algorithm: "pair" },
    op1: { ratio: 2, level: 0.25 },
    op2: { wave: "triangle", level: 0.5, ...adsr(0.2, 1, 1, 6) },
    sub: { level: 0.12 },
    pll: { ...ratio(6, 4), ...levels(0, 0.04, 0.8), mix: 0.55, wave_shape: 0 },
    filter: { on: true, cutoff: 1300, key_track: 0.8 },
    amp: { ...adsr(0.15, 1, 1, 2.2), velocity: 0.55 },
    phaser: { on: true, model: "ota", rate: 0.13, mix: 0.25, stereo: 1, drive: -12 },
    reverb: reverb(4.5, 0.8, 0.38),
    lfo1: { wave: "saw", rate: 0.45, retrigger: true },
  },
  routes: [
    route("lfo1", "pll.divider", undertones(2.45)),
    route("lfo1", "pll.divider_level", 0.2),
    route("random", "lfo1.rate", 0.025),
    route("key", "sub.level", 0.18),
    route("velocity", "filter.cutoff", 0.07),
    route("wheel", "lfo1.rate", 0.22),
    route("pressure", "pll.mix", 0.2),
  ],
  macros: [
    ["Deeper", { "pll.divider": undertones(2), "sub.level": 0.15 }],
    ["Slow", { "lfo1.rate": -0.13, "amp.attack": 0.15 }],
    ["Halo", { "pll.multiplier_level": 0.4, "pll.wave_shape": 0.4, "filter.cutoff": 0.15 }],
    SPACE,
  ],
  knobs: ["lfo1.rate", "filter.cutoff"],
});

/** Each nudge of the trigger moves the edges that the loop hears, which sets it ringing and leaves the saw alone. */
export const RESTLESS_STRINGS: Patch = patchOf({
  name: "Restless strings",
  description: "Strings doubled at the octave by loops that never quite settle, so each note has its own vibrato. " +
    "The wheel stirs them up.",
  tags: ["pll", "pad"],
  trim: 3.2,
  sound: {
    voices: { count: 8, spread: 0.55 },
    op1: { wave: "saw" },
    extra: { level: 0.12, wave: "saw", ratio: 1, detune: 5 },
    pll: { ...ratio(8, 4), ...levels(0, 0.12, 1), ...loop(0.2, 0.05), preamp: 0.4, mix: 0.62, wave_shape: 0.8 },
    filter: { on: true, cutoff: 1500, envelope: 1.6, key_track: 0.5, ...adsr(0.9, 3, 0.6, 1.5) },
    amp: { ...adsr(0.32, 1, 1, 1.1), velocity: 0.55 },
    reverb: reverb(2.8, 0.7, 0.3),
    env1: { delay: 0.15, ...adsr(0.05, 0.8, 0, 0.8), loop: true },
    lfo1: { wave: "sample_hold", rate: 4, retrigger: true },
  },
  routes: [
    route("env1", "pll.trigger", 0.38),
    route("env1", "pll.trigger", 0.76, "key"),
    route("random", "env1.decay", 0.04),
    route("lfo1", "op1.detune", 0.12, "wheel"),
    route("key", "pll.response", 0.4),
    route("velocity", "filter.cutoff", 0.08),
    route("pressure", "filter.cutoff", 0.1),
  ],
  macros: [
    ["Calm", { "pll.loop_track": 0.4, "filter.cutoff": -0.15 }],
    ["Fifths", { "pll.multiplier": harmonics(-2) }],
    ["Marcato", { "amp.attack": -0.19, "filter.attack": -0.28, "amp.sustain": -0.4 }],
    SPACE,
  ],
  knobs: ["filter.cutoff", "pll.mix"],
});
