import assert from "node:assert/strict";
import { corpusTest } from "../support/corpus.ts";
import { distancesFromDexed, medianOf, shareWithin } from "../support/dexed_reference.ts";

corpusTest("the DX7's factory voices sound as they do in Dexed", () => {
  const distances = distancesFromDexed(48000);
  assert.equal(distances.length, 254);
  assert.ok(medianOf(distances) <= 0.15, `the median is ${medianOf(distances)} dB`);
  assert.ok(shareWithin(distances, 1) >= 0.9, `only ${shareWithin(distances, 1)} are within 1 dB`);
});

corpusTest("a fifth of them stay near to Dexed at other rates and oversamplings", () => {
  for (const [rate, factor] of [[44100, 1], [96000, 1], [48000, 2], [48000, 4], [44100, 4], [96000, 2]]) {
    const median = medianOf(distancesFromDexed(rate, { "dx.oversample": true, "voices.oversampling": factor }, 5));
    assert.ok(median < 0.5, `the median at ${rate} Hz × ${factor} is ${median} dB`);
  }
});
