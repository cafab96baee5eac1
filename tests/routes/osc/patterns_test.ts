import assert from "node:assert/strict";
import { matching } from "../../../routes/osc/patterns.ts";

const NAMES = ["op1", "op2", "op3", "pll", "lfo1", "a-", "a!", "a.c"];

Deno.test("patterns match as OSC 1.0 says", () => {
  const expected = {
    "op?": "op1 op2 op3",
    "*1": "op1 lfo1",
    "*l*": "pll lfo1",
    "pll*": "pll",
    "op[13]": "op1 op3",
    "op[2-9]": "op2 op3",
    "op[!2-3]": "op1",
    "a[x-]": "a-",
    "a[x!]": "a!",
    "{op,lfo}1": "op1 lfo1",
    "{o,op}{p2,3}": "op2 op3",
    "a.c": "a.c",
    "o..": "",
    "op": "",
    "op1?": "",
  };
  for (const [pattern, names] of Object.entries(expected)) {
    assert.equal(matching(pattern, NAMES).join(" "), names, pattern);
  }
  assert.throws(() => matching("op[1", NAMES), /"\[" that is not closed/);
});

Deno.test("a pattern with 2^45 ways to fail still ends", () => {
  assert.deepEqual(matching(`${"{,a}".repeat(45)}b`, ["a".repeat(45)]), []);
});
