/**
 * A program that lists the devices, tries those that the `AudioOptions` in its argument name, and prints what it found
 * as JSON. It is a process of its own because node-web-audio-api can abort when a device cannot be opened, and
 * never gives one up.
 */
import { type AudioOptions, DEFAULT_BUFFER, findByName, parseInput } from "../device.ts";
import {
  addWorklet,
  loadFailure,
  loadWebAudio,
  nameInLabel,
  QUANTUM,
  type WebAudio,
  type WebAudioContext,
  type WebAudioNode,
} from "./library.ts";

interface NamedDevice {
  readonly name: string;
  readonly id: string;
}

export interface ProbedOutput {
  readonly name: string;
  readonly channels: number;
  /** What is asked for. The system may give another. */
  readonly buffer: number;
  /** What to open it with. */
  readonly settings: { readonly sinkId: string; readonly latencyHint: number };
}

export interface ProbedInput {
  readonly name: string;
  readonly channels: number;
  /** What to open it with. */
  readonly constraints: object;
}

export interface Probe {
  readonly outputs: readonly NamedDevice[];
  readonly inputs: readonly NamedDevice[];
  /** These two are there if they opened. */
  readonly output?: ProbedOutput;
  readonly input?: ProbedInput;
  /** Why a device that is there did not open. */
  readonly cause?: string;
  /** Why none could be tried, with the remedy. */
  readonly failure?: string;
}

const CHANNEL_COUNTER = `registerProcessor("counter", class extends AudioWorkletProcessor {
  process([input]) {
    if (input.some((samples) => samples.some((sample) => sample !== 0)) || currentTime > (this.start ??= currentTime) + 0.1) {
      this.port.postMessage(input.length);
    }
    return true;
  }
});`;

/** The library has no call for this. Asked for more channels than there are, a system may make them up. */
async function countChannels(api: WebAudio, context: WebAudioContext, source: WebAudioNode): Promise<number> {
  await addWorklet(context, CHANNEL_COUNTER);
  const counter = new api.AudioWorkletNode(context, "counter", {});
  source.connect(counter);
  counter.connect(context.destination);
  return await new Promise((resolve) => counter.port.onmessage = ({ data }) => resolve(data));
}

function find(devices: readonly NamedDevice[], wanted: string): NamedDevice | undefined {
  return wanted === "default" ? { name: wanted, id: "" } : findByName(devices, wanted, ({ name }) => name);
}

/** Gives all that is known before each step that may abort. */
async function* probe(api: WebAudio, options: AudioOptions): AsyncGenerator<Probe> {
  const { AudioContext, mediaDevices } = api;
  const devices = await mediaDevices.enumerateDevices();
  const [outputs, inputs] = ["audiooutput", "audioinput"].map((wanted) =>
    devices.filter(({ kind }) => kind === wanted).map(({ label, deviceId }) => ({
      name: nameInLabel(label),
      id: deviceId,
    }))
  );
  yield { outputs, inputs };

  const sink = options.device && find(outputs, options.device);
  if (!sink) return;
  const context = new AudioContext({ sinkId: sink.id });
  const { destination, sampleRate } = context;
  // The library rounds a latency up to a power of two frames.
  const buffer = Math.max(QUANTUM, 2 ** Math.ceil(Math.log2(options.buffer ?? DEFAULT_BUFFER)));
  const latency = (buffer - 1) / sampleRate;
  const settings = { sinkId: sink.id, latencyHint: latency };
  const output = { name: sink.name, channels: destination.maxChannelCount, buffer, settings };
  yield { outputs, inputs, output };

  if (options.input === undefined) return;
  const source = find(inputs, parseInput(options.input).device);
  if (!source) return;
  const constraints = { sampleRate, latency, ...(source.id && { deviceId: source.id }) };
  const stream = await mediaDevices.getUserMedia({ audio: constraints });
  const channels = await countChannels(api, context, context.createMediaStreamSource(stream));
  yield { outputs, inputs, output, input: { name: source.name, channels, constraints } };
}

/** The library's loader wraps what the system said in advice of its own. */
function rootCause(error: unknown): string {
  return error instanceof Error && error.cause
    ? rootCause(error.cause)
    : (error as Error).message.split("\n")[0].trim();
}

let known: Probe = { outputs: [], inputs: [] };
const print = (found: Probe): void => console.log(JSON.stringify(known = found));
const api = await loadWebAudio().catch((error) => print({ ...known, failure: loadFailure(rootCause(error)) }));
try {
  if (api) { for await (const found of probe(api, JSON.parse(Deno.args[0]))) print(found); }
} catch (error) {
  print({ ...known, cause: rootCause(error) });
}
Deno.exit();
