import assert from "node:assert/strict";
import { readState } from "../../../../engine/state/state.ts";
import { AudioLink, Flag } from "../../../../io/audio/link/link.ts";
import { BlockPlayer } from "../../../../io/audio/thread/block_player.ts";
import { UNWIRED } from "../../../../io/cv/patchbay.ts";

Deno.test("CV follows the audio among a device's blocks, and is 0 V from the moment that the sound fades for an exit", () => {
  const wiring = { ...UNWIRED, inputs: { gate2: 1, pitch2: 2 }, outputs: { pitch1: 3, gate: 4 } };
  const link = AudioLink.create(48_000, undefined, wiring);
  const player = new BlockPlayer(link.memory);
  const outputs = Array.from({ length: 4 }, () => new Float32Array(256));
  const inputs = [0.5, 0.25].map((sample) => new Float32Array(256).fill(sample));
  link.set(Flag.AUDIBLE, 1);
  player.finish(outputs, inputs);
  assert.deepEqual([outputs[2][255], outputs[3][255], readState(link.copyState()).meters.input], [0.25, 0.5, 0]);

  link.set(Flag.AUDIBLE, 0);
  player.finish(outputs, inputs);
  assert.deepEqual(new Set([...outputs[2], ...outputs[3]]), new Set([0]));
});
