/** The part of node-web-audio-api that is used here. Its own types need the browser's, which Deno does not load. */

export interface WebAudioNode {
  connect(destination: WebAudioNode): void;
}

export interface WebAudioContext {
  readonly sampleRate: number;
  readonly currentTime: number;
  readonly outputLatency: number;
  readonly destination: WebAudioNode & { maxChannelCount: number; channelCount: number; channelInterpretation: string };
  readonly audioWorklet: { addModule(path: string): Promise<void> };
  createMediaStreamSource(stream: MediaStream): WebAudioNode;
  suspend(): Promise<void>;
}

type MediaStream = object;

export interface WebAudio {
  readonly AudioContext: new (options: { sinkId: string; latencyHint?: number }) => WebAudioContext;
  readonly AudioWorkletNode: new (context: WebAudioContext, name: string, options: object) => WebAudioNode & {
    readonly port: { onmessage: (event: { data: number }) => void };
    onprocessorerror: (event: { message: string }) => void;
  };
  readonly mediaDevices: {
    enumerateDevices(): Promise<{ kind: string; label: string; deviceId: string }[]>;
    getUserMedia(constraints: { audio: object }): Promise<MediaStream>;
  };
}

export const PROCESSOR_NAME = "quadrature";
/** Web Audio renders this many frames at a time, whatever the device's buffer. */
export const QUANTUM = 128;

export async function loadWebAudio(): Promise<WebAudio> {
  // A literal would bring in the package's types, and with them the browser's, which clash with Deno's.
  const name = "node-web-audio-api";
  return await import(name);
}

/** By way of a blob, because the library would import a Windows path as if it were a URL. */
export async function addWorklet(context: WebAudioContext, source: string): Promise<void> {
  const script = URL.createObjectURL(new Blob([source]));
  await context.audioWorklet.addModule(script);
  URL.revokeObjectURL(script);
}

/** What to say when `loadWebAudio` has failed with `cause`. */
export function loadFailure(cause: string, os: string = Deno.build.os): string {
  const remedy = os === "windows"
    ? "install the Microsoft Visual C++ Redistributable, which it needs"
    : "install the package again, with npm's optional dependencies";
  return `the audio library cannot be loaded (${cause}); ${remedy}`;
}

const DEVICE_KINDS = "Speaker|Microphone|Headphones|Headset|Earpiece|Handset|Hearing Aid|Dock|Tuner|Virtual";
const CONNECTIONS =
  "Built-in|USB|Bluetooth|PCI|FireWire|Thunderbolt|HDMI|Line|S/PDIF|Network|Virtual|DisplayPort|Aggregate";

/** A device's name, without the kind of device and of connection that the library adds to it. */
export function nameInLabel(label: string): string {
  return label.replace(new RegExp(`( \\[(${DEVICE_KINDS})\\])?( via (${CONNECTIONS}))?$`), "");
}
