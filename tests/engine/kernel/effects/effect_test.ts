/** What every effect must do, at every common rate. A new group of rows with an `on` and a `mix` joins by itself. */
import assert from "node:assert/strict";
import { EFFECT_GROUPS } from "../../../../engine/parameters/effect_rows.ts";
import { PARAMETERS } from "../../../../engine/parameters/table.ts";
import { fromStored, fromTravel } from "../../../../engine/parameters/values.ts";
import { gentleTone, noise, thenSilence, through } from "../../../support/effects.ts";
import { clickDecibels, decibels, peak, peakDecibels, rms, sineWave } from "../../../support/spectrum.ts";

const RATES = [44100, 48000, 96000, 192000];
const EFFECTS = EFFECT_GROUPS.filter(({ rows }) => rows.on && rows.mix).map(({ id }) => id);

/** Settings under which every control does something, and the tails are short. */
const SETUPS = {
  wah: [{ "wah.mode": "lfo" }, { "wah.mode": "envelope" }],
  phaser: [{ "phaser.feedback": 0.5 }, { "phaser.feedback": -0.5, "phaser.model": "ota" }],
  bbd: [{ "bbd.feedback": 0.5 }],
  echo: [{ "echo.time": 0.03, "echo.depth": 0.5 }],
  reverb: [{ "reverb.decay": 0.3 }],
};

const setupsOf = (effect) => (SETUPS[effect] ?? [{}]).map((setup) => ({ [`${effect}.on`]: true, ...setup }));
const rowsOf = (effect) => PARAMETERS.filter(({ group }) => group === effect);
const valueAt = (row, travel) => fromStored(row, fromTravel(row, travel));
const EVERYTHING = Object.assign({}, ...EFFECTS.map((effect) => setupsOf(effect)[0]));

/** Each control of the effects at an end of its travel or, less often, somewhere between. */
function randomSettings(effects, seed) {
  const rows = effects.flatMap(rowsOf).filter(({ id }) => !id.endsWith(".on"));
  const travels = noise(rows.length + 3, 1.5, seed).subarray(3);
  return Object.fromEntries(rows.map((row, index) => [row.id, valueAt(row, 0.5 + travels[index])]));
}

function assertSameSamples(actual, expected, what) {
  assert.equal(actual.length, expected.length);
  assert.equal(actual.findIndex((sample, index) => !Object.is(sample, expected[index])), -1, what);
}

function eachCase(title, check) {
  for (const [name, effects] of [...EFFECTS.map((effect) => [effect, [effect]]), ["every effect", EFFECTS]]) {
    Deno.test(`${name}: ${title}`, () => {
      const setups = effects.length > 1 ? [EVERYTHING] : setupsOf(name);
      for (const rate of RATES) for (const setup of setups) check({ effects, setup, rate });
    });
  }
}

const switched = (effects, on) => Object.fromEntries(effects.map((effect) => [`${effect}.on`, on]));

eachCase("off is bit-transparent, before and after being on", ({ effects, setup, rate }) => {
  const input = noise(0.2 * rate, 0.1);
  const changes = [[0.02, switched(effects, true)], [0.08, switched(effects, false)]];
  const output = through({ ...setup, ...switched(effects, false) }, input, { rate, changes });
  for (const side of [output.left, output.right]) {
    const part = (samples, from, to) => samples.subarray(Math.round(from * rate), Math.round(to * rate));
    assertSameSamples(part(side, 0, 0.02), part(input, 0, 0.02), `before, at ${rate} Hz`);
    assert.notDeepEqual(part(side, 0.07, 0.071), part(input, 0.07, 0.071));
    assertSameSamples(part(side, 0.18, 0.2), part(input, 0.18, 0.2), `after, at ${rate} Hz`);
  }
});

Deno.test("a pedal's sweep starts from the same place whether or not another pedal has been on", () => {
  const input = noise(24000, 0.1);
  for (const effect of EFFECTS) {
    const switchOn = [0.3, setupsOf(effect)[0]];
    const other = effect === "wah" ? "distortion.on" : "wah.on";
    const alone = through({}, input, { changes: [[0.1, {}], switchOn] });
    const after = through({ [other]: true }, input, { changes: [[0.1, { [other]: false }], switchOn] });
    assertSameSamples(after.left.subarray(14400), alone.left.subarray(14400), effect);
  }
});

eachCase("switching it or jumping any control does not click", ({ effects, setup, rate }) => {
  // The tone is soft enough for the distortion to add nothing where clicks are looked for.
  const tone = gentleTone(220, 0.01, 0.4, rate);
  for (const row of effects.flatMap(rowsOf)) {
    if (effects.length > 1 && !row.id.endsWith(".on")) continue;
    const changes = [0, 1, 0.5, 0].map((travel, step) => [0.0612 + 0.0807 * step, { [row.id]: valueAt(row, travel) }]);
    const { right } = through(setup, tone, { rate, changes });
    const click = clickDecibels(right, rate) - peakDecibels(right);
    assert.ok(click < -60, `${row.id} clicks at ${click} dB, at ${rate} Hz`);
  }
});

/** Noise, full-scale steps at the highest frequency and the lowest, and then what no converter should give. */
function abuse(rate) {
  const input = noise(Math.round(0.1 * rate), 1);
  const fifth = Math.floor(input.length / 5);
  for (let index = 0; index < fifth; index++) input[fifth + index] = index % 2 ? 50 : -50;
  input.fill(-3e38, 2 * fifth, 3 * fifth);
  input.set([NaN, Infinity, -Infinity, 1e-42, 3e38], 4 * fifth);
  return input;
}

eachCase("no setting or input gives a sample that is not finite or passes full scale", ({ effects, setup, rate }) => {
  for (const each of rate === RATES[0] ? [8000, 22050, rate] : [rate]) {
    for (let seed = each; seed < each + 6; seed++) {
      const changes = [1, 2, 3].map((step) => [0.027 * step, randomSettings(effects, seed * 7919 * step)]);
      const params = { ...setup, ...randomSettings(effects, seed * 104729) };
      const { left, right } = through(params, abuse(each), { rate: each, changes });
      assert.ok(peak(left) <= 1 && peak(right) <= 1, `${JSON.stringify(params)} at ${each} Hz`);
    }
  }
});

eachCase("a NaN or an infinity at the input counts as 0, and the sound carries on", ({ setup, rate }) => {
  const [spoilt, mended] = [[NaN, Infinity, -Infinity], [0, 0, 0]].map((samples) => {
    const input = sineWave(220, 0.2, 0.1, rate);
    input.set(samples, 1000);
    return through(setup, input, { rate }).left;
  });
  assertSameSamples(spoilt, mended, `at ${rate} Hz`);
  assert.ok(rms(spoilt.subarray(-1000)) > 0.001);
});

eachCase("after a loud burst the output dies to exact zeros, without passing through denormals", ({ setup, rate }) => {
  const { left } = through(setup, thenSilence(noise(0.05 * rate, 4), 2 * rate), { rate });
  assert.equal(peak(left.subarray(1.9 * rate)), 0, `at ${rate} Hz`);
  assert.equal(left.findIndex((sample) => sample !== 0 && Math.abs(sample) < 2 ** -126), -1, `at ${rate} Hz`);
});

eachCase("a lopsided wave leaves no DC", ({ setup, rate }) => {
  const overtone = sineWave(400, 0.2, 1, rate);
  const input = sineWave(200, 0.3, 1, rate).map((sample, index) => sample + (overtone[index + rate / 1600 | 0] ?? 0));
  // Under a sweep the offset itself moves, and half a second's mean would measure that.
  const settled = through({ ...setup, "wah.depth": 0, "phaser.depth": 0 }, input, { rate }).left.subarray(rate / 2);
  const weighted = settled.map((sample, index) => 2 * sample * Math.sin(Math.PI * index / settled.length) ** 2);
  const offset = weighted.reduce((sum, sample) => sum + sample, 0) / settled.length;
  assert.ok(decibels(offset) < -90, `${decibels(offset)} dB at ${rate} Hz`);
});

eachCase("the output is the same for any block size, through sleeping and waking", ({ effects, setup, rate }) => {
  if (rate !== 48000) return;
  const input = new Float32Array(2 * rate);
  for (const start of [1013, 1.8 * rate + 7]) input.set(noise(4000, 1.2), start);
  const changes = [[1.8213, randomSettings(effects, 5)], [1.9, switched(effects, false)]];
  const [whole, ...others] = [4096, 1, 37].map((block) => through(setup, input, { rate, changes, block }).right);
  for (const other of others) assertSameSamples(other, whole, "differs");
});

eachCase("a flood of events, each cutting a tick short, adds no noise", ({ setup, rate }) => {
  const tone = gentleTone(220, 0.01, 0.15, rate);
  const changes = Array.from(noise(4000, 0.05), (offset, index) => [0.1 + offset, { "op2.level": index % 2 }]);
  const { left } = through(setup, tone, { rate, changes });
  assert.ok(clickDecibels(left, rate) < peakDecibels(left) - 80, `${clickDecibels(left, rate)} dB at ${rate} Hz`);
});

const ALL_SOUND_OFF = [0xb0, 120, 0];

eachCase("All Sound Off is silent within 10 ms, and a note straight after sounds", ({ setup, rate }) => {
  const frame = Math.round(0.15 * rate), silence = new Float32Array(Math.round(0.4 * rate));
  const stopped = [{ type: "note", note: 69, duration: 1 }, { type: "midi", bytes: ALL_SOUND_OFF, frame }];
  const { left } = through(setup, silence, { rate, events: stopped });
  assert.ok(peakDecibels(left.subarray(frame - 0.02 * rate, frame)) > -50);
  const rest = peakDecibels(left.subarray(frame + Math.floor(0.0095 * rate)));
  assert.ok(rest < -120, `${rest} dB at ${rate} Hz`);

  const again = through(setup, silence, { rate, events: [...stopped, { type: "note", note: 81, frame }] }).left;
  for (const seconds of [0.01, 0.02, 0.2]) {
    const start = frame + Math.round(seconds * rate);
    assert.ok(peakDecibels(again.subarray(start, start + rate / 200)) > -50, `${seconds} s after, at ${rate} Hz`);
  }
});

Deno.test("no phaser or flanger keeps itself ringing, at any extreme of feedback and drive", () => {
  const burst = thenSilence(noise(2400, 8), 3 * 48000);
  for (const feedback of [-0.95, 0.95]) {
    const setups = [{ "bbd.on": true, "bbd.feedback": feedback, "bbd.delay": 0.002, "bbd.compander": true }];
    for (const model of ["jfet", "ota"]) {
      for (const center of [100, 5000]) {
        const extreme = { model, center, feedback, on: true, stages: 12, drive: 24, depth: 1, rate: 20 };
        setups.push(Object.fromEntries(Object.entries(extreme).map(([key, value]) => [`phaser.${key}`, value])));
      }
    }
    for (const setup of setups) {
      const tail = peakDecibels(through(setup, burst).left.subarray(-4800));
      assert.ok(tail < -40, `${JSON.stringify(setup)} is still at ${tail} dB`);
    }
  }
});
