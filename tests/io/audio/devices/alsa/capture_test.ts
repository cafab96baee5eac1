import assert from "node:assert/strict";
import { Capture } from "../../../../../io/audio/devices/alsa/capture.ts";

const [RATE, FRAMES] = [48_000, 64];

/** A sound server that keeps all that is not read, and shows a buffer's worth. Each sample is its frame's number. */
function rig() {
  const pcm = { name: "server", address: 1n, channels: 1, rate: RATE, period: FRAMES, bufferFrames: 32 * FRAMES };
  const server = { written: 1, read: 1 };
  const capture = new Capture(pcm, FRAMES, {
    snd_pcm_start: () => 0,
    snd_pcm_recover: () => 0,
    snd_pcm_avail_update: () => Math.min(server.written - server.read, pcm.bufferFrames),
    snd_pcm_readi(_, buffer, frames): number {
      for (let frame = 0; frame < frames; frame++) (buffer as Float32Array)[frame] = server.read++;
      return Number(frames);
    },
  });
  return { server, capture, block: capture.channels[0] };
}

Deno.test("input that comes in odd bursts is played unbroken, and none is left half read", () => {
  const { server, capture, block } = rig();
  for (let frame = 0; frame < 5 * RATE; frame += FRAMES) {
    while (server.written <= frame + FRAMES) server.written += 441;
    capture.read();
    assert.deepEqual([block[0], block.at(-1), server.read], [frame + 1, frame + FRAMES, server.written]);
  }
});

Deno.test("input that piled up during a dropout does not leave the sound late", () => {
  const { server, capture, block } = rig();
  server.written += 10 * RATE;
  for (let frame = 0; frame < 5 * RATE; frame += FRAMES) {
    server.written += FRAMES;
    capture.read();
  }
  assert.ok(server.written - block[0] <= 3 * FRAMES, `${server.written - block[0]} frames late`);
});
