import assert from "node:assert/strict";
import { firstFreeProgram, firstProgramOf, placeAfter, placeOf } from "../../panel/model/bank_places.ts";

const BANK = ["Reed", "Gone", "Bell", "Reed"];
const libraryOf = (programs) => new Map(Object.entries(programs));

Deno.test("a voice that a bank has twice is where it was last loaded from", () => {
  assert.deepEqual([placeOf(BANK, "Reed", 3), placeOf(BANK, "Reed", 2), placeOf(BANK, "Other", 0)], [3, 0, -1]);
});

Deno.test("steps go round the bank's ends, and past deleted patches", () => {
  const library = libraryOf({ Reed: [], Bell: [] });
  assert.deepEqual([-1, 0, 2, 3].map((from) => placeAfter(BANK, from, 1, library)), [0, 2, 3, 0]);
  assert.deepEqual([-1, 0, 2, 3].map((from) => placeAfter(BANK, from, -1, library)), [3, 3, 0, 2]);
  assert.equal(placeAfter(BANK, 0, 1, libraryOf({})), -1);
});

Deno.test("a bank is on program numbers only while every voice is", () => {
  assert.equal(firstProgramOf(BANK, libraryOf({ Reed: [5, 64, 67], Gone: [65], Bell: [66] })), 64);
  assert.equal(firstProgramOf(BANK, libraryOf({ Reed: [64], Gone: [65], Bell: [66] })), undefined);
});

Deno.test("the numbers offered to a bank are nobody's", () => {
  assert.equal(firstFreeProgram(libraryOf({ Reed: [0, 63], Bell: [96] })), 64);
});
