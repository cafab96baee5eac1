import assert from "node:assert/strict";
import { releaseFor } from "../../panel/playing/releases.ts";

Deno.test("whatever a browser's keyboard holds has a message that lets go of it", () => {
  const pairs = [
    [[0x92, 60, 100], [0x82, 60, 64]],
    [[0xe2, 1, 64], [0xe2, 0, 64]],
    [[0xd2, 90], [0xd2, 0]],
    [[0xa2, 60, 90], [0xa2, 60, 0]],
    [[0xb2, 11, 0], [0xb2, 11, 127]],
    ...[1, 4, 64, 65, 66].map((controller) => [[0xb2, controller, 127], [0xb2, controller, 0]]),
  ];
  for (const [held, release] of pairs) {
    assert.deepEqual(releaseFor(Uint8Array.from(held)), { release, holds: true });
    assert.deepEqual(releaseFor(Uint8Array.from(release)), { release, holds: false });
  }
  assert.equal(releaseFor(Uint8Array.of(0xb2, 7, 20)), undefined, "a volume slider is not held");
});
