import assert from "node:assert/strict";
import { operatorFrequency } from "../../../engine/dx7/frequency.ts";

Deno.test("a ratio runs from 0.5 to 61.69, as on a DX7's display", () => {
  const settings = [[0, 0], [0, 50], [1, 41], [14, 0], [31, 99]];
  assert.deepEqual(settings.map(([coarse, fine]) => operatorFrequency(false, coarse, fine)), [
    0.5,
    0.75,
    1.41,
    14,
    61.69,
  ]);
});

Deno.test("a fixed frequency runs from 1 to 9,772 Hz, and its decades come round again", () => {
  const settings = [[0, 0], [2, 64], [3, 99], [5, 0]];
  assert.deepEqual(settings.map(([coarse, fine]) => Math.round(operatorFrequency(true, coarse, fine))), [
    1,
    437,
    9772,
    10,
  ]);
});
