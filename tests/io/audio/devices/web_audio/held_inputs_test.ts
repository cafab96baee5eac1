import assert from "node:assert/strict";
import { HeldInputs } from "../../../../../io/audio/devices/web_audio/held_inputs.ts";
import { QUANTUM } from "../../../../../io/audio/devices/web_audio/library.ts";

const PATIENCE = 2400;
const FRAMES = 32 * QUANTUM;

/** The frames at which a gate on the second of two channels opens or closes. `levels` gives both at each frame. */
function edges(levels: (frame: number) => number[]): number[] {
  const held = new HeldInputs([1]);
  const open = [true];
  for (let start = 0; start < FRAMES; start += QUANTUM) {
    const block = (channel: number) => Float32Array.from({ length: QUANTUM }, (_, at) => levels(start + at)[channel]);
    held.take([block(0), block(1)], PATIENCE);
    open.push(...Array.from(held.blocks[0], (level) => level > 0.2));
  }
  return open.slice(1).flatMap((now, frame) => now === open[frame] ? [] : [frame]);
}

const noise = (frame: number) => 1e-5 * (1 + frame % 7);
const within = (frame: number, start: number, length: number) => frame >= start && frame < start + length;

Deno.test("a gate stays open while a converter's input is late, wherever the gap starts", () => {
  for (const start of [256, 300, 383]) {
    assert.deepEqual(edges((at) => within(at, start, 3 * QUANTUM) ? [0, 0] : [noise(at), 0.5 + noise(at)]), []);
  }
});

Deno.test("a gate that really closes does so on its frame", () => {
  assert.deepEqual(edges((at) => [noise(at), within(at, 256, 256) ? 0 : 0.5]), [256, 512]);
});

Deno.test("on a virtual cable, a gap of whole quanta is held, and the gate's own zeros are not", () => {
  const cable = (start: number, length: number) => edges((at) => [0, within(at, start, length) ? 0 : 0.5]);
  assert.deepEqual(cable(256, 256), []);
  assert.deepEqual(cable(300, 256), [300, 556]);
  assert.deepEqual(cable(256, 48), [256, 304]);
});

Deno.test("an input that stays away closes the gate in the end", () => {
  assert.deepEqual(edges((at) => at < 300 ? [noise(at), 0.5] : [0, 0]), [300 + PATIENCE]);
});
