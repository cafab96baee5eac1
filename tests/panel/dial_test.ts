import assert from "node:assert/strict";
import { KNOB_NAMES } from "../../engine/parameters/knobs.ts";
import { parameter, PARAMETERS, slotOf } from "../../engine/parameters/table.ts";
import { fromStored, fromTravel, INIT_VALUES, toStored } from "../../engine/parameters/values.ts";
import { faceDial, knobTurnFor, nudged, parameterDial, reachOnDial, Turn } from "../../panel/model/dial.ts";
import { reachOf } from "../../panel/model/matrix.ts";

const DIALS = [...PARAMETERS.filter(({ kind }) => kind === "range").map(parameterDial), ...KNOB_NAMES.map(faceDial)];

/** Every value on the way from the bottom of a dial to its top, a click at a time. */
function climb(dial, fine) {
  const values = Array.from(INIT_VALUES);
  const [{ slot }] = dial.rows(values);
  const seen = [values[slot] = nudged(dial, -1000, false, values)];
  while ((values[slot] = nudged(dial, 1, fine, values)) !== seen.at(-1)) seen.push(values[slot]);
  return seen;
}

Deno.test("clicks take every knob from end to end, through values that the engine accepts", () => {
  for (const dial of DIALS) {
    const [row] = dial.rows(INIT_VALUES);
    const seen = climb(dial, false);
    for (const value of seen) toStored(row, fromStored(row, value));
    assert.ok(seen.length <= 130, `${dial.label} takes ${seen.length} clicks`);
    if (dial.target === row.id) assert.deepEqual([seen[0], seen.at(-1)], [row.min, row.max], dial.label);
  }
});

Deno.test("a ratio stops on the harmonics, and between them only when turned finely", () => {
  const dial = parameterDial(parameter("op2.ratio"));
  assert.deepEqual(climb(dial, false).filter((ratio) => ratio >= 1 && ratio <= 4), [1, 1.5, 2, 2.5, 3, 3.5, 4]);
  assert.ok(climb(dial, true).filter((ratio) => ratio > 1 && ratio < 1.5).length > 50);
});

Deno.test("a knob that goes both ways stops on zero, from wherever it starts", () => {
  for (const row of PARAMETERS.filter((row) => row.kind === "range" && row.min < 0 && row.max > 0)) {
    assert.ok(climb(parameterDial(row), false).includes(0), row.id);
  }
});

Deno.test("the module's knobs set what its real ones do", () => {
  assert.deepEqual(faceDial("attack").rows(INIT_VALUES).map(({ id }) => id), [
    "amp.attack",
    "op2.attack",
    "op3.attack",
  ]);
  assert.equal(faceDial("fm1").valueAt(0.5, false, INIT_VALUES), 0.25);
  assert.deepEqual(climb(faceDial("ratio1"), false), Array.from({ length: 18 }, (_, step) => (step + 1) / 2));
  assert.deepEqual(faceDial("ctl1").rows(Array.from(INIT_VALUES).with(slotOf("ctl1.target"), 0)), []);
});

Deno.test("the ring reaches as far as the routes to a knob can take it", () => {
  const route = (source, amount, target = "pll.mix") => ({ group: "mod1", source, via: "none", target, amount });
  const routes = [route("lfo1", -0.125), route("velocity", 0.5), route("wheel", -0.25), route("none", 1)];
  assert.deepEqual(reachOf("pll.mix", [...routes, route("lfo2", 1, "amp.pan")]), { below: 0.375, above: 0.625 });
});

Deno.test("the ring of one of the module's knobs follows that knob's own curve", () => {
  // A sixteenth of the level's range of 4 is a depth of 0.25, where FM 1 stands half-way.
  assert.deepEqual(reachOnDial(faceDial("fm1"), { below: 0.5, above: 1 / 16 }, INIT_VALUES), { below: 0, above: 0.5 });
});

Deno.test("an edit is a turn of one of the eight knobs only if that knob can reach it", () => {
  assert.deepEqual(knobTurnFor(faceDial("fm1"), { "op2.level": 0.25 }, INIT_VALUES), { fm1: 0.5 });
  assert.deepEqual(knobTurnFor(faceDial("ratio1"), { "op2.ratio": 2 }, INIT_VALUES), { ratio1: 3 / 17 });
  assert.equal(knobTurnFor(faceDial("fm1"), { "op2.level": 3 }, INIT_VALUES), undefined);
  assert.equal(knobTurnFor(faceDial("ratio1"), { "op2.ratio": 2.01 }, INIT_VALUES), undefined);
  assert.equal(knobTurnFor(parameterDial(parameter("op2.level")), { "op2.level": 0.25 }, INIT_VALUES), undefined);
});

Deno.test("no turn takes a value against the hand, from anywhere in its parameter's range", () => {
  for (const dial of DIALS) {
    const [row] = dial.rows(INIT_VALUES);
    for (const share of [0, 0.003, 0.37, 0.8, 1]) {
      const values = Array.from(INIT_VALUES).with(row.slot, fromTravel(row, share));
      const turn = new Turn(dial, values);
      const seen = [-2, -0.2, -0.005, 0, 0.005, 0.2, 2].map((travel) => turn.by(travel, false));
      assert.equal(seen[3], values[row.slot], dial.label);
      assert.deepEqual(seen, seen.toSorted((a, b) => a - b), dial.label);
    }
  }
});

Deno.test("a ratio knob comes down from beyond its range through every harmonic", () => {
  const values = Array.from(INIT_VALUES).with(slotOf("op3.ratio"), 14);
  const seen = Array.from(
    { length: 6 },
    () => values[slotOf("op3.ratio")] = nudged(faceDial("ratio2"), -1, false, values),
  );
  assert.deepEqual(seen, [13, 12, 11, 10, 9, 8.5]);
});
