/** Mends the order of a song's note-ons and note-offs where it would lose a note, or leave one hanging. */
import { Controller, Status } from "../../engine/midi/controllers.ts";
import { type MessageBytes, rereadable, type StreamedMessage } from "../../io/files/song.ts";
import { MIDI_CHANNELS, NOTES } from "../../voices/key.ts";

export const KEYS = MIDI_CHANNELS * NOTES;

/** Whether a message is a note-on. One with a velocity of 0 is a note-off. */
export const strikes = (bytes: ArrayLike<number>): boolean => (bytes[0] & 0xf0) === Status.NOTE_ON && bytes[2] > 0;

/** A number below `KEYS` for the channel and key of a note-on or note-off. */
export function keyOf(bytes: MessageBytes): number | undefined {
  const kind = bytes[0] & 0xf0;
  return kind === Status.NOTE_ON || kind === Status.NOTE_OFF ? (bytes[0] & 0x0f) * NOTES + bytes[1] : undefined;
}

function endsAllNotes(bytes: MessageBytes): boolean {
  return (bytes[0] & 0xf0) === Status.CONTROLLER &&
    (bytes[1] === Controller.ALL_SOUND_OFF || bytes[1] >= Controller.ALL_NOTES_OFF);
}

/** A first reading of a song's messages, which `mendKeys` needs. */
export class KeyCounts {
  messages = 0;
  /** By key: how many more note-ons it has than note-offs. */
  readonly unended = new Int32Array(KEYS);

  follow(bytes: MessageBytes): void {
    const key = keyOf(bytes);
    if (key !== undefined) this.unended[key] += strikes(bytes) ? 1 : -1;
    this.messages++;
  }
}

/** Counts the notes that sound on each key. */
class SoundingNotes {
  readonly counts = new Int32Array(KEYS);

  follow(key: number, isStrike: boolean): void {
    this.counts[key] = Math.max(this.counts[key] + (isStrike ? 1 : -1), 0);
  }
}

/** What must be known of a message's future in order to play it. Messages go by their index. */
interface Mends {
  /** By message: for a note-off that changes places with its key's next note-on, the velocity of that. */
  readonly earlyOffs: Uint8Array;
  /** By key: the last note-off that leaves no note sounding. */
  readonly lastEnds: Int32Array;
  readonly lastEndlessNote: number;
}

export interface MendedKeys<Message> {
  readonly messages: Iterable<Message>;
  /** When the last note that nothing ends begins, or −∞ if every note ends. */
  readonly lastEndlessNote: number;
}

/**
 * Some sequencers put the note-offs of a tick before its note-ons, even that of a note with no length, which would then
 * never end. This moves such a note-off after its note-on, unless the key has enough later ones for all its notes.
 *
 * And where a key is repeated with no gap or with an overlap, the new note-on comes before the old note-off, which would
 * cut the new note short. This leaves out such a note-off, if a later one is there to end the note.
 */
export function mendKeys<Message extends StreamedMessage>(
  messages: Iterable<Message>,
  counts: KeyCounts,
): MendedKeys<Message> {
  const mends = findMends(messages, counts);
  return { messages: rereadable(() => applyMends(messages, mends)), lastEndlessNote: mends.lastEndlessNote };
}

function findMends(messages: Iterable<StreamedMessage>, counts: KeyCounts): Mends {
  const earlyOffs = new Uint8Array(counts.messages);
  const lastEnds = new Int32Array(KEYS).fill(-1);
  const struckAt = new Float64Array(KEYS).fill(-Infinity);
  // By key: how many more note-ons than note-offs are still to come, and its last message if that may be an early one.
  const unended = counts.unended.slice();
  const suspects = new Int32Array(KEYS);
  const suspectTimes = new Float64Array(KEYS).fill(NaN);
  const sounding = new SoundingNotes();
  let index = -1;
  for (const { time, bytes } of messages) {
    index++;
    if (endsAllNotes(bytes)) struckAt.fill(-Infinity, (bytes[0] & 15) * NOTES, (bytes[0] & 15) * NOTES + NOTES);
    const key = keyOf(bytes);
    if (key === undefined) continue;
    const isStrike = strikes(bytes);
    const changesPlaces = isStrike && suspectTimes[key] === time;
    if (changesPlaces) earlyOffs[suspects[key]] = bytes[2];
    const isSuspect = !isStrike && sounding.counts[key] === 0 && unended[key] >= 0;
    suspects[key] = index;
    suspectTimes[key] = isSuspect ? time : NaN;
    unended[key] -= isStrike ? 1 : -1;

    const begins = isStrike && !changesPlaces;
    sounding.follow(key, begins);
    struckAt[key] = begins ? time : -Infinity;
    if (sounding.counts[key] === 0) lastEnds[key] = index;
  }
  return { earlyOffs, lastEnds, lastEndlessNote: Math.max(...struckAt) };
}

function* applyMends<Message extends StreamedMessage>(
  messages: Iterable<Message>,
  { earlyOffs, lastEnds }: Mends,
): Generator<Message> {
  // By key: a note-off that has given its place to the next note-on.
  const waiting = new Array<Message | undefined>(KEYS);
  const sounding = new SoundingNotes();
  let index = -1;
  for (const message of messages) {
    index++;
    const key = keyOf(message.bytes);
    if (key === undefined) {
      yield message;
    } else if (earlyOffs[index] > 0) {
      waiting[key] = message;
      yield { ...message, bytes: [Status.NOTE_ON | message.bytes[0] & 15, message.bytes[1], earlyOffs[index]] };
    } else if (waiting[key]) {
      yield waiting[key];
      waiting[key] = undefined;
    } else {
      const isStrike = strikes(message.bytes);
      sounding.follow(key, isStrike);
      if (isStrike || sounding.counts[key] === 0 || index > lastEnds[key]) yield message;
    }
  }
}
