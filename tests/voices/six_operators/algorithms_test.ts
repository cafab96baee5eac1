import assert from "node:assert/strict";
import { assertNear, hertzOf, lift, press, send } from "../../support/playing.ts";
import { playSix } from "../../support/six_operators.ts";
import { decibels, peak, rms, toneAt } from "../../support/spectrum.ts";

/** The DX7's chart: each carrier with its modulators in brackets, and the two ends of the feedback loop. */
const CHART: [string, number, number][] = [
  ["1(2) 3(4(5(6)))", 6, 6],
  ["1(2) 3(4(5(6)))", 2, 2],
  ["1(2(3)) 4(5(6))", 6, 6],
  ["1(2(3)) 4(5(6))", 4, 6],
  ["1(2) 3(4) 5(6)", 6, 6],
  ["1(2) 3(4) 5(6)", 5, 6],
  ["1(2) 3(4 5(6))", 6, 6],
  ["1(2) 3(4 5(6))", 4, 4],
  ["1(2) 3(4 5(6))", 2, 2],
  ["1(2(3)) 4(5 6)", 3, 3],
  ["1(2(3)) 4(5 6)", 6, 6],
  ["1(2) 3(4 5 6)", 2, 2],
  ["1(2) 3(4 5 6)", 6, 6],
  ["1(2) 3(4(5 6))", 6, 6],
  ["1(2) 3(4(5 6))", 2, 2],
  ["1(2 3(4) 5(6))", 6, 6],
  ["1(2 3(4) 5(6))", 2, 2],
  ["1(2 3 4(5(6)))", 3, 3],
  ["1(2(3)) 4(6) 5(6)", 6, 6],
  ["1(3) 2(3) 4(5 6)", 3, 3],
  ["1(3) 2(3) 4(6) 5(6)", 3, 3],
  ["1(2) 3(6) 4(6) 5(6)", 6, 6],
  ["1 2(3) 4(6) 5(6)", 6, 6],
  ["1 2 3(6) 4(6) 5(6)", 6, 6],
  ["1 2 3 4(6) 5(6)", 6, 6],
  ["1 2(3) 4(5 6)", 6, 6],
  ["1 2(3) 4(5 6)", 3, 3],
  ["1(2) 3(4(5)) 6", 5, 5],
  ["1 2 3(4) 5(6)", 6, 6],
  ["1 2 3(4(5)) 6", 5, 5],
  ["1 2 3 4 5(6)", 6, 6],
  ["1 2 3 4 5 6", 6, 6],
];
const HERTZ = 200;
/** By operator, from 1. */
const RATIOS = [NaN, 1, 2, 3, 5, 7, 4];
const LEVELS = [NaN, 90, 72, 76, 70, 74, 78];
const gainOf = (level: number) => level && 2 ** ((level - 99) / 8 + 1);

function modulatorsIn(chart: string) {
  const modulators = Array.from({ length: 7 }, () => new Set<number>());
  const open = [0];
  let last = 0;
  for (const character of chart.replaceAll(" ", "")) {
    if (character === "(") open.push(last);
    else if (character === ")") open.pop();
    else modulators[open.at(-1)!].add(last = Number(character));
  }
  return modulators;
}

/** The voice by its equations, one sample at a time. The carriers are listed as the modulators of operator 0. */
function model(algorithm: number, feedback: number, levels = LEVELS, rate = 48000) {
  const [chart, from, to] = CHART[algorithm - 1];
  const modulators = modulatorsIn(chart);
  const depth = feedback && 2 ** (feedback - 8) / ([4, 6, 32].includes(algorithm) ? 4 : 1);
  const outputs = new Array(7).fill(0);
  const sum = (operator: number) => [...modulators[operator]].reduce((total, other) => total + outputs[other], 0);
  let [last, older] = [0, 0];
  return Float32Array.from({ length: rate / 5 }, (_, sample) => {
    for (let operator = 6; operator > 0; operator--) {
      const bend = sum(operator) + (operator === to ? depth * (last + older) / 2 : 0);
      const phase = RATIOS[operator] * HERTZ * sample / rate;
      outputs[operator] = gainOf(levels[operator]) * Math.sin(2 * Math.PI * (phase + bend));
    }
    [older, last] = [last, outputs[from]];
    return sum(0) / 16;
  }).subarray(rate / 10);
}

function paramsOf(algorithm: number, feedback: number, levels = LEVELS) {
  const operators = [1, 2, 3, 4, 5, 6].flatMap((n) => [[`dx${n}.coarse`, RATIOS[n]], [`dx${n}.level`, levels[n]]]);
  return { "dx.algorithm": algorithm, "dx.feedback": feedback, ...Object.fromEntries(operators) };
}

function tone(params: Record<string, number | boolean>, rate = 48000) {
  const tuning = send(0, { type: "tuning", frequencies: new Array(128).fill(HERTZ) });
  return playSix(params, [tuning, press(0, "C4")], { seconds: 0.3, rate }).between(0.2, 0.3).left;
}

/** In dB: the largest difference among the harmonics up to 10 kHz that are within 50 dB of a full carrier. */
function worstHarmonic(samples: Float32Array, expected: Float32Array, rate = 48000) {
  const floor = decibels(0.125) - 50;
  return Math.max(...Array.from({ length: 50 }, (_, index) => {
    const hertz = (index + 1) * HERTZ;
    const [ours, theirs] = [toneAt(samples, rate, hertz).decibels, toneAt(expected, 48000, hertz).decibels];
    return Math.abs(Math.max(ours, floor) - Math.max(theirs, floor));
  }));
}

Deno.test("each of the 32 algorithms has the harmonics of its equations, with and without feedback", () => {
  for (let algorithm = 1; algorithm <= 32; algorithm++) {
    assert.ok(worstHarmonic(model(algorithm, 7), model(algorithm, 0)) > 1, `feedback is no test in ${algorithm}`);
    for (const feedback of [0, 7]) {
      const worst = worstHarmonic(tone(paramsOf(algorithm, feedback)), model(algorithm, feedback));
      assertNear(worst, 0, 0.05, `algorithm ${algorithm} with feedback ${feedback}`);
    }
  }
});

Deno.test("each step of feedback doubles it", () => {
  const levels = [NaN, 90, 80, 0, 0, 0, 0];
  for (let feedback = 1; feedback <= 7; feedback++) {
    assertNear(worstHarmonic(tone(paramsOf(2, feedback, levels)), model(2, feedback, levels)), 0, 0.1, `${feedback}`);
  }
});

Deno.test("the feedback's delay is that of 48 kHz at any rate and oversampling", () => {
  const levels = [NaN, 0, 0, 0, 0, 90, 79];
  const expected = model(5, 7, levels);
  const quicker = model(5, 7, levels, 96000);
  assert.ok(worstHarmonic(quicker, expected, 96000) > 1, "a shorter delay would pass too");
  for (const [rate, factor] of [[24000, 2], [48000, 2], [48000, 4], [96000, 1], [96000, 4], [192000, 4]]) {
    const params = { ...paramsOf(5, 7, levels), "dx.oversample": true, "voices.oversampling": factor };
    assertNear(worstHarmonic(tone(params, rate), expected, rate), 0, 0.1, `${rate} Hz × ${factor}`);
  }
});

Deno.test("one full carrier peaks at an eighth of full scale", () => {
  assertNear(peak(tone({})), 0.125, 0.0002);
});

Deno.test("six operators alias as a DX7 does, unless they are oversampled", () => {
  const folded = (params = {}) => {
    const { left } = playSix({ "dx1.coarse": 20, ...params }, [press(0, "A6")], { seconds: 0.3 }).between(0.1, 0.3);
    return toneAt(left, 48000, 48000 - 20 * hertzOf("A6")).decibels - decibels(0.125);
  };
  assertNear(folded(), 0, 0.1);
  assert.ok(folded({ "dx.oversample": true }) < -90);
});

Deno.test("voices that share the feedback loop sound as they do alone", () => {
  const notes = Array.from({ length: 16 }, (_, voice) => 40 + 3 * voice);
  for (const algorithm of [1, 4, 6]) {
    const params = { ...paramsOf(algorithm, 6), "master.trim": -18 };
    const { left } = playSix(params, notes.map((note) => press(0, note)), { seconds: 0.1 });
    const level = rms(left);
    for (const note of notes) {
      playSix(params, [press(0, note)], { seconds: 0.1 }).left.forEach((sample, frame) => left[frame] -= sample);
    }
    assert.ok(rms(left) < 1e-5 * level, `algorithm ${algorithm} leaves ${rms(left) / level}`);
  }
});

Deno.test("six operators give the same samples at any block size", () => {
  const params = { ...paramsOf(4, 7), "dx.lfo_pitch_depth": 40, "dx.pitch_level1": 70, "dx4.rate4": 60 };
  const actions = Array.from({ length: 20 }, (_, n) => [press(n * 0.0071, 40 + n), lift(0.1 + n * 0.003, 40 + n)]);
  for (const extra of [{}, { "pll.on": true, "sub.level": 0.2 }]) {
    const [whole, ...others] = [4096, 1, 37].map((block) =>
      playSix({ ...params, ...extra }, actions, { seconds: 0.25, block }).left
    );
    assert.ok(rms(whole) > 0.01);
    for (const other of others) assert.deepEqual(other, whole);
  }
});

Deno.test("with key sync each note starts its waves afresh, and without it they run on", () => {
  const difference = (sync: boolean) => {
    const params = { "dx.key_sync": sync, "voices.count": 1, "dx1.fine": 13 };
    const take = playSix(params, [press(0, "A4"), lift(0.1, "A4"), press(0.5, "A4")], { seconds: 0.6 });
    const second = take.between(0.5, 0.55).left;
    return rms(take.between(0, 0.05).left.map((sample, frame) => sample - second[frame]));
  };
  assert.ok(difference(true) < 1e-5);
  assert.ok(difference(false) > 0.01);
});
