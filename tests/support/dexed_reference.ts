/** Plays the notes that the corpus has from Dexed's Mark I engine, and measures how far ours are from them. */
import type { Params } from "../../engine/mod.ts";
import { bandDistance, bandsOf } from "./band_distance.ts";
import { corpusPath } from "./corpus.ts";
import { lift, play, press } from "./playing.ts";
import { romVoice } from "./rom_voices.ts";

export interface Distance {
  voice: number;
  key: number;
  velocity: number;
  decibels: number;
}

/** Nearest first. `stride` takes only every so many notes. */
export function distancesFromDexed(rate: number, params: Params = {}, stride = 1): Distance[] {
  const notes: (Distance & { bands: number[][] })[] =
    JSON.parse(Deno.readTextFileSync(corpusPath("dx7", "reference.json"))).notes;
  return notes.filter((_, index) => index % stride === 0).map(({ voice, key, velocity, bands }) => {
    // Hard left, the pan law takes nothing.
    const sound = { ...romVoice(voice), "amp.pan": -1, ...params };
    const { left } = play(sound, [press(0, key, velocity), lift(1, key)], { seconds: 1.5, rate });
    return { voice, key, velocity, decibels: bandDistance(bandsOf(left, rate), bands) };
  }).sort((a, b) => a.decibels - b.decibels);
}

export const medianOf = (distances: Distance[]): number => distances[distances.length >> 1].decibels;

export const shareWithin = (distances: Distance[], decibels: number): number =>
  distances.filter((distance) => distance.decibels <= decibels).length / distances.length;
