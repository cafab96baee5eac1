import { Status } from "../../engine/midi/controllers.ts";
import type { SongMessage } from "../../io/files/midi_file.ts";

/** Whether a message is a note-on. One with a velocity of 0 is a note-off. */
export const strikes = (bytes: Uint8Array): boolean => (bytes[0] & 0xf0) === Status.NOTE_ON && bytes[2] > 0;

/** A number for the channel and key of a note-on or note-off. */
export function keyOf(bytes: Uint8Array): number | undefined {
  const kind = bytes[0] & 0xf0;
  return kind === Status.NOTE_ON || kind === Status.NOTE_OFF ? (bytes[0] & 0x0f) * 128 + bytes[1] : undefined;
}

/**
 * Some sequencers put the note-offs of a tick before its note-ons, even that of a note with no length, which would then
 * never end. This moves such a note-off after its note-on, unless the key has enough later ones for all its notes.
 */
export function orderStrikes<Message extends SongMessage>(messages: readonly Message[]): Message[] {
  const ordered = [...messages];
  const indicesByKey = Map.groupBy(messages.keys(), (index) => keyOf(messages[index].bytes));
  indicesByKey.delete(undefined);
  for (const indices of indicesByKey.values()) {
    const stepAt = (index: number): number => strikes(ordered[index].bytes) ? 1 : -1;
    // How many more note-ons than note-offs are still to come, and how many notes sound.
    let unended = indices.reduce((sum, index) => sum + stepAt(index), 0);
    let sounding = 0;
    indices.forEach((index, place) => {
      const next = indices[place + 1];
      const isEarly = sounding === 0 && unended >= 0 && stepAt(index) < 0 &&
        ordered[next]?.time === ordered[index].time && stepAt(next) > 0;
      if (isEarly) [ordered[index], ordered[next]] = [ordered[next], ordered[index]];
      unended -= stepAt(index);
      sounding = Math.max(sounding + stepAt(index), 0);
    });
  }
  return ordered;
}

/**
 * Where a key is repeated with no gap or with an overlap, the new note-on comes before the old note-off, which would
 * cut the new note short. This leaves out such a note-off, if a later one is there to end the note.
 */
export function keepRestruckKeys<Message extends SongMessage>(messages: readonly Message[]): Message[] {
  // `doubtful` holds the note-offs that came after a new strike, by index, until a later one shows them to be stale.
  const keys = new Map<number, { notes: number; doubtful: number[] }>();
  const stale = new Set<number>();
  messages.forEach(({ bytes }, index) => {
    const number = keyOf(bytes);
    if (number === undefined) return;
    const key = keys.get(number) ?? { notes: 0, doubtful: [] };
    keys.set(number, key);
    if (strikes(bytes)) {
      key.notes++;
      return;
    }
    if (key.notes > 1) {
      key.doubtful.push(index);
      key.notes--;
      return;
    }
    for (const earlier of key.doubtful) stale.add(earlier);
    keys.delete(number);
  });
  return messages.filter((_, index) => !stale.has(index));
}
