import assert from "node:assert/strict";
import { encodeBatch } from "../../../../io/audio/link/event_writer.ts";
import { AudioLink, type DirectLayout, Flag } from "../../../../io/audio/link/link.ts";
import { BlockPlayer, FADE_SECONDS } from "../../../../io/audio/thread/block_player.ts";
import { UNWIRED } from "../../../../io/cv/patchbay.ts";
import { hertzOf } from "../../../support/playing.ts";
import { cents, clickDecibels, peak, pitch } from "../../../support/spectrum.ts";

const [RATE, FRAMES] = [48_000, 16_384];
const patch = { params: {} };

/** Holds A3 on part 1, and E4 on part 2, which is direct. A gate output follows the direct pairs. */
function playDuo(layout: DirectLayout) {
  const link = AudioLink.create(RATE, undefined, { ...UNWIRED, outputs: { gate: 9 } }, layout);
  const player = new BlockPlayer(link.memory);
  link.set(Flag.AUDIBLE, 1);
  link.commands.write(encodeBatch(
    [
      { type: "multi", parts: [{ patch }, { patch, transpose: 7, output: "direct" }] },
      { type: "midi", bytes: [0x90, 57, 100] },
    ],
    RATE,
    0,
  ));
  const next = () => {
    const blocks = Array.from({ length: 3 + 2 * layout.pairs }, () => new Float32Array(FRAMES));
    player.begin(FRAMES);
    player.finish(blocks, []);
    return blocks;
  };
  next();
  return { link, player, next };
}

function assertNote(samples: Float32Array, note: number): void {
  assert.ok(Math.abs(cents(pitch(samples, RATE), hertzOf(note))) < 0.1);
}

Deno.test("the first direct part has a device's first pair, and CV comes after the pairs", () => {
  const [mix, , left, right, spare, , gate] = playDuo({ pairs: 2, packed: true }).next();
  assertNote(mix, 57);
  for (const side of [left, right]) assertNote(side, 64);
  assert.equal(peak(spare), 0);
  assert.ok(gate.every((sample) => sample > 0));
});

Deno.test("a direct part stays in the mix until its own output is opened", () => {
  const { player, next } = playDuo({ pairs: 2, packed: false });
  const before = next();
  assert.equal(peak(before[4]), 0);
  player.direct.open(1);
  next();
  const after = next();
  assertNote(after[4], 64);
  assert.ok(peak(before[0]) > 1.5 * peak(after[0]));
});

Deno.test("direct outputs fade out and in with the mix", () => {
  const { link, next } = playDuo({ pairs: 1, packed: true });
  const blocks = [1, 0, 1].map((audible) => {
    link.set(Flag.AUDIBLE, audible);
    return next();
  });
  for (const side of [2, 3]) {
    assert.equal(peak(blocks[1][side].subarray(FADE_SECONDS * RATE + 1)), 0);
    assertNote(blocks[2][side].subarray(FRAMES / 2), 64);
    assert.ok(clickDecibels(blocks.flatMap((block) => [...block[side]]), RATE) < -90);
  }
});
