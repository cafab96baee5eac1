import assert from "node:assert/strict";
import fc from "fast-check";
import { PackedEvents } from "../../../io/files/midi_events.ts";
import { packSong } from "../../../io/files/midi_file.ts";

Deno.test("packed events come back as a stable sort by tick would give them", () => {
  const event = fc.record({
    tick: fc.oneof(fc.nat(5), fc.integer({ min: 0, max: 2 ** 45 })),
    value: fc.nat(2 ** 31 - 1),
    payload: fc.option(fc.uint8Array({ maxLength: 200 }), { nil: undefined }),
  }, { noNullPrototype: true });
  fc.assert(fc.property(fc.array(event, { maxLength: 200, size: "max" }), (events) => {
    const packed = new PackedEvents(50_000);
    for (const { tick, value, payload } of events) packed.add(tick, value, payload);
    const read = [];
    for (const reader = packed.read(); reader.next();) {
      read.push({ tick: reader.tick, value: reader.value, payload: reader.payload?.slice() });
    }
    assert.deepEqual(read, events.toSorted((a, b) => a.tick - b.tick));
  }));
});

Deno.test("the file that grows most when packed, an escape full of one-byte messages, still fits", () => {
  const count = 0x4000 * 8;
  const track = [0, 0xff, 0x21, 1, 255, 0, 0xf7, 0x88, 0x80, 0];
  const head = [..."MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\x02\0\x0a"].map((letter) => letter.charCodeAt(0));
  const clocks = Array.from({ length: count }, (_, index) => index % 2 ? 0xf8 : 0xf6);
  const { messages } = packSong({ bytes: Uint8Array.from([...head, ...track, ...clocks]), source: "the file" });
  assert.equal(Array.from(messages, ({ bytes }) => bytes[0]).join(), clocks.join());
});
