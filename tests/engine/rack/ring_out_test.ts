import assert from "node:assert/strict";
import { FACTORY_PATCHES, Synth } from "../../../engine/mod.ts";
import { differenceDecibels, loadMulti, loadPatch, playMulti } from "../../support/multis.ts";
import {
  type Action,
  assertNear,
  assertPitches,
  assertSilent,
  bend,
  control,
  lift,
  onsets,
  pedalDown,
  pedalUp,
  play,
  press,
  send,
  set,
} from "../../support/playing.ts";
import { clickDecibels, peakDecibels, rmsDecibels } from "../../support/spectrum.ts";
import { assertTailSurvives } from "../../support/tails.ts";

const CHORD = [60, 64, 67];
const struck = (notes: number[], until: number) => notes.flatMap((note) => [press(0, note, 100), lift(until, note)]);
const load = (at: number, params: object) => send(at, { type: "load", params: { ...params } });
/** Sines, told apart by their pitch. */
const [LONG, OCTAVE_UP] = [{ "amp.release": 20 }, { "op1.ratio": 2, "amp.release": 0 }];

Deno.test("released notes, pedalled notes and echoes finish as they would have", () => {
  const cases: [string, Action[], number, string][] = [
    ["Unison lead", struck([69], 0.5), 1, "Tine piano"],
    ["Tubular bell", struck(CHORD, 0.5), 1, "Rotary organ"],
    ["Marimba", [pedalDown(0), ...struck(CHORD, 0.2)], 3, "Rotary organ"],
    ["Feedback lead", struck(CHORD, 0.7), 1, "Harmonic rain"],
  ];
  for (const [patch, playing, at, next] of cases) {
    const after = (...change: Action[]) =>
      playMulti([{ patch }], [playing, change], { seconds: at + 1 }).between(at, at + 1);
    const expected = after();
    for (const change of [loadPatch(at, next), loadMulti(at, { patch: next, level: 12 }, { patch: next })]) {
      const error = differenceDecibels(after(change), expected);
      assert.ok(error <= Math.max(peakDecibels(expected.left) - 40, -120), `${patch}: an error of ${error} dB`);
    }
  }
});

Deno.test("each factory patch's tail is within 1 dB of what it would have been", () => {
  FACTORY_PATCHES.forEach((patch, index) => assertTailSurvives(patch, [FACTORY_PATCHES.at(index - 17)!]));
});

Deno.test("a key that is down follows the new sound or keeps the old, with no click, and ends when lifted", () => {
  for (const [heldNotes, note] of [["follow", 69], ["keep", 57]] as const) {
    const playing = [press(0, 48), lift(0.1, 48), press(0.1, 57), load(0.3013, OCTAVE_UP), lift(1, 57)];
    const take = playMulti([{ params: { "amp.release": 0.3 } }], playing, { heldNotes, seconds: 2.5 });
    assertPitches(take.between(0.6, 1), [note]);
    assert.ok(clickDecibels(take.between(0.2, 0.5).left, take.rate) < -70, heldNotes);
    assertSilent(take.between(2, 2.5));
    assert.equal(take.synth.state.tails, 0);
  }
});

Deno.test("a held key that the new multi would not play keeps the old sound until it is lifted", () => {
  const keys = [press(0, 48, 80), press(0, 64, 80), lift(1, 48), lift(1, 64)];
  const take = playMulti([{ params: { "amp.release": 0 } }], [
    keys,
    loadMulti(0.2, { params: OCTAVE_UP, keys: [60, 127] }),
  ]);
  assertPitches(take.between(0.3, 1), [48, 76]);
  assertSilent(take.between(1.1, 2));
});

Deno.test("the pedal holds old and new notes, the wheel bends both, and lifting it ends both", () => {
  const playing = [pedalDown(0), ...struck([48], 0.1), load(0.2, OCTAVE_UP), press(0.3, 64), lift(0.4, 64)];
  const take = play({ "amp.release": 0 }, [playing, bend(1, 16383), pedalUp(2)]);
  assertPitches(take.between(0.5, 1), [48, 76]);
  assertPitches(take.between(1.2, 2), [50, 78]);
  assertSilent(take.between(2.1, 3));
});

Deno.test("a tail follows its part's fader and the master volume, and no edit of the new patch", () => {
  const level = (...moves: Action[]) =>
    rmsDecibels(play(LONG, [struck([69], 0.1), load(0.2, OCTAVE_UP), moves], { seconds: 1 }).between(0.6, 1).left);
  assertNear(level(send(0.3, { type: "set_part", settings: { level: -10 } })), level() - 10, 0.01);
  assertNear(level(set(0.3, "master.volume", -7)), level() - 7, 0.01);
  assert.equal(level(set(0.3, "amp.release", 0), control(0.3, 102, 127)), level());
});

Deno.test("a removed part rings out", () => {
  const parts = [{ patch: "Tubular bell" }, { channel: 2 }];
  const after = (...change: Action[]) => playMulti(parts, [struck(CHORD, 0.6), change], { seconds: 1.5 });
  const take = after(send(0.3, { type: "remove_part", part: 1 }));
  assert.equal(take.synth.state.parts.length, 1);
  assert.ok(differenceDecibels(take, after()) < -60);
});

Deno.test("an arpeggio under held keys goes on in time, and one that only a latch held ends", () => {
  const arpeggio = { "arp.on": true, "arp.division": "1/8", "arp.gate": 0.3, "amp.release": 0, "arp.latch": true };
  const held = play(arpeggio, [press(0, 69), load(0.52, { ...arpeggio, "op1.ratio": 2 })], { seconds: 1.4 });
  assert.deepEqual(onsets(held).map((time) => time.toFixed(3)), ["0.000", "0.250", "0.500", "0.750", "1.000", "1.250"]);
  assertSilent(play(arpeggio, [struck([69], 0.1), load(0.52, OCTAVE_UP)]).between(0.6, 1.5));
});

Deno.test("stepping through patches keeps the four newest tails, and fades the others with no click", () => {
  const soft = { ...LONG, "amp.attack": 0.02 };
  const steps = Array.from({ length: 9 }, (_, step) => [
    press(step / 10, 48 + 3 * step, 50),
    lift(step / 10 + 0.05, 48 + 3 * step),
    load(step / 10 + 0.09, { ...soft, "amp.decay": 1 + step }),
  ]);
  const take = play(soft, steps, { seconds: 1.5 });
  assert.equal(take.synth.state.tails, 4);
  assertPitches(take.between(1, 1.5), [63, 66, 69, 72], 3);
  assert.ok(clickDecibels(take.left, take.rate) < -70);
});

Deno.test("a thousand changes at once keep the tails bounded, and a panic ends them all", () => {
  const synth = new Synth();
  const parts = (step: number) => Array.from({ length: 16 }, () => ({ patch: FACTORY_PATCHES[step % 43] }));
  const block = new Float32Array(16);
  for (let step = 0; step < 1000; step++) {
    synth.send([{ type: "multi", parts: parts(step) }, { type: "note", note: 60, channel: 1, duration: 0.0002 }]);
    synth.render(block, block);
    assert.ok(synth.state.tails <= 32);
  }
  assert.ok(play({}, [], { synth, seconds: 0.05 }).synth.state.tails <= 16, "once the fades are over");
  const take = play({}, [send(0, { type: "panic" })], { synth });
  assertSilent(take.between(0.1, 1));
  assert.equal(synth.state.tails, 0);
});

Deno.test("the audio input moves to the new patch, while its old echo rings on", () => {
  const echo = { "echo.on": true, "echo.time": 0.3, "echo.feedback": 0 };
  const through = (next: object) => {
    const synth = new Synth({ patch: { params: echo } });
    synth.send({ type: "load", params: { ...next }, frame: 7200 });
    const burst = (frame: number) => frame < 4800 || frame >= 28_800 && frame < 33_600;
    const input = Float32Array.from({ length: 48_000 }, (_, frame) => burst(frame) ? 0.2 * Math.sin(frame / 20) : 0);
    const [left, right] = [new Float32Array(48_000), new Float32Array(48_000)];
    synth.render(left, right, input);
    return [0.32, 0.62, 0.92].map((at) => rmsDecibels(left.subarray(at * 48_000, (at + 0.06) * 48_000)));
  };
  const [unchanged, changed] = [through(echo), through({})];
  assertNear(changed[0], unchanged[0], 0.1, "the old echo");
  assertNear(changed[1], 20 * Math.log10(0.2 / Math.SQRT2), 4, "the second burst");
  assert.ok(unchanged[2] > -50 && changed[2] < -90, `its echo: ${unchanged[2]} and ${changed[2]} dB`);
});

Deno.test("a ringing note keeps its level when its own patch comes again at another, or unmuted", () => {
  for (const old of [[{ level: -30 }], [{ mute: true }], [{}, { solo: true, channel: 2 }]]) {
    const parts = old.map((part) => ({ params: LONG, ...part }));
    const after = (...change: Action[]) => playMulti(parts, [struck([69], 0.1), change], { seconds: 1 });
    const inOne = send(0.2, { type: "load", params: LONG, settings: { level: 0, mute: false } });
    for (const change of [loadMulti(0.2, { params: LONG }), inOne]) {
      assert.ok(differenceDecibels(after(change), after()) < -90);
    }
  }
});

Deno.test("mute and solo reach the tails of an earlier multi", () => {
  const next = loadMulti(0.2, { params: OCTAVE_UP, level: -3 }, { channel: 2 });
  const after = (part: number, settings: object) =>
    play(LONG, [struck([69], 0.1), next, send(0.3, { type: "set_part", part, settings })]).between(0.4, 1);
  assertSilent(after(1, { mute: true }));
  assertSilent(after(2, { solo: true }));
  assertPitches(after(2, { mute: true }), [69], 3);
});

Deno.test("a held key that the new patch has no voice for keeps the old sound", () => {
  const old = { "voices.count": 16, "amp.release": 0.5 };
  const keys = [struck([30, 31, 32, 33, 34], 0.01), press(0.02, 69), lift(2, 69)];
  for (const next of [OCTAVE_UP, { ...OCTAVE_UP, "voices.count": 16, "voices.mode": "mono" }]) {
    const take = play(old, [...keys, load(0.1, next)], { seconds: 4 });
    assertPitches(take.between(1.2, 2), [69]);
    assertSilent(take.between(3.5, 4));
  }
});

Deno.test("a latched key ends when the new part's range leaves it out", () => {
  const params = { "arp.on": true, "arp.latch": true, "amp.release": 0 };
  assertSilent(play(params, [struck([60], 0.1), loadMulti(0.2, { params, keys: [0, 40] })]).between(0.3, 1));
});

Deno.test("a key that kept the old sound outlasts a snapshot, with the new one", () => {
  const { synth } = playMulti([{}], [press(0, 57), load(0.1, OCTAVE_UP)], { heldNotes: "keep", seconds: 0.2 });
  const take = play({}, [lift(1, 57)], { synth: new Synth({ snapshot: synth.snapshot() }) });
  assertPitches(take.between(0.2, 1), [69]);
  assertSilent(take.between(1.1, 2));
});
