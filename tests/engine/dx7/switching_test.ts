import assert from "node:assert/strict";
import { switchSixOperators } from "../../../engine/dx7/switching.ts";
import { soundAlike } from "../../../engine/patch/patch.ts";

Deno.test("the amp steps aside for six operators, and comes back for three", () => {
  const on = switchSixOperators(true, {});
  assert.deepEqual(on, { "dx.on": true, "amp.attack": 0, "amp.release": 20, "amp.velocity": 0 });
  assert.ok(soundAlike({ ...on, ...switchSixOperators(false, on) }, {}));
});

Deno.test("an amp value that the player chose stays, either way", () => {
  const chosen = { "amp.attack": 1, "amp.release": 2, "amp.velocity": 0.5 };
  for (const on of [true, false]) assert.deepEqual(switchSixOperators(on, chosen), { "dx.on": on });
});
