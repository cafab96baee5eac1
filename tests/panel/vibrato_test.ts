import assert from "node:assert/strict";
import { parameter } from "../../engine/parameters/table.ts";
import { vibratoIn } from "../../panel/model/vibrato.ts";
import { assertPitches, control, play, press } from "../support/playing.ts";

const initial = (id: string) => parameter(id).init;

Deno.test("vibrato from a knob's menu is silent until the wheel moves, and then half a semitone each way", () => {
  // A slow square holds each extreme for long enough to measure.
  const slow = { "lfo1.wave": "square", "lfo1.rate": 0.5, "lfo1.retrigger": true };
  const params = { ...vibratoIn("mod1", [], initial), ...slow };
  assertPitches(play(params, [press(0, 69)]).between(0.2, 0.9), [69]);
  const take = play(params, [control(0, 1, 127), press(0.01, 69)], { seconds: 2 });
  assertPitches(take.between(0.2, 0.9), [69.5], 5);
  assertPitches(take.between(1.2, 1.9), [68.5], 5);
});

Deno.test("it leaves the settings of an LFO that is in use alone", () => {
  const using = (source: string) => ({ group: "mod1", source, via: "none", target: "pll.mix", amount: 1 });
  assert.equal(vibratoIn("mod3", [using("lfo1")], initial)["mod3.source"], "lfo2");
  const shared = vibratoIn("mod3", [using("lfo1"), using("lfo2")], (id) => id === "lfo1.rate" ? 0.2 : 4);
  assert.equal(shared["mod3.source"], "lfo2");
  assert.deepEqual(Object.keys(shared).filter((id) => id.startsWith("lfo")), []);
});
