/** How another thread gets events to the audio thread. */
import { GATE_OFF_VOLTS, isGate } from "../../../engine/cv/jacks.ts";
import { inRange, LARGEST, refuse } from "../../../engine/errors/checks.ts";
import { InputError } from "../../../engine/errors/input_error.ts";
import { encodeEvents, tooMuchAtOnce } from "../../../engine/events/encode.ts";
import { beatOf, type Moment, onBeat } from "../../../engine/events/encode_times.ts";
import type { Command } from "../../../engine/events/events.ts";
import { RECORD_SIZE } from "../../../engine/events/records.ts";
import type { RecordRing } from "../../../engine/events/ring.ts";
import { Controller, Status } from "../../../engine/midi/controllers.ts";
import { isLift } from "../../../engine/midi/message_kinds.ts";
import { Header, relativeFrame } from "./event_reader.ts";
import { LARGEST_BATCH } from "./link.ts";

/** An event for the live synth. Its times are in seconds, which outlast a change of rate. */
export type LiveEvent = Command & {
  /** When, on the audio clock. Without it, or if it has passed, now. */
  readonly time?: number;
  /** How long after that. "Now" is one instant for a whole batch, so the events keep their spacing to the sample. */
  readonly after?: number;
  /** In place of `time`, as for a `Synth`. */
  readonly beat?: number;
  /** Beats after `beat`, or after "now". `after` counts from there. */
  readonly afterBeats?: number;
  readonly source?: number;
  readonly tag?: number;
};

/** Good input for which there is no room just now. */
export class BusyError extends Error {
  override name = "BusyError";
}

export const MAX_SECONDS_AHEAD = 3600;

export function endsNotes(event: LiveEvent): boolean {
  if (event.type === "cv") return isGate(event.input) && event.volts < GATE_OFF_VOLTS;
  if (event.type === "key") return event.velocity === 0;
  if (event.type !== "midi") return ["release", "leave", "panic", "silence", "cancel"].includes(event.type);
  const { 0: status, 1: first, 2: second } = event.bytes;
  if (status === Status.STOP || isLift(status, first, second)) return true;
  return (status & 0xf0) === Status.CONTROLLER && first >= Controller.ALL_SOUND_OFF;
}

/** Whether refusing these events could leave a note hanging. */
export function mustArrive(events: readonly LiveEvent[]): boolean {
  return events.every(endsNotes);
}

function frameOf({ time, after = 0 }: LiveEvent, rate: number, now: number): number {
  const ahead = (time === undefined ? 0 : time - now) + after;
  if (!(after >= 0 && Number.isFinite(ahead) && ahead <= MAX_SECONDS_AHEAD)) {
    throw new InputError(
      `an event can be at most an hour ahead of the audio clock, which stands at ${now.toFixed(3)} s`,
      { field: time === undefined ? "at" : "time", allowed: `up to ${MAX_SECONDS_AHEAD} s from now` },
    );
  }
  return time === undefined ? relativeFrame(Math.round(after * rate)) : Math.max(0, Math.round((time + after) * rate));
}

function momentOf(event: LiveEvent, rate: number, now: number): Moment {
  const { time, after, afterBeats } = event;
  const beat = beatOf(event);
  const frame = frameOf(event, rate, now);
  if (beat === undefined && afterBeats === undefined) return { frame };
  if (time !== undefined) {
    refuse(beat === undefined ? "at_beats" : "beat", beat ?? afterBeats, "no value when a time is given");
  }
  const beats = (beat ?? 0) + inRange("at_beats", afterBeats ?? 0, 0, LARGEST);
  return { frame: relativeFrame(0), onBeat: onBeat(beats, beat === undefined, Math.round((after ?? 0) * rate)) };
}

/** Checks events and lays them out behind a header. Throws `InputError`. */
export function encodeBatch(events: readonly LiveEvent[], rate: number, now: number): Float64Array {
  const batch = encodeEvents(events, rate, (event) => momentOf(event, rate, now), 1, LARGEST_BATCH);
  batch[Header.RECORDS] = batch.length / RECORD_SIZE - 1;
  batch[Header.CLEARS] = Number(events.some(({ type }) => type === "panic" || type === "cancel"));
  return batch;
}

/** Writes batches to one ring in order, each stamped with the audio clock, and holds back those that do not yet fit. */
export class EventWriter {
  private readonly backlog: Float64Array[] = [];
  private backlogRecords = 0;
  private lastDue = 0;

  constructor(private readonly ring: RecordRing) {}

  /** Whether so much is held back that only what `mustArrive` should be added. */
  get full(): boolean {
    return this.backlogRecords > 4 * this.ring.capacity;
  }

  /** `seconds` is when the events came in, on the audio clock. */
  write(batch: Float64Array, seconds: number): void {
    const records = batch.length / RECORD_SIZE;
    if (records > this.ring.capacity) throw tooMuchAtOnce();
    // The clock is nudged as the device drifts, which must not put one event before another.
    batch[Header.DUE] = this.lastDue = Math.max(this.lastDue, seconds);
    this.backlog.push(batch);
    this.backlogRecords += records;
    this.flush();
  }

  /** Writes what was held back, as far as there is room. Call it regularly. */
  flush(): void {
    let written = 0;
    while (written < this.backlog.length && this.ring.write(this.backlog[written])) {
      this.backlogRecords -= this.backlog[written++].length / RECORD_SIZE;
    }
    this.backlog.splice(0, written);
  }
}
