import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { InputError } from "../../../engine/errors/input_error.ts";
import { messagesIn, packetOf } from "../../../routes/osc/packets.ts";
import { AT_ONCE, bundle, bytesOf, message } from "../../support/osc.ts";

const read = (bytes) =>
  Array.from(messagesIn(bytes), (each) => each instanceof InputError ? each.message : each) as never[];

Deno.test("a message is written with floats, integers and strings, each padded to four bytes", () => {
  const written = Buffer.from(packetOf({ address: "/a/b", args: [440, true, "bang"] }));
  const expected = "2f612f62 00000000 2c666973 00000000 43dc0000 00000001 62616e67 00000000";
  assert.equal(written.toString("hex"), expected.replaceAll(" ", ""));
});

Deno.test("a float is read as the decimal that its sender wrote", () => {
  const decimals = [0.1, 0.001, 60.25, -3.3, 20000, 1e-7];
  assert.deepEqual(read(bytesOf(message("/a", ...decimals))), [{ address: "/a", args: decimals, tag: undefined }]);
});

Deno.test("a bundle in a bundle has its own time, but never an earlier one", () => {
  const inner = (tag, name) => bundle(tag, message(name));
  const packet = bundle([9, 5], inner([9, 6], "/later"), inner([9, 4], "/earlier"), inner(AT_ONCE, "/at_once"));
  assert.deepEqual(read(bytesOf(packet)).map(({ tag }) => tag), [[9, 6], [9, 5], [9, 5]]);
});

Deno.test("a bad element is reported, and those around it are kept", () => {
  const bytes = Buffer.from(bytesOf(bundle(AT_ONCE, message("/a"), message("/b", 1), message("/c"))));
  bytes.write(",d", bytes.indexOf(",f"));
  const [first, fault, last] = read(bytes);
  assert.deepEqual([first["address"], last["address"]], ["/a", "/c"]);
  assert.match(fault, /not OSC: its arguments do not match their types/);
  assert.match(read(bytes.subarray(0, -1)).at(-1)!, /cut short/);
});

Deno.test("bundles nested as deep as a packet allows are refused", () => {
  const bytes = Buffer.alloc(65_000);
  for (let at = 0; at < bytes.length; at += 20) {
    bytes.write("#bundle", at);
    bytes.writeUInt32BE(bytes.length - at - 20, at + 16);
  }
  assert.deepEqual(read(bytes), ["bundles can be nested at most 16 deep"]);
});

Deno.test("however a packet is damaged, reading it ends without throwing", () => {
  const good = bytesOf(bundle(AT_ONCE, message("/a", 1, "b", new Uint8Array(5)), bundle([9, 9], message("/c", 2n))));
  const place = fc.nat(good.length - 1);
  fc.assert(
    fc.property(fc.array(fc.tuple(place, fc.nat(255))), place, (damage, length) => {
      const bytes = good.slice();
      for (const [at, byte] of damage) bytes[at] = byte;
      for (const each of [...messagesIn(bytes), ...messagesIn(bytes.subarray(0, length))]) {
        assert.ok(each instanceof InputError || each.address.startsWith("/"));
      }
    }),
    { numRuns: 3000 },
  );
});
