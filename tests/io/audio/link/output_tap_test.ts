import assert from "node:assert/strict";
import { OutputTap } from "../../../../io/audio/link/output_tap.ts";

Deno.test("the tap reads back across its end, and past 2^32 frames", () => {
  const tap = new OutputTap(new SharedArrayBuffer(OutputTap.BYTES), 48_000);
  const frame = 2 ** 33 - 2;
  tap.write(frame, Float32Array.of(1, 2, 3, 4), Float32Array.of(5, 6, 7, 8));
  tap.writeSilence(frame + 1, 2);
  assert.deepEqual(tap.read(frame + 4, 4), {
    left: Float32Array.of(1, 0, 0, 4),
    right: Float32Array.of(5, 0, 0, 8),
    rate: 48_000,
    frame,
  });
});
