/** The PLL's settings in a musician's terms. */
import { type Groups, type Macro, type MatrixRow, route } from "../../patch/recipe.ts";

type Rows = Groups[string];

const MIDDLE_C_HERTZ = 261.63;

/** The multiplier sounds at `n` times the loop's input, and the divider at `n` / `m` times. */
export function ratio(n: number, m: number): Rows {
  return { on: true, multiplier: n, divider: m };
}

/** With any `square` the mixer clips, and the three make sum and difference tones. */
export function levels(square: number, multiplier: number, divider: number): Rows {
  return { square_level: square, multiplier_level: multiplier, divider_level: divider };
}

/**
 * A loop with a time constant of `seconds`, and a damping ratio at middle C: near 1 it settles, and near 0 it rings.
 * The VCO's ceiling is at its lowest, so that rises take about as long as falls.
 */
export function loop(seconds: number, damping: number): Rows {
  const [speed, farads] = seconds < 0.4 ? [1, 0.47e-6] : [2, 2.67e-6];
  const dampingOhms = 2 * damping * Math.sqrt(seconds / MIDDLE_C_HERTZ) / farads;
  const knob = (times: number, span: number): number => Number((Math.log(times) / Math.log(span)).toFixed(3));
  return {
    loop_speed: speed,
    response: knob((seconds / farads - dampingOhms) / 10e3, 200),
    loop_track: knob(dampingOhms / 1e3, 500),
    lag: 1,
  };
}

/** A loop is more damped the higher its note, which roughens its slides. This keeps the damping of middle C. */
export const EVEN_DAMPING: MatrixRow = route("key", "pll.loop_track", -0.28);

/** Raises the ceiling of `loop`, which would stop an octave jump at the fifth. */
export const ROOM_TO_JUMP: Rows = { lag: 0.4 };

/** The matrix amount that moves the multiplier by so many steps. */
export const harmonics = (steps: number): number => Number((steps / 8).toFixed(3));

/** The same for the divider. */
export const undertones = (steps: number): number => Number((steps / 7).toFixed(3));

/**
 * An envelope that is 0 only as the note begins. Routed to the multiplier, it has a `locked` loop start on one harmonic
 * and slide to another. Its long release keeps the loop there while the note dies.
 */
export const AFTER_THE_STRIKE: Rows = { attack: 0, sustain: 1, release: 20 };

/** Makes the loop about three times as slow, with the same damping. */
export const SLOWER: Macro[1] = { "pll.response": 0.22, "pll.loop_track": 0.09 };

export const BRIGHT: Macro = ["Bright", { "filter.cutoff": 0.17, "pll.wave_shape": 0.35 }];
export const SPACE: Macro = ["Space", { "reverb.mix": 0.3, "reverb.decay": 0.15 }];
export const ECHO: Macro = ["Echo", { "echo.mix": 0.3, "echo.feedback": 0.25 }];

export function reverb(decay: number, size: number, mix: number): Rows {
  return { on: true, decay, size, mix };
}

/** One of six operators, whose envelope goes to the top, then to `knee`, and then to nothing. */
export function struck(coarse: number, level: number, rates: readonly [number, number, number], knee: number): Rows {
  const [rate2, rate3, rate4] = rates;
  return { coarse, level, rate1: 95, rate2, rate3, rate4, level2: knee, level3: 0, rate_scaling: 2 };
}
