import assert from "node:assert/strict";
import { Inbox } from "../../../routes/osc/inbox.ts";

const from = (port: number) => ({ host: "127.0.0.1", port });

Deno.test("a sender that floods loses only its own packets, and the others have their turn", () => {
  const losers: number[] = [];
  const inbox = new Inbox<number>({ unpack: (packet) => packet, onLoss: ({ port }) => losers.push(port) });
  const kept = Array.from({ length: 5000 }, () => inbox.add(from(1), Uint8Array.of(1), false)).filter(Boolean);
  assert.equal(kept.length, 4096);
  assert.ok(inbox.add(from(2), Uint8Array.of(2), false) && inbox.add(from(3), Uint8Array.of(3), false));

  const order = [];
  for (let turn; (turn = inbox.nextTurn());) order.push(turn.items.next().value);
  assert.deepEqual(order.slice(0, 4), [1, 2, 3, 1]);
  assert.deepEqual([order.filter(Boolean).length, losers], [4098, [1]]);
});

Deno.test("a flood from many ports is bounded, and leaves room for a favoured sender", () => {
  for (const [size, most] of [[8, 256], [65_536, 64]]) {
    const inbox = new Inbox<number>({ unpack: (packet) => packet, onLoss() {} });
    const kept = Array.from({ length: 1000 }, (_, port) => inbox.add(from(port), new Uint8Array(size), false));
    assert.equal(kept.filter(Boolean).length, most);
    assert.ok(inbox.add(from(2000), new Uint8Array(size), true));
  }
});
