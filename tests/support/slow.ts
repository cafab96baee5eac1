import { systemTest } from "./system.ts";

/** Whether to run the tests that would take `npm test` far past five minutes. */
export const SLOW: boolean = Deno.env.get("QUADRATURE_SLOW") === "1";

/** A `systemTest` that is skipped without QUADRATURE_SLOW=1. */
export const slowTest: typeof systemTest = (name, needs, fn) =>
  SLOW ? systemTest(name, needs, fn) : Deno.test(`${name} (needs QUADRATURE_SLOW=1)`, { ignore: true }, fn);
