/** Repeats a song's events without end. */
import { InputError } from "../../engine/errors/input_error.ts";
import type { Command } from "../../engine/events/events.ts";
import { Controller, restingValue, Status } from "../../engine/midi/controllers.ts";
import type { StreamedSong, TempoChange } from "../../io/files/song.ts";
import { strikes } from "../offline/restruck_keys.ts";
import type { SongEvent } from "../offline/song_events.ts";

/** The lengths in beats that a loop may be given. */
export const LOOP_BEATS = { min: 0.25, max: 24_000 } as const;
/** Passes much shorter than this could not be sent as fast as they play. */
const SHORTEST_SECONDS = 0.01;
/** Sequencers often end a track, or its last note, a few ticks after the bar line. That is no reason for another bar. */
const OVERHANG_BEATS = 1 / 16;
/** In beats or seconds: more than arithmetic loses, and far less than a sample. */
const ROUNDING = 1e-7;
/** What a file that says nothing else has. */
const USUAL_TEMPO: TempoChange = { time: 0, beat: 0, tempo: 120 };
const USUAL_BAR_BEATS = 4;
/** The controllers that stay where they are when their sender lets go. */
const LASTING: readonly number[] = [Controller.VOLUME, Controller.PAN, Controller.TIMBRE];

export interface LoopOptions {
  /** Whether to repeat the song until it is stopped. */
  readonly loop?: boolean;
  /** The length of a pass, which implies `loop`. Without it, the song's end rounded up to a bar. */
  readonly loop_beats?: number;
}

/** The length of one pass. */
export interface Loop {
  readonly beats: number;
  readonly seconds: number;
}

function lastOf<Item>(items: Iterable<Item>, counts: (item: Item) => boolean): Item | undefined {
  let last: Item | undefined;
  for (const item of items) if (counts(item)) last = item;
  return last;
}

function beatAt({ tempos }: StreamedSong, seconds: number): number {
  const { time, beat, tempo } = lastOf(tempos, ({ time }) => time <= seconds) ?? USUAL_TEMPO;
  return beat + (seconds - time) * tempo / 60;
}

function secondsAt({ tempos }: StreamedSong, beats: number): number {
  const { time, beat, tempo } = lastOf(tempos, ({ beat }) => beat <= beats) ?? USUAL_TEMPO;
  return time + (beats - beat) * 60 / tempo;
}

/** The first bar line that comes after every note has begun, and not before the song ends. */
function lastBarLine(song: StreamedSong): number {
  const lastNote = beatAt(song, lastOf(song.messages, ({ bytes }) => strikes(bytes))?.time ?? 0);
  const end = Math.max(beatAt(song, song.duration) - OVERHANG_BEATS, lastNote + ROUNDING);
  const endSeconds = secondsAt(song, end);
  const { time = 0, beats = USUAL_BAR_BEATS } = lastOf(song.meters ?? [], ({ time }) => time < endSeconds) ?? {};
  const start = beatAt(song, time);
  // A bar line is a whole number of short notes, which the way through seconds has blurred.
  return Number((start + Math.ceil((end - start) / beats) * beats).toFixed(8));
}

/** Gives `null` for a song that plays once. */
export function loopOf(song: StreamedSong, { loop, loop_beats: given }: LoopOptions): Loop | null {
  if (loop === false && given !== undefined) {
    throw new InputError(`"loop_beats" is the length of a loop, but "loop" is false`, { field: "loop_beats" });
  }
  if (!loop && given === undefined) return null;
  const beats = given ?? lastBarLine(song);
  const seconds = secondsAt(song, beats);
  if (seconds >= SHORTEST_SECONDS) return { beats, seconds };
  const allowed = `a length of ${SHORTEST_SECONDS} s or more`;
  throw new InputError(`a loop of ${beats} beats is too short at the song's tempo: it takes ${allowed}`, {
    field: "loop_beats",
    allowed,
  });
}

/**
 * Each pass is placed from the start of the first, so that no rounding adds up. The beat counts on through the passes.
 * What lies past a pass's end is left out, and what the song still holds there is let go before the next begins.
 */
export function looped(events: () => Iterable<SongEvent>, { beats, seconds }: Loop): Generator<SongEvent> {
  function* onePass(): Generator<SongEvent> {
    for (const event of events()) {
      if (event.time >= seconds - ROUNDING) return;
      yield event;
    }
  }
  // Found now, since it takes a whole pass, and the first event must not wait for that.
  const seam: Command[] = [{ type: "release", controllers: true }, ...controllersToRest(onePass())];
  function* passes(): Generator<SongEvent> {
    for (let pass = 0;; pass++) {
      for (const event of onePass()) {
        const time = pass * seconds + event.time;
        yield event.type === "tempo" ? { ...event, time, beat: pass * beats + event.beat! } : { ...event, time };
      }
      for (const command of seam) yield { ...command, time: (pass + 1) * seconds };
    }
  }
  return passes();
}

/** Undoes what would carry over into the next pass, such as a fade-out: controllers that are first set after a note. */
function controllersToRest(events: Iterable<SongEvent>): Command[] {
  const playing = new Set<number>();
  const rests = new Map<number, Command | undefined>();
  for (const event of events) {
    if (event.type !== "midi") continue;
    const [status, controller, value] = [event.bytes[0], event.bytes[1], event.bytes[2]];
    const [kind, channel] = [status & 0xf0, status & 0x0f];
    if (kind === Status.NOTE_ON && value > 0) playing.add(channel);
    if (kind !== Status.CONTROLLER || !LASTING.includes(controller) || rests.has(status << 7 | controller)) continue;
    const rest: Command = { type: "midi", bytes: [status, controller, restingValue(controller)] };
    rests.set(status << 7 | controller, playing.has(channel) ? rest : undefined);
  }
  return [...rests.values()].filter((rest) => rest !== undefined);
}
