/** What a kit needs of the factory's drums. */
import assert from "node:assert/strict";
import { DRUMS } from "../../../engine/factory/drums/mod.ts";
import { factoryPatch } from "../../../engine/factory/mod.ts";
import { type Action, assertNear, control, hertzOf, lift, press, set } from "../../support/playing.ts";
import { cents, peak, peakDecibels, rms } from "../../support/spectrum.ts";
import { centreOfPitch, hold, perform } from "./audition.ts";

const SETTINGS: Action[][] = [[], [control(0, 1, 127)], ...[1, 2, 3, 4].map((n) => [set(0, `macro${n}.value`, 1)])];

for (const patch of DRUMS.filter(({ name }) => name !== "Whistle")) {
  Deno.test(`${patch.name} is the same from a 10 ms note as from a held one, with the wheel or any macro up`, () => {
    for (const before of SETTINGS) {
      const [short, held] = [0.01, 1].map((end) => perform(patch, [press(0, "C4"), lift(end, "C4")], 0.5, before).left);
      const error = peak(short.map((sample, at) => sample - held[at])) / peak(held);
      assert.ok(error < 0.001, `they differ by ${error} after ${JSON.stringify(before)}`);
    }
  });
}

Deno.test("a drum that is hit again while it still sounds has its whole attack", () => {
  for (const patch of DRUMS) {
    const take = perform(patch, [0, 0.15].flatMap((at) => [press(at, "C4"), lift(at + 0.01, "C4")]), 0.2);
    const [first, second] = [0, 0.15].map((at) => rms(take.between(at, at + 0.004).left));
    assert.ok(second > 0.6 * first, `${patch.name} begins at ${second / first} of its level`);
  }
});

Deno.test("Whistle sounds until its key is lifted", () => {
  const take = perform(factoryPatch("Whistle"), [press(0, "C4"), lift(1, "C4")], 1.3);
  const [start, end, after] = [0.1, 0.8, 1.1].map((at) => rms(take.between(at, at + 0.2).left));
  assertNear(end / start, 1, 0.05);
  assert.ok(after < start / 1000);
});

Deno.test("Kick peaks at −8 dBFS at the hardest, and no drum comes near the limiter", () => {
  const peaks = DRUMS.map((patch) => peakDecibels(hold(patch, ["C4"], 0.3, 127).left));
  assertNear(peaks[DRUMS.indexOf(factoryPatch("Kick"))], -8, 0.5);
  assert.ok(Math.max(...peaks) < -3);
});

Deno.test("Tom settles on A2 from C4, and goes up by a semitone a key and down by 0.6 of one", () => {
  for (const [key, semitones] of [[60, 0], [67, 7], [50, -6]]) {
    const hertz = hertzOf("A2") * 2 ** (semitones / 12);
    const settled = hold(factoryPatch("Tom"), [key], 1.2).between(0.5, 1.2);
    assertNear(cents(centreOfPitch(settled, hertz), hertz), 0, 5, `key ${key}`);
  }
});
