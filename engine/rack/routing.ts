/** Which parts a new note reaches. Sets of parts have a bit for each, by index. */
import { channelOf, type Key, noteOf } from "../../voices/key.ts";
import { inRanges, Strip } from "../multi/packed_part.ts";
import { ALL_CHANNELS } from "../part/channel.ts";
import type { Lineup } from "./lineup.ts";

export function partsHearing({ all, count }: Lineup, channel: number): number {
  let parts = 0;
  for (let index = 0; index < count; index++) parts |= (all[index].channels.heard >> channel & 1) << index;
  return parts;
}

export function partsPlaying(lineup: Lineup, key: Key, velocity: number): number {
  let parts = partsHearing(lineup, channelOf(key));
  for (let index = 0; index < lineup.count; index++) {
    if (!inRanges(lineup.all[index].strip, 0, noteOf(key), velocity)) parts &= ~(1 << index);
  }
  return parts;
}

/** Call once before some parts play one note: it ends every earlier note of their choke groups, tails too. */
export function choke({ all, count, total }: Lineup, parts: number): void {
  let groups = 0;
  for (let index = 0; index < count; index++) if (parts >> index & 1) groups |= 1 << all[index].strip[Strip.CHOKE];
  // Group 0 is no group.
  groups &= ~1;
  for (let index = 0; groups !== 0 && index < total; index++) {
    if (groups >> all[index].strip[Strip.CHOKE] & 1) all[index].stopNotes(ALL_CHANNELS);
  }
}
