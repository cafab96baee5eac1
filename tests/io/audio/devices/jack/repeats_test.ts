import assert from "node:assert/strict";
import { findRepeats } from "../../../../../io/audio/devices/jack/repeats.ts";

Deno.test("a run that comes twice is heard once, and a message that merely recurs is kept", () => {
  for (
    const [sent, heard] of [["aa", "a"], ["xabcabc", "xabc"], ["ababcc", "abc"], ["abac", "abac"], ["aba", "aba"], [
      "abacabac",
      "abac",
    ], ["", ""]]
  ) {
    const repeats = findRepeats([...sent]);
    assert.equal([...sent].filter((_, index) => !repeats.has(index)).join(""), heard);
  }
});
