/** What MIDI came in, and why any of it was ignored. */
import { FILTERED_REASON, type Notice } from "../../engine/events/notices.ts";
import { Status } from "../../engine/midi/controllers.ts";
import { noteName } from "../../engine/midi/note_name.ts";
import type { InstrumentContext } from "../context/context.ts";

const ENTRIES_KEPT = 200;
const BYTES_SHOWN = 32;

export interface MonitorEntry {
  /** Seconds on the audio clock. */
  readonly time: number;
  /** The port or client that sent it. */
  readonly source: string;
  /** Of a long sysex, only the start. */
  readonly bytes: readonly number[];
  /** The message in words. */
  readonly text: string;
  /** Why it had no effect. */
  readonly ignored?: string;
}

const SYSTEM_NAMES: Readonly<Record<number, string>> = {
  [Status.TIME_CODE]: "time code",
  [Status.SONG_SELECT]: "song select",
  [Status.START]: "start",
  [Status.CONTINUE]: "continue",
  [Status.STOP]: "stop",
  [Status.RESET]: "reset",
};

/** A whole message in words, with middle C as C4. */
function describeMessage(bytes: ArrayLike<number>): string {
  const [status, first, second] = [bytes[0], bytes[1], bytes[2]];
  if (status === Status.SYSEX) return `sysex, ${bytes.length} bytes`;
  if (status === Status.SONG_POSITION) return `song position ${first + 128 * second}`;
  if (status > Status.SYSEX) return SYSTEM_NAMES[status] ?? "system message";
  return `channel ${(status & 15) + 1}: ${describeOnChannel(status & 0xf0, first, second)}`;
}

function describeOnChannel(kind: number, first: number, second: number): string {
  switch (kind) {
    case Status.KEY_PRESSURE:
      return `pressure ${second} on ${noteName(first)}`;
    case Status.CONTROLLER:
      return `CC ${first} = ${second}`;
    case Status.PROGRAM:
      return `program ${first}`;
    case Status.CHANNEL_PRESSURE:
      return `pressure ${first}`;
    case Status.BEND:
      return `bend ${first + 128 * second - 8192}`;
  }
  const key = noteName(first);
  return kind === Status.NOTE_ON && second > 0 ? `note on ${key}, velocity ${second}` : `note off ${key}`;
}

export class Monitor {
  /** How many messages have been seen. */
  count = 0;
  private readonly entries: MonitorEntry[] = [];

  constructor(private readonly context: InstrumentContext) {
    const { live, midi } = context;
    context.defer(live.notices.add((notice) => this.hear(notice)));
    context.defer(midi.filtered.add((bytes, source) => this.add(bytes, source, live.clock.seconds, FILTERED_REASON)));
  }

  /** The latest messages, oldest first. */
  get recent(): readonly MonitorEntry[] {
    return [...this.entries];
  }

  add(bytes: ArrayLike<number>, source: number, time: number, ignored?: string, text = describeMessage(bytes)): void {
    const entry = {
      time,
      source: this.nameOf(source),
      bytes: Array.from({ length: Math.min(bytes.length, BYTES_SHOWN) }, (_, at) => bytes[at]),
      text,
      ...(ignored && { ignored }),
    };
    this.count++;
    if (this.entries.push(entry) > ENTRIES_KEPT) this.entries.shift();
  }

  private hear(notice: Notice): void {
    if (notice.type === "midi") {
      this.add(notice.bytes, notice.source, notice.frame / this.context.live.rate, notice.ignored);
    }
    if (notice.type !== "doubled") return;
    const [first, second] = notice.sources.map((source) => this.nameOf(source));
    this.context.warn(
      `the same notes arrive from both "${first}" and "${second}"; ` +
        "if a DAW passes the keyboard on, start with --midi virtual or switch one of them off",
    );
  }

  private nameOf(source: number): string {
    return this.context.live.sources.nameOf(source) ?? "a client that has left";
  }
}
