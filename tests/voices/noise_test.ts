import assert from "node:assert/strict";
import { Synth } from "../../engine/mod.ts";
import { playStems } from "../support/multis.ts";
import { assertNear, assertSilent, lift, play, press, set } from "../support/playing.ts";
import { clickDecibels, peakDecibels, rms, rmsDecibels, spectrum } from "../support/spectrum.ts";

const NOISE = { "op1.level": 0, "noise.level": 1 };

/** The greatest, within 2 ms of each other. Chance gives about 0.015 for a second of white noise. */
function correlation(a: Float32Array, b: Float32Array): number {
  const at = (lag: number) => a.subarray(96, -96).reduce((sum, sample, frame) => sum + sample * b[frame + lag], 0);
  return Math.max(...Array.from({ length: 193 }, (_, lag) => Math.abs(at(lag)))) / (a.length * rms(a) * rms(b));
}

/** The mean power in each hertz of a band, in dB. */
function density(params: object, from: number, to: number, rate = 48000): number {
  const { left } = play({ ...NOISE, "amp.level": 0.5, ...params }, [press(0, 60)], { rate, seconds: 4.1 }).between(
    0.1,
    4.1,
  );
  const { decibels, binHertz } = spectrum(left, rate);
  const band = decibels.subarray(Math.round(from / binHertz), Math.round(to / binHertz));
  return 10 * Math.log10(band.reduce((sum, level) => sum + 10 ** (level / 10), 0) / band.length);
}

Deno.test("no two voices, notes or parts have noise that correlates, and a render repeats exactly", () => {
  const chord = (keys: number[]) =>
    play({ ...NOISE, "voices.count": 8, "amp.level": 0.1 }, keys.map((key) => press(0, key))).left;
  const sums = [1, 2, 3, 4, 5, 6].map((count) => chord([60, 61, 62, 63, 64, 65].slice(0, count)));
  const voices = sums.map((sum, index) => sum.map((sample, frame) => sample - (sums[index - 1]?.[frame] ?? 0)));
  const again = play({ ...NOISE, "voices.count": 1 }, [press(0, 60), lift(0.1, 60), press(1, 60)]).between(1, 2).left;
  const [, part] = playStems([{ params: NOISE }, { params: NOISE }], [press(0, 60)]).stems;
  const seeded = play(NOISE, [press(0, 60)], { synth: new Synth({ seed: 2 }) }).left;
  const all = [...voices, again, part.left, seeded];
  all.forEach((one, index) => all.slice(0, index).forEach((other) => assert.ok(correlation(one, other) < 0.025)));
  assert.ok(correlation(voices[0], sums[1]) > 0.6);
  for (const block of [4096, 37]) {
    assert.deepEqual(play({ ...NOISE, "amp.level": 0.1 }, [press(0, 60)], { block }).left, sums[0]);
  }
});

Deno.test("at color 0 it is white and alike at every rate, with the power of an even spread over ±1", () => {
  const middle = density({}, 500, 2000);
  assertNear(density({}, 100, 300), middle, 1);
  assertNear(density({}, 16000, 20000), middle, 0.5);
  for (const rate of [22050, 44100, 96000]) assertNear(density({}, 500, 2000, rate), middle, 0.5, `at ${rate} Hz`);
  const level = (params: object) => rmsDecibels(play(params, [press(0, 60)]).between(0.1, 1).left);
  assertNear(level(NOISE) - level({}), 10 * Math.log10((1 / 3) / (1 / 2)), 0.1);
  for (const color of [-0.7, -0.3, 0.5, 1]) assertNear(level({ ...NOISE, "noise.color": color }), level(NOISE), 1);
});

Deno.test("dark noise falls 6 dB an octave above its corner, and bright noise rises as much below its own", () => {
  const slope = (color: number, hertz: number) =>
    density({ "noise.color": color }, 2 * hertz, 4 * hertz) - density({ "noise.color": color }, hertz, 2 * hertz);
  assertNear(slope(-1, 1000), -6, 0.7);
  assertNear(slope(1, 400), 6, 0.7);
});

Deno.test("noise has its own envelope and goes through the filter, and can come and go under a held note", () => {
  const take = play({ ...NOISE, "noise.decay": 1, "noise.sustain": 0 }, [press(0, 60)]);
  assertNear(rmsDecibels(take.between(0.1, 0.2).left) - rmsDecibels(take.between(0.6, 0.7).left), 30, 0.5);
  const filtered = { "filter.on": true, "filter.cutoff": 500 };
  assert.ok(density(filtered, 4000, 8000) < density({}, 4000, 8000) - 36);

  const turned = play({ "op1.level": 0 }, [press(0, 60), set(0.2, "noise.level", 1), set(0.5, "noise.level", 0)]);
  assertSilent(turned.between(0, 0.2));
  assert.ok(peakDecibels(turned.between(0.25, 0.5).left) > -20);
  assertSilent(turned.between(0.6, 1.5));
});

Deno.test("noise that is turned up under an old note does not begin its envelope then", () => {
  const burst = { "op1.level": 0, "noise.sustain": 0, "noise.decay": 0.1, "amp.release": 20 };
  for (const lifts of [[], [lift(0.2, 60)]]) assertSilent(play(burst, [press(0, 60), lifts, set(1, "noise.level", 1)]));
});

Deno.test("noise outlasts six operators that have ended", () => {
  const params = { "dx.on": true, "amp.release": 20, "noise.level": 1, "noise.release": 2 };
  const take = play(params, [press(0, 60), lift(0.1, 60)], { seconds: 4 });
  assert.ok(clickDecibels(take.between(0.5, 0.6).left, 48000) > -50);
  assertSilent(take.between(3.5, 4));
  assert.ok(take.synth.state.voices.every(({ state }) => state === "idle"));
});
