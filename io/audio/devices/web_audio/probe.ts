/**
 * A program that lists the devices, tries those that the `AudioOptions` in its argument name, and prints what it found
 * as JSON. It is a process of its own because node-web-audio-api aborts when a device cannot be opened.
 */
import { type AudioOptions, DEFAULT_BUFFER, findByName, parseInput } from "../device.ts";
import { loadWebAudio, QUANTUM } from "./library.ts";

interface NamedDevice {
  readonly name: string;
  readonly id: string;
}

export interface ProbedOutput {
  readonly name: string;
  readonly channels: number;
  readonly buffer: number;
  /** What to open it with. */
  readonly settings: { readonly sinkId: string; readonly latencyHint: number };
}

export interface Probe {
  readonly outputs: readonly NamedDevice[];
  readonly inputs: readonly NamedDevice[];
  /** These two are there if they opened. */
  readonly output?: ProbedOutput;
  readonly input?: { readonly name: string; readonly constraints: object };
}

function find(devices: readonly NamedDevice[], wanted: string): NamedDevice | undefined {
  return wanted === "default" ? { name: wanted, id: "" } : findByName(devices, wanted, ({ name }) => name);
}

/** Gives all that is known before each step that may abort. */
async function* probe(options: AudioOptions): AsyncGenerator<Probe> {
  const { AudioContext, mediaDevices } = await loadWebAudio();
  const devices = await mediaDevices.enumerateDevices();
  const [outputs, inputs] = ["audiooutput", "audioinput"].map((wanted) =>
    devices.filter(({ kind }) => kind === wanted).map(({ label, deviceId }) => ({ name: label, id: deviceId }))
  );
  yield { outputs, inputs };

  const sink = options.device && find(outputs, options.device);
  if (!sink) return;
  const { destination, sampleRate } = new AudioContext({ sinkId: sink.id });
  // The library rounds a latency up to a power of two frames.
  const buffer = Math.max(QUANTUM, 2 ** Math.ceil(Math.log2(options.buffer ?? DEFAULT_BUFFER)));
  const latency = (buffer - 1) / sampleRate;
  const settings = { sinkId: sink.id, latencyHint: latency };
  const output = { name: sink.name, channels: destination.maxChannelCount, buffer, settings };
  yield { outputs, inputs, output };

  if (options.input === undefined) return;
  const { device, channel } = parseInput(options.input);
  const source = find(inputs, device);
  if (!source) return;
  const constraints = {
    sampleRate,
    latency,
    ...(source.id && { deviceId: source.id }),
    ...(channel > 2 && { channelCount: channel }),
  };
  await mediaDevices.getUserMedia({ audio: constraints });
  yield { outputs, inputs, output, input: { name: source.name, constraints } };
}

for await (const found of probe(JSON.parse(Deno.args[0]))) console.log(JSON.stringify(found));
Deno.exit();
