import { readDx7Message } from "../../engine/dx7/messages.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import { patchFromSysex } from "../../engine/midi/sysex.ts";
import { asLatin1, viewOf } from "./byte_reader.ts";
import { inputName, MEBIBYTE, readSmallFile } from "./disk.ts";
import { wrongKind } from "./file_kind.ts";
import { DEFAULT_MICROSECONDS_PER_BEAT, TempoMap } from "./midi_clock.ts";
import { PackedEvents } from "./midi_events.ts";
import { LONGEST_SYSEX, MOST_GROWTH, type TrackListener, TrackReader, unpackMessage } from "./midi_track.ts";
import { rereadable, type Song, type SongMessage, type StreamedMessage, type StreamedSong } from "./song.ts";

export type { Song };

export const LARGEST_MIDI_FILE = 16 * MEBIBYTE;
export const LONGEST_SONG_SECONDS = 6 * 3600;

/** A port's number is one byte, and any further devices share the last. */
const LAST_PORT = 255;
/** Where an event's value has its port, above its message. */
const PORT_SHIFT = 21;
/** A bar is stored in 64th notes. */
const METER_STEPS_A_BEAT = 16;
const MOST_FAULTS_LISTED = 3;

/** How far into a file the header may lie, behind a wrapper such as MacBinary. */
const LONGEST_WRAPPER = 512;

/** A MIDI file that has yet to be parsed. The fields are the arguments of `parseMidiFile`. */
export interface MidiFile {
  readonly bytes: Uint8Array;
  readonly source: string;
  readonly longestSeconds?: number;
}

export async function loadMidiFile(path: string): Promise<MidiFile> {
  return { bytes: await readSmallFile(path, LARGEST_MIDI_FILE), source: inputName(path) };
}

/** Reads a Standard MIDI File from disk. See `parseMidiFile`. */
export async function readMidiFile(path: string): Promise<Song> {
  const { bytes, source } = await loadMidiFile(path);
  return parseMidiFile(bytes, source);
}

/**
 * Reads a Standard MIDI File of format 0, 1 or 2, plain, karaoke or RIFF-wrapped. The tracks of format 2 play one after
 * another. A cut-off or damaged track plays as far as it is whole, and leaves a warning.
 *
 * @param source What to call the file in an error or warning.
 * @param longestSeconds A song that lasts longer is refused.
 * @throws InputError if it is no MIDI file or passes a limit.
 */
export function parseMidiFile(
  bytes: Uint8Array,
  source = "the file",
  longestSeconds: number = LONGEST_SONG_SECONDS,
): Song {
  const { messages, tempos, meters = [], duration, warnings } = packSong({ bytes, source, longestSeconds });
  const shared = new Map<number, Uint8Array>();
  const unpack = ({ time, bytes, port }: StreamedMessage): SongMessage => {
    const key = bytes[0] << 16 | bytes[1] << 8 | bytes[2];
    const own = bytes instanceof Uint8Array ? bytes.slice() : shared.get(key) ?? Uint8Array.from(bytes);
    if (Array.isArray(bytes)) shared.set(key, own);
    return port ? { time, bytes: own, port } : { time, bytes: own };
  };
  const bars = [...meters];
  const lists = { messages: Array.from(messages, unpack), tempos: [...tempos], ...bars.length > 0 && { meters: bars } };
  return { ...lists, duration, warnings };
}

/** As `parseMidiFile`, but the song takes about as much memory as its file, and keeps no hold on that. */
export function packSong({ bytes, source, longestSeconds = LONGEST_SONG_SECONDS }: MidiFile): StreamedSong {
  if (bytes.length > LARGEST_MIDI_FILE) {
    throw new InputError(`${source} is larger than ${LARGEST_MIDI_FILE / MEBIBYTE} MiB, the limit for a MIDI file`);
  }
  const { format, trackCount, division, end } = readHeader(bytes, source);
  const merged = new MergedTracks(source, MOST_GROWTH * bytes.length);
  const reader = new TrackReader(merged, bytes.length);
  const faults: { tick: number; how: string }[] = [];
  let lastTick = 0;
  let tracks = 0;
  for (const { body, short } of trackChunks(bytes, end)) {
    const offset = format === 2 ? lastTick : 0;
    merged.startTrack(offset);
    const { tick, how } = reader.read(body);
    tracks++;
    lastTick = Math.max(lastTick, offset + tick);
    if (how === "marked" || (how === "unmarked" && !short) || faults.length === MOST_FAULTS_LISTED) continue;
    faults.push({ tick: offset + tick, how: `${how === "damaged" ? how : "cut off"} in track ${tracks}` });
  }
  if (tracks === 0) throw new InputError(`${source} is cut off before its first track; copy or export it again`);

  const map = new TempoMap(division, merged.tempos);
  const duration = map.clock().seconds(lastTick);
  if (duration > longestSeconds) {
    const lengths = `${spellDuration(duration)}, and the limit is ${spellDuration(longestSeconds)}`;
    throw new InputError(`${source} lasts ${lengths}; split it, or look for a stray event after the music ends`);
  }
  const warnings: string[] = [];
  for (const { tick, how } of faults) {
    warnings.push(
      `${source} is ${how}, at ${map.clock().seconds(tick).toFixed(1)} s; playing it as far as it is whole`,
    );
  }
  if (tracks < trackCount) warnings.push(`${source} is cut off: it has ${tracks} of its ${trackCount} tracks`);
  if (merged.dumpFault) warnings.push(`${source} has a patch dump that is left out: ${merged.dumpFault}`);
  if (merged.dx7Remark) warnings.push(`${source} has ${merged.dx7Remark}`);
  return { ...timedLists(merged, map), duration, warnings };
}

function timedLists(merged: MergedTracks, map: TempoMap): Pick<StreamedSong, "messages" | "tempos" | "meters"> {
  function* messages(): Generator<StreamedMessage> {
    const clock = map.clock();
    for (const event = merged.messages.read(); event.next();) {
      const { tick, value, payload } = event;
      yield { time: clock.seconds(tick), bytes: payload ?? unpackMessage(value), port: value >> PORT_SHIFT };
    }
  }
  function* meters(): Generator<{ time: number; beats: number }> {
    const clock = map.clock();
    for (const event = merged.meters.read(); event.next();) {
      yield { time: clock.seconds(event.tick), beats: event.value / METER_STEPS_A_BEAT };
    }
  }
  const tempos = merged.statesTempo ? rereadable(() => map.changes()) : [];
  return { messages: rereadable(messages), tempos, meters: rereadable(meters) };
}

/** Collects the events of a file's tracks, one track after another. */
class MergedTracks implements TrackListener {
  readonly messages: PackedEvents;
  readonly tempos: PackedEvents;
  readonly meters: PackedEvents;
  statesTempo = false;
  dumpFault: string | undefined;
  dx7Remark: string | undefined;
  private readonly devices = new Map<string, number>();
  private offset = 0;
  private currentPort = 0;
  private isNumbered = false;

  constructor(private readonly source: string, mostBytes: number) {
    this.messages = new PackedEvents(mostBytes);
    this.tempos = new PackedEvents(mostBytes);
    this.meters = new PackedEvents(mostBytes);
    this.tempos.add(0, DEFAULT_MICROSECONDS_PER_BEAT);
  }

  /** `offset` is the tick on which it starts. */
  startTrack(offset: number): void {
    if (offset > 0) this.tempos.add(offset, DEFAULT_MICROSECONDS_PER_BEAT);
    this.offset = offset;
    this.currentPort = 0;
    this.isNumbered = false;
  }

  /** Devices are numbered as they come. A track that has a number too goes by that. */
  port(named: number | string): void {
    const { devices } = this;
    if (typeof named === "number") {
      this.isNumbered = true;
      this.currentPort = named;
    } else if (!this.isNumbered) {
      if (!devices.has(named) && devices.size < LAST_PORT) devices.set(named, devices.size);
      this.currentPort = devices.get(named) ?? LAST_PORT;
    }
  }

  tempo(tick: number, microsecondsPerBeat: number): void {
    this.tempos.add(this.offset + tick, microsecondsPerBeat);
    this.statesTempo = true;
  }

  meter(tick: number, beats: number): void {
    this.meters.add(this.offset + tick, beats * METER_STEPS_A_BEAT);
  }

  message(tick: number, packed: number): void {
    this.messages.add(this.offset + tick, this.currentPort << PORT_SHIFT | packed);
  }

  sysex(tick: number, bytes: Uint8Array): void {
    if (bytes.length > LONGEST_SYSEX) {
      throw new InputError(`${this.source} holds a system exclusive message of more than 1 MiB, the limit; remove it`);
    }
    const fault = faultInDump(bytes);
    if (fault === undefined) this.messages.add(this.offset + tick, this.currentPort << PORT_SHIFT, bytes);
    this.dumpFault ??= fault;
    this.dx7Remark ??= remarkOnDx7(bytes);
  }
}

/** Why the synth would refuse a patch dump, and with it the notes that are sent along. */
function faultInDump(sysex: Uint8Array): string | undefined {
  try {
    patchFromSysex(sysex);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message;
  }
}

/** What the player should know of a DX7 message that is not played as it stands. */
function remarkOnDx7(bytes: Uint8Array): string | undefined {
  const message = readDx7Message(bytes);
  if (message?.type === "bank") {
    return "a DX7 bank, which a song does not load; quadrature import adds it to the library";
  }
  if (message?.type === "unusable") return `a DX7 message that is left out: ${message.reason}`;
  return message?.mended && `a DX7 message that was mended: ${message.mended}`;
}

function readHeader(
  bytes: Uint8Array,
  source: string,
): { format: number; trackCount: number; division: number; end: number } {
  const wrapped = /^RIFF....RMID/s.test(asLatin1(bytes.subarray(0, 12)));
  const start = find("MThd\0\0", wrapped ? bytes : bytes.subarray(0, LONGEST_WRAPPER), 0);
  if (start === undefined) {
    throw new InputError(`${source} ${wrongKind(bytes, "a MIDI file")}; export it as a Standard MIDI File (.mid)`);
  }
  if (start + 14 > bytes.length) throw new InputError(`${source} is cut off in its header; copy or export it again`);
  const view = viewOf(bytes.subarray(start));
  const [format, trackCount, division] = [view.getUint16(8), view.getUint16(10), view.getInt16(12)];
  if (format > 2) throw new InputError(`${source} is in MIDI file format ${format}; export it as format 0 or 1`);
  if (division < 0 ? (division & 0xff) === 0 : division === 0) {
    throw new InputError(`${source} is damaged: its header gives 0 ticks to a beat or frame; export it again`);
  }
  return { format, trackCount, division, end: start + 8 + Math.max(6, view.getUint32(4)) };
}

/** Finds each track. A chunk's stated length counts only if it leads to another chunk or to the end of the file. */
function* trackChunks(bytes: Uint8Array, from: number): Generator<{ body: Uint8Array; short: boolean }> {
  const view = viewOf(bytes);
  const idAt = (at: number): string => asLatin1(bytes.subarray(at, at + 4));
  const chunkAt = (at: number): boolean =>
    idAt(at) === "MTrk" || (/^[\w ]{4}$/.test(idAt(at)) && at + 8 <= bytes.length && endOf(at) <= bytes.length);
  const endOf = (at: number): number => at + 8 + view.getUint32(at + 4);

  for (let at = from; at + 8 <= bytes.length;) {
    const statedEnd = endOf(at);
    const isTrack = idAt(at) === "MTrk";
    const trusted = chunkAt(at) && (statedEnd === bytes.length || chunkAt(statedEnd));
    const end = trusted ? statedEnd : find("MTrk", bytes, at + (isTrack ? 8 : 1)) ?? bytes.length;
    if (isTrack) yield { body: bytes.subarray(at + 8, end), short: statedEnd > bytes.length };
    at = end;
  }
}

function find(text: string, bytes: Uint8Array, from: number): number | undefined {
  for (let at = bytes.indexOf(text.charCodeAt(0), from); at >= 0; at = bytes.indexOf(text.charCodeAt(0), at + 1)) {
    if (asLatin1(bytes.subarray(at, at + text.length)) === text) return at;
  }
}

function spellDuration(seconds: number): string {
  const [amount, unit] = seconds >= 7200 ? [seconds / 3600, "hours"] : [seconds / 60, "minutes"];
  return `${Math.ceil(amount * 10) / 10} ${unit}`;
}
