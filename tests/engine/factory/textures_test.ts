/** What the descriptions of the factory's pads and textures promise. */
import assert from "node:assert/strict";
import { factoryPatch } from "../../../engine/factory/mod.ts";
import { TEXTURES } from "../../../engine/factory/textures/mod.ts";
import { momentaryLoudness } from "../../support/loudness.ts";
import { assertNear, hertzOf, press, set, type Take } from "../../support/playing.ts";
import { cents, rms } from "../../support/spectrum.ts";
import { centreOfPitch, hold, LOUDNESS, perform } from "./audition.ts";

const levelAt = (take: Take, start: number, seconds: number): number => rms(take.between(start, start + seconds).left);

Deno.test("no pad or texture swells to more than 4 LU over the common loudness", () => {
  for (const patch of TEXTURES) {
    const over = momentaryLoudness(hold(patch, ["C4"], 8)) - LOUDNESS;
    assert.ok(over < 4, `${patch.name} is ${over} LU over`);
  }
});

Deno.test("Pumping pad ducks at the start of each beat, whatever the tempo", () => {
  for (const tempo of [90, 128]) {
    const beat = 60 / tempo;
    const take = perform(factoryPatch("Pumping pad"), [press(0, "C4")], 5 * beat, [set(0, "master.tempo", tempo)]);
    // The take begins 0.1 s after the clock.
    for (const start of [2, 3, 4].map((count) => count * beat - 0.1)) {
      assert.ok(levelAt(take, start + 0.02, 0.06) < levelAt(take, start - 0.1, 0.08) / 2, `${start} s at ${tempo} bpm`);
    }
  }
});

Deno.test("Rewind swells and is cut off once a second", () => {
  const take = hold(factoryPatch("Rewind"), ["C4"], 3.2);
  for (const second of [0, 1, 2]) {
    const [early, late, after] = [0.3, 0.8, 1.05].map((at) => levelAt(take, second + at, 0.1));
    assert.ok(late > 3 * early && late > 3 * after, `second ${second}`);
  }
});

Deno.test("Riser ends two octaves above where it began", () => {
  const riser = factoryPatch("Riser");
  const bare = { ...riser, params: { ...riser.params, "noise.level": 0, "reverb.on": false, "bbd.on": false } };
  const top = hold(bare, ["C4"], 8.6).between(8.1, 8.6);
  // Its lower saw starts an octave and 18 cents under the key.
  assertNear(cents(centreOfPitch(top, hertzOf("C5")), hertzOf("C5")), -18, 2);
});
