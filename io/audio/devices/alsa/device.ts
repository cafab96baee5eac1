/**
 * The `system` back end on Linux. It calls ALSA itself, which unlike node-web-audio-api sleeps until the device
 * wants sound, takes any buffer size, and reports a device that fails instead of aborting the process.
 */
import { channelsOf, type CvWiring } from "../../../cv/patchbay.ts";
import { entryPoint } from "../../../package_files.ts";
import { unlessHung } from "../../../waiting.ts";
import { type AudioLink, Flag } from "../../link/link.ts";
import { AudioWorker } from "../../thread/audio_worker.ts";
import { priorityProblems } from "../../thread/realtime.ts";
import {
  type AudioDevice,
  type AudioOptions,
  DEFAULT_BUFFER,
  DEFAULT_RATE,
  type DeviceListing,
  type DeviceOpener,
  parseInput,
} from "../device.ts";
import { DirectChannels } from "../direct_outputs.ts";
import { type AlsaChannels, openCvChannels } from "./cv_channels.ts";
import { openWithPairs } from "./direct_channels.ts";
import { Failure, Stream } from "./library.ts";
import { listCards, listPcms } from "./names.ts";
import { closePcm, openCapture, openPcm, type Pcm, PcmError } from "./pcm.ts";
import { explain } from "./problems.ts";
import type { AlsaSetup } from "./worker.ts";

/** One is playing, one is being rendered, and one covers a late wake-up. */
const OUTPUT_PERIODS = 3;
/** Room, not delay: `Capture` keeps it nearly empty. */
const INPUT_PERIODS = 32;
const INPUT_RETRY_CHECKS = 4;
/** Another program has the default, or its sound server has yet to start. Taking a card would get in their way. */
const PASSING_FAILURES: readonly number[] = [Failure.BUSY, Failure.REFUSED, Failure.HOST_DOWN];

class AlsaDevice implements AudioDevice {
  readonly backend = "system";
  readonly cv: CvWiring;
  readonly direct: DirectChannels;
  private readonly output: Pcm;
  private capture?: Pcm;
  private inputProblems: string[] = [];
  private worker?: AudioWorker<AlsaSetup>;
  private link?: AudioLink;
  private checks = 0;
  private closing?: Promise<void>;

  constructor(private readonly channels: AlsaChannels, private readonly options: AudioOptions) {
    ({ output: this.output, cv: this.cv } = channels);
    this.direct = new DirectChannels(this.output.name, this.output.channels, options.directChannels);
  }

  get name(): string {
    return this.output.name;
  }

  get rate(): number {
    return this.output.rate;
  }

  get input(): string | null {
    return this.capture?.name ?? null;
  }

  get problems(): string[] {
    return [...this.inputProblems, ...priorityProblems(this.link)];
  }

  async start(link: AudioLink): Promise<void> {
    const { outputChannels = [1, 2], input } = this.options;
    const channels = [...outputChannels, ...this.direct.channels, ...channelsOf(this.cv, "outputs")];
    await this.openInput();
    this.link = link;
    this.worker = new AudioWorker(entryPoint("io/audio/devices/alsa/worker.ts"), link, {
      memory: link.memory,
      output: this.output,
      outputChannels: channels.map((channel) => channel - 1),
      input: this.capture,
      inputChannels: input === undefined ? [] : [parseInput(input).channel - 1],
      cvInput: this.channels.cvInput,
      cvChannels: channelsOf(this.cv, "inputs").map((channel) => channel - 1),
    });
    await this.worker.ready;
  }

  async check(): Promise<string | undefined> {
    if (this.link?.get(Flag.STOPPED)) return "the audio device has gone";
    if (this.capture || ++this.checks % INPUT_RETRY_CHECKS !== 0) return;
    await this.openInput();
    return this.input === null ? undefined : `audio input "${this.input}" has appeared`;
  }

  close(): Promise<void> {
    return this.closing ??= (async () => {
      const released = await this.worker?.stop() ?? true;
      this.worker?.terminate();
      // A thread that is stuck inside ALSA may come back to its handles, so they are better leaked than freed.
      const pcms = new Set([this.output, this.capture, this.channels.cvInput]);
      // libpulse can deadlock as its server goes, and closing then never returns.
      if (released) await unlessHung(Promise.all(Array.from(pcms, (pcm) => pcm && closePcm(pcm))));
    })();
  }

  private async openInput(): Promise<void> {
    if (this.channels.shared) this.capture = this.channels.cvInput;
    if (this.options.input === undefined || this.capture) return;
    const { device, channel } = parseInput(this.options.input);
    const { rate, period } = this.output;
    try {
      this.capture = await openCapture(device, { rate, period, periods: INPUT_PERIODS, channels: channel });
      this.inputProblems = [];
    } catch (error) {
      this.inputProblems = [await explain(error, "input", device)];
    }
  }
}

async function openDevice(name: string, options: AudioOptions): Promise<AudioDevice> {
  const { rate = DEFAULT_RATE, buffer = DEFAULT_BUFFER, outputChannels = [1, 2] } = options;
  const request = { stream: Stream.PLAYBACK, rate, period: buffer, periods: OUTPUT_PERIODS };
  const channels = Math.max(2, ...outputChannels);
  const output = await openWithPairs(name, { ...request, channels }, options.directChannels ?? []);
  return new AlsaDevice(await openCvChannels(output, request, INPUT_PERIODS, options), options);
}

/** With no device named, a USB card stands in for a default that has never opened, such as a Raspberry Pi's HDMI. */
export function systemOpener(options: AudioOptions): DeviceOpener {
  const { device = "default" } = options;
  let keepsToDevice = options.device !== undefined;
  const failing = (name: string) => async (error: unknown): Promise<never> => {
    throw new Error(await explain(error, "output", name));
  };
  return async () => {
    try {
      const opened = await openDevice(device, options);
      keepsToDevice = true;
      return opened;
    } catch (error) {
      const broken = !keepsToDevice && error instanceof PcmError && !PASSING_FAILURES.includes(error.code);
      const card = broken ? (await listCards(Stream.PLAYBACK)).find(({ usb }) => usb) : undefined;
      return card ? openDevice(card.name, options).catch(failing(card.name)) : failing(device)(error);
    }
  };
}

/** ALSA lists a sound server whether or not it runs, so what is no card is tried. */
export async function listSystem(): Promise<DeviceListing> {
  const { outputs, inputs } = await listPcms();
  const usable = async (devices: DeviceListing["outputs"], stream: Stream): Promise<DeviceListing["outputs"]> => {
    const found = [];
    for (const device of devices) {
      const request = { stream, channels: 1, rate: DEFAULT_RATE, period: DEFAULT_BUFFER, periods: OUTPUT_PERIODS };
      const opens = (): Promise<boolean> => openPcm(device.name, request).then(closePcm).then(() => true, () => false);
      if (device.name.includes("CARD=") || await opens()) found.push(device);
    }
    return found;
  };
  return { outputs: await usable(outputs, Stream.PLAYBACK), inputs: await usable(inputs, Stream.CAPTURE) };
}
