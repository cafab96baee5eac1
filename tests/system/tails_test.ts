import { FACTORY_PATCHES } from "../../engine/mod.ts";
import { assertTailSurvives } from "../support/tails.ts";

/** It takes a minute or two. `ring_out_test.ts` has one pair for each patch. */
const ignore = Deno.env.get("CI") !== "true";

/** All 16,384 pairs would take a quarter of an hour. */
const STRIDE = 9;

Deno.test(
  "after a change from any factory patch to each of a spread of others, a tail is within 1 dB of what it would have been",
  { ignore },
  () => {
    const errors = FACTORY_PATCHES.map((patch, index) =>
      assertTailSurvives(patch, FACTORY_PATCHES.filter((_, other) => (index + other) % STRIDE === 0))
    );
    console.log(`the largest difference is ${Math.max(...errors).toFixed(4)} dB`);
  },
);
