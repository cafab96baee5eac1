/** The `system` back end on macOS and Windows, through node-web-audio-api. */
import { fileURLToPath } from "node:url";
import { channelsOf, type CvWiring } from "../../../cv/patchbay.ts";
import { decodeLines } from "../../../json_lines.ts";
import { entryPoint } from "../../../package_files.ts";
import { unlessHung, waitFor } from "../../../waiting.ts";
import { type AudioLink, Flag } from "../../link/link.ts";
import {
  type AudioDevice,
  type AudioOptions,
  type DeviceListing,
  type DeviceOpener,
  missingDevice,
  noSuchChannel,
  parseInput,
} from "../device.ts";
import { DirectChannels } from "../direct_outputs.ts";
import { findCvChannels, type WebAudioChannels } from "./cv_channels.ts";
import { addWorklet, loadWebAudio, PROCESSOR_NAME, type WebAudio, type WebAudioContext } from "./library.ts";
import type { Probe, ProbedInput, ProbedOutput } from "./probe.ts";
import type { WorkletSetup } from "./worklet.ts";

const PROBE_MILLISECONDS = 20_000;
const INPUT_RETRY_CHECKS = 12;
const PULSE_SECONDS = 0.3;

/** Throws if the library cannot be used at all. */
async function probe(options: AudioOptions): Promise<Probe> {
  const child = new Deno.Command(Deno.execPath(), {
    args: [
      "run",
      "--allow-all",
      "--no-check",
      fileURLToPath(entryPoint("io/audio/devices/web_audio/probe.ts")),
      JSON.stringify({ ...options, patchbay: undefined }),
    ],
    signal: AbortSignal.timeout(PROBE_MILLISECONDS),
    stdin: "null",
    stdout: "piped",
    stderr: Deno.env.get("QUADRATURE_DEBUG") ? "inherit" : "null",
  }).spawn();
  let found: Probe = { outputs: [], inputs: [] };
  const reading = (async () => {
    for await (found of decodeLines<Probe>(child.stdout));
  })();
  const { success } = await child.status;
  // A program that the system started for it may keep the pipe open.
  await unlessHung(reading, 1);
  if (!success) found = { ...found, cause: "the audio library crashed or hung on it" };
  if (found.failure) throw new Error(found.failure);
  return found;
}

/** The input that `--input` asks for, or else what is wrong with it. */
function audioInputIn({ input, cause }: Probe, wanted?: string): { capture?: ProbedInput; problem?: string } {
  if (wanted === undefined) return {};
  const { device, channel } = parseInput(wanted);
  if (!input) return { problem: missingDevice("input", device, cause) };
  if (channel <= input.channels) return { capture: input };
  return { problem: `audio input "${device}" cannot be opened: ${noSuchChannel(channel, input.channels)}` };
}

class WebAudioDevice implements AudioDevice {
  readonly backend = "system";
  readonly name: string;
  readonly rate: number;
  readonly input: string | null;
  readonly problems: readonly string[];
  readonly cv: CvWiring;
  readonly direct: DirectChannels;
  private readonly capture?: ProbedInput;
  private readonly cvInput?: ProbedInput;
  private readonly context: WebAudioContext;
  private link?: AudioLink;
  private checks = 0;
  private closing?: Promise<void>;

  constructor(
    private readonly api: WebAudio,
    private readonly output: ProbedOutput,
    { capture, problem }: ReturnType<typeof audioInputIn>,
    private readonly options: AudioOptions,
    channels: WebAudioChannels,
  ) {
    this.context = new api.AudioContext(output.settings);
    this.name = output.name;
    ({ cv: this.cv, cvInput: this.cvInput } = channels);
    this.direct = new DirectChannels(output.name, output.channels, options.directChannels);
    this.rate = this.context.sampleRate;
    this.input = capture?.name ?? null;
    this.capture = capture;
    this.problems = problem ? [problem] : [];
  }

  get latency(): number {
    return this.context.outputLatency;
  }

  async start(link: AudioLink): Promise<void> {
    const { api, context, cv, options: { outputChannels: audioChannels = [1, 2], input = "" } } = this;
    const capture = this.cvInput ?? this.capture;
    const outputChannels = [...audioChannels, ...this.direct.channels, ...channelsOf(cv, "outputs")];
    const channels = Math.max(2, ...outputChannels);
    const processorOptions: WorkletSetup = {
      memory: link.memory,
      outputChannels: outputChannels.map((channel) => channel - 1),
      inputChannels: this.capture ? [parseInput(input).channel - 1] : [],
      cvChannels: channelsOf(cv, "inputs").map((channel) => channel - 1),
    };
    this.link = link;
    link.set(Flag.BUFFER, this.output.buffer);
    await addWorklet(context, `import ${JSON.stringify(entryPoint("io/audio/devices/web_audio/worklet.ts"))};`);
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
    const found = audioInputIn(await probe({ ...this.options, device: this.name }), input).capture;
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

async function openDevice(options: AudioOptions): Promise<AudioDevice> {
  const { device = "default", outputChannels = [1, 2] } = options;
  const found = await probe({ ...options, device });
  const { output } = found;
  if (!output) throw new Error(missingDevice("output", device, found.cause));
  const channels = Math.max(2, output.channels);
  const highest = Math.max(...outputChannels);
  if (highest > channels) {
    throw new Error(
      `audio output "${device}" cannot be opened: ${noSuchChannel(highest, channels)}`,
    );
  }
  const input = audioInputIn(found, options.input);
  const cv = await findCvChannels(output, input.capture, options, probe);
  return new WebAudioDevice(await loadWebAudio(), output, input, options, cv);
}

export function systemOpener(options: AudioOptions): DeviceOpener {
  return () => openDevice(options);
}

export async function listSystem(): Promise<DeviceListing> {
  const { outputs, inputs } = await probe({});
  const listed = ({ name }: { name: string }) => ({ name, description: "" });
  return { outputs: outputs.map(listed), inputs: inputs.map(listed) };
}
