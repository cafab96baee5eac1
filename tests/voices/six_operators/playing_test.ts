/** Six operators with the rest of a voice: allocation, edits, the PLL, the filter, tunings and the matrix. */
import assert from "node:assert/strict";
import type { ParameterValue, Params } from "../../../engine/mod.ts";
import {
  type Action,
  assertNear,
  assertPitches,
  assertSilent,
  bend,
  control,
  hertzOf,
  lift,
  midi,
  pedalDown,
  press,
  rpn,
  send,
  set,
} from "../../support/playing.ts";
import { ELECTRIC_PIANO, ROM_BANKS, romVoice } from "../../support/rom_voices.ts";
import { FULL_LEVEL, hertzAt, KILOHERTZ, levelAt, ONE_CARRIER, playSix } from "../../support/six_operators.ts";
import {
  cents,
  clickDecibels,
  decibels,
  pitch,
  rms,
  rmsDecibels,
  spectralPeaks,
  toneAt,
} from "../../support/spectrum.ts";
import { systemTest } from "../../support/system.ts";

/** A dull sound, in which a click has nothing to hide behind. */
const MELLOW = { "dx.algorithm": 2, "dx2.level": 70, "dx1.rate1": 70, "dx1.rate4": 60, "dx2.rate4": 60 };
/** 50 dB under a carrier. A carrier that was cut off at its peak would read 9 dB under it. */
const NO_CLICK = decibels(0.125) - 50;
const load = (at: number, params: Params) => send(at, { type: "load", params });

function assertNoClick(params: Params, actions: (at: number) => Action[], what: string) {
  // At several places in the wave.
  for (const at of [0.2, 0.2011, 0.2023, 0.2037]) {
    const take = playSix({ ...MELLOW, ...params }, [press(0, "A2"), actions(at)], { seconds: 0.4 }).between(0.15, 0.4);
    assert.ok(rms(take.left) > 0.005, `${what} is silent`);
    const click = clickDecibels(take.left, take.rate);
    assert.ok(click < NO_CLICK, `${what} clicks at ${click.toFixed(1)} dB`);
  }
}

Deno.test("no edit clicks", () => {
  const edits: [string, ParameterValue, Params?][] = [
    ["dx1.level", 40],
    ["dx1.level", 99, { "dx1.level": 0 }],
    ["dx2.level", 85],
    ["dx1.level3", 30],
    ["dx1.level3", 99, { "dx1.level3": 20 }],
    ["dx1.on", false],
    ["dx2.on", false],
    ["dx2.coarse", 3],
    ["dx1.fixed", true, { "dx1.coarse": 2 }],
    ["dx1.right_depth", 99, { "dx1.break_point": 0 }],
    ["dx1.velocity", 7],
    ["dx1.amp_sensitivity", 3, { "dx.foot_bias": true }],
    ["dx.foot_bias", true, { "dx1.amp_sensitivity": 3 }],
    ["dx.lfo_amp_depth", 99, { "dx1.amp_sensitivity": 3, "dx.lfo_wave": "square", "dx.lfo_speed": 0 }],
    ["dx.lfo_wave", "square", { "dx1.amp_sensitivity": 3, "dx.lfo_amp_depth": 99, "dx.lfo_speed": 0 }],
    ["dx.lfo_delay", 0, { "dx1.amp_sensitivity": 3, "dx.lfo_amp_depth": 99, "dx.lfo_speed": 15, "dx.lfo_delay": 99 }],
    ["dx.feedback", 7],
    ["dx.feedback", 0, { "dx.feedback": 7 }],
    ["dx.algorithm", 32],
    ["dx.transpose", 12],
    ["dx.brightness", 1],
    ["dx.ratio1", 2],
    ["dx.oversample", true],
    ["dx.on", false],
    ["dx.on", true, { "dx.on": false }],
    ["extra.level", 0.5],
  ];
  for (const [id, value, before = {}] of edits) assertNoClick(before, (at) => [set(at, id, value)], `${id} = ${value}`);
});

Deno.test("a steal, a repeat, a mono key and a change of patch do not click", () => {
  assertNoClick({ "voices.count": 1 }, (at) => [press(at, "C3")], "a steal");
  assertNoClick({}, (at) => [press(at, "A2")], "a repeat");
  const struck = { "voices.mode": "mono", "dx1.rate1": 99, "dx1.rate2": 70, "dx1.level2": 60, "dx1.level3": 60 };
  assertNoClick(struck, (at) => [press(at, "C3")], "a mono key");
  assertNoClick({ "voices.mode": "mono", "dx1.velocity": 7 }, (at) => [press(at, "C3", 10)], "a soft mono key");
  assertNoClick({}, (at) => [load(at, { ...ONE_CARRIER, "dx1.level3": 70 })], "a change of patch");
  assertNoClick({ "dx1.rate4": 75, "dx2.level": 80, "dx2.detune": 7 }, (at) => [lift(at, "A2")], "the end of a note");
});

Deno.test("a repeated key attacks afresh in another voice, while its last note is released", () => {
  const params = { ...KILOHERTZ, "dx1.rate4": 45 };
  const take = playSix(params, [pedalDown(0), press(0, 60), lift(0.1, 60), press(0.2, 60)], { seconds: 0.25 });
  assert.deepEqual(take.synth.state.voices.slice(0, 2).map(({ state }) => state), ["releasing", "held"]);
  assert.ok(levelAt(take, 0.22) > FULL_LEVEL + 200);
});

Deno.test("a voice ends with its carriers, however long its modulators last", () => {
  const take = playSix({ "dx2.level": 70, "dx2.level4": 99, "dx1.rate4": 70 }, [press(0, 60), lift(0.1, 60)]);
  assertSilent(take.between(0.4, 1));
  assert.equal(take.synth.state.voices[0].state, "idle");
});

Deno.test("the amp's envelope shapes six operators too, and leaves them alone at its longest release", () => {
  const fall = (release: number) =>
    levelAt(playSix({ ...KILOHERTZ, "dx1.level4": 99, "amp.release": release }, [press(0, 60), lift(0.1, 60)]), 1.05);
  assertNear(fall(20), FULL_LEVEL, 1);
  assertNear(fall(10), FULL_LEVEL - 256 * Math.log2(1000) * 0.095, 2);
});

Deno.test("a carrier whose last level is above 0 sounds until a panic, All Sound Off or a change of patch", () => {
  for (const ending of [send(1, { type: "panic" }), control(1, 120, 0), load(1, {}), load(1, ONE_CARRIER)]) {
    const take = playSix({ "dx1.level4": 90, "dx1.rate4": 10 }, [press(0, 60), lift(0.1, 60), ending], { seconds: 3 });
    assert.ok(rmsDecibels(take.between(0.9, 1).left) > -25);
    assertSilent(take.between(2.6, 3));
    assert.equal(take.synth.state.tails, 0);
  }
});

Deno.test("a held key follows a change between three operators and six", () => {
  const take = playSix({ "dx1.coarse": 2 }, [
    press(0, "A3"),
    load(0.3, {}),
    load(0.6, { ...ONE_CARRIER, "dx1.coarse": 4 }),
  ]);
  assertPitches(take.between(0.1, 0.3), ["A4"]);
  assertPitches(take.between(0.4, 0.6), ["A3"]);
  assertPitches(take.between(0.7, 0.9), ["A5"]);
});

Deno.test("each operator's level is published, and the voice's follows its carriers", () => {
  const params = { "dx1.level": 91, "dx2.level": 59, "dx6.level": 99, "dx6.on": false };
  const { synth } = playSix(params, [press(0, 60)]);
  const expected = [1 - 256 / FULL_LEVEL, 1 - 1280 / FULL_LEVEL, 0, 0, 0, 0];
  synth.state.parts[0].operators.forEach((level, index) => assertNear(level, expected[index], 0.001));
  assertNear(synth.state.voices[0].level, 0.5, 0.001);
  assert.deepEqual(playSix(params, [press(0, 60), lift(0.1, 60)]).synth.state.parts[0].operators, [0, 0, 0, 0, 0, 0]);
});

const MULTIPLIER_ALONE = { "pll.on": true, "pll.multiplier": 3, "pll.square_level": 0, "pll.divider_level": 0 };

systemTest("a chord of the electric piano locks four PLLs within a cent", [ROM_BANKS], () => {
  const notes = ["C3", "E3", "G3", "B3"];
  for (const start of ["locked", "cold"]) {
    const params = { ...romVoice(ELECTRIC_PIANO), ...MULTIPLIER_ALONE, "pll.start": start };
    const take = playSix(params, notes.map((note) => press(0, note, 100)), { seconds: 2 });
    notes.forEach((note, voice) => {
      const hertz = 3 * hertzOf(note);
      const heard = pitch(take.between(1, 2).left, take.rate, { from: 0.98 * hertz, to: 1.02 * hertz });
      assertNear(cents(heard, hertz), 0, 1, `${note} from ${start}`);
      const { pll } = take.synth.state.voices[voice];
      assert.ok(pll.locked && Math.abs(cents(pll.hz, hertz)) < 1);
    });
  }
});

Deno.test("the PLL follows the lowest carrier, or the carriers' whole wave, and the pitch envelope", () => {
  const heard = (params: Params) => {
    const { left, rate } = playSix({ ...MULTIPLIER_ALONE, ...params }, [press(0, "A3")]).between(0.6, 1);
    return pitch(left, rate);
  };
  const carriers = { "dx.algorithm": 32, "dx1.coarse": 4, "dx2.coarse": 2, "dx2.level": 60, "dx2.fine": 1 };
  assertNear(cents(heard(carriers), 3 * 440), 0, 1);
  assertNear(cents(heard({ ...carriers, "pll.source": "carrier" }), 3 * 880), 0, 1);
  assertNear(cents(heard({ "dx.pitch_level3": 82 }), 3 * 440), 0, 1);
  assertNear(cents(heard(KILOHERTZ), 3 * 220), 0, 1);
});

Deno.test("the PLL, the sub pulse and the extra oscillator follow the carriers' envelopes", () => {
  for (
    const [params, hertz] of [[MULTIPLIER_ALONE, 660], [{ "sub.level": 1 }, 110], [{ "extra.level": 1 }, 440]] as const
  ) {
    const take = playSix({ ...params, "dx1.rate2": 30, "dx1.level3": 75 }, [press(0, "A3"), lift(2, "A3")]);
    const [early, late] = [0.5, 1.6].map((at) => toneAt(take.between(at, at + 0.4).left, take.rate, hertz).decibels);
    assertNear(early - late, decibels(8), 0.2, JSON.stringify(params));
    assertSilent(take.between(2.3, 3));
  }
});

Deno.test("the filter acts on six operators", () => {
  const level = (params: Params) => toneAt(playSix(params, [press(0, "A5")]).between(0.5, 1).left, 48000, 880).decibels;
  assertNear(level({ "filter.on": true, "filter.cutoff": 880 }) - level({}), -3.01, 0.05);
});

Deno.test("six operators glide, and stack in unison", () => {
  const glided = playSix({ "voices.mode": "legato", "voices.glide": 0.4 }, [press(0, "A4"), press(0.2, "A5")]);
  assertNear(cents(hertzAt(glided, 0.4), hertzOf(75)), 0, 5);
  assertPitches(glided.between(0.7, 1.2), ["A5"]);
  const unison = { "voices.mode": "unison", "voices.count": 3, "voices.detune": 50 };
  assertPitches(playSix(unison, [press(0, 81)], { seconds: 1.2 }).between(0.2, 1.2), [80.5, 81, 81.5]);
});

Deno.test("in MPE each note has its own bend and pressure", () => {
  const params = { "dx.pressure_bias": true, "dx1.amp_sensitivity": 2 };
  const notes = [press(0, "A4", 100, 2), press(0, "A5", 100, 3), midi(0, 0xd1, 127), midi(0, 0xd2, 63)];
  const { left, rate } = playSix(params, [rpn(0, 6, 15), notes, bend(0, 8192 - 512, 2)]).between(0.3, 1);
  const [low, high] = spectralPeaks(left, rate, { floor: -60 }).sort((a, b) => a.hertz - b.hertz);
  assertNear(cents(low.hertz, hertzOf(66)), 0, 0.1);
  assertNear(cents(high.hertz, 880), 0, 0.1);
  assertNear(low.decibels - high.decibels, decibels(2) * 15 * 0.01185 * (Math.exp(4.48 * 0.5 * 0.4275) - 1), 0.05);
});

Deno.test("six operators play a tuning and an arpeggio", () => {
  const frequencies = Array.from({ length: 128 }, (_, key) => 440 * 2 ** ((key - 69) / 19));
  const tuned = playSix({ "dx.transpose": 12 }, [send(0, { type: "tuning", frequencies }), press(0, 72)]);
  assertPitches(tuned.between(0.2, 1), [81 + 36 / 19], 0.05);
  const arpeggio = playSix({ "arp.on": true, "arp.division": "1/4" }, [press(0, "A4"), press(0, "E5")]);
  assertPitches(arpeggio.between(0.05, 0.24), ["A4"]);
  assertPitches(arpeggio.between(0.55, 0.74), ["E5"]);
});

Deno.test("a gate and a pitch voltage play six operators, and a knob's voltage bends them", () => {
  const volts = (at: number, input: "gate1" | "pitch1" | "fm1", volts: number) =>
    send(at, { type: "cv", input, volts });
  const actions = [volts(0, "pitch1", 0.75), volts(0, "gate1", 5), volts(0.5, "fm1", 2.5), volts(1, "gate1", 0)];
  const take = playSix({ "dx2.level": 30, "dx2.coarse": 3 }, actions);
  const [before, after] = [0.1, 0.6].map((at) => toneAt(take.between(at, at + 0.4).left, take.rate, 4 * 440).decibels);
  assertNear(cents(pitch(take.between(0.1, 0.5).left, take.rate), 440), 0, 0.05);
  assertNear(after - before, decibels(4), 0.05);
  assertSilent(take.between(1.3, 2));
});

Deno.test("the matrix moves an operator's level, its fine tuning and the feedback, in each voice", () => {
  const route = (target: string, amount: number) => ({
    "mod1.source": "velocity",
    "mod1.target": target,
    "mod1.amount": amount,
  });
  const soft = playSix({ ...KILOHERTZ, ...route("dx1.level", -0.5) }, [press(0, 60, 64)]);
  assertNear(levelAt(soft, 0.5), FULL_LEVEL - 32 * 49.5 * 64 / 127, 1);
  const tuned = playSix(route("dx1.fine", 50 / 99), [press(0, "A4", 127), press(0, "A3", 1)]);
  assertPitches(tuned.between(0.2, 1), [69 + 12 * Math.log2(1.5), 57 + 12 * Math.log2(1 + 0.5 / 127)], 0.05);
  const harmonic = (params: Params) =>
    toneAt(
      playSix({ "dx.algorithm": 32, "dx1.level": 0, "dx6.level": 99, ...params }, [press(0, "A4")]).left,
      48000,
      880,
    );
  assertNear(harmonic(route("dx.feedback", 5 / 7)).decibels, harmonic({ "dx.feedback": 5 }).decibels, 0.01);
});
