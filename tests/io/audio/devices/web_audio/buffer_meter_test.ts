import assert from "node:assert/strict";
import { BufferMeter } from "../../../../../io/audio/devices/web_audio/buffer_meter.ts";
import { QUANTUM } from "../../../../../io/audio/devices/web_audio/library.ts";

const RATE = 48_000;

/** A device that asks for `frames` at a time, after a rush at the start, and whose every fifth callback is interrupted. */
function measure(frames: number, load: number): number {
  const meter = new BufferMeter(RATE);
  for (let quantum = 0; quantum < 40; quantum++) meter.observe({ wall: -1 });
  for (let callback = 0, rendered = 0; callback < 100; callback++) {
    for (let wall = callback * frames / RATE; rendered < (callback + 1) * frames; rendered += QUANTUM) {
      meter.observe({ wall });
      wall += (callback % 5 === 0 ? 0.9 : load) * QUANTUM / RATE;
    }
  }
  return meter.frames;
}

Deno.test("the buffer is what the device asks for, in whole quanta", () => {
  for (const load of [0.05, 0.6]) {
    assert.deepEqual([128, 256, 480, 2048].map((frames) => measure(frames, load)), [128, 256, 512, 2048]);
  }
});
