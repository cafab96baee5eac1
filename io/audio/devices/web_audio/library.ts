/** The part of node-web-audio-api that is used here. Its own types need the browser's, which Deno does not load. */

export interface WebAudioNode {
  connect(destination: WebAudioNode): void;
}

export interface WebAudioContext {
  readonly sampleRate: number;
  readonly currentTime: number;
  readonly destination: WebAudioNode & { maxChannelCount: number; channelCount: number; channelInterpretation: string };
  readonly audioWorklet: { addModule(path: string): Promise<void> };
  createMediaStreamSource(stream: MediaStream): WebAudioNode;
  suspend(): Promise<void>;
}

type MediaStream = object;

export interface WebAudio {
  readonly AudioContext: new (options: { sinkId: string; latencyHint?: number }) => WebAudioContext;
  readonly AudioWorkletNode: new (context: WebAudioContext, name: string, options: object) => WebAudioNode & {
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
