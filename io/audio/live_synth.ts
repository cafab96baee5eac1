/** The main thread's handle on the audio thread. */
import type { Notice } from "../../engine/events/notices.ts";
import { type EngineState, readState, StateAt } from "../../engine/state/state.ts";
import { type CvWiring, Patchbay } from "../cv/patchbay.ts";
import { Listeners } from "../listeners.ts";
import { unlessHung } from "../waiting.ts";
import { deviceOpeners } from "./backends.ts";
import type { AudioDevice, AudioOptions, BackendName, DeviceMidi } from "./devices/device.ts";
import { NO_DIRECT_OUTPUTS } from "./devices/direct_outputs.ts";
import { DirectParts } from "./direct_parts.ts";
import { BusyError, type LiveEvent } from "./link/event_writer.ts";
import { AudioLink, Flag, Gauge } from "./link/link.ts";
import { Outbox } from "./link/outbox.ts";
import { type OutputChunk, OutputTap } from "./link/output_tap.ts";
import { DeviceKeeper, type Openers } from "./recovery/device_keeper.ts";
import { fadeOut, firstOf, pause, takeOver } from "./recovery/handover.ts";
import { Sources } from "./sources.ts";

export interface AudioStatus {
  /** `none` also while the device that was asked for is away. */
  readonly backend: BackendName;
  readonly device: string | null;
  readonly rate: number;
  readonly buffer: number;
  /** The share of each block's time that rendering takes. */
  readonly load: number;
  readonly xruns: number;
  /** One buffer and the engine's own delay, in seconds. Under Web Audio the device's is in it too. */
  readonly latency: number;
  /** Whether the audio thread has real-time priority. */
  readonly realtime: boolean;
  readonly input: string | null;
  /** How often the audio thread has been replaced. */
  readonly restarts: number;
  /** What is wrong, each with its remedy. */
  readonly problems: readonly string[];
}

const TICK_MILLISECONDS = 10;
const ANSWER_MILLISECONDS = 1;

/**
 * A synth that plays in real time on its own thread, and outlives its device: when that goes, changes its rate or
 * crashes, a new thread takes over from its snapshot.
 *
 * ```ts ignore
 * await using live = await LiveSynth.start({ backend: "auto" });
 * await live.send([{ type: "note", note: 60 }, { type: "note", note: 67, after: 0.25 }]);
 * ```
 */
export class LiveSynth {
  /** Set its `devices`, and the device is opened again if its CV channels have changed. */
  readonly patchbay: Patchbay;
  readonly sources: Sources = new Sources((event) => this.sendAndForget(event));
  /** A notice comes once `state` shows its cause. */
  readonly notices = new Listeners<[Notice]>();
  /** Told when `state` may have changed: after the notices, and before the `send` that changed it resolves. */
  readonly states = new Listeners<[]>();
  /**
   * The whole output, in chunks of about 10 ms that listeners share. A dropout comes as silence, but only as far back
   * as the tap reaches: past that, `frame` jumps.
   */
  readonly outputs = new Listeners<[OutputChunk]>();
  /** Told when anything but the load or the count of dropouts changes. */
  readonly statuses = new Listeners<[AudioStatus]>();
  /** Told 100 times a second, and more often during an export. */
  readonly ticks = new Listeners<[]>();
  /** Told when a new audio thread has taken over. */
  readonly links = new Listeners<[AudioLink]>();

  private readonly keeper: DeviceKeeper;
  private current!: { device: AudioDevice; outbox: Outbox };
  private readonly directParts = new DirectParts();
  private readonly earlier = { xruns: 0, restarts: 0 };
  private tapped = 0;
  private announced = "";
  private ticker?: ReturnType<typeof setInterval>;
  private hurrying?: ReturnType<typeof setTimeout>;
  private answering?: ReturnType<typeof setTimeout>;
  private closing?: Promise<void>;

  /** Resolves once an audio thread runs. A missing device is no error: it shows in `status.problems`. */
  static async start(options: AudioOptions = {}, openers?: Openers): Promise<LiveSynth> {
    const live = new LiveSynth(options, openers);
    await live.keeper.start();
    live.tapped = live.link.frame;
    live.ticker = setInterval(() => live.tick(), TICK_MILLISECONDS);
    return live;
  }

  private constructor(given: AudioOptions, openers?: Openers) {
    this.patchbay = given.patchbay ?? new Patchbay();
    const options = { ...given, patchbay: this.patchbay };
    this.notices.add((notice) => notice.type === "left" && this.sources.free(notice.source));
    this.keeper = new DeviceKeeper(options, openers ?? deviceOpeners(options), {
      fadeOut: () => fadeOut(this.link),
      moveTo: (device) => this.moveTo(device),
      statusChanged: () => this.announceStatus(),
    });
  }

  /**
   * Applies the events whole or not at all, in the order of the calls. Resolves once `state` shows them, or the
   * schedule holds those that are for later. Rejects with `InputError` for a bad event and with `BusyError` when there
   * is no room, which never happens to a batch that only ends notes.
   */
  send(batch: LiveEvent | readonly LiveEvent[]): Promise<void> {
    const events = [batch].flat();
    const seconds = this.link.seconds;
    return new Promise((accepted, refused) => {
      if (this.closing) throw new BusyError("the instrument is shutting down");
      this.current.outbox.post({ events, seconds, accepted, refused });
      this.answerSoon();
    });
  }

  /** For events that cannot be wrong, and that nobody misses if the instrument is shutting down. */
  sendAndForget(batch: LiveEvent | readonly LiveEvent[]): void {
    this.send(batch).catch((error) => error instanceof BusyError || console.error(error));
  }

  /** As it stood at the end of the last block. */
  get state(): EngineState {
    return readState(this.link.copyState());
  }

  /** That of `state`, without the cost of reading it all. */
  get revision(): number {
    return this.link.copyState(StateAt.REVISION + 1)[StateAt.REVISION];
  }

  get rate(): number {
    return this.link.rate;
  }

  /** Whether the device takes sound as fast as it comes, as JACK does for an export. */
  get freewheeling(): boolean {
    return this.link.get(Flag.FREEWHEELING) > 0;
  }

  /** `seconds` is when an event that is sent now takes effect. It carries on over restarts. */
  get clock(): { seconds: number; beat: number; tempo: number } {
    const state = this.link.copyState(StateAt.TEMPO + 1);
    const { seconds, rate } = this.link;
    const tempo = state[StateAt.TEMPO];
    return { seconds, beat: state[StateAt.BEAT] + (seconds - state[StateAt.FRAME] / rate) * tempo / 60, tempo };
  }

  get status(): AudioStatus {
    const { link, current: { device } } = this;
    const buffer = link.get(Flag.BUFFER);
    // While the device is away, that is the one thing to put right.
    const direct = this.keeper.problems.length > 0 ? undefined : device.direct ?? NO_DIRECT_OUTPUTS;
    return {
      backend: device.backend,
      device: device.name,
      rate: link.rate,
      buffer,
      load: link.gauges[Gauge.LOAD],
      xruns: this.earlier.xruns + link.get(Flag.XRUNS),
      latency: (buffer + link.gauges[Gauge.LATENCY]) / link.rate + (device.latency ?? 0),
      realtime: link.get(Flag.REALTIME) > 0,
      input: device.input,
      restarts: this.earlier.restarts,
      problems: [...this.keeper.problems, ...device.problems, ...direct?.problems(this.directParts.numbers) ?? []],
    };
  }

  /** The memory shared with the present audio thread, for a thread that writes to it directly. See `links`. */
  get link(): AudioLink {
    return this.current.outbox.link;
  }

  /** The CV that the present device carries. */
  get wiring(): CvWiring {
    return this.link.memory.cv;
  }

  /** The present device's own MIDI ports, if it has any. */
  get deviceMidi(): DeviceMidi | undefined {
    return this.current.device.midi;
  }

  /** The newest `frames` of the output. */
  recentOutput(frames: number): OutputChunk {
    return this.link.tap.read(this.link.frame, frames);
  }

  /** Fades out, hands the listeners the last of the output and releases the device. `state` stays readable. */
  close(): Promise<void> {
    return this.closing ??= (async () => {
      await unlessHung(this.keeper.stop());
      await fadeOut(this.link);
      clearInterval(this.ticker);
      clearTimeout(this.answering);
      clearTimeout(this.hurrying);
      this.tick();
      for (const letter of this.current.outbox.letters.splice(0)) {
        letter.refused(new BusyError("the instrument is shutting down"));
      }
      await unlessHung(this.current.device.close());
    })();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  private answer(): void {
    this.current.outbox.collect(() => {
      for (const notice of this.link.takeNotices()) this.notices.emit(notice);
      if (this.directParts.look(this.link)) this.provideDirectOutputs();
      this.states.emit();
    });
  }

  /** Until its output is there, a direct part plays in the mix. */
  private provideDirectOutputs(): void {
    this.current.device.direct?.provide?.(this.directParts.numbers);
    this.announceStatus();
  }

  private answerSoon(): void {
    this.answering ??= setTimeout(() => {
      this.answering = undefined;
      this.answer();
      if (this.current.outbox.letters.length > 0 && !this.closing) this.answerSoon();
    }, ANSWER_MILLISECONDS);
  }

  private tick(): void {
    this.answer();
    const frame = this.link.frame;
    const fresh = Math.min(frame - this.tapped, OutputTap.READABLE_FRAMES);
    if (fresh > 0 && this.outputs.size > 0) this.outputs.emit(this.link.tap.read(frame, fresh));
    this.tapped = Math.max(this.tapped, frame);
    this.ticks.emit();
    this.link.count(Flag.TICKS);
    if (this.freewheeling) this.hurry();
  }

  /** During an export the audio thread waits for these ticks. */
  private hurry(): void {
    Atomics.notify(this.link.flags, Flag.TICKS);
    clearTimeout(this.hurrying);
    if (!this.closing) this.hurrying = setTimeout(() => this.tick(), ANSWER_MILLISECONDS);
  }

  private announceStatus(): void {
    const status = this.status;
    const summary = JSON.stringify({ ...status, load: 0, xruns: 0 });
    if (summary !== this.announced) this.statuses.emit(status);
    this.announced = summary;
  }

  private async moveTo(device: AudioDevice): Promise<AudioLink> {
    const link = AudioLink.create(device.rate, this.current?.outbox.link, device.cv, device.direct);
    await device.start(link);
    // Before it sounds, so that no direct part is heard in the mix.
    await device.direct?.provide?.(this.directParts.numbers);
    await firstOf(Flag.BLOCKS, link);
    if (this.current) await this.handOver(device, link);
    else this.current = { device, outbox: new Outbox(link) };
    // They may have changed during the handover.
    device.direct?.provide?.(this.directParts.numbers);
    link.set(Flag.AUDIBLE, 1);
    this.links.emit(link);
    return link;
  }

  private async handOver(device: AudioDevice, link: AudioLink): Promise<void> {
    const old = this.link;
    await fadeOut(old);
    await pause(old);
    this.tick();
    await takeOver(this.current.outbox, link, (outbox) => {
      this.earlier.xruns += old.get(Flag.XRUNS);
      this.earlier.restarts++;
      this.current = { device, outbox };
      this.tapped = Math.round(this.tapped * link.rate / old.rate);
    });
    // Those of a block that crashed, but for its changes of sound, which were undone.
    for (const notice of old.takeNotices(Infinity)) if (!("token" in notice)) this.notices.emit(notice);
  }
}
