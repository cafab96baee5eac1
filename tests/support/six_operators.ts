/** For playing the six-operator voice and reading its level and pitch over time. */
import { DX7_SURROUNDINGS } from "../../engine/dx7/voice.ts";
import type { Params } from "../../engine/mod.ts";
import { type Action, play, type PlayOptions, type Take } from "./playing.ts";
import { peak } from "./spectrum.ts";

/** One carrier at full level. Hard left, the pan law takes nothing. */
export const ONE_CARRIER: Params = { ...DX7_SURROUNDINGS, "amp.pan": -1 };
/** Puts that carrier at 1 kHz on every key, so that its level can be read each millisecond. */
export const KILOHERTZ: Params = { "dx1.fixed": true, "dx1.coarse": 3 };
export const FULL_LEVEL = 3840;

export function playSix(params: Params, actions: (Action | Action[])[], options?: PlayOptions): Take {
  return play({ ...ONE_CARRIER, ...params }, actions, options);
}

/** The level, in 256ths of an octave, of a lone carrier whose peak over `seconds` is found around a time. */
export function levelAt(take: Take, time: number, seconds = 0.001): number {
  const samples = take.between(time - seconds / 2, time + seconds / 2).left;
  const mean = samples.reduce((sum, sample) => sum + sample) / samples.length;
  return 256 * (Math.log2(16 * peak(samples.map((sample) => sample - mean))) + 14);
}

/** The frequency of the cycle around a time, from the rising zero crossings on either side. */
export function hertzAt({ left, rate }: Take, time: number): number {
  const crossing = (from: number, step: number) => {
    let at = from;
    while (!(left[at] <= 0 && left[at + 1] > 0) && at > 0 && at < left.length) at += step;
    return at + left[at] / (left[at] - left[at + 1]);
  };
  const frame = Math.round(time * rate);
  return rate / (crossing(frame + 1, 1) - crossing(frame, -1));
}
