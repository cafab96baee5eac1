import assert from "node:assert/strict";
import { InputError, parsePatch } from "../../../engine/mod.ts";
import { parameter, PARAMETERS } from "../../../engine/parameters/table.ts";
import { fromTravel, INIT_VALUES, parseValue, toTravel } from "../../../engine/parameters/values.ts";
import { paramsFromValues, soundAlike, withoutInitValues } from "../../../engine/patch/patch.ts";
import { assertNear } from "../../support/playing.ts";

Deno.test("a patch keeps its name, description, tags and values", () => {
  const patch = { format: 1, name: "Glass", description: "Thin.", tags: ["bell"], params: { "op2.level": 0.5 } };
  assert.deepEqual(parsePatch(patch), patch);
});

Deno.test("a bad patch is refused with the field and the remedy", () => {
  const cases: [unknown, RegExp][] = [
    [[], /JSON object/],
    [{ format: 2, params: {} }, /format 2, from a newer release/],
    [{ format: "1", params: {} }, /"format" must be/],
    [{ name: "x" }, /"params" must be/],
    [{ name: "x", parms: {} }, /did you mean "params"/],
    [{ "op2.level": 1 }, /parameters go inside "params"/],
    [{ tags: "bell", params: {} }, /"tags" must be/],
    [{ params: { "op2.level": 5 } }, /op2.level cannot be 5: it takes a number from 0 to 4/],
    [{ params: { "op2.level": "1" } }, /cannot be "1"/],
    [{ params: { "phaser.stages": 5 } }, /an even number from 2 to 12/],
    [{ params: { "mod1.target": "filter.cutof" } }, /did you mean "filter.cutoff"/],
    [JSON.parse(`{"params": {"__proto__": 1}}`), /unknown parameter/],
  ];
  for (const [json, message] of cases) {
    assert.throws(() => parsePatch(json), (error) => error instanceof InputError && message.test(error.message));
  }
});

Deno.test("typed values are read as their parameter needs", () => {
  const typed = [["pll.on", "on"], ["pll.on", "0"], ["op1.wave", "Saw"], ["voices.oversampling", "4"], [
    "op2.level",
    " .5",
  ]];
  assert.deepEqual(typed.map(([id, text]) => parseValue(parameter(id), text)), [true, false, "saw", 4, 0.5]);
  for (const text of ["", "loud", "Infinity"]) {
    assert.throws(() => parseValue(parameter("op2.level"), text), InputError);
  }
});

Deno.test("every parameter comes back from its travel", () => {
  for (const row of PARAMETERS) {
    const stored = INIT_VALUES[row.slot];
    assertNear(fromTravel(row, toTravel(row, stored)), stored, 1e-9, row.id);
  }
});

Deno.test("in init every part is off, and nothing need be written down", () => {
  const params = paramsFromValues(INIT_VALUES, "all");
  // Each of the six operators is on, and waits for `dx.on`.
  assert.deepEqual(Object.keys(params).filter((id) => /(?<!^dx\d)\.on$/.test(id) && params[id] !== false), []);
  assert.deepEqual(withoutInitValues({ ...params, "op2.level": 1 }), { "op2.level": 1 });
});

Deno.test("two patches sound alike whatever the order, the init values and the player's values that they spell out", () => {
  const plain = { "op2.level": 0.5, "pll.on": true };
  assert.ok(soundAlike(plain, { "pll.on": true, "master.volume": -6, "op2.level": 0.5, "filter.on": false }));
  assert.ok(!soundAlike(plain, { "op2.level": 0.5 }));
});
