import assert from "node:assert/strict";
import { changeBetween } from "../../panel/model/part_changes.ts";
import { Roster } from "../../panel/model/roster.ts";
import { edgeBelow, lanesOf, visible } from "../../panel/playing/key_layout.ts";

const part = (name, mix, settings = {}) => ({ patch: { format: 1, name, params: { "pll.mix": mix } }, ...settings });
const multi = (...parts) => ({ format: 1, name: "Band", parts });
const [bass, pad, lead] = [part("Bass", 0.1), part("Pad", 0.2), part("Lead", 0.3)];

Deno.test("an edit or a save changes no part's identity", () => {
  const before = multi(bass, pad);
  assert.equal(changeBetween(before, multi(bass, part("Pad", 0.9, { level: -3 }))), undefined);
  assert.equal(changeBetween(before, multi(bass, part("My pad", 0.2))), undefined);
  assert.equal(changeBetween(before, { ...before, name: "Saved" }), undefined);
});

Deno.test("a part that is added, removed or given another patch is found", () => {
  assert.deepEqual(changeBetween(multi(bass, pad), multi(bass, pad, lead)), { kind: "added", part: 3 });
  assert.deepEqual(changeBetween(multi(bass, pad, lead), multi(bass, lead)), { kind: "removed", part: 2 });
  assert.deepEqual(changeBetween(multi(bass, pad), multi(bass, lead)), { kind: "loaded", part: 2 });
});

Deno.test("of parts with one name, the removed one is told by its sound, or by having been asked for", () => {
  const edited = part("Pad", 0.9);
  assert.deepEqual(changeBetween(multi(pad, edited), multi(pad)), { kind: "removed", part: 2 });
  assert.deepEqual(changeBetween(multi(pad, pad, pad), multi(pad, pad), 2), { kind: "removed", part: 2 });
  assert.deepEqual(changeBetween(multi(bass, pad), multi(pad), 2), { kind: "removed", part: 1 });
});

Deno.test("any other change replaces all the parts", () => {
  const before = multi(bass, pad);
  for (const after of [multi(pad, bass), multi(lead), multi(lead, bass, pad), { ...multi(bass, lead), name: "Duo" }]) {
    assert.deepEqual(changeBetween(before, after), { kind: "replaced" });
  }
});

Deno.test("a patch that comes with other settings is another multi", () => {
  assert.deepEqual(changeBetween(multi({ ...bass, mute: true }), multi(lead)), { kind: "replaced" });
});

Deno.test("the choice stays with its part as others go, and no id outlasts its part", () => {
  const roster = new Roster();
  roster.follow({ kind: "replaced" }, 4);
  const ids = roster.ids.value;
  roster.choose(ids[3]);
  roster.follow({ kind: "removed", part: 1 }, 3);
  assert.deepEqual([roster.chosen.value, roster.chosenId.value], [3, ids[3]]);
  roster.follow({ kind: "removed", part: 3 }, 2);
  assert.deepEqual([roster.chosen.value, roster.chosenId.value], [2, ids[2]]);
  roster.follow({ kind: "added", part: 3 }, 3);
  assert.deepEqual(ids.map((id) => roster.numberOf(id)), [undefined, 1, 2, undefined]);
  roster.follow({ kind: "replaced" }, 3);
  assert.deepEqual(ids.filter((id) => roster.numberOf(id)), []);
});

Deno.test("keys meet beside a black key, or where two white keys do", () => {
  const octave = [60, 72] as const;
  assert.deepEqual([60, 61, 62, 65, 73].map((note) => edgeBelow(note, octave)), [
    { share: 0, halves: 0 },
    { share: 1 / 8, halves: -1 },
    { share: 1 / 8, halves: 1 },
    { share: 3 / 8, halves: 0 },
    { share: 1, halves: 0 },
  ]);
  assert.deepEqual([visible([0, 64], octave), visible([100, 127], octave)], [[60, 64], [72, 72]]);
});

Deno.test("a split shares a lane, and a layer takes the first that is free", () => {
  assert.deepEqual(lanesOf([[0, 59], [60, 127], [50, 70], [0, 40], [59, 59]]), [0, 0, 1, 1, 2]);
});
