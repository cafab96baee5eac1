/** Lays a song's ports and drums onto the synth's sixteen channels, which count from 0 here. */
import type { ChannelFilter } from "../../engine/events/events.ts";
import { standardOfReset } from "../../engine/events/universal_sysex.ts";
import { Status } from "../../engine/midi/controllers.ts";
import type { PartSettings } from "../../engine/multi/part_settings.ts";
import { rereadable, type StreamedMessage } from "../../io/files/song.ts";
import { MIDI_CHANNELS } from "../../voices/key.ts";
import { DRUM_CHANNEL } from "./song_drums.ts";
import type { Line, SongLines } from "./song_lines.ts";

/** What will play the song. */
export interface Listeners {
  /** The channel that the synth listens on (all). */
  readonly channel?: ChannelFilter;
  /** Whether to play the drums along with the other notes. */
  readonly drums?: boolean;
  /** Those of the multi that plays it. Drums are played if one of them is on their channel, or on channel 10. */
  readonly parts?: readonly Partial<PartSettings>[];
}

export interface PlacedMessage extends StreamedMessage {
  /** For a reset that must spare the other ports: the channels that it reaches, from 1. */
  readonly resets?: readonly number[];
}

export interface Placement {
  readonly messages: Iterable<PlacedMessage>;
  readonly warnings: readonly string[];
}

/** By line: the channel that plays it. A line that is skipped has none. */
type Places = ReadonlyMap<Line, number>;

const CHANNELS = Array.from({ length: MIDI_CHANNELS }, (_, channel) => channel);
const MOST_LISTED = 8;

const isSameChannel = (a: Line, b: Line): boolean => a.port === b.port && a.channel === b.channel;

export function placeChannels(messages: Iterable<StreamedMessage>, song: SongLines, listeners: Listeners): Placement {
  // One channel is asked for by the number that it has in the file.
  if ((listeners.channel ?? "all") !== "all") return { messages, warnings: [] };
  const places = placeLines(song.lines, listeners, song.zoned);
  return {
    messages: rereadable(() => route(messages, song, places)),
    warnings: warningsOf(song.lines, places, listeners),
  };
}

/** Whether playing the song may move controllers on other channels than it names. */
export function mayMoveChannels({ lines }: SongLines): boolean {
  return lines.some(({ port, channel, drums }) => port > 0 || drums !== (channel === DRUM_CHANNEL));
}

/** Each line keeps its channel, unless that is the kit's or an earlier port's. Then it takes one that is not in use. */
function placeLines(lines: readonly Line[], { drums, parts = [] }: Listeners, zoned: ReadonlySet<number>): Places {
  const partsOn = (channel: number): number => parts.filter((part) => part.channel === channel + 1).length;
  // A multi that was made for the file has a part on its drums' own channel, and no drum's `note` on channel 10.
  const hasKit = partsOn(DRUM_CHANNEL) > 0 && !zoned.has(DRUM_CHANNEL) && (
    parts.some(({ channel, note }) => channel === DRUM_CHANNEL + 1 && typeof note === "number") ||
    lines.some((line) => line.drums && (line.channel === DRUM_CHANNEL || partsOn(line.channel) === 0))
  );
  const playsAll = drums || hasKit || lines.every((line) => line.drums);
  const places = new Map<Line, number>();
  const isFree = (channel: number): boolean => ![...places.values()].includes(channel);
  const displaced: Line[] = [];
  for (const line of lines) {
    const { channel } = line;
    const isNamed = partsOn(channel) > 0;
    if (line.drums && !playsAll && !isNamed) continue;
    const isTaken = [...places].some(([other, place]) => place === channel && other.port !== line.port);
    if (hasKit && line.drums) places.set(line, DRUM_CHANNEL);
    else if (hasKit && channel === DRUM_CHANNEL || isTaken && !isNamed && !zoned.has(channel)) displaced.push(line);
    else places.set(line, channel);
  }
  const spare = CHANNELS.filter((channel) => partsOn(channel) === 0 && !zoned.has(channel));
  for (const line of displaced) {
    // A melody on channel 10 changes places with the drums, and so reaches any part on their channel.
    const ofDrums = lines.filter((other) => hasKit && other.drums && other.port === line.port);
    const choices = [...line.channel === DRUM_CHANNEL ? ofDrums.map(({ channel }) => channel) : [], ...spare];
    places.set(line, choices.find((channel) => channel !== DRUM_CHANNEL && isFree(channel)) ?? line.channel);
  }
  return places;
}

function* route(messages: Iterable<StreamedMessage>, song: SongLines, places: Places): Generator<PlacedMessage> {
  const { lines } = song;
  const placesOf = (some: readonly Line[]): number[] => [...new Set(some.flatMap((line) => places.get(line) ?? []))];
  const taken = placesOf(lines);
  const placesBy = (numberOf: (line: Line) => number): Map<number, number[]> =>
    new Map(Array.from(Map.groupBy(lines, numberOf), ([number, some]) => [number, placesOf(some)]));
  const ofPort = placesBy(({ port }) => port);
  const ofChannel = placesBy(({ port, channel }) => port << 4 | channel);
  const ofLine = new Map(lines.map((line) => [line, placesOf([line])]));
  // A channel with no notes can still turn knobs or manage a zone, but must not move another's controllers.
  const ofUnplayed = CHANNELS.map((channel) => taken.includes(channel) ? [] : [channel]);
  const portsBegun = new Set<number>();
  const lineOf = song.follower();

  for (const message of messages) {
    const { time, bytes } = message;
    const port = song.portOf(message);
    const line = lineOf(message);
    if (bytes[0] >= Status.SYSEX) {
      const sparesOthers = portsBegun.size > Number(portsBegun.has(port)) && standardOfReset(bytes);
      yield sparesOthers ? { time, bytes, resets: ofPort.get(port)?.map((place) => place + 1) ?? [] } : message;
      continue;
    }
    portsBegun.add(port);
    const channel = bytes[0] & 15;
    for (const place of (line ? ofLine.get(line) : ofChannel.get(port << 4 | channel)) ?? ofUnplayed[channel]) {
      yield place === channel ? message : { time, bytes: bytes.with(0, bytes[0] & 0xf0 | place) };
    }
  }
}

function warningsOf(lines: readonly Line[], places: Places, { parts }: Listeners): string[] {
  const hasPorts = lines.some(({ port }) => port > 0);
  const name = ({ port, channel }: Line): string => `${channel + 1}${hasPorts ? ` of port ${port + 1}` : ""}`;
  const warnings: string[] = [];

  const skipped = lines.filter((line) => !places.has(line));
  if (skipped.length > 0) {
    const someHearAll = parts?.some(({ channel = "all" }) => channel === "all") ?? true;
    const remedy = someHearAll
      ? `--drums or --channel ${skipped[0].channel + 1} plays them`
      : "a part on channel 10 would play them";
    warnings.push(`skipping the General MIDI drums on channel ${listed(skipped.map(name))}; ${remedy}`);
  }
  // Only a part that names a channel can tell one from another.
  const moved = [...places].filter(([line, place]) => place !== line.channel);
  if (moved.length > 0 && parts?.some(({ channel = "all" }) => channel !== "all")) {
    const moves = moved.map(([line, place]) =>
      `${line.drums ? "the drums of " : ""}channel ${name(line)} on ${place + 1}`
    );
    warnings.push(`playing ${listed(moves)}`);
  }
  const sharing = [...places].filter(([line, place]) =>
    !line.drums && [...places].some(([other, its]) => its === place && !isSameChannel(line, other))
  );
  if (sharing.length > 0) {
    warnings.push(
      `these channels share their controllers with another: ${listed(sharing.map(([line]) => name(line)))}`,
    );
  }
  return warnings;
}

function listed(items: readonly string[]): string {
  const more = items.length - MOST_LISTED;
  return items.slice(0, MOST_LISTED).join(", ") + (more > 0 ? ` and ${more} more` : "");
}
