/** The standard ways in which a factory patch is played and compared. */
import { type Patch, Synth } from "../../../engine/mod.ts";
import { bandDistance, bandsOf } from "../../support/band_distance.ts";
import { through } from "../../support/effects.ts";
import { momentaryLoudness } from "../../support/loudness.ts";
import { type Action, hertzOf, lift, type Note, play, press, type Take } from "../../support/playing.ts";
import { spectrum } from "../../support/spectrum.ts";
import { louder, pluck } from "../../support/strings.ts";

export const RATE = 48000;
/** In LUFS. */
export const LOUDNESS = -20;
export const CHORD = ["C3", "G3", "E4", "B4"];

export type Stereo = { left: Float32Array; right: Float32Array };

export const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;

/** The actions come while it is silent, and the take starts 0.1 s later, once the pedals have faded in. */
export function perform(
  { params }: Patch,
  actions: (Action | Action[])[],
  seconds: number,
  before: Action[] = [],
): Take {
  const synth = new Synth({ rate: RATE });
  play(params, before, { synth, seconds: 0.1 });
  return play({}, actions, { synth, seconds });
}

export function hold(patch: Patch, notes: Note[], seconds: number, velocity = 100): Take {
  return perform(patch, notes.map((note) => press(0, note, velocity)), seconds);
}

/** Two notes, with a gap between them and a tail, so that glides and releases count. */
export function phrase(patch: Patch, before: Action[] = []): Take {
  return perform(patch, [press(0, "G3", 100), lift(0.4, "G3"), press(0.5, "D4", 100), lift(1.1, "D4")], 1.5, before);
}

export function keyLoudness(patch: Patch): number {
  return mean(["C3", "C4", "C5"].map((note) => momentaryLoudness(hold(patch, [note], 1.2))));
}

export function atCommonLoudness(signal: Float32Array): Float32Array {
  return louder(signal, LOUDNESS - momentaryLoudness({ left: signal, right: signal }));
}

export const STRINGS: Float32Array[] = ["A2", "G3", "E4"].map((note) =>
  atCommonLoudness(pluck(hertzOf(note), 1.2, RATE))
);

/** With the noise gate as a player finds it. */
export function plugIn({ params }: Patch, input: Float32Array, before: Action[] = []): Stereo {
  const lead = new Float32Array(0.1 * RATE + input.length);
  lead.set(input, 0.1 * RATE);
  const { left, right } = through({ ...params, "input.gate": -60 }, lead, { events: before.map(({ event }) => event) });
  return { left: left.subarray(0.1 * RATE), right: right.subarray(0.1 * RATE) };
}

export function inputLoudness(patch: Patch, strings = STRINGS): number {
  return mean(strings.map((string) => momentaryLoudness(plugIn(patch, string))));
}

/** The power-weighted frequency within a tone of `hertz`, which is the pitch of detuned or chorused oscillators. */
export function centreOfPitch({ left, right }: Stereo, hertz: number): number {
  let [moment, total] = [0, 0];
  for (const { binHertz, decibels } of [left, right].map((side) => spectrum(side, RATE))) {
    for (let bin = Math.round(hertz / 1.12 / binHertz); bin * binHertz < hertz * 1.12; bin++) {
      const power = 10 ** (decibels[bin] / 10);
      moment += power * bin * binHertz;
      total += power;
    }
  }
  return moment / total;
}

const WINDOW = 4096;

/**
 * How unlike two takes are: the distance between their spectrograms, where 0 is the same and 1 has nothing in common.
 * Magnitudes are compressed, roughly as hearing does, so that quiet partials count.
 */
export function difference(a: Stereo, b: Stereo): number {
  let [apart, whole] = [0, 0];
  for (let at = 0; at + WINDOW <= a.left.length; at += WINDOW) {
    const [one, other] = [a, b].map(({ left }) => spectrum(left.subarray(at, at + WINDOW), RATE).decibels);
    for (let bin = 1; bin < WINDOW / 4; bin++) {
      const [x, y] = [10 ** (one[bin] / 33), 10 ** (other[bin] / 33)];
      apart += (x - y) ** 2;
      whole += x * x + y * y;
    }
  }
  return Math.sqrt(apart / whole);
}

/** The programs of the first release, which has no macros. */
export const FIRST_PATCHES = 43;
export const isDrum = ({ tags }: Patch): boolean => tags?.[0] === "drum";

/** The grids of `bandDistance` for C3, C4 and C5, each held for a second at velocity 100, in mono. */
export function gridsOf(patch: Patch): number[][][] {
  return ["C3", "C4", "C5"].map((note) => {
    const { left, right } = perform(patch, [press(0, note, 100), lift(1, note)], 1.5);
    return bandsOf(left.map((sample, at) => (sample + right[at]) / 2), RATE);
  });
}

/** `bandDistance` either way round, at whichever level brings the two nearest. */
function distanceAtAnyLevel(a: number[][], b: number[][]): number {
  const matched = Math.max(...b.flat()) - Math.max(...a.flat());
  return Math.min(...[-4, -3, -2, -1, 0, 1, 2, 3, 4].flatMap((more) => {
    const moved = a.map((bands) => bands.map((level) => level + matched + more));
    return [bandDistance(moved, b), bandDistance(b, moved)];
  }));
}

/** In dB: the lesser of the distance at C4 and the mean of the three. */
export function gridDistance(a: number[][][], b: number[][][]): number {
  const middle = distanceAtAnyLevel(a[1], b[1]);
  // The mean is at least a third of it, which is far enough.
  if (middle > 12) return middle;
  return Math.min(middle, mean([distanceAtAnyLevel(a[0], b[0]), middle, distanceAtAnyLevel(a[2], b[2])]));
}
