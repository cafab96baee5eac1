import assert from "node:assert/strict";
import { Synth, type SynthEvent } from "../../../engine/mod.ts";
import { partsOf } from "../../support/multis.ts";
import { type Action, assertPitches, control, midi, play, press, send } from "../../support/playing.ts";

/** Four entries, of which the third is missing. Each plays middle C at pitches of its own. */
const SET_LIST: SynthEvent[] = [
  { type: "entry", entry: 1, parts: partsOf({ transpose: 1 }), token: 11 },
  { type: "entry", entry: 2, parts: partsOf({ transpose: 2 }, { transpose: 9 }), token: 12 },
  { type: "entry", entry: 3, parts: null },
  { type: "entry", entry: 4, parts: partsOf({ transpose: 4 }), token: 14 },
  { type: "set_list", length: 4, channel: 16 },
  { type: "program", program: 1, params: { "voices.transpose": -12 } },
  {
    type: "mappings",
    mappings: [80, 81].map((controller, index) => ({
      controller,
      target: `set_list.${index ? "previous" : "next"}`,
      mode: "absolute",
    })),
  },
];

function after(...actions: (Action | Action[])[]) {
  const synth = new Synth();
  synth.send(SET_LIST);
  return play({}, [...actions, press(0, 60, 80)], { synth }).between(0.2, 1);
}

const stamp = (controller: number) => [control(0, controller, 127), control(0, controller, 0)];
const [next, previous] = [stamp(80), stamp(81)];

Deno.test("a program change on the set list's channel loads an entry for a note on the very same frame", () => {
  const take = after(midi(0, 0xcf, 1));
  assertPitches(take, [62, 69]);
  assert.deepEqual([take.synth.state.entry, take.synth.state.multi.token], [2, 12]);
  assertPitches(after(midi(0, 0xc0, 1)), [48]);
  for (const nothing of [2, 4]) assertPitches(after(midi(0, 0xcf, nothing)), [60]);
});

Deno.test("a footswitch steps through it, over what is missing, and stops at the ends", () => {
  assertPitches(after(previous), [60]);
  assertPitches(after(next), [61]);
  assertPitches(after(next, next, next), [64]);
  assertPitches(after(next, next, next, next, next, previous), [62, 69]);
  assertPitches(after(next, previous, previous), [61]);
});

Deno.test("its channel is heard whatever the instrument listens on, and a snapshot keeps its place", () => {
  const { synth } = after(send(0, { type: "channel", channel: 1 }), midi(0, 0xcf, 0), control(0, 80, 127, 16));
  assert.equal(synth.state.entry, 2);
  const restored = new Synth({ snapshot: synth.snapshot() });
  restored.send({ type: "go_to_entry", entry: "next" });
  assert.deepEqual(restored.state.parts.map(({ settings }) => settings.transpose), [4]);
});
