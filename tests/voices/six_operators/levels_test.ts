/** Expected values are the DX7's, from the formulas that the manual gives. A level is a 256th of an octave. */
import assert from "node:assert/strict";
import type { Params } from "../../../engine/mod.ts";
import { assertNear, assertSilent, lift, press, set, type Take } from "../../support/playing.ts";
import { FULL_LEVEL, KILOHERTZ, levelAt, playSix } from "../../support/six_operators.ts";

const LOW_STEPS = [0, 5, 9, 13, 17, 20, 23, 25, 27, 29, 31, 33, 35, 37, 39, 41, 42, 43, 45, 46];
const stepsOf = (level: number) => LOW_STEPS[level] ?? 28 + level;
const speedOf = (rate: number, quicker = 0) => {
  const q = Math.min(63, Math.floor(41 * rate / 64) + quicker);
  return 2.6917 * (4 + q % 4) * 2 ** Math.floor(q / 4);
};
/** A stage ends at a tick. */
const TICK = 32 / 48000;

/** The steady level of each of some notes, which are played in turn after their own settings. */
function levelsOf(params: Params, notes: { key?: number; velocity?: number; params?: Params }[]) {
  const actions = notes.map(({ key = 60, velocity = 127, params = {} }, index) => [
    ...Object.entries(params).map(([id, value]) => set(index * 0.2, id, value)),
    press(index * 0.2, key, velocity),
    lift(index * 0.2 + 0.05, key),
  ]);
  const take = playSix({ ...KILOHERTZ, ...params }, actions, { seconds: notes.length * 0.2 });
  return notes.map((_, index) => levelAt(take, index * 0.2 + 0.04));
}

function timeOfPassing(take: Take, level: number, from: number, rising: boolean) {
  let time = from + 0.001;
  while (levelAt(take, time) > level !== rising && time < take.left.length / take.rate) time += 0.0005;
  return time;
}

Deno.test("each output level is 0.75 dB a step, and steeper under 20", () => {
  const levels = Array.from({ length: 98 }, (_, index) => index + 2);
  levelsOf({}, levels.map((level) => ({ params: { "dx1.level": level } }))).forEach((heard, index) => {
    const expected = 32 * stepsOf(levels[index]) - 224;
    if (expected > 128) assertNear(heard, expected, 1, `level ${levels[index]}`);
    else assert.equal(heard, -Infinity);
  });
});

Deno.test("an envelope's level moves in steps of 1.5 dB", () => {
  const levels = [99, 98, 97, 96, 81, 50, 21, 20, 19, 12, 7];
  levelsOf({}, levels.map((level) => ({ params: { "dx1.level3": level } }))).forEach((heard, index) => {
    assertNear(heard, 64 * Math.floor(stepsOf(levels[index]) / 2) + 4064 - 4256, 1, `L3 ${levels[index]}`);
  });
});

Deno.test("velocity moves the level by its curve, as far as the sensitivity says", () => {
  const curve = { 2: 70, 20: 142, 64: 206, 100: 240, 127: 254 };
  for (const sensitivity of [0, 1, 4, 7]) {
    const notes = Object.keys(curve).map((velocity) => ({ velocity: Number(velocity) }));
    const heard = levelsOf({ "dx1.velocity": sensitivity }, notes);
    Object.values(curve).forEach((value, index) => {
      assertNear(heard[index], FULL_LEVEL + 16 * Math.floor((sensitivity * (value - 239) + 7) / 8), 1);
    });
  }
});

Deno.test("each scaling curve moves the level on its own side of the break point, across the keyboard", () => {
  // deno-fmt-ignore
  const exponential = [
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 14, 16, 19, 23, 27, 33, 39, 47, 56, 66, 80, 94, 110, 126, 142, 158, 174, 190, 206,
    222, 238, 250,
  ];
  const curves = {
    down_linear: (n: number, depth: number) => -Math.floor(n * depth * 329 / 4096),
    down_exponential: (n: number, depth: number) => -Math.floor(exponential[Math.min(n, 32)] * depth * 329 / 32768),
    up_exponential: (n: number, depth: number) => Math.floor(exponential[Math.min(n, 32)] * depth * 329 / 32768),
    up_linear: (n: number, depth: number) => Math.floor(n * depth * 329 / 4096),
  };
  const keys = Array.from({ length: 26 }, (_, index) => 5 * index);
  for (const [curve, scaling] of Object.entries(curves)) {
    for (const [side, point, transpose] of [["left", 90, 0], ["right", 5, 3]] as const) {
      const depth = curve.endsWith("linear") ? 25 : 31;
      const scaled = { [`dx1.${side}_curve`]: curve, [`dx1.${side}_depth`]: depth, "dx1.break_point": point };
      const heard = levelsOf({ ...scaled, "dx1.level": 85, "dx.transpose": transpose }, keys.map((key) => ({ key })));
      keys.forEach((key, index) => {
        const d = key + transpose - point - 17;
        const steps = d >= 0 === (side === "right") ? scaling(Math.floor((Math.abs(d) + 1) / 3), depth) : 0;
        assertNear(heard[index], 32 * Math.min(127, 113 + steps) - 224, 1, `${side} ${curve} at key ${key}`);
      });
    }
  }
});

Deno.test("a fall has the speed of its rate, in the decay and in the release, at any sample rate", () => {
  for (const [rate, sampleRate] of [[0, 48000], [13, 48000], [30, 96000], [41, 44100], [55, 48000], [68, 48000]]) {
    const seconds = Math.min(1500 / speedOf(rate), 4);
    for (
      const [params, lifted] of [[{ "dx1.level2": 0, "dx1.rate2": rate }, 9], [{ "dx1.rate4": rate }, 0.01]] as const
    ) {
      const actions = [press(0, 60), lift(lifted, 60)];
      const take = playSix({ ...KILOHERTZ, ...params }, actions, { seconds: seconds + 0.04, rate: sampleRate });
      const speed = (levelAt(take, 0.03, 0.01) - levelAt(take, 0.03 + seconds, 0.01)) / seconds;
      assertNear(speed / speedOf(rate), 1, 0.02, `rate ${rate}`);
    }
  }
});

Deno.test("rate scaling quickens the envelope on higher keys", () => {
  for (const [key, scaling] of [[21, 7], [35, 7], [36, 7], [60, 3], [96, 5], [127, 7]]) {
    const quicker = Math.floor(scaling * Math.min(Math.max(Math.floor(key / 3) - 7, 0), 31) / 8);
    const params = { ...KILOHERTZ, "dx1.level2": 0, "dx1.rate2": 25, "dx1.rate_scaling": scaling };
    const take = playSix(params, [press(0, key)], { seconds: 0.15 });
    assertNear((levelAt(take, 0.02) - levelAt(take, 0.12)) / 0.1 / speedOf(25, quicker), 1, 0.02, `key ${key}`);
  }
});

Deno.test("a rise jumps to 1,716, and slows with each octave that it climbs", () => {
  for (const rate of [20, 35, 50, 62]) {
    const take = playSix({ ...KILOHERTZ, "dx1.rate1": rate }, [press(0, 60)], { seconds: 600 / speedOf(rate) + 0.1 });
    for (const goal of [2300, 3000, 3800]) {
      let expected = 0;
      for (let level = 1716; level < goal; level++) {
        expected += 1 / (Math.floor(17 - (level + 0.5) / 256) * speedOf(rate));
      }
      assertNear(timeOfPassing(take, goal, 0, true), expected, 0.01 * expected + 2 * TICK, `rate ${rate} to ${goal}`);
    }
  }
});

Deno.test("a stage that starts on its target waits, and a first stage at level 0 is a delay", () => {
  const holds = { 20: 5.0, 34: 1.0, 46: 0.25, 60: 0.051 };
  for (const [rate, seconds] of Object.entries(holds)) {
    const options = { seconds: seconds + 0.1 };
    const held = playSix({ ...KILOHERTZ, "dx1.rate2": Number(rate), "dx1.level3": 50 }, [press(0, 60)], options);
    assertNear(timeOfPassing(held, 3700, 0.005, false), seconds, 4 * TICK, `hold at rate ${rate}`);
    const delayed = playSix({ ...KILOHERTZ, "dx1.rate1": Number(rate), "dx1.level1": 0 }, [press(0, 60)], options);
    assertSilent(delayed.between(0, seconds / 20));
    assertNear(timeOfPassing(delayed, 3000, 0, true), seconds / 20, 3 * TICK, `delay at rate ${rate}`);
  }
});

Deno.test("the three stages follow one another, and a key that lifts early goes straight to the fourth", () => {
  const stages = { "dx1.rate2": 50, "dx1.level2": 80, "dx1.rate3": 40, "dx1.level3": 60, "dx1.rate4": 55 };
  const second = (FULL_LEVEL - 3264) / speedOf(50);
  const held = playSix({ ...KILOHERTZ, ...stages }, [press(0, 60)], { seconds: 1.5 });
  assertNear(levelAt(held, second + 0.3), 3264 - 0.3 * speedOf(40), 5);
  assertNear(levelAt(held, 1.4), 2624, 1);
  const lifted = playSix({ ...KILOHERTZ, ...stages }, [press(0, 60), lift(0.1, 60)], { seconds: 0.4 });
  assertNear(levelAt(lifted, 0.3), FULL_LEVEL - 0.1 * speedOf(50) - 0.2 * speedOf(55), 8);
});

Deno.test("an edit reaches a note that is held", () => {
  const edits = [set(0.1, "dx1.level", 83), set(0.3, "dx1.level3", 83), set(0.5, "dx1.on", false)];
  const take = playSix(KILOHERTZ, [press(0, 60), edits]);
  assertNear(levelAt(take, 0.25), FULL_LEVEL - 512, 1);
  assertNear(levelAt(take, 0.45), FULL_LEVEL - 1024, 1);
  assertSilent(take.between(0.8, 1));
});

Deno.test("raising a silent operator's level does not restart a note that has died away", () => {
  const struck = { ...KILOHERTZ, "dx1.level": 0, "dx1.level2": 0, "dx1.level3": 0 };
  assertSilent(playSix(struck, [press(0, 60), set(0.2, "dx1.level", 99)]));
});
