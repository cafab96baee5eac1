import { readDx7Message } from "../../engine/dx7/messages.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import { Status } from "../../engine/midi/controllers.ts";
import { patchFromSysex } from "../../engine/midi/sysex.ts";
import { asLatin1, viewOf } from "./byte_reader.ts";
import { inputName, MEBIBYTE, readSmallFile } from "./disk.ts";
import { wrongKind } from "./file_kind.ts";
import { LONGEST_SYSEX, TrackReader } from "./midi_track.ts";

export const LARGEST_MIDI_FILE = 16 * MEBIBYTE;
export const LONGEST_SONG_SECONDS = 6 * 3600;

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

const DEFAULT_MICROSECONDS_PER_BEAT = 500_000;

/** How far into a file the header may lie, behind a wrapper such as MacBinary. */
const LONGEST_WRAPPER = 512;

/** Reads a Standard MIDI File from disk. See `parseMidiFile`. */
export async function readMidiFile(path: string): Promise<Song> {
  return parseMidiFile(await readSmallFile(path, LARGEST_MIDI_FILE), inputName(path));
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
  if (bytes.length > LARGEST_MIDI_FILE) {
    throw new InputError(`${source} is larger than ${LARGEST_MIDI_FILE / MEBIBYTE} MiB, the limit for a MIDI file`);
  }
  const { format, trackCount, division, end } = readHeader(bytes, source);
  // Until the last step, `time` is in ticks.
  const messages: { time: number; bytes: Uint8Array; port?: number }[] = [];
  const tempos = [{ tick: 0, microsecondsPerBeat: DEFAULT_MICROSECONDS_PER_BEAT }];
  const meters: { time: number; beats: number }[] = [];
  const faults: { tick: number; how: string }[] = [];
  const reader = new TrackReader();
  const devices = new Map<string, number>();
  let lastTick = 0;
  let tracks = 0;
  let statesTempo = false;
  let dumpFault: string | undefined;
  let dx7Remark: string | undefined;

  for (const { body, short } of trackChunks(bytes, end)) {
    const offset = format === 2 ? lastTick : 0;
    if (offset > 0) tempos.push({ tick: offset, microsecondsPerBeat: DEFAULT_MICROSECONDS_PER_BEAT });
    let port = 0;
    let isNumbered = false;
    const { tick, how } = reader.read(body, {
      // Devices are numbered as they come. A track that has a number too goes by that.
      port(named): void {
        isNumbered ||= typeof named === "number";
        if (typeof named === "number") port = named;
        else if (!isNumbered) devices.set(named, port = devices.get(named) ?? devices.size);
      },
      tempo(tick, microsecondsPerBeat): void {
        tempos.push({ tick: offset + tick, microsecondsPerBeat });
        statesTempo = true;
      },
      meter: (tick, beats) => void meters.push({ time: offset + tick, beats }),
      message(tick, bytes): void {
        if (bytes.length > LONGEST_SYSEX) {
          throw new InputError(`${source} holds a system exclusive message of more than 1 MiB, the limit; remove it`);
        }
        const fault = bytes[0] === Status.SYSEX ? faultInDump(bytes) : undefined;
        if (fault === undefined) messages.push({ time: offset + tick, bytes, ...port > 0 && { port } });
        dumpFault ??= fault;
        dx7Remark ??= remarkOnDx7(bytes);
      },
    });
    tracks++;
    lastTick = Math.max(lastTick, offset + tick);
    if (how === "marked" || (how === "unmarked" && !short)) continue;
    faults.push({ tick: offset + tick, how: `${how === "damaged" ? how : "cut off"} in track ${tracks}` });
  }
  if (tracks === 0) throw new InputError(`${source} is cut off before its first track; copy or export it again`);

  const clock = new TickClock(division, tempos.sort((a, b) => a.tick - b.tick));
  const duration = clock.seconds(lastTick);
  if (duration > longestSeconds) {
    const lengths = `${spellDuration(duration)}, and the limit is ${spellDuration(longestSeconds)}`;
    throw new InputError(`${source} lasts ${lengths}; split it, or look for a stray event after the music ends`);
  }
  messages.sort((a, b) => a.time - b.time);
  for (const message of messages) message.time = clock.seconds(message.time);
  for (const meter of meters.sort((a, b) => a.time - b.time)) meter.time = clock.seconds(meter.time);

  const warnings = faults.slice(0, 3).map(({ tick, how }) =>
    `${source} is ${how}, at ${clock.seconds(tick).toFixed(1)} s; playing it as far as it is whole`
  );
  if (tracks < trackCount) warnings.push(`${source} is cut off: it has ${tracks} of its ${trackCount} tracks`);
  if (dumpFault) warnings.push(`${source} has a patch dump that is left out: ${dumpFault}`);
  if (dx7Remark) warnings.push(`${source} has ${dx7Remark}`);
  return { messages, tempos: statesTempo ? clock.changes : [], ...meters.length > 0 && { meters }, duration, warnings };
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

/** Turns ticks into seconds, through the tempo map or at the fixed rate of an SMPTE file. */
class TickClock {
  readonly changes: TempoChange[] = [];
  private readonly spans: { tick: number; time: number; secondsPerTick: number }[] = [];
  private current = 0;

  constructor(division: number, tempos: readonly { tick: number; microsecondsPerBeat: number }[]) {
    const framesPerSecond = division >> 8 === -29 ? 30_000 / 1001 : -(division >> 8);
    for (const [index, { tick, microsecondsPerBeat }] of tempos.entries()) {
      if (tempos[index + 1]?.tick === tick) continue;
      const last = this.changes.at(-1);
      const time = last ? this.seconds(tick) : 0;
      const beat = last ? last.beat + (time - last.time) * last.tempo / 60 : 0;
      const secondsPerTick = division > 0
        ? microsecondsPerBeat / 1e6 / division
        : 1 / (framesPerSecond * (division & 0xff));
      this.changes.push({ time, beat, tempo: 60e6 / microsecondsPerBeat });
      this.spans.push({ tick, time, secondsPerTick });
    }
  }

  /** Quickest when asked in rising order. */
  seconds(tick: number): number {
    if (tick < this.spans[this.current].tick) this.current = 0;
    while (this.spans[this.current + 1]?.tick <= tick) this.current++;
    const span = this.spans[this.current];
    return span.time + (tick - span.tick) * span.secondsPerTick;
  }
}

function spellDuration(seconds: number): string {
  const [amount, unit] = seconds >= 7200 ? [seconds / 3600, "hours"] : [seconds / 60, "minutes"];
  return `${Math.ceil(amount * 10) / 10} ${unit}`;
}
