/** The audio input's gain, meter, gate and switching. */
import assert from "node:assert/strict";
import { Synth } from "../../../../../engine/mod.ts";
import { gentleTone, noise, thenSilence, through } from "../../../../support/effects.ts";
import { MULTIPLIER_ALONE, periodsOf, risingEdges } from "../../../../support/loop_pitch.ts";
import { assertNear } from "../../../../support/playing.ts";
import { clickDecibels, decibels, peak, peakDecibels, rmsDecibels, sineWave } from "../../../../support/spectrum.ts";
import { hum, mixed, pluck, spliced } from "../../../../support/strings.ts";

const RATE = 48000;
const GATE = { "input.gate": -60 };
const PLL = { ...GATE, "pll.on": true };
const FUZZ = { ...GATE, "distortion.on": true, "distortion.amount": 1 };
/** The gate at work on an otherwise clean signal. */
const GATE_ALONE = { ...GATE, "distortion.on": true, "distortion.mix": 0 };

const between = (samples, from, to) => samples.subarray(Math.round(from * RATE), Math.round(to * RATE));
const stopped = (seconds, length) => thenSilence(pluck(220, seconds, RATE), length * RATE);

function stateAfter(params, input) {
  const synth = new Synth({ rate: RATE });
  synth.send(Object.entries(params).map(([id, value]) => ({ type: "set", id, value })));
  synth.render(new Float32Array(input.length), new Float32Array(input.length), input);
  return synth.state;
}

Deno.test("with the PLL and the distortion off, the input passes bit for bit, however far under the gate", () => {
  for (const amplitude of [0.5, 1e-5]) {
    const input = noise(4800, amplitude);
    assert.deepEqual(through(GATE, input), { left: input, right: input });
  }
});

Deno.test("it passes bit for bit again once the PLL has been switched off and the gain put back", () => {
  const input = noise(RATE, 0.1);
  const changes = [[0.2, { "pll.on": false, "input.gain": 0 }]];
  const { left } = through({ ...PLL, "input.gain": 6 }, input, { changes });
  assert.deepEqual(between(left, 0.5, 1), between(input, 0.5, 1));
});

Deno.test("the gain is in decibels, and jumps without a click", () => {
  const changes = [[0.1, { "input.gain": 36 }], [0.3, { "input.gain": -24 }]];
  const { left } = through({}, gentleTone(200, 0.01, 0.5, RATE), { changes });
  assertNear(peakDecibels(between(left, 0.2, 0.3)), -4, 0.01, "at the top");
  assertNear(peakDecibels(between(left, 0.4, 0.5)), -64, 0.01, "at the bottom");
  assert.ok(clickDecibels(between(left, 0, 0.49), RATE) < -80);
});

Deno.test("the meter shows the input's peak after the gain and before the gate, and falls back", () => {
  const tone = sineWave(1000, 1e-4, 0.1, RATE);
  const { meters } = stateAfter({ ...PLL, "input.gain": 12 }, tone);
  assertNear(decibels(meters.input), -68, 0.1, "the meter");
  assert.equal(meters.left, 0);
  assert.ok(decibels(stateAfter({}, thenSilence(tone, RATE)).meters.input) < -100);
});

Deno.test("hum alone gives silence through the PLL, the distortion or both, with an offset too", () => {
  for (const params of [PLL, { ...PLL, "pll.source": "carrier" }, FUZZ, { ...PLL, ...FUZZ }]) {
    for (const mains of [50, 60]) assert.equal(peak(through(params, hum(mains, -70, 0.5, RATE)).left), 0);
    const offset = hum(50, -70, 1.5, RATE).map((sample) => sample + 0.01);
    assert.equal(peak(between(through(params, offset).left, 1.3, 1.5)), 0);
  }
});

Deno.test("the gate closes on the hum after a note, and the loop then stops", () => {
  const input = mixed(stopped(0.2, 1.2), hum(60, -70, 1.2, RATE));
  const { left } = through({ ...PLL, ...FUZZ }, input);
  assert.ok(rmsDecibels(between(left, 0, 0.2)) > -30);
  assert.equal(peak(between(left, 1.1, 1.2)), 0);
  assert.deepEqual(stateAfter(PLL, input).inputPll, { locked: false, hz: 0, target: 0 });
});

Deno.test("the gate opens at its threshold, holds through the lowest note, and closes 3 dB lower", () => {
  const passes = (...levels) => {
    const tones = levels.map((level) => sineWave(31, 10 ** (level / 20), 1, RATE));
    const { left } = through(GATE_ALONE, spliced(tones, RATE));
    return rmsDecibels(between(left, levels.length - 0.3, levels.length)) - (levels.at(-1) - 3.01);
  };
  assertNear(passes(-59), 0, 0.1, "a tone just over it");
  assert.equal(passes(-61), -Infinity);
  assertNear(passes(-50, -62), 0, 0.1, "a tone that has sunk a little under it");
  assert.equal(passes(-50, -64), -Infinity);
});

Deno.test("the release is the time in which the gate falls 60 dB", () => {
  const input = mixed(stopped(0.1, 1), sineWave(1000, 1e-4, 1, RATE));
  for (const release of [0.5, 2, 20]) {
    const { left } = through({ ...GATE_ALONE, "input.release": release }, input);
    const fall = rmsDecibels(between(left, 0.3, 0.32)) - rmsDecibels(between(left, 0.5, 0.52));
    assertNear(fall, 60 * 0.2 / release, 0.1, `the fall in 0.2 s of a ${release} s release`);
  }
});

Deno.test("a long release leaves the dive at a note's end audible, and a short one cuts it", () => {
  for (const source of ["fundamental", "carrier"]) {
    const params = { ...MULTIPLIER_ALONE, ...GATE, "pll.source": source };
    const note = thenSilence(sineWave(220, 0.25, 0.3, RATE), RATE);
    const tail = (release) => between(through({ ...params, "input.release": release }, note).left, 0.31, 1);
    const dive = periodsOf(risingEdges(tail(20), RATE)).map(({ hertz }) => hertz).filter((hertz) => hertz < 800);
    assert.ok(dive.length > 10 && dive.at(-1) < 880 / 8, `${dive}`);
    assert.ok(dive.slice(1).every((hertz, index) => hertz < dive[index]), `${dive}`);
    assert.ok(peakDecibels(between(tail(0), 0.05, 0.5)) < -90);
  }
});

Deno.test("a stopped square that is louder than the multiplier does not hide the dive", () => {
  const params = { ...MULTIPLIER_ALONE, ...GATE, "pll.square_level": 1, "input.release": 20 };
  const { left } = through(params, thenSilence(sineWave(220, 0.25, 0.3, RATE), RATE));
  assert.ok(risingEdges(between(left, 0.34, 1), RATE).length > 5);
});

Deno.test("All Sound Off ends a slow dive", () => {
  const params = { ...PLL, ...MULTIPLIER_ALONE, "pll.loop_speed": 3, "input.release": 20 };
  const events = [{ type: "midi", bytes: [0xb0, 120, 0], frame: 0.4 * RATE }];
  const { left } = through(params, stopped(0.2, 0.6), { events });
  assert.ok(rmsDecibels(between(left, 0.3, 0.4)) > -20);
  assert.ok(peakDecibels(between(left, 0.41, 0.6)) < -100);
});

Deno.test("switching the PLL, its source or its mix, or jumping the gate, does not click", () => {
  // With its master at 0 the harmonizer adds no edges of its own, so what is left is the switching.
  const steps = [
    { "pll.on": true },
    { "pll.source": "carrier" },
    { "pll.mix": 0 },
    { "input.gate": 0, "input.release": 0 },
    { "input.gate": -60 },
    { "pll.mix": 1 },
    { "pll.on": false },
  ];
  const changes = steps.map((step, index) => [0.1013 * (index + 1), step]);
  for (const rate of [44100, 48000, 96000, 192000]) {
    const { left } = through({ ...GATE, "pll.master": 0 }, gentleTone(200, 0.25, 0.9, rate), { changes, rate });
    const click = clickDecibels(left.subarray(0, 0.85 * rate), rate);
    assert.ok(click < -60, `${click} dB at ${rate} Hz`);
  }
});

Deno.test("the harmonizer fades in and out when it is switched during a note", () => {
  const tone = sineWave(200, 0.25, 0.5, RATE);
  const changes = [[0.1, { "pll.on": true }], [0.3, { "pll.on": false }]];
  const added = through({ ...GATE, "pll.source": "carrier" }, tone, { changes }).left.map((x, index) =>
    x - tone[index]
  );
  const full = peak(between(added, 0.2, 0.3));
  assert.ok(peak(between(added, 0.1, 0.102)) < full / 10 && peak(between(added, 0.3, 0.305)) > full / 3);
  assert.equal(peak(between(added, 0.4, 0.5)), 0);
});

Deno.test("a NaN or an infinity at the input is replaced, and the harmonizer carries on", () => {
  for (const source of ["fundamental", "carrier"]) {
    const params = { ...PLL, "pll.source": source, "input.gain": 36 };
    const input = sineWave(220, 0.004, 1.5, RATE);
    input.set([NaN, Infinity, -Infinity, 3e38, -3e38, 1e-42], 4800);
    const { left } = through(params, input);
    assert.ok(left.every(Number.isFinite) && rmsDecibels(between(left, 1.3, 1.5)) > -25);
    const { inputPll, meters } = stateAfter(params, input);
    assert.ok(inputPll.locked && Number.isFinite(meters.input));
    assertNear(inputPll.hz, 880, 0.5, `the VCO from the ${source}`);
  }
});

Deno.test("the output is the same for any block size, through sleeping and waking", () => {
  const phrase = spliced(
    [new Float32Array(1001), stopped(0.1, 0.3), pluck(110, 0.2, RATE), pluck(330, 0.2, RATE)],
    9613,
  );
  const changes = [[0.5001, { "input.gain": 3 }], [0.7003, { "pll.on": false }], [0.75, { "pll.on": true }]];
  for (const gate of [-60, -120]) {
    for (const source of ["fundamental", "carrier"]) {
      const params = { ...PLL, "input.gate": gate, "pll.source": source, "input.release": 0.02 };
      const [first, ...others] = [4096, 1, 37, 128].map((block) => through(params, phrase, { block, changes }).left);
      assert.ok(rmsDecibels(first) > -30);
      for (const other of others) assert.deepEqual(other, first);
    }
  }
});

Deno.test("after a note the output dies to exact zeros, even with the gate off", () => {
  for (const source of ["fundamental", "carrier"]) {
    const { left } = through({ "pll.on": true, "pll.source": source }, stopped(0.1, 2));
    assert.equal(peak(between(left, 1.8, 2)), 0);
  }
});
