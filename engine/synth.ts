import { SynthCore } from "./core.ts";
import type { CvSignals } from "./cv/jacks.ts";
import { whole } from "./errors/checks.ts";
import { InputError } from "./errors/input_error.ts";
import { encodeEvents } from "./events/encode.ts";
import { type EventPart, type HeldNotes, MAX_WAITING, type SynthEvent } from "./events/events.ts";
import { RECORD_SIZE } from "./events/records.ts";
import type { RecordRing } from "./events/ring.ts";
import type { PartOutputs } from "./host/master_stage.ts";
import { messageLength } from "./midi/controllers.ts";
import { MAX_PARTS } from "./multi/part_settings.ts";
import type { ParameterValue } from "./parameters/row.ts";
import { parameter } from "./parameters/table.ts";
import { fromStored } from "./parameters/values.ts";
import type { Params, Patch } from "./patch/patch.ts";
import { publishState } from "./publisher.ts";
import { Feed } from "./rack/mixer.ts";
import { publishReleased } from "./state/released_layout.ts";
import { readState, STATE_SIZE, type SynthState } from "./state/state.ts";

export const LOWEST_RATE = 8000;
const HIGHEST_RATE = 192_000;

export interface SynthOptions {
  /** Frames a second (48,000). */
  readonly rate?: number;
  /** The sound to start with (`init`). */
  readonly patch?: Pick<Patch, "params">;
  /** Or the parts to start with, and the values of their hall. With both, `patch` goes into part 1. */
  readonly multi?: { readonly parts: readonly EventPart[]; readonly params?: Params };
  /** What keys that are down do at a change of patch (`follow`). */
  readonly heldNotes?: HeldNotes;
  /** How many old sounds may ring out at once, up to 16 (4), or one for each part if that is more. 0 cuts them off. */
  readonly tails?: number;
  /** Seeds everything random (1). */
  readonly seed?: number;
  /** Where the clock starts (0, or where the snapshot's stood). */
  readonly frame?: number;
  /** Carries on from another synth's `snapshot()`, which may have had another rate. */
  readonly snapshot?: Uint8Array;
  /** A ring for `takeNotices` to read. */
  readonly notices?: RecordRing;
  /** The result of `kernelModule()`, if another thread has compiled it. */
  readonly kernel?: WebAssembly.Module;
}

/**
 * The instrument: timed events in, frames out. The same events give the same samples whatever the block size.
 * `render`, `midi` and `skip` allocate nothing, and suit an audio thread.
 *
 * @example
 * ```ts
 * const synth = new Synth({ rate: 48000 });
 * synth.send([{ type: "set", id: "pll.on", value: true }, { type: "note", note: 60, duration: 0.5 }]);
 * const [left, right] = [new Float32Array(48000), new Float32Array(48000)];
 * synth.render(left, right);
 * ```
 */
export class Synth {
  readonly rate: number;
  /** Frames by which the output lags an event or the input: the limiter's look-ahead. */
  readonly latency: number;
  private readonly core: SynthCore;
  private readonly published = new Float64Array(STATE_SIZE);

  constructor(options: SynthOptions = {}) {
    const { rate = 48_000, patch, multi, heldNotes, tails, seed, frame, snapshot, notices, kernel } = options;
    if (!(rate >= LOWEST_RATE && rate <= HIGHEST_RATE)) {
      const allowed = `${LOWEST_RATE} to ${HIGHEST_RATE} Hz`;
      throw new InputError(`the rate cannot be ${rate}: it takes ${allowed}`, { field: "rate", allowed });
    }
    this.rate = rate;
    if (tails !== undefined) whole("tails", tails, 0, MAX_PARTS);
    const core = this.core = new SynthCore({ rate, seed, tails, notices, kernel, feed: Feed.STEMS });
    this.latency = core.master.kernel.latency;
    if (snapshot) this.carryOn(snapshot, frame);
    else core.skip(frame ?? 0);
    if (heldNotes) this.send({ type: "held_notes", mode: heldNotes });
    if (multi) this.send({ type: "multi", parts: multi.parts, params: multi.params });
    if (patch) this.send({ type: "load", params: patch.params });
  }

  /** The next frame to be rendered. */
  get frame(): number {
    return this.core.transport.frame;
  }

  /** Takes events whole or, with an `InputError`, not at all. */
  send(events: SynthEvent | readonly SynthEvent[]): void {
    const records = encodeEvents(Array.isArray(events) ? events : [events], this.rate);
    if (!this.core.admit(records, 0, records.length / RECORD_SIZE)) {
      throw new InputError(`at most ${MAX_WAITING} events can wait; send them nearer to their time`);
    }
  }

  /** Takes a MIDI message other than sysex, to act `offset` frames into the next block. */
  midi(offset: number, status: number, first: number, second: number, source: number): void {
    this.core.midi(offset, status, first, second, source);
  }

  /**
   * Fills `left` and `right`. `input` is mono, and goes through its own harmonizer and the effects. The inputs of `cv`
   * are read and its outputs filled, which do not lag by `latency`. `stems` are filled with a part each, in their
   * order, and the one at `HALL_STEM` with the hall. A `direct` part that has a stem is left out of the mix.
   */
  render(left: Float32Array, right: Float32Array, input?: Float32Array, cv?: CvSignals, stems?: PartOutputs): void {
    this.core.render(left, right, input, cv, stems);
  }

  /** What the last `render` transmitted, once a `send_notes` or `send_clock` event has asked. `offset` is in frames. */
  get transmitted(): { offset: number; bytes: number[] }[] {
    const { count, offsets, bytes } = this.core.transmitter.outgoing;
    return Array.from({ length: count }, (_, index) => ({
      offset: offsets[index],
      bytes: [...bytes.subarray(3 * index, 3 * index + messageLength(bytes[3 * index]))],
    }));
  }

  /** Moves the clock on without rendering, to stay in time after a dropout. Notes long overdue lose what was missed. */
  skip(frames: number): void {
    this.core.skip(frames);
  }

  /** `part` is counted from 1. */
  get(id: string, part = 1): ParameterValue {
    const row = parameter(id);
    const { all, count } = this.core.rack.lineup;
    return fromStored(row, all[whole("part", part, 1, count) - 1].values.stored[row.slot]);
  }

  get state(): SynthState {
    publishState(this.published, this.core);
    return readState(this.published);
  }

  /**
   * What a new synth needs to carry on: the parts, bank, set list, tuning, mappings, controllers, held keys and schedule, but no
   * ringing sound, nor CV calibration, which is the device's. It is for handing over: only this release reads it.
   */
  snapshot(): Uint8Array {
    this.core.checkpoint();
    return this.core.memory.bytes.slice();
  }

  /**
   * Takes the oldest `count` records of a ring, without consuming them. Gives false, taking none, if too many wait.
   *
   * @deprecated Records are the engine's own form of events. Use `send` or `midi`.
   */
  schedule(ring: RecordRing, count: number): boolean {
    return this.core.admit(ring.records, ring.peek(0), count);
  }

  /**
   * Fills an array of 951 numbers.
   *
   * @deprecated The array is the engine's own form of the state. Use `state` or `snapshot`.
   */
  publish(state: Float64Array): void {
    publishState(this.published.fill(0), this.core);
    publishReleased(state, this.published, this.core.rack.lineup.all[0]);
  }

  private carryOn(snapshot: Uint8Array, frame: number | undefined): void {
    const { memory: { bytes }, transport } = this.core;
    const fits = snapshot instanceof Uint8Array && snapshot.length === bytes.length;
    if (fits) bytes.set(snapshot);
    if (fits && transport.keptRate >= LOWEST_RATE && transport.keptRate <= HIGHEST_RATE) {
      return this.core.restore(frame);
    }
    throw new InputError("the snapshot is not what this release's Synth.snapshot gives", { field: "snapshot" });
  }
}
