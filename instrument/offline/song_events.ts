/** What a MIDI file asks of the synth. `render`, `POST /api/render` and `serve --play` all play a song through this. */
import type { Command } from "../../engine/events/events.ts";
import { Status } from "../../engine/midi/controllers.ts";
import type { StreamedSong } from "../../io/files/song.ts";
import { KeyCounts, mendKeys } from "./restruck_keys.ts";
import { type Listeners, mayMoveChannels, placeChannels } from "./song_channels.ts";
import { SongLines } from "./song_lines.ts";
import { PartReach } from "./song_parts.ts";
import { SongSurvey } from "./song_survey.ts";

export interface SongOptions extends Listeners {
  /** Whether program changes choose patches. They do not by default, since most files mean General MIDI sounds. */
  readonly programs?: boolean;
}

/** `time` is in seconds from the start of the song. */
export type SongEvent = Command & { readonly time: number };

export interface Performance {
  /** In order of time, made as they are asked for. The last lifts every key and pedal. */
  events(): Generator<SongEvent>;
  /** When the last event comes, in seconds. */
  readonly duration: number;
  /** What the player should be told, the file's own faults included. */
  readonly warnings: readonly string[];
  /** What undoes the song's controllers, such as a fade to silence, and as little of the player's as it can. */
  readonly reset?: Command;
}

export const NO_NOTES = "the song has no notes";

/** A note that never ends is held at least this many seconds, so that one on the file's last tick is heard. */
const SHORTEST_ENDLESS_NOTE = 1;

/**
 * Decides which of a song's messages to play, and when it is over. It reads the song several times and makes no list of
 * them, since a file can have eight million.
 */
export function performSong(song: StreamedSong, options: SongOptions = {}): Performance {
  const { channel = "all", programs, parts } = options;
  const survey = new SongSurvey(song.messages);
  const lines = new SongLines(song.messages, survey);
  const placed = placeChannels(song.messages, lines, options);
  const counts = new KeyCounts();
  const reach = parts && new PartReach(parts);
  for (const { bytes } of placed.messages) {
    counts.follow(bytes);
    reach?.follow(bytes);
  }
  const { messages, lastEndlessNote } = mendKeys(placed.messages, counts);
  const duration = Math.max(song.duration, lastEndlessNote + SHORTEST_ENDLESS_NOTE);

  const warnings = [...song.warnings, ...placed.warnings];
  const used = Array.from(survey.channelsWithNotes, (index) => index + 1).sort((a, b) => a - b);
  if (used.length === 0) warnings.push(NO_NOTES);
  else if (channel !== "all" && !used.includes(channel)) {
    warnings.push(`the song has no notes on channel ${channel}, only on ${used.join(", ")}`);
  } else if (reach) warnings.push(...reach.warnings(channel));

  function* events(): Generator<SongEvent> {
    const tempos = song.tempos[Symbol.iterator]();
    let next = tempos.next();
    function* temposUntil(end: number): Generator<SongEvent> {
      for (; !next.done && next.value.time <= end; next = tempos.next()) {
        const { time, tempo, beat } = next.value;
        yield { time, type: "tempo", bpm: tempo, beat };
      }
    }
    for (const { time, bytes, resets } of messages) {
      if (!programs && (bytes[0] & 0xf0) === Status.PROGRAM) continue;
      if (!next.done && next.value.time <= time) yield* temposUntil(time);
      yield resets ? { time, type: "reset", channels: resets } : { time, type: "midi", bytes };
    }
    yield* temposUntil(duration);
    yield { time: duration, type: "release" };
  }
  return { events, duration, warnings, reset: resetAfter(survey, lines) };
}

function resetAfter({ reachesAll, zones, movedChannels }: SongSurvey, lines: SongLines): Command | undefined {
  if (reachesAll || zones.sizes.size > 0 || mayMoveChannels(lines)) return { type: "reset" };
  const channels = Array.from(movedChannels, (index) => index + 1);
  return channels.length > 0 ? { type: "reset", channels } : undefined;
}
