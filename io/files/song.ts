/** A song, as the library gives it and as the program itself reads it. */

/** One whole MIDI message. Equal messages may share their `bytes`, so copy before changing them. */
export interface SongMessage {
  /** Seconds from the start. */
  readonly time: number;
  readonly bytes: Uint8Array;
  /** The port that it is for, which has sixteen channels of its own. The first, 0, is left out. */
  readonly port?: number;
}

export interface TempoChange {
  /** Seconds from the start. */
  readonly time: number;
  /** Quarter notes from the start. */
  readonly beat: number;
  /** Quarter notes a minute. */
  readonly tempo: number;
}

/** A MIDI file with its tracks merged and its ticks turned into seconds. It is plain data, fit to post to a worker. */
export interface Song {
  /** In order of time; at one time, in the file's order. */
  readonly messages: readonly SongMessage[];
  /** In order of time, from 0 s. Empty if the file states no tempo, in which case its beats are half a second. */
  readonly tempos: readonly TempoChange[];
  /** The time signatures, if it has any, in order of time: when each begins, in seconds, and the quarter notes in a bar. */
  readonly meters?: readonly { readonly time: number; readonly beats: number }[];
  /** Seconds until the last track ends. */
  readonly duration: number;
  /** What was wrong with the file, in sentences fit to show. */
  readonly warnings: readonly string[];
}

export type MessageBytes = Uint8Array | readonly number[];

/** A plain array is several times quicker to make than a typed one. */
export interface StreamedMessage extends Omit<SongMessage, "bytes"> {
  readonly bytes: MessageBytes;
}

/** A song whose lists need not be held as objects: each can be read from its start any number of times. A `Song` is one. */
export interface StreamedSong extends Pick<Song, "duration" | "warnings"> {
  readonly messages: Iterable<StreamedMessage>;
  readonly tempos: Iterable<TempoChange>;
  readonly meters?: Iterable<{ readonly time: number; readonly beats: number }>;
}

/** A list that is made afresh each time it is read. */
export function rereadable<Item>(read: () => Iterator<Item>): Iterable<Item> {
  return { [Symbol.iterator]: read };
}
