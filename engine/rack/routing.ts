/** Which parts a new note reaches. Sets of parts have a bit for each, by index. */
import { channelOf, type Key, noteOf } from "../../voices/key.ts";
import { inRanges, Strip } from "../multi/packed_part.ts";
import { slotOf } from "../parameters/table.ts";
import { ALL_CHANNELS } from "../part/channel.ts";
import type { Lineup } from "./lineup.ts";

const VELOCITY_CURVE = slotOf("voices.velocity_curve");
/** At the ends of the curve, velocity is raised to this power or to its inverse. */
const STEEPEST_CURVE = 3;

/** A key's velocity, 1-127, through the player's curve. The parts' ranges see this too. */
export function curvedVelocity({ all }: Lineup, velocity: number): number {
  const power = STEEPEST_CURVE ** -all[0].values.heard[VELOCITY_CURVE];
  return Math.max(Math.round(127 * (velocity / 127) ** power), 1) | 0;
}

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
