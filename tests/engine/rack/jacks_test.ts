import assert from "node:assert/strict";
import { Synth } from "../../../engine/mod.ts";
import { parameter } from "../../../engine/parameters/table.ts";
import { partsOf, playMulti, playStems } from "../../support/multis.ts";
import {
  assertNear,
  assertPitches,
  assertSilent,
  lift,
  pedalDown,
  pedalUp,
  press,
  send,
} from "../../support/playing.ts";
import { peak } from "../../support/spectrum.ts";
import { volts } from "../../support/voltages.ts";

const PAIRS = [1, 2, 3, 4] as const;
const SHORT = { "amp.release": 0 };

Deno.test("four gates play four drums", () => {
  const parts = PAIRS.map((pair) => ({ cv_in: [5 - pair], note: 50 + 3 * pair, params: SHORT }));
  const gates = PAIRS.flatMap((pair) => [volts(pair / 2, `gate${pair}`, 5), volts(pair / 2 + 0.4, `gate${pair}`, 0)]);
  const { stems } = playStems(parts, [gates]);
  parts.forEach(({ cv_in: [own], note }, index) => {
    for (const pair of PAIRS) {
      const heard = stems[index].between(pair / 2 + 0.05, pair / 2 + 0.4);
      if (pair === own) assertPitches(heard, [note]);
      else assertSilent(heard);
    }
  });
});

Deno.test("four channels drive four oscillators, and every note reaches its own", () => {
  const synth = new Synth({
    multi: { parts: partsOf(...PAIRS.map((pair) => ({ channel: pair, cv_out: [5 - pair] }))) },
  });
  for (let note = 61; note < 67; note++) {
    for (const channel of PAIRS) synth.send(press(0, note + 12 * channel, 127, channel).event);
    const { outputs } = synth.state.cv;
    for (const channel of PAIRS) {
      const pair = 5 - channel as 1;
      assertNear(outputs[`pitch${pair}`], (note - 60) / 12 + channel, 1e-6);
      assert.equal(outputs[`gate${pair}`], 5);
      synth.send(lift(0, note + 12 * channel, channel).event);
      assert.equal(synth.state.cv.outputs[`gate${pair}`], 0);
    }
  }
});

Deno.test("a gate output stays up for a note that the pedal holds through a change of patch", () => {
  const { synth } = playMulti([{}], [
    pedalDown(0),
    press(0, 72),
    lift(0.1, 72),
    send(0.2, { type: "load", params: SHORT }),
  ]);
  const { gate1, pitch1 } = synth.state.cv.outputs;
  assert.deepEqual([gate1, pitch1, synth.state.cv.strikes[0]], [5, 1, 1]);
  synth.send(pedalUp(0).event);
  assert.deepEqual([synth.state.cv.outputs.gate1, synth.state.cv.strikes[0]], [0, 1]);
});

Deno.test("a gate's note slides and ends in the part that it began in, after the pair has gone to another", () => {
  const move = send(0.1, { type: "set_part", part: 2, settings: { cv_in: [1] } });
  const playing = [volts(0, "gate1", 5), move, volts(0.2, "pitch1", 0.5), volts(1, "gate1", 0), volts(1.1, "gate1", 5)];
  const { stems } = playStems([{ cv_in: [1, 2], params: SHORT }, {}], playing);
  assertPitches(stems[0].between(0.4, 1), [66]);
  assertSilent(stems[0].between(1.1, 2));
  assertPitches(stems[1].between(1.2, 2), [66]);
  assert.deepEqual(stems[0].synth.state.parts.map(({ settings }) => settings.cv_in), [[2], [1]]);
});

Deno.test("routed CV moves only the part that has the knobs, and lets go of the one that had them", () => {
  const route = send(0, { type: "cv_mapping", routes: [{ input: "aux1", target: "voices.transpose", depth: 0.25 }] });
  const move = send(1, { type: "set_part", part: 2, settings: { cv_knobs: true } });
  const playing = [route, volts(0, "aux1", 5), press(0.1, 48), lift(0.9, 48), move, press(1.1, 48)];
  const { stems } = playStems([{ params: SHORT }, { params: SHORT }], playing);
  const moved = 48 + 0.25 * (parameter("voices.transpose") as { max: number }).max * 2;
  stems.forEach((stem, index) => {
    assertPitches(stem.between(0.2, 0.9), [index === 0 ? moved : 48]);
    assertPitches(stem.between(1.2, 2), [index === 0 ? 48 : moved]);
  });
});

Deno.test("the audio input goes through part 1, or the part that asks for it", () => {
  const input = Float32Array.from({ length: 4800 }, (_, frame) => 0.1 * Math.sin(frame / 10));
  const sounding = (...parts: object[]) => {
    const stems = parts.map(() => [new Float32Array(4800), new Float32Array(4800)] as const);
    const mix = new Float32Array(4800);
    new Synth({ multi: { parts: partsOf(...parts) } }).render(mix, mix, input, undefined, stems);
    return stems.map(([left]) => peak(left) > 0);
  };
  assert.deepEqual(sounding({}, {}, {}), [true, false, false]);
  assert.deepEqual(sounding({}, {}, { input: true }), [false, false, true]);
});
