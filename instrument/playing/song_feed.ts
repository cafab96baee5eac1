/** A song's events for live play, a batch at a time. */
import type { Command } from "../../engine/events/events.ts";
import { Status } from "../../engine/midi/controllers.ts";
import type { StreamedSong } from "../../io/files/song.ts";
import { performSong, type SongEvent, type SongOptions } from "../offline/song_events.ts";
import { type Loop, looped, loopOf, type LoopOptions } from "./song_loop.ts";

/** In short messages. A sysex counts for more, since it is slow to read and can become hundreds of records. */
const LARGEST_BATCH = 1000;
const SYSEX_WEIGHT = 50;
const SYSEX_BYTES_A_WEIGHT = 64;

export type FeedOptions = SongOptions & LoopOptions;

export interface SongPlan {
  /** Of one pass, in seconds. */
  readonly duration: number;
  readonly loop: Loop | null;
  readonly warnings: readonly string[];
  /** What undoes the song's controllers. */
  readonly reset?: Command;
}

export interface SongBatch {
  readonly events: readonly SongEvent[];
  /** When the next event comes, in seconds from the start: never, once the song is over. */
  readonly next: number;
}

/** One that is kept on another thread answers later. */
export interface SongFeed {
  /** Call it once, before `take`. Throws `InputError`. */
  prepare(options: FeedOptions): SongPlan | Promise<SongPlan>;
  /** The events that come before a time, or as many of them as can be sent at once. */
  take(until: number): SongBatch | Promise<SongBatch>;
  close(): void;
}

export class LocalFeed implements SongFeed {
  private events?: Iterator<SongEvent, undefined>;
  private next?: SongEvent;

  constructor(private readonly song: StreamedSong) {}

  prepare(options: FeedOptions): SongPlan {
    const loop = loopOf(this.song, options);
    const { events, ...plan } = performSong(this.song, options);
    this.events = loop ? looped(events, loop) : events();
    this.next = this.events.next().value;
    return { ...plan, loop };
  }

  take(until: number): SongBatch {
    const events: SongEvent[] = [];
    for (let weight = 0; this.next && this.next.time < until && weight < LARGEST_BATCH;) {
      const event = this.next;
      const isSysex = event.type === "midi" && event.bytes[0] === Status.SYSEX;
      weight += isSysex ? SYSEX_WEIGHT + event.bytes.length / SYSEX_BYTES_A_WEIGHT : 1;
      // To post a view is to copy the whole song that it lies in.
      events.push(isSysex ? { ...event, bytes: new Uint8Array(event.bytes) } : event);
      this.next = this.events!.next().value;
    }
    return { events, next: this.next?.time ?? Infinity };
  }

  close(): void {}
}
