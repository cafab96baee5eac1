/** Multis to play, and what their parts give. */
import { FACTORY_PATCHES, parseMulti, Synth, type SynthOptions } from "../../engine/mod.ts";
import { type Action, play, type PlayOptions, send, Take } from "./playing.ts";

export const factory = (name: string) => FACTORY_PATCHES.find((patch) => patch.name === name)!;

/** Parts as they are written in a file. */
export const partsOf = (...parts: object[]) => parseMulti({ parts }).parts;

export const loadMulti = (at: number, ...parts: object[]): Action =>
  send(at, { type: "multi", parts: partsOf(...parts) });
export const loadPatch = (at: number, name: string, part?: number): Action =>
  send(at, { type: "load", params: factory(name).params, part });

type Options = PlayOptions & SynthOptions;

export function playMulti(parts: object[], actions: (Action | Action[])[], options: Options = {}): Take {
  return play({}, actions, { ...options, synth: new Synth({ ...options, multi: { parts: partsOf(...parts) } }) });
}

/** The mix, and a stem for each of the parts that there are at the start. */
export function playStems(parts: object[], actions: (Action | Action[])[], options: Options = {}) {
  const synth = new Synth({ ...options, multi: { parts: partsOf(...parts) } });
  const all = actions.flat();
  const { seconds = Math.max(0, ...all.map(({ at }) => at)) + 1 } = options;
  synth.send(all.map(({ at, event }) => ({ ...event, frame: Math.round(at * synth.rate) })));
  const side = () => new Float32Array(Math.round(seconds * synth.rate) + synth.latency);
  const [mix, ...stems] = Array.from({ length: 1 + parts.length }, () => [side(), side()] as const);
  synth.render(...mix, undefined, undefined, stems);
  const take = ([left, right]: typeof mix) =>
    new Take(left.subarray(synth.latency), right.subarray(synth.latency), synth);
  return { mix: take(mix), stems: stems.map(take) };
}

/** The largest difference between a take and the sum of some others, in dBFS. */
export function differenceDecibels(take: Take, ...others: Take[]): number {
  let largest = 0;
  for (const side of ["left", "right"] as const) {
    take[side].forEach((sample, frame) => {
      largest = Math.max(largest, Math.abs(others.reduce((rest, other) => rest - other[side][frame], sample)));
    });
  }
  return 20 * Math.log10(largest);
}
