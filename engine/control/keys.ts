/** Notes and held keys, which name their part or their channel, and may have any pitch. */
import { keyOf, MIDI_CHANNELS } from "../../voices/key.ts";
import { Field, Kind } from "../events/records.ts";
import type { Lineup } from "../rack/lineup.ts";
import { choke, curvedVelocity, partsPlaying } from "../rack/routing.ts";

const ANYBODY = -1;

/** Takes a `Kind.NOTE` or a `Kind.KEY`. */
export function playKey(lineup: Lineup, records: Float64Array, at: number): void {
  if (records[at + Field.B] === 0) return lift(lineup, records, at, ANYBODY);
  const note = records[at + Field.A] | 0;
  const player = records[at + Field.D] | 0;
  const velocity = curvedVelocity(lineup, records[at + Field.B] | 0);
  // Below 0, it names a channel instead of a part.
  const channel = -1 - player;
  const parts = player < 0 ? partsPlaying(lineup, keyOf(channel, note), velocity) : 1 << player;
  choke(lineup, parts);
  for (let index = 0; index < lineup.count; index++) {
    if (!(parts >> index & 1)) continue;
    const part = lineup.all[index];
    const key = keyOf(player < 0 ? channel : part.channels.home, note);
    if (records[at + Field.KIND] === Kind.NOTE) {
      part.playFor(key, velocity, records, at);
    } else {
      part.noteOn(key, velocity, records[at + Field.SOURCE] | 0);
      part.addressees[part.keyboard.held.placeOf(key)] = player;
    }
  }
}

/** Takes a `Kind.KEY` that was cancelled. If it was to lift a key that its own sender holds, that comes up now. */
export function takeCancelledKey(lineup: Lineup, records: Float64Array, at: number): void {
  if (records[at + Field.B] === 0) lift(lineup, records, at, records[at + Field.SOURCE] | 0);
}

/**
 * Since a key went down, its part may have moved to another place or channel, or left it to a tail. So the key is known
 * by the part that its press named, as well as by the part that has that place now.
 */
function lift({ all, total }: Lineup, records: Float64Array, at: number, source: number): void {
  const note = records[at + Field.A] | 0;
  const player = records[at + Field.D] | 0;
  for (let index = 0; index < total; index++) {
    const part = all[index];
    const { keyboard, keyboard: { held } } = part;
    for (let channel = 0; channel < MIDI_CHANNELS; channel++) {
      const key = keyOf(channel, note);
      if (!held.has(key) || source !== ANYBODY && keyboard.sourceOf(key) !== source) continue;
      const isNamed = player < 0
        ? channel === -1 - player
        : part.addressees[held.placeOf(key)] === player || part.index === player && channel === part.channels.home;
      if (isNamed) part.noteOff(key);
    }
  }
}
