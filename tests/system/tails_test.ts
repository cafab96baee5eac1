import { FACTORY_PATCHES } from "../../engine/mod.ts";
import { assertTailSurvives } from "../support/tails.ts";

/** It takes a minute or two. `ring_out_test.ts` has one pair for each patch. */
const ignore = Deno.env.get("CI") !== "true";

Deno.test(
  "for every ordered pair of factory patches, a tail is within 1 dB of what it would have been",
  { ignore },
  () => {
    const errors = FACTORY_PATCHES.map((patch) => assertTailSurvives(patch, FACTORY_PATCHES));
    console.log(`the largest difference is ${Math.max(...errors).toFixed(4)} dB`);
  },
);
