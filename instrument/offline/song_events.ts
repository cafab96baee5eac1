/** What a MIDI file asks of the synth. `render`, `POST /api/render` and `serve --play` all play a song through this. */
import type { ChannelFilter, Command } from "../../engine/events/events.ts";
import { universalInstructions } from "../../engine/events/universal_sysex.ts";
import { Controller, Status } from "../../engine/midi/controllers.ts";
import type { PartSettings } from "../../engine/multi/part_settings.ts";
import { multiWarnings } from "../../engine/multi/warnings.ts";
import type { Song, SongMessage } from "../../io/files/midi_file.ts";
import { keepRestruckKeys, keyOf, orderStrikes, strikes } from "./restruck_keys.ts";
import { type Listeners, mayMoveChannels, placeChannels } from "./song_channels.ts";
import { MPE_MANAGERS, zoneSize } from "./song_lines.ts";
import { type ChannelNotes, hearsChannel, reachWarnings } from "./song_parts.ts";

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
}

export const NO_NOTES = "the song has no notes";

/** The messages whose effect on a channel outlasts its notes. */
const MOVERS: readonly number[] = [Status.CONTROLLER, Status.CHANNEL_PRESSURE, Status.BEND];

/** A note that never ends is held at least this many seconds, so that one on the file's last tick is heard. */
const SHORTEST_ENDLESS_NOTE = 1;

const kindOf = (bytes: Uint8Array): number => bytes[0] & 0xf0;
const channelOf = (bytes: Uint8Array): number | undefined =>
  bytes[0] < Status.SYSEX ? (bytes[0] & 0x0f) + 1 : undefined;

/** Decides which of a song's messages to play, and when it is over. */
export function performSong(song: Song, options: SongOptions = {}): Performance {
  const { channel = "all", programs, parts } = options;
  const used = channelsWithNotes(song.messages);
  const placed = placeChannels(song.messages, options);
  const messages = keepRestruckKeys(orderStrikes(placed.messages))
    .filter(({ bytes }) => programs || kindOf(bytes) !== Status.PROGRAM);
  const duration = Math.max(song.duration, lastEndlessNote(messages) + SHORTEST_ENDLESS_NOTE);

  const warnings = [...song.warnings, ...placed.warnings];
  if (used.size === 0) warnings.push(NO_NOTES);
  else if (channel !== "all" && !used.has(channel)) {
    warnings.push(`the song has no notes on channel ${channel}, only on ${[...used].sort((a, b) => a - b).join(", ")}`);
  } else if (parts) warnings.push(...partWarnings(messages, parts, channel));

  function* events(): Generator<SongEvent> {
    let next = 0;
    function* temposUntil(end: number): Generator<SongEvent> {
      for (; song.tempos[next]?.time <= end; next++) {
        const { time, tempo, beat } = song.tempos[next];
        yield { time, type: "tempo", bpm: tempo, beat };
      }
    }
    for (const { time, bytes, resets } of messages) {
      if (song.tempos[next]?.time <= time) yield* temposUntil(time);
      yield resets ? { time, type: "reset", channels: resets } : { time, type: "midi", bytes };
    }
    yield* temposUntil(duration);
    yield { time: duration, type: "release" };
  }
  return { events, duration, warnings };
}

/** What undoes a song's controllers, such as a fade to silence, and as little of the player's as it can. */
export function resetAfter({ messages }: Song): Command | undefined {
  const reachesAll = messages.some(({ bytes }) => bytes[0] === Status.SYSEX && universalInstructions(bytes).length > 0);
  const setsZone = MPE_MANAGERS.some((manager) => zoneSize(messages, manager) !== undefined);
  if (reachesAll || setsZone || mayMoveChannels(messages)) return { type: "reset" };
  const channels = new Set<number>();
  for (const { bytes } of messages) if (MOVERS.includes(kindOf(bytes))) channels.add(channelOf(bytes)!);
  return channels.size > 0 ? { type: "reset", channels: [...channels] } : undefined;
}

function channelsWithNotes(messages: readonly SongMessage[]): Set<number> {
  const channels = new Set<number>();
  for (const { bytes } of messages) if (strikes(bytes)) channels.add(channelOf(bytes)!);
  return channels;
}

function partWarnings(
  messages: readonly SongMessage[],
  parts: readonly Partial<PartSettings>[],
  filter: ChannelFilter,
): string[] {
  const struck = Map.groupBy(messages.filter(({ bytes }) => strikes(bytes)), ({ bytes }) => channelOf(bytes)!);
  const channels = Array.from(struck, ([channel, notes]): ChannelNotes => ({
    channel,
    heardAs: [channel, ...zoneManagersOf(messages, channel)],
    notes: notes.map(({ bytes }) => ({ key: bytes[1], velocity: bytes[2] })),
  }));
  const heard = channels.filter((played) => hearsChannel(filter, played)).sort((a, b) => a.channel - b.channel);
  // A part with a jack has another job, and one that no key at all can reach has a warning of its own.
  const isExcused = (part: PartSettings): boolean =>
    part.input || part.cv_in.length > 0 || multiWarnings([part], { channel: filter }).length > 0;
  return reachWarnings(parts, heard, isExcused);
}

/** The managers whose MPE zone has the channel. Such a channel carries every so-manyth note of the one part. */
function zoneManagersOf(messages: readonly SongMessage[], channel: number): number[] {
  const managers = MPE_MANAGERS.filter((manager) =>
    (zoneSize(messages, manager) ?? -1) >= Math.abs(channel - 1 - manager)
  );
  return managers.map((manager) => manager + 1);
}

/** When the last note that nothing ends begins, or −∞ if every note ends. */
function lastEndlessNote(messages: readonly SongMessage[]): number {
  const struckAt = new Float64Array(16 * 128).fill(-Infinity);
  for (const { time, bytes } of messages) {
    const key = keyOf(bytes);
    if (key !== undefined) struckAt[key] = strikes(bytes) ? time : -Infinity;
    const firstKey = (bytes[0] & 0x0f) * 128;
    if (
      kindOf(bytes) === Status.CONTROLLER &&
      (bytes[1] === Controller.ALL_SOUND_OFF || bytes[1] >= Controller.ALL_NOTES_OFF)
    ) {
      struckAt.fill(-Infinity, firstKey, firstKey + 128);
    }
  }
  return Math.max(...struckAt);
}
