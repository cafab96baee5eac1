import assert from "node:assert/strict";
import { TimeTags } from "../../../routes/osc/time_tags.ts";
import { tagAt } from "../../support/osc.ts";
import { assertNear } from "../../support/playing.ts";

const START = Math.floor(Date.now() / 1000);

Deno.test("tags keep their spacing while the audio clock wavers, and follow it when it drifts", () => {
  let origin = START + 0.25;
  const tags = new TimeTags(() => origin);
  const first = tags.timeOf(tagAt(START, 10));
  assertNear(first, 9.75, 1e-6);
  origin += 0.0015;
  assertNear(tags.timeOf(tagAt(START, 10 + 1 / 192_000)) - first, 1 / 192_000, 1e-9);

  origin = START + 0.35;
  assertNear(tags.timeOf(tagAt(START, 20)), 19.65, 0.00201);
  assert.equal(tags.timeOf(tagAt(START, 10)), first);
  assert.equal(tags.timeOf(tagAt(0)), 0);
});
