import assert from "node:assert/strict";
import { SpacedMessages } from "../../../io/midi/spaced_messages.ts";
import { becomes } from "../../support/until.ts";

Deno.test("the first message goes at once, a long queue is kept short, and all arrive in order", async () => {
  const sent: number[] = [];
  const spaced = new SpacedMessages(([number]) => sent.push(number));
  const numbers = Array.from({ length: 100 }, (_, index) => index);
  for (const number of numbers.slice(0, 4)) spaced.add(Uint8Array.of(number));
  assert.deepEqual(sent, [0]);
  for (const number of numbers.slice(4)) spaced.add(Uint8Array.of(number));
  assert.equal(sent.length, 100 - 64);
  await becomes(() => sent, numbers);
  spaced.close();
});
