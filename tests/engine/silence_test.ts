import { loadPatch, playMulti } from "../support/multis.ts";
import { assertPitches, assertSilent, press, send } from "../support/playing.ts";

const PARTS = [{ channel: 1 }, { channel: 2, params: { "amp.release": 20, "echo.on": true } }];

Deno.test("silence for a part ends its notes and its old sound, and leaves the other part and the schedule", () => {
  const take = playMulti(PARTS, [
    press(0, "A3"),
    send(0, { type: "note", note: 72, duration: 0.05, part: 2 }),
    loadPatch(0.1, "init", 2),
    press(0.15, "E5", 127, 2),
    send(0.2, { type: "silence", part: 2 }),
    send(0.2, { type: "silence", part: 9 }),
    send(0.8, { type: "silence" }),
    press(1.2, "C4", 127, 2),
  ], { seconds: 1.8 });
  assertPitches(take.between(0.3, 0.8), ["A3"]);
  assertSilent(take.between(1, 1.2));
  assertPitches(take.between(1.3, 1.8), ["C4"]);
});
