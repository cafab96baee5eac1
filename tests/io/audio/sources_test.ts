import assert from "node:assert/strict";
import { BusyError } from "../../../io/audio/link/event_writer.ts";
import { Sources } from "../../../io/audio/sources.ts";

Deno.test("closing a source releases its notes once, and its number can be used again", () => {
  const released: number[] = [];
  const sources = new Sources(({ source }) => released.push(source));
  const open = Array.from({ length: 255 }, () => sources.open("socket"));
  assert.equal(new Set([0, ...open.map(({ number }) => number)]).size, 256);
  assert.throws(() => sources.open("one more"), BusyError);
  open[7].close();
  open[7].close();
  assert.deepEqual(released, [open[7].number]);
  assert.equal(sources.open("one more").number, open[7].number);
});

Deno.test("a port keeps its number, and ports cannot crowd out sockets", () => {
  const sources = new Sources(() => {});
  const keys = sources.forPort("Keys");
  assert.throws(() => Array.from({ length: 200 }, (_, index) => sources.forPort(`port ${index}`)), BusyError);
  assert.equal(sources.forPort("Keys"), keys);
  assert.equal(sources.portOf(keys), "Keys");
  assert.equal(sources.portOf(sources.open("Keys").number), undefined);
});

Deno.test("a source that leaves keeps its number until the synth is done with it, unless too many do", () => {
  const sources = new Sources(() => {});
  const open = Array.from({ length: 50 }, () => sources.open("socket"));
  const kept = () => open.filter(({ number }) => sources.nameOf(number)).length;
  for (const source of open) source.leave();
  assert.equal(kept(), 48);
  sources.free(open[0].number);
  assert.equal(kept(), 47);
});
