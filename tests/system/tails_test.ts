import { FACTORY_PATCHES } from "../../engine/mod.ts";
import { assertTailSurvives } from "../support/tails.ts";

Deno.test("for every ordered pair of factory patches, a tail is within 1 dB of what it would have been", () => {
  const errors = FACTORY_PATCHES.map((patch) => assertTailSurvives(patch, FACTORY_PATCHES));
  console.log(`the largest difference is ${Math.max(...errors).toFixed(4)} dB`);
});
