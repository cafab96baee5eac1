import assert from "node:assert/strict";
import { MessageRing } from "../../../../../io/audio/devices/jack/message_ring.ts";

Deno.test("messages come out whole and in order as the ring goes round, and one that does not fit is refused", () => {
  const writer = new MessageRing();
  const reader = new MessageRing(writer.buffer);
  const message = (count: number) => Uint8Array.from({ length: 9001 + count }, (_, index) => index + count);
  const received = new Uint8Array(20_000);
  let written = 0;
  for (let read = 0; read < 50; read++) {
    while (writer.write(message(written), 9001 + written)) written++;
    assert.deepEqual(received.subarray(0, reader.read(received)), message(read));
  }
  assert.ok(written < 70);
});
