import assert from "node:assert/strict";
import { parameter, PARAMETERS } from "../../engine/parameters/table.ts";
import { fromStored, fromTravel } from "../../engine/parameters/values.ts";
import { intervalName } from "../../panel/model/pitch.ts";
import { formatValue, fullName, parseTyped } from "../../panel/model/units.ts";

const typed = (id, text, current = parameter(id).init) => parseTyped(parameter(id), text, current);

Deno.test("values are shown in a musician's units", () => {
  for (
    const [id, value, text] of [
      ["amp.attack", 0.002, "2 ms"],
      ["amp.decay", 0.99999, "1 s"],
      ["filter.cutoff", 1850, "1.85 kHz"],
      ["lfo1.rate", 0.05, "0.05 Hz"],
      ["op1.detune", -7, "−7 ct"],
      ["master.trim", 3, "+3 dB"],
      ["master.trim", -1e-9, "0 dB"],
      ["pll.mix", 0.35, "35%"],
      ["op2.ratio", 1.5, "×1.5"],
      ["op2.ratio", 2.005, "×2.005"],
      ["op2.ratio", 14.001, "×14.001"],
      ["op2.ratio", Math.SQRT2, "×1.414"],
      ["op2.hertz", 1000.5, "1.0005 kHz"],
      ["master.tempo", 120.4, "120.4 bpm"],
      ["bbd.stages", 4096, "4096"],
      ["mod1.target", "filter.cutoff", "Filter cutoff"],
    ]
  ) assert.equal(formatValue(parameter(id), value), text);
});

Deno.test("a typed value may have a unit, a comma, a fraction or a note's name", () => {
  for (
    const [id, text, value] of [
      ["amp.attack", "250 ms", 0.25],
      ["amp.attack", "1,5s", 1.5],
      ["amp.attack", "1,500 ms", 1.5],
      ["amp.attack", "1,500 s", 1.5],
      ["op2.ratio", "1,414", 1.414],
      ["op2.ratio", "3:2", 1.5],
      ["op2.ratio", "1 1/2", 1.5],
      ["op2.ratio", "×2¼", 2.25],
      ["amp.attack", "1 1/2 s", 1.5],
      ["master.trim", "−1 1/2", -1.5],
      ["filter.cutoff", "12 000", 12_000],
      ["filter.cutoff", " 1.2K ", 1200],
      ["filter.cutoff", "A3", 220],
      ["op2.ratio", "3/2", 1.5],
      ["op2.ratio", "x2", 2],
      ["pll.mix", "0.5%", 0.005],
      ["master.volume", "−6 dB", -6],
      ["phaser.stages", "5.2", 6],
      ["pll.start", "Cold", "cold"],
      ["pll.on", "on", true],
    ]
  ) assert.equal(typed(id, text), value, text);
  assert.ok(Math.abs(typed("filter.cutoff", "Bb4") - 466.164) < 0.001);
});

Deno.test("a bare number is in the unit shown, unless only another makes sense", () => {
  assert.equal(typed("amp.attack", "15", 0.002), 0.015);
  assert.equal(typed("amp.attack", "15", 2), 15);
  assert.equal(typed("amp.attack", "250", 2), 0.25);
  assert.equal(typed("amp.attack", "0.5", 0.002), 0.5);
  assert.equal(typed("filter.cutoff", "3", 2000), 3000);
  assert.equal(typed("filter.cutoff", "440", 2000), 440);
  assert.equal(typed("pll.mix", "40"), 0.4);
  assert.equal(typed("pll.mix", "0.4"), 0.4);
});

Deno.test("a typed value that makes no sense is refused with the range", () => {
  for (const text of ["", "loud", "30 kHz", "5 ms", "1/0", "-440", "1e999"]) {
    assert.throws(() => typed("filter.cutoff", text), /Filter cutoff cannot be .* it takes 20 Hz to 20 kHz/, text);
  }
});

Deno.test("whatever a control shows can be typed back into it", () => {
  for (const row of PARAMETERS) {
    for (const travel of [0, 0.03, 0.37, 0.5, 1]) {
      const value = fromStored(row, fromTravel(row, travel));
      const text = formatValue(row, value);
      assert.equal(formatValue(row, parseTyped(row, text, row.init)), text, row.id);
    }
  }
});

Deno.test("the DX7's numbers are shown and typed as what they mean, or as themselves", () => {
  for (
    const [id, value, shown, ...others] of [
      ["dx.lfo_speed", 35, "35 · 5.8 Hz", "35", "5.78 Hz"],
      ["dx3.break_point", 39, "C4", "39"],
      ["dx.ratio1", 2, "×2", "x2", "2"],
      ["dx.ratio2", -1, "÷1.5", "/1.5", "-1"],
    ]
  ) {
    assert.equal(formatValue(parameter(id), value), shown);
    for (const text of [shown, ...others]) assert.equal(typed(id, text), value, text);
  }
  assert.throws(() => typed("dx.ratio1", "×7"), /it takes ÷5 to ×5/);
});

Deno.test("no two controls are read out by the same name", () => {
  assert.equal(new Set(PARAMETERS.map(fullName)).size, PARAMETERS.length);
});

Deno.test("the PLL's ratios are named as intervals", () => {
  assert.deepEqual([1, 2, 3, 5 / 4, 4 / 5, 1 / 3].map(intervalName), [
    "unison",
    "1 oct up",
    "1 oct + 5th up",
    "M3 up",
    "M3 down",
    "1 oct + 5th down",
  ]);
});

Deno.test("figures that make no one number are refused, and never joined", () => {
  for (const text of ["1 2", "1 1", "1/2/3", "1/0", "1 1/", "1.5.2", "2 - 1"]) {
    assert.throws(() => typed("op2.ratio", text), /cannot be/, text);
  }
});
