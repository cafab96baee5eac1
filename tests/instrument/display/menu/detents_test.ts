import assert from "node:assert/strict";
import { parameter, PARAMETERS } from "../../../../engine/parameters/table.ts";
import { INIT_VALUES, toStored, toTravel } from "../../../../engine/parameters/values.ts";
import { detentsOf, turned } from "../../../../instrument/display/menu/detents.ts";
import { valueText } from "../../../../instrument/display/menu/wording.ts";

Deno.test("every parameter's detents are allowed values, from end to end, with the initial one among them", () => {
  for (const row of PARAMETERS.filter((row) => row.kind === "range")) {
    const detents = detentsOf(row);
    for (const detent of detents) toStored(row, detent);
    assert.deepEqual([detents[0], detents.at(-1)], [row.min, row.max], row.id);
    assert.ok(detents.includes(INIT_VALUES[row.slot]) && detents.length < 400, row.id);
    if (row.step > 0) continue;
    const widest = Math.max(
      ...detents.slice(2).map((value, at) => toTravel(row, value) - toTravel(row, detents[at + 1])),
    );
    assert.ok(widest < 0.025, `${row.id} jumps by ${widest} of its travel`);
  }
});

Deno.test("every click changes what the display reads", () => {
  for (const row of PARAMETERS) {
    const texts = detentsOf(row).map((detent) => valueText(row, INIT_VALUES.with(row.slot, detent)));
    assert.deepEqual(texts.filter((text, at) => text === texts[at - 1]), [], row.id);
  }
});

Deno.test("the encoder stops at the values that musicians want", () => {
  const wanted = {
    "op2.ratio": [0.25, 0.5, 0.75, 1.5, 2, 3.5, 7, 11, 14],
    "op2.detune": [-7, 0, 1, 3],
    "bbd.stages": [512, 1024, 2048],
    "master.tempo": [97, 133],
    "voices.bend_range": [1, 7, 12, 24],
    "amp.attack": [0, 0.001, 0.01, 0.5, 2],
  };
  for (const [id, values] of Object.entries(wanted)) {
    assert.deepEqual(values.filter((value) => !detentsOf(parameter(id)).includes(value)), [], id);
  }
});

Deno.test("from between two detents, one click goes to the next one either way", () => {
  const row = parameter("pll.mix");
  assert.deepEqual([1, -1, 3, 1000, -1000].map((clicks) => turned(row, 0.333, clicks)), [0.34, 0.33, 0.36, 1, 0]);
});

Deno.test("a ratio keeps the figures that beat, and a rate that Sync replaces says so", () => {
  const [ratio, rate, sync] = ["op2.ratio", "lfo1.rate", "lfo1.sync"].map((id) => parameter(id));
  const values = INIT_VALUES.with(ratio.slot, 2.005).with(rate.slot, 5);
  assert.deepEqual([valueText(ratio, values), valueText(rate, values)], ["2.005", "5 Hz"]);
  assert.equal(valueText(rate, values.with(sync.slot, toStored(sync, "1/8"))), "5 Hz (sync)");
});
