import type { Stream } from "./sockets.ts";

/** The text message that comes before the first samples, after a gap, and when the rate changes. */
export interface AudioFormat {
  readonly type: "format";
  readonly rate: number;
  readonly channels: 2;
  /** 32-bit little-endian floats, left then right. */
  readonly encoding: "f32le";
  /** The frame of the audio clock that the next binary message starts with. */
  readonly frame: number;
}

/** `/ws/audio`: the output, about 10 ms a message. A listener who falls behind gets a gap rather than a delay. */
export const audioStream: Stream = (peer, { instrument }) => {
  let expected: { rate: number; frame: number } | undefined;
  peer.onClose(instrument.live.outputs.add(({ left, right, rate, frame }) => {
    if (peer.lagging) return;
    if (expected?.rate !== rate || expected.frame !== frame) {
      peer.send(JSON.stringify({ type: "format", rate, channels: 2, encoding: "f32le", frame } satisfies AudioFormat));
    }
    const samples = new Float32Array(2 * left.length);
    for (let at = 0; at < left.length; at++) {
      samples[2 * at] = left[at];
      samples[2 * at + 1] = right[at];
    }
    peer.send(samples);
    expected = { rate, frame: frame + left.length };
  }));
};
