import assert from "node:assert/strict";
import { History } from "../../panel/model/history.ts";

const step = (id, before, after) => ({ before: { params: { [id]: before } }, after: { params: { [id]: after } } });

Deno.test("the moves of one drag are undone and redone together", () => {
  const history = new History();
  history.record(step("a", 0, 1));
  for (const move of [step("a", 1, 2), step("b", 5, 6), step("a", 2, 3)]) history.record(move, "drag");
  assert.deepEqual(history.undo(), { params: { a: 1, b: 5 } });
  assert.deepEqual(history.undo(), { params: { a: 0 } });
  assert.equal(history.undo(), undefined);
  history.redo();
  assert.deepEqual(history.redo(), { params: { a: 3, b: 6 } });
});

Deno.test("an edit after an undo is a step of its own, and ends what could be redone", () => {
  const history = new History();
  history.record(step("a", 0, 1));
  history.record(step("b", 0, 1), "wheel");
  history.undo();
  history.record(step("b", 0, 2), "wheel");
  assert.equal(history.redo(), undefined);
  assert.deepEqual(history.undo(), { params: { b: 0 } });
});
