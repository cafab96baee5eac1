import assert from "node:assert/strict";
import { effectOrder, EFFECTS, movingEffect } from "../../../../engine/parameters/effect_order.ts";
import { parameter } from "../../../../engine/parameters/table.ts";
import { INIT_VALUES } from "../../../../engine/parameters/values.ts";
import { gentleTone, noise, thenSilence, through } from "../../../support/effects.ts";
import { assertNear } from "../../../support/playing.ts";
import { clickDecibels, peakDecibels, rmsDecibels } from "../../../support/spectrum.ts";

const on = (...effects: string[]) => Object.fromEntries(effects.map((effect) => [`${effect}.on`, true]));
const placed = (order: readonly string[]) => Object.fromEntries(order.map((effect, at) => [`${effect}.place`, at + 1]));
const SHORT = { "echo.time": 0.03, "reverb.decay": 0.3, "bbd.depth": 0, "phaser.depth": 0 };

function shuffled(seed: number): string[] {
  const keys = noise(EFFECTS.length + 3, 1, seed * 7919).subarray(3);
  return EFFECTS.toSorted((a, b) => keys[EFFECTS.indexOf(a)] - keys[EFFECTS.indexOf(b)]);
}

function valuesOf(params: Record<string, number>): Float64Array {
  const values = INIT_VALUES.slice();
  for (const [id, value] of Object.entries(params)) values[parameter(id).slot] = value;
  return values;
}

function errorDecibels(actual: Float32Array, expected: Float32Array): number {
  return rmsDecibels(actual.map((sample, at) => sample - expected[at])) - rmsDecibels(expected);
}

Deno.test("in any order, the chain sounds as its effects do when the sound goes through them one by one", () => {
  const input = gentleTone(330, 0.1, 0.25, 48000);
  for (let seed = 1; seed <= 12; seed++) {
    // Only the last may be the reverb, whose two sides differ: the input is mono.
    const order = [...shuffled(seed).filter((effect) => effect !== "reverb"), "reverb"];
    const apart = Math.abs(order.indexOf("distortion") - order.indexOf("phaser")) > 1;
    // Neighbours that are oversampled share their filters, and so are taken together.
    const steps = order.flatMap((effect) =>
      apart || !/distortion|phaser/.test(effect) ? [[effect]] : effect === "phaser" ? [["distortion", "phaser"]] : []
    );
    const params = { ...SHORT, ...placed(order) };
    const oneByOne = steps.reduce((sound, step) => through({ ...params, ...on(...step) }, sound).left, input);
    const error = errorDecibels(through({ ...params, ...on(...order) }, input).left, oneByOne);
    assert.ok(error < -40, `${order} is off by ${error} dB`);
    const usual = errorDecibels(through({ ...SHORT, ...on(...order) }, input).left, oneByOne);
    assert.ok(usual > -30 || order.indexOf("distortion") === 1 && order[0] === "wah", `${order} changes nothing`);
  }
});

Deno.test("one changed place puts its effect in that position, in the kernel as in effectOrder", () => {
  const input = noise(4800, 0.1);
  const changes = [
    ...EFFECTS.flatMap((effect) => [1, 2, 3, 4, 5, 6].map((place) => ({ [`${effect}.place`]: place }))),
    { "wah.place": 12, "echo.place": 12, "reverb.place": 2 },
  ];
  for (const change of changes) {
    const order = effectOrder(valuesOf(change)), [[id, place], other] = Object.entries(change);
    if (!other) assert.deepEqual(placed(order), movingEffect(id.split(".")[0], place - 1, INIT_VALUES));
    const [asked, spelled] = [change, placed(order)].map((params) => through({ ...on(...EFFECTS), ...params }, input));
    assert.deepEqual(asked.left, spelled.left, JSON.stringify(change));
  }
});

Deno.test("moving effects while a tone plays does not click, and ends as if they had always stood there", () => {
  for (const rate of [44100, 96000, 192000]) {
    const tone = gentleTone(220, 0.01, 1.2, rate);
    for (let seed = 1; seed <= 6; seed++) {
      // Some moves come before the last has finished.
      const changes = [0.1, 0.2, 0.207, 0.23, 0.3].map((at, step) => [at, placed(shuffled(10 * seed + step))] as const);
      const params = { ...SHORT, ...on(...seed % 2 ? EFFECTS : shuffled(seed).slice(0, 4)) };
      const { left } = through(params, tone, { rate, changes });
      const click = clickDecibels(left, rate) - peakDecibels(left);
      assert.ok(click < -60, `${click} dB at ${rate} Hz`);
      const always = through({ ...params, ...changes.at(-1)![1] }, tone, { rate }).left;
      assertNear(rmsDecibels(left.subarray(rate)), rmsDecibels(always.subarray(rate)), 0.5);
    }
  }
});

Deno.test("a move gives the same samples for any block size", () => {
  const input = noise(12000, 0.1);
  const changes = [1, 2, 3].map((step) => [0.0513 * step, placed(shuffled(step))] as const);
  const [whole, single] = [4096, 1].map((block) => through(on(...EFFECTS), input, { changes, block }).right);
  assert.deepEqual(single, whole);
});

Deno.test("a reverb's or an echo's tail rings on when it is moved, and through another's move untouched", () => {
  const input = thenSilence(noise(4800, 0.1), 48000);
  for (const effect of ["reverb", "echo"]) {
    const params = { ...on(effect, "bbd"), "bbd.mix": 0, "echo.time": 0.1, "echo.feedback": 0.8 };
    const still = through(params, input).left;
    const moved = through(params, input, { changes: [[0.3, { [`${effect}.place`]: 1 }]] }).left;
    assertNear(rmsDecibels(moved.subarray(24000)), rmsDecibels(still.subarray(24000)), 3, effect);
  }
  const params = { ...on("wah", "reverb"), "wah.mix": 0 };
  const passed = through(params, input, { changes: [[0.3, { "wah.place": 12 }]] }).left;
  assert.ok(errorDecibels(passed, through(params, input).left) < -100);
});

Deno.test("sound leaves on the same frame in every order, and its peak is within 0.1 ms", () => {
  const click = thenSilence(Float32Array.of(0.01), 480);
  const dry = { ...on(...EFFECTS), ...Object.fromEntries(EFFECTS.map((effect) => [`${effect}.mix`, 0])) };
  const arrival = (order: readonly string[]) => {
    const { left } = through({ ...dry, ...placed(order) }, click);
    return [left.findIndex((sample) => sample !== 0), left.indexOf(Math.max(...left))];
  };
  for (let seed = 1; seed <= 20; seed++) {
    const [first, peak] = arrival(shuffled(seed));
    assert.equal(first, 0);
    assertNear(peak, arrival(EFFECTS)[1], 4.8);
  }
});
