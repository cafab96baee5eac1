import type { Pulse } from "../../voices/arpeggiator.ts";
import { keptFields, type StateMemory } from "../../voices/state_memory.ts";
import { CLOCK_AUTO, CLOCK_JACK, Field, Kind } from "../events/records.ts";
import { ClockFollower, PULSES_PER_BEAT } from "./clock_follower.ts";
import type { HostPosition } from "./host_position.ts";

const NOBODY = -1;
/** A clock that has been quiet for this long is gone. At 20 bpm its pulses are 125 ms apart. */
const CLOCK_TIMEOUT_SECONDS = 0.5;

/** Offsets in the timeline: a frame, the beat there, and beats a frame. */
const FRAME = 0;
const BEAT = 1;
const SPEED = 2;

/** How the song's position has moved other than by playing: not at all, to some place, or back to the start. */
export const Jump = { NONE: 0, LOCATE: 1, START: 2 } as const;
export type Jump = typeof Jump[keyof typeof Jump];

/** A file's tempo change restates the position, which differs from ours only by rounding. */
const LEAST_JUMP_BEATS = 0.01;
/** JACK tells of a new tempo only at the next block, by when the position may be this far out. */
const LEAST_HOST_JUMP_BEATS = 0.125;

/** Time, in frames and in beats. The tempo is a playing file's, else JACK's or a MIDI clock's, else `master.tempo`. */
export class Transport extends keptFields({
  fileBpm: 0,
  /** A source, `CLOCK_AUTO`, `CLOCK_NONE` or `CLOCK_JACK`. */
  follow: CLOCK_AUTO,
  /** Seconds by which the beat is ahead of a MIDI clock's or JACK's. */
  lead: 0,
  /** As of the last `keepPosition`. */
  keptRate: 0,
  keptFrame: 0,
  keptBeat: 0,
  keptBpm: 0,
}) implements Pulse {
  readonly rate: number;
  /** The next frame to be rendered. */
  frame = 0;
  bpm = 120;
  /** When the followed clock will be given up for lost. */
  clockDeadline = Infinity;
  /** Whether that clock's song is playing. */
  running = false;
  /** Stands until its reader clears it. */
  jump: Jump = Jump.NONE;
  /** Call `retime` on changing it. */
  masterBpm = 120;
  /** Seconds by which the beat was last put ahead of what it follows: `lead`, and JACK's way to the loudspeakers. */
  ahead = 0;

  /** JACK's tempo, or 0, and whether its transport rolls. Both are set only while it is followed. */
  private hostBpm = 0;
  private hostRolling = false;
  /** The same as `hostRolling`, but it lasts through the wait at a locate. */
  private hostPlaying = false;
  private clockSource = NOBODY;
  private readonly follower: ClockFollower;
  /** The song position of the next pulse. */
  private pulses = 0;
  /** The jump that the next pulse makes, if it comes from the source that was last followed. */
  private cue: Jump = Jump.NONE;
  private cueSource = NOBODY;
  private readonly timeline: Float64Array;

  /** It keeps the `timeline` that the kernel reads. */
  constructor(rate: number, timeline: Float64Array, memory: StateMemory) {
    super(memory);
    this.rate = rate;
    this.timeline = timeline;
    this.follower = new ClockFollower(rate, this);
    this.retime();
  }

  get beat(): number {
    return this.timeline[BEAT] + (this.frame - this.timeline[FRAME]) * this.timeline[SPEED];
  }

  get seconds(): number {
    return this.frame / this.rate;
  }

  get gridded(): boolean {
    return this.fileBpm > 0 || this.running || this.hostRolling;
  }

  /** An index into `TEMPO_SOURCES`. */
  get tempoSource(): number {
    return this.fileBpm > 0 ? 2 : this.hostBpm > 0 ? 3 : this.follower.period > 0 ? 1 : 0;
  }

  /** The frame nearest to a beat, at the present tempo. */
  frameAt(beat: number): number {
    return Math.round(this.timeline[FRAME] + (beat - this.timeline[BEAT]) / this.timeline[SPEED]);
  }

  /** Call before a snapshot can be taken. */
  keepPosition(): void {
    this.keptRate = this.rate;
    this.keptFrame = this.frame;
    // Not `beat`: V8 does not inline it this deep in a block, and would allocate for its fraction.
    this.keptBeat = this.timeline[BEAT] + (this.frame - this.timeline[FRAME]) * this.timeline[SPEED];
    this.keptBpm = this.bpm;
  }

  /** Goes on at `frame`, with the beat that the snapshot's tempo has reached. Gives this rate over the snapshot's. */
  restore(frame?: number): number {
    const stretch = this.rate / this.keptRate;
    this.frame = frame ?? Math.round(this.keptFrame * stretch);
    this.retime();
    this.timeline[BEAT] = this.keptBeat + (this.frame - this.keptFrame * stretch) / this.rate * this.keptBpm / 60;
    return stretch;
  }

  apply(records: Float64Array, at: number): void {
    if (records[at + Field.KIND] === Kind.TEMPO) this.followFile(records, at);
    if (records[at + Field.KIND] === Kind.CLOCK_LEAD) this.lead = records[at + Field.A];
    if (records[at + Field.KIND] !== Kind.CLOCK) return;
    this.follow = records[at + Field.A];
    if (this.follow !== CLOCK_AUTO && this.follow !== this.clockSource) this.loseClock();
  }

  /** Call at the start of each block. Gives true if a transport that was followed has stopped. */
  followHost(host: HostPosition): boolean {
    const { timeline, follow, hostRolling, hostPlaying } = this;
    const heeded = follow === CLOCK_JACK || follow === CLOCK_AUTO && host.engaged && !this.running;
    if (this.hostBpm !== (heeded ? host.bpm : 0)) {
      this.hostBpm = heeded ? host.bpm : 0;
      this.retime();
    }
    // A file has the beat while it plays, and gives it back as if JACK had just started.
    this.hostRolling = heeded && host.rolling && this.fileBpm === 0;
    this.hostPlaying = this.hostRolling || hostPlaying && host.engaged && !host.rolling;
    if (!this.hostRolling) return hostPlaying && !host.engaged;
    const gained = this.lead + host.lead - this.ahead;
    this.ahead = this.lead + host.lead;
    const ours = timeline[BEAT] + (this.frame - timeline[FRAME]) * timeline[SPEED];
    const theirs = (host.bpm > 0 ? host.beat : host.seconds * this.bpm / 60) + this.lead * this.bpm / 60;
    let beat = theirs;
    if (!hostRolling || host.moved || host.bpm > 0 && Math.abs(theirs - ours) > LEAST_HOST_JUMP_BEATS) {
      this.jump = host.atStart ? Jump.START : Jump.LOCATE;
    } else if (host.bpm > 0) {
      // Within a tick our own count is the finer one.
      beat = Math.max(theirs - host.tick / 2, Math.min(ours, theirs + host.tick));
    } else {
      beat = ours + gained * this.bpm / 60;
    }
    if (beat === ours) return false;
    timeline[FRAME] = this.frame;
    timeline[BEAT] = beat;
    return false;
  }

  /** Whether a source's clock messages count. With nobody followed, the first to ask is. */
  heeds(source: number): boolean {
    if (this.clockSource === NOBODY && (this.follow === CLOCK_AUTO || this.follow === source)) {
      if (source !== this.cueSource) this.cue = Jump.NONE;
      this.clockSource = this.cueSource = source;
    }
    if (this.clockSource !== source) return false;
    this.clockDeadline = this.frame + Math.round(CLOCK_TIMEOUT_SECONDS * this.rate);
    return true;
  }

  pulse(): void {
    this.follower.pulse(this.cue !== Jump.NONE);
    this.retime();
    this.takeCue();
    if (!this.running) return;
    // The follower's time for the pulse has less jitter than its arrival.
    if (this.fileBpm === 0) {
      this.ahead = this.lead;
      this.timeline[FRAME] = this.follower.time - this.lead * this.rate;
      this.timeline[BEAT] = this.pulses / PULSES_PER_BEAT;
    }
    this.pulses++;
  }

  /** A pulse at the clock input, which has no jitter to smooth. `beatFrames` is 0 until the tempo is known. */
  pulseAt(beat: number, beatFrames: number, deadline: number): void {
    this.follower.period = beatFrames / PULSES_PER_BEAT;
    this.clockDeadline = deadline;
    this.ahead = 0;
    this.running = true;
    this.retime();
    this.takeCue();
    if (this.fileBpm === 0) this.timeline[BEAT] = beat;
  }

  /** Start, song position and Continue all speak of the next pulse. */
  start(): void {
    this.pulses = 0;
    this.cue = Jump.START;
  }

  locate(sixteenths: number): void {
    this.pulses = sixteenths * PULSES_PER_BEAT / 4;
    if (this.running) this.resume();
  }

  resume(): void {
    this.cue ||= Jump.LOCATE;
  }

  /** The beat goes on at the same tempo, so that keys still arpeggiate and LFOs still turn. */
  stop(): void {
    this.running = false;
    this.cue = Jump.NONE;
  }

  /** A Start whose first pulse has yet to come still stands, since a count-in may lie between them. */
  loseClock(): void {
    this.clockSource = NOBODY;
    this.clockDeadline = Infinity;
    this.running = false;
    this.follower.reset();
    this.retime();
  }

  retime(): void {
    const period = this.follower.period;
    this.bpm = this.fileBpm || this.hostBpm ||
      (period > 0 ? 60 * this.rate / (PULSES_PER_BEAT * period) : this.masterBpm);
    this.timeline[BEAT] += (this.frame - this.timeline[FRAME]) * this.timeline[SPEED];
    this.timeline[FRAME] = this.frame;
    this.timeline[SPEED] = this.bpm / (60 * this.rate);
  }

  /** When the file ends, a clock that is running takes the beat back. */
  private followFile(records: Float64Array, at: number): void {
    this.fileBpm = records[at + Field.A];
    if (this.fileBpm > 0) this.ahead = 0;
    this.retime();
    if (this.fileBpm === 0 && this.running) this.cue ||= Jump.LOCATE;
    const beat = records[at + Field.B];
    if (Math.abs(beat - this.timeline[BEAT]) > LEAST_JUMP_BEATS) this.jump = Jump.START;
    if (!Number.isNaN(beat)) this.timeline[BEAT] = beat;
  }

  private takeCue(): void {
    if (this.cue === Jump.NONE) return;
    if (this.fileBpm === 0) this.jump = this.cue;
    this.cue = Jump.NONE;
    this.running = true;
  }
}
