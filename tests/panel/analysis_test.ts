import assert from "node:assert/strict";
import { spectrumDecibels, triggerPoint } from "../../panel/pictures/analysis.ts";

const wave = (shape) => Array.from({ length: 2048 }, (_, at) => shape(2 * Math.PI * at / 2048));

Deno.test("the spectrum shows each sine in its bin at its level, and nothing elsewhere", () => {
  const bins = spectrumDecibels(wave((angle) => Math.sin(40 * angle) + 0.01 * Math.cos(701 * angle + 1)));
  assert.ok(Math.abs(bins[40]) < 1e-6 && Math.abs(bins[701] + 40) < 1e-6);
  assert.deepEqual(bins.flatMap((level, bin) => level > -120 ? [bin] : []), [39, 40, 41, 700, 701, 702]);
  assert.deepEqual(spectrumDecibels([]), []);
});

Deno.test("the scope holds a wave still, even one that crosses zero several times a cycle", () => {
  const period = 256;
  const starts = [0, 37, 101, 200].map((shift) => {
    const shape = (angle) => Math.sin(8 * angle + 0.1) + 1.5 * Math.sin(24 * angle + 2);
    return (triggerPoint(wave((angle) => shape(angle + 2 * Math.PI * shift / 2048)), 1024) + shift) % period;
  });
  assert.equal(new Set(starts).size, 1, String(starts));
});
