/** The memory that one audio thread shares with the others. A new audio thread gets a new link. */
import { SNAPSHOT_BYTES } from "../../../engine/core.ts";
import { type Notice, takeNotices } from "../../../engine/events/notices.ts";
import { RecordRing } from "../../../engine/events/ring.ts";
import { STATE_SIZE, StateAt } from "../../../engine/state/state.ts";
import { type CvWiring, UNWIRED } from "../../cv/patchbay.ts";
import { OutputTap } from "./output_tap.ts";
import { systemTimeStep, wallSeconds } from "./wall_clock.ts";

/** In records, with the header. The main thread's ring holds just so many. */
export const LARGEST_BATCH = 65_536;

/** Whole numbers, read and written with `Atomics`. */
export const Flag = {
  BLOCKS: 0,
  /** How many of the main thread's batches have been taken, and show in the state. */
  BATCHES: 1,
  XRUNS: 2,
  /** Set by the main thread to fade in, and cleared to fade out. */
  AUDIBLE: 3,
  /** Set by the audio thread while the fade is at its bottom. */
  SILENT: 4,
  /** Set by the main thread to ask the audio thread to let go of the device. */
  STOP: 5,
  /** The length of the text that says why the audio thread gave up. */
  FAULT: 6,
  REALTIME: 7,
  /** How many frames the device asks for at a time. */
  BUFFER: 8,
  /** Set by the audio thread once it has let go of the device, asked or not. */
  STOPPED: 9,
  /** Counts the states published, and so says which copy is whole. */
  PUBLISHED: 10,
  /** While the main thread has this set, the audio thread plays silence and leaves the synth alone. */
  PAUSED: 11,
  /** Set by the audio thread from before it reads `PAUSED` until the end of the block. */
  BUSY: 12,
  /** Set by the main thread if the snapshot is from a block that crashed or hung. */
  UNFINISHED: 13,
  /** Set by the audio thread while the device takes sound as fast as it comes, for an export. */
  FREEWHEELING: 14,
  /** Counts the main thread's ticks. */
  TICKS: 15,
} as const;

/** Fractional numbers. Each is one aligned word, so it is never seen half written. */
export const Gauge = {
  /** The wall time at which the audio clock stood at 0. It follows the device's drift. */
  ORIGIN: 0,
  LOAD: 1,
  /** The engine's own delay, in frames. */
  LATENCY: 2,
} as const;

/** Covers the moment between stamping an event and publishing it. */
const STAMP_MARGIN_SECONDS = 0.00025;
const FAULT_BYTES = 512;
/** So that counters stay small integers, which cost no allocation. */
export const COUNTER_MASK = 0x3fff_ffff;

type RingName = "commands" | "midi" | "refusals" | "notices" | "transmitted";

/** The blocks for direct parts, which lie between the stereo output's and the CV's. */
export interface DirectLayout {
  readonly pairs: number;
  /** Whether the pairs go to the direct parts in order. Otherwise each part has its own, once that is opened. */
  readonly packed: boolean;
}

/** A link as it is posted to another thread. */
export interface LinkMemory {
  readonly rate: number;
  readonly timeStep: number;
  readonly cv: CvWiring;
  readonly direct: DirectLayout;
  readonly buffers: Record<RingName | "flags" | "gauges" | "states" | "fault" | "tap" | "engine", SharedArrayBuffer>;
}

export class AudioLink {
  readonly rate: number;
  /** Batches of events from the main thread. */
  readonly commands: RecordRing;
  /** Batches of events from the MIDI thread. It passes from link to link, so that no note-off is lost in between. */
  readonly midi: RecordRing;
  /** The numbers of the main thread's batches for which the schedule had no room. */
  readonly refusals: RecordRing;
  readonly notices: RecordRing;
  /** The engine's own MIDI, for the MIDI thread: a record for each message, with its frame and its bytes. */
  readonly transmitted: RecordRing;
  readonly flags: Int32Array;
  readonly gauges: Float64Array;
  readonly tap: OutputTap;
  /** The synth's own state. While it is paused, this is a snapshot. */
  readonly engine: Uint8Array;
  private readonly states: readonly Float64Array[];
  private readonly faultText: Uint8Array;

  /** One that is to take over from a `previous` link has its clock, and starts paused. */
  static create(rate: number, previous?: AudioLink, cv = UNWIRED, direct?: DirectLayout): AudioLink {
    const link = new AudioLink({
      rate,
      timeStep: systemTimeStep(),
      cv,
      direct: { pairs: direct?.pairs ?? 0, packed: direct?.packed ?? false },
      buffers: {
        commands: RecordRing.create(LARGEST_BATCH).buffer,
        midi: (previous?.midi ?? RecordRing.create(1 << 13)).buffer,
        refusals: RecordRing.create(1 << 8).buffer,
        notices: RecordRing.create(1 << 12).buffer,
        transmitted: RecordRing.create(1 << 10).buffer,
        flags: new SharedArrayBuffer(Object.keys(Flag).length * Int32Array.BYTES_PER_ELEMENT),
        gauges: new SharedArrayBuffer(Object.keys(Gauge).length * Float64Array.BYTES_PER_ELEMENT),
        states: new SharedArrayBuffer(2 * STATE_SIZE * Float64Array.BYTES_PER_ELEMENT),
        fault: new SharedArrayBuffer(FAULT_BYTES),
        tap: new SharedArrayBuffer(OutputTap.BYTES),
        engine: new SharedArrayBuffer(SNAPSHOT_BYTES),
      },
    });
    link.gauges[Gauge.ORIGIN] = previous?.gauges[Gauge.ORIGIN] ?? wallSeconds();
    link.set(Flag.PAUSED, previous ? 1 : 0);
    return link;
  }

  constructor(readonly memory: LinkMemory) {
    const { rate, buffers } = memory;
    this.rate = rate;
    this.commands = new RecordRing(buffers.commands);
    this.midi = new RecordRing(buffers.midi);
    this.refusals = new RecordRing(buffers.refusals);
    this.notices = new RecordRing(buffers.notices);
    this.transmitted = new RecordRing(buffers.transmitted);
    this.flags = new Int32Array(buffers.flags);
    this.gauges = new Float64Array(buffers.gauges);
    this.tap = new OutputTap(buffers.tap, rate);
    this.engine = new Uint8Array(buffers.engine);
    this.states = [0, buffers.states.byteLength / 2].map((at) => new Float64Array(buffers.states, at, STATE_SIZE));
    this.faultText = new Uint8Array(buffers.fault);
  }

  get(flag: number): number {
    return Atomics.load(this.flags, flag);
  }

  set(flag: number, value: number): void {
    Atomics.store(this.flags, flag, value);
  }

  /** The audio clock: the earliest time that is sure not to have been rendered when an event sent now arrives. */
  get seconds(): number {
    if (this.get(Flag.FREEWHEELING) > 0) return this.frame / this.rate;
    return wallSeconds() - this.gauges[Gauge.ORIGIN] + STAMP_MARGIN_SECONDS;
  }

  /** For the audio thread: the copy of the state that nobody is reading. Fill it, then count it as `PUBLISHED`. */
  get spareState(): Float64Array {
    return this.states[this.get(Flag.PUBLISHED) + 1 & 1];
  }

  count(counter: number): void {
    this.set(counter, this.get(counter) + 1 & COUNTER_MASK);
  }

  /** Copies the state, or its first `length` numbers, as it stood at the end of one block. */
  copyState(length = STATE_SIZE): Float64Array {
    while (true) {
      const published = this.get(Flag.PUBLISHED);
      const copy = this.states[published & 1].slice(0, length);
      if (this.get(Flag.PUBLISHED) === published) return copy;
    }
  }

  /** The frame at which that block ended. */
  get frame(): number {
    return this.copyState(StateAt.FRAME + 1)[StateAt.FRAME];
  }

  /** Those of the block under way are left to wait, since the state does not yet show what they tell of. */
  takeNotices(before = this.frame): Notice[] {
    return takeNotices(this.notices, before);
  }

  /** Why the audio thread gave up, if it has. */
  get fault(): string | undefined {
    const length = this.get(Flag.FAULT);
    return length > 0 ? new TextDecoder().decode(this.faultText.slice(0, length)) : undefined;
  }

  reportFault(error: unknown): void {
    const text = new TextEncoder().encode(String(error) || "no reason given").subarray(0, FAULT_BYTES);
    this.faultText.set(text);
    this.set(Flag.FAULT, text.length);
  }
}
