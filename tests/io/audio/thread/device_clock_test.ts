import assert from "node:assert/strict";
import { DeviceClock } from "../../../../io/audio/thread/device_clock.ts";

const RATE = 48_000;
const BLOCK = 128;

/** A device that asks for `burst` blocks at a time, up to a millisecond late, on a crystal that is off by `drift`. */
function simulate({ burst = 1, drift = 0, gapAt = Infinity, gap = 0 }) {
  const deviceClock = new DeviceClock(1000);
  const errors = [];
  const losses = [];
  let rendered = 0;
  for (let callback = 1; rendered < 20; callback++) {
    const ideal = callback * burst * BLOCK / RATE * (1 + drift);
    const due = 1000 + ideal + (ideal > gapAt ? gap : 0);
    const wall = due + (callback * 0.618034 % 1) ** 2 / 1000;
    for (let block = 0; block < burst; block++) {
      deviceClock.observe({ wall, seconds: rendered += BLOCK / RATE });
      if (deviceClock.lost > 0) losses.push(deviceClock.lost);
      rendered += deviceClock.lost;
    }
    assert.ok(wall - deviceClock.origin >= rendered - 1e-9, "an event sent now would fall on a frame already rendered");
    if (rendered > 1) errors.push(due - deviceClock.origin - rendered);
  }
  return { jitter: Math.max(...errors) - Math.min(...errors), losses };
}

Deno.test("a millisecond of jitter in the callbacks leaves under a fifth of that in the clock", () => {
  for (const burst of [1, 4]) {
    for (const drift of [-1e-4, 0, 1e-4]) {
      const { jitter, losses } = simulate({ burst, drift });
      assert.ok(jitter < 0.0002, `${jitter} s with bursts of ${burst} and a drift of ${drift}`);
      assert.deepEqual(losses, []);
    }
  }
});

Deno.test("time that the device has lost is found once, and measured", () => {
  const { losses } = simulate({ gapAt: 5, gap: 0.05 });
  assert.equal(losses.length, 1);
  assert.ok(Math.abs(losses[0] - 0.05) < 0.001, `${losses[0]} s`);
});
