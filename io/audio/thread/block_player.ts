/** What the audio thread does for each block, under every back end. Nothing here allocates or waits. */
import type { HostPosition } from "../../../engine/clock/host_position.ts";
import { SynthCore } from "../../../engine/core.ts";
import { Field } from "../../../engine/events/records.ts";
import { publishState } from "../../../engine/publisher.ts";
import { Feed } from "../../../engine/rack/mixer.ts";
import type { OutgoingMidi } from "../../../engine/transmit/outgoing.ts";
import { EventReader } from "../link/event_reader.ts";
import { AudioLink, Flag, Gauge, type LinkMemory } from "../link/link.ts";
import { stampWall, wallSeconds } from "../link/wall_clock.ts";
import { BlockSignals } from "./block_signals.ts";
import { DeviceClock } from "./device_clock.ts";
import { DirectBlocks } from "./direct_blocks.ts";
import { FreewheelPace } from "./freewheel_pace.ts";

export const FADE_SECONDS = 0.03;
const LOAD_SECONDS = 0.5;
/** A device fills its buffer in a rush when it opens, which is no dropout. */
const SETTLING_SECONDS = 1.5;

/**
 * A back end calls `begin`, hands over any transport and MIDI of its own, and calls `finish`. If either throws, it reports
 * the fault to the link and plays silence until the main thread replaces it.
 */
export class BlockPlayer {
  readonly link: AudioLink;
  readonly synth: SynthCore;
  readonly direct: DirectBlocks;
  /** Where the next block starts on the audio clock, which runs on while the synth is paused. */
  frame = 0;
  private readonly commands: EventReader;
  private readonly midi: EventReader;
  private readonly cv: BlockSignals | undefined;
  readonly deviceClock: DeviceClock;
  /** What the last block transmitted. */
  readonly outgoing: OutgoingMidi;
  /** Set while the device freewheels. */
  pace: FreewheelPace | undefined = undefined;
  private started = false;
  private paused = false;
  /** A thread that starts paused is given a snapshot before it is let play. */
  private takesOver: boolean;
  private settledAt = Infinity;
  /** When the block was begun and finished, and where on the audio clock it ends. */
  private readonly begun = { wall: NaN, seconds: NaN };
  private readonly finished = { wall: NaN };
  private fade = 0;

  constructor(memory: LinkMemory) {
    const link = this.link = new AudioLink(memory);
    this.frame = Math.floor((wallSeconds() - link.gauges[Gauge.ORIGIN]) * link.rate);
    const feed = memory.direct.packed ? Feed.PACKED : Feed.BY_PART;
    this.direct = new DirectBlocks(memory.direct);
    this.synth = new SynthCore({ rate: link.rate, feed, notices: link.notices, memory: link.engine.buffer });
    link.gauges[Gauge.LATENCY] = this.synth.master.kernel.latency;
    this.outgoing = this.synth.transmitter.outgoing;
    this.takesOver = link.get(Flag.PAUSED) > 0;
    this.commands = new EventReader(link.commands, link.refusals);
    this.cv = BlockSignals.of(memory.cv);
    this.midi = new EventReader(link.midi);
    this.deviceClock = new DeviceClock(link.gauges[Gauge.ORIGIN]);
  }

  /** Moves the clock over frames that the device played without us. */
  dropOut(frames: number): void {
    this.link.tap.writeSilence(this.frame, frames);
    this.frame += frames;
    if (this.begun.wall > this.settledAt) Atomics.add(this.link.flags, Flag.XRUNS, 1);
  }

  /** Counts a dropout of unknown length, after which the device will ask for `refill` frames at once. */
  catchUp(refill: number): void {
    this.dropOut(this.framesBehind(refill));
  }

  /** While the device takes sound as fast as it comes, the wall clock means nothing and no block can be late. */
  freewheel(on: boolean): void {
    this.pace = on ? new FreewheelPace(this.link) : undefined;
    this.deviceClock.restart(wallSeconds() - this.frame / this.link.rate);
    this.link.gauges[Gauge.ORIGIN] = this.deviceClock.origin;
    this.link.set(Flag.FREEWHEELING, on ? 1 : 0);
    this.settledAt = wallSeconds() + SETTLING_SECONDS;
  }

  /** Sets the clock and takes in the other threads' events. */
  begin(frames: number): void {
    const { link, synth, deviceClock, begun } = this;
    stampWall(begun);
    if (!this.started) this.joinClock(frames);
    begun.seconds = (this.frame + frames) / link.rate;
    if (!this.pace) deviceClock.observe(begun);
    link.gauges[Gauge.ORIGIN] = deviceClock.origin;
    if (deviceClock.lost > 0) this.dropOut(Math.floor(deviceClock.lost * link.rate));
    link.set(Flag.BUSY, 1);
    this.paused = link.get(Flag.PAUSED) > 0;
    if (this.paused) return;
    if (this.takesOver && link.get(Flag.UNFINISHED)) synth.undoUnfinishedBlock();
    if (this.takesOver) synth.restore(this.frame);
    this.takesOver = false;
    if (synth.transport.frame !== this.frame) synth.skip(this.frame - synth.transport.frame);
    this.midi.read(synth, frames);
    this.commands.read(synth, frames);
  }

  takeTransport(position: HostPosition): void {
    if (!this.paused) this.synth.followHost(position);
  }

  /** Takes a message other than sysex, for `offset` frames into the block. */
  takeMidi(offset: number, status: number, first: number, second: number, source: number): void {
    if (!this.paused) this.synth.midi(offset, status, first, second, source);
  }

  /**
   * Fills `outputs`: left and right, and then the direct pairs. The first of `inputs` is the audio input, if there is
   * one. CV comes last in both.
   */
  finish(outputs: readonly Float32Array[], inputs: readonly Float32Array[]): void {
    const { link } = this;
    const left = outputs[0];
    if (this.paused) this.outgoing.count = 0;
    else this.play(outputs, inputs);
    for (let index = 0; this.paused && index < outputs.length; index++) outputs[index].fill(0);
    this.frame += left.length;
    link.count(Flag.BLOCKS);
    link.set(Flag.BUSY, 0);
    link.set(Flag.SILENT, this.fade === 0 ? 1 : 0);

    const seconds = left.length / link.rate;
    stampWall(this.finished);
    const load = (this.finished.wall - this.begun.wall) / seconds;
    link.gauges[Gauge.LOAD] += (load - link.gauges[Gauge.LOAD]) * Math.min(1, seconds / LOAD_SECONDS);
  }

  private play(outputs: readonly Float32Array[], inputs: readonly Float32Array[]): void {
    const { link, synth, cv, direct } = this;
    const left = outputs[0];
    const right = outputs[1];
    cv?.take(outputs, inputs);
    direct.take(outputs);
    synth.transmitter.muted = link.get(Flag.AUDIBLE) === 0;
    synth.render(left, right, inputs.length > (cv?.inputCount ?? 0) ? inputs[0] : undefined, cv, direct.outputs);
    synth.checkpoint();
    if (this.outgoing.count > 0 && !this.pace) this.passOnOutgoing();
    if (link.get(Flag.AUDIBLE) === 0) cv?.silence();
    this.applyFade(left, right);
    link.tap.write(this.frame, left, right);
    publishState(link.spareState, synth);
    link.count(Flag.PUBLISHED);
    link.set(Flag.BATCHES, this.commands.taken);
  }

  /** With no MIDI thread to read them, they are dropped. */
  private passOnOutgoing(): void {
    const { link: { transmitted }, outgoing: { count, offsets, bytes } } = this;
    for (let index = 0; index < count && transmitted.room > 0; index++) {
      const at = transmitted.claim();
      transmitted.records[at + Field.FRAME] = this.frame + offsets[index];
      for (let byte = 0; byte < 3; byte++) transmitted.records[at + Field.A + byte] = bytes[3 * index + byte];
    }
    transmitted.publish();
  }

  private framesBehind(asked: number): number {
    return Math.max(0, Math.ceil((wallSeconds() - this.deviceClock.origin) * this.link.rate) - asked - this.frame);
  }

  /** The clock has run on while this thread got ready. */
  private joinClock(frames: number): void {
    if (!this.pace) this.frame += this.framesBehind(frames);
    this.settledAt = this.begun.wall + SETTLING_SECONDS;
    this.started = true;
  }

  private applyFade(left: Float32Array, right: Float32Array): void {
    const audible = this.link.get(Flag.AUDIBLE) > 0;
    if (audible && this.fade === 1) return;
    const { outputs } = this.direct;
    const step = (audible ? 1 : -1) / (FADE_SECONDS * this.link.rate);
    let fade = this.fade;
    for (let index = 0; index < left.length; index++) {
      fade = Math.max(0, Math.min(1, fade + step));
      const gain = fade * fade * (3 - 2 * fade);
      left[index] *= gain;
      right[index] *= gain;
      for (let output = 0; output < outputs.length; output++) {
        const pair = outputs[output];
        if (!pair) continue;
        pair[0][index] *= gain;
        pair[1][index] *= gain;
      }
    }
    this.fade = fade;
  }
}
