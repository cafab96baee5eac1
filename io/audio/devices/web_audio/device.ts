/** The `system` back end on macOS and Windows, through node-web-audio-api. */
import { fileURLToPath } from "node:url";
import { channelsOf, type CvWiring } from "../../../cv/patchbay.ts";
import { entryPoint } from "../../../package_files.ts";
import { waitFor } from "../../../waiting.ts";
import { type AudioLink, Flag } from "../../link/link.ts";
import { type AudioDevice, type AudioOptions, type DeviceListing, missingDevice, parseInput } from "../device.ts";
import { DirectChannels } from "../direct_outputs.ts";
import { findCvChannels, type WebAudioChannels } from "./cv_channels.ts";
import { loadWebAudio, PROCESSOR_NAME, type WebAudio, type WebAudioContext } from "./library.ts";
import type { Probe, ProbedOutput } from "./probe.ts";
import type { WorkletSetup } from "./worklet.ts";

const PROBE_MILLISECONDS = 10_000;
const INPUT_RETRY_CHECKS = 12;
const PULSE_SECONDS = 0.3;

async function probe(options: AudioOptions): Promise<Probe> {
  const { stdout } = await new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "--allow-all",
      "--no-check",
      fileURLToPath(entryPoint("io/audio/devices/web_audio/probe.ts")),
      JSON.stringify({ ...options, patchbay: undefined }),
    ],
    signal: AbortSignal.timeout(PROBE_MILLISECONDS),
  }).output();
  const last = new TextDecoder().decode(stdout).split("\n").findLast((line) => line.startsWith("{"));
  return last ? JSON.parse(last) : { outputs: [], inputs: [] };
}

class WebAudioDevice implements AudioDevice {
  readonly backend = "system";
  readonly name: string;
  readonly rate: number;
  readonly input: string | null;
  readonly problems: string[] = [];
  readonly cv: CvWiring;
  readonly direct: DirectChannels;
  private readonly cvInput: Probe["input"];
  private readonly context: WebAudioContext;
  private link?: AudioLink;
  private checks = 0;
  private closing?: Promise<void>;

  constructor(
    private readonly api: WebAudio,
    private readonly output: ProbedOutput,
    private readonly capture: Probe["input"],
    private readonly options: AudioOptions,
    channels: WebAudioChannels,
  ) {
    this.context = new api.AudioContext(output.settings);
    this.name = output.name;
    ({ cv: this.cv, cvInput: this.cvInput } = channels);
    this.direct = new DirectChannels(output.name, output.channels, options.directChannels);
    this.rate = this.context.sampleRate;
    this.input = capture?.name ?? null;
    if (options.input !== undefined && !capture) {
      this.problems.push(missingDevice("input", parseInput(options.input).device));
    }
  }

  async start(link: AudioLink): Promise<void> {
    const { api, context, cv, options: { outputChannels: audioChannels = [1, 2], input = "" } } = this;
    const capture = this.cvInput ?? this.capture;
    const outputChannels = [...audioChannels, ...this.direct.channels, ...channelsOf(cv, "outputs")];
    const inputChannels = [...this.capture ? [parseInput(input).channel] : [], ...channelsOf(cv, "inputs")];
    const channels = Math.max(2, ...outputChannels);
    const processorOptions: WorkletSetup = {
      memory: link.memory,
      outputChannels: outputChannels.map((channel) => channel - 1),
      inputChannels: inputChannels.map((channel) => channel - 1),
    };
    this.link = link;
    link.set(Flag.BUFFER, this.output.buffer);
    // By way of a blob, because the library would import a Windows path as if it were a URL.
    const script = URL.createObjectURL(
      new Blob([`import ${JSON.stringify(entryPoint("io/audio/devices/web_audio/worklet.ts"))};`]),
    );
    await context.audioWorklet.addModule(script);
    URL.revokeObjectURL(script);
    const node = new api.AudioWorkletNode(context, PROCESSOR_NAME, {
      outputChannelCount: [channels],
      processorOptions,
    });
    // A mono device, such as a headset, gets the mean of the two sides.
    const mono = this.output.channels === 1;
    context.destination.channelCount = mono ? 1 : channels;
    context.destination.channelInterpretation = mono ? "speakers" : "discrete";
    node.onprocessorerror = ({ message }) => link.reportFault(message);
    node.connect(context.destination);
    if (!capture) return;
    context.createMediaStreamSource(await api.mediaDevices.getUserMedia({ audio: capture.constraints })).connect(node);
  }

  async check(): Promise<string | undefined> {
    const { input } = this.options;
    if (input === undefined || this.capture || ++this.checks % INPUT_RETRY_CHECKS !== 0) return;
    const found = (await probe({ ...this.options, device: this.name })).input;
    return found && `audio input "${found.name}" has appeared`;
  }

  close(): Promise<void> {
    return this.closing ??= (async () => {
      const { link, context } = this;
      const { currentTime } = context;
      const alive = await waitFor(PULSE_SECONDS, () => context.currentTime !== currentTime);
      // Not `close`, which ends the worklet's thread: under Deno that aborts the process. STOP parks it instead.
      if (alive) await context.suspend();
      link?.set(Flag.STOP, 1);
    })();
  }
}

export async function openSystemDevice(options: AudioOptions): Promise<AudioDevice> {
  const { device = "default", outputChannels = [1, 2] } = options;
  const { output, input } = await probe({ ...options, device });
  if (!output) throw new Error(missingDevice("output", device));
  const channels = Math.max(2, output.channels);
  const highest = Math.max(...outputChannels);
  if (highest > channels) {
    throw new Error(
      `audio output "${device}" cannot be opened: it has no channel ${highest}; choose from 1 to ${channels}`,
    );
  }
  const cv = await findCvChannels(output, input, options, probe);
  return new WebAudioDevice(await loadWebAudio(), output, input, options, cv);
}

export async function listSystem(): Promise<DeviceListing> {
  const { outputs, inputs } = await probe({});
  const listed = ({ name }: { name: string }) => ({ name, description: "" });
  return { outputs: outputs.map(listed), inputs: inputs.map(listed) };
}
