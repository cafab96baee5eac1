/** What the pads and textures share. */
import type { Groups, Macro } from "../../patch/recipe.ts";

type Rows = Groups[string];

export function reverb(decay: number, mix: number, damping = 0.4): Rows {
  return { on: true, decay, size: 0.8, predelay: 0.02, damping, mix };
}

/** A slow LFO that each note starts for itself, so that the notes of a chord drift apart. */
export function drift(rate: number, wave = "sine"): Rows {
  return { wave, rate, retrigger: true };
}

/**
 * One of six operators, which rises at one rate and then sinks at another to `rest`. At 50 a rise takes about 0.15 s,
 * and at 30 over a second. Its release is slower than the amp's.
 */
export function swelling(coarse: number, level: number, rise: number, sink: number, rest: number, more?: Rows): Rows {
  return { coarse, level, rate1: rise, rate2: sink, level2: rest, level3: rest, rate4: 22, ...more };
}

export const SPACE: Macro = ["Space", { "reverb.mix": 0.35, "reverb.decay": 0.15 }];
export const SLOWER: Macro = ["Slower", { "amp.attack": 0.15, "amp.release": 0.12 }];
