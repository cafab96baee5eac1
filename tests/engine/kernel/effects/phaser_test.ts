import assert from "node:assert/strict";
import {
  gainAt,
  gentleTone,
  harmonicsOf,
  impulseResponse,
  lowestPoint,
  noise,
  thenSilence,
  through,
} from "../../../support/effects.ts";
import { assertNear } from "../../../support/playing.ts";
import { clickDecibels, decibels, peak, peakDecibels, sineWave } from "../../../support/spectrum.ts";

const STILL = { "phaser.on": true, "phaser.center": 1000, "phaser.depth": 0 };

/** Each notch is where the stages together turn the phase by an odd multiple of 180°. */
const notchesOf = (stages) =>
  Array.from({ length: stages / 2 }, (_, index) => 1000 * Math.tan((2 * index + 1) * Math.PI / (2 * stages)));

for (const model of ["jfet", "ota"]) {
  const still = { ...STILL, "phaser.model": model };

  Deno.test(`the ${model} phaser's notches are within 1 % of the circuit's`, () => {
    for (const [rate, counts] of [[44100, [4, 6]], [48000, [2, 4, 6]], [96000, [4, 6]], [192000, [4, 6, 12]]]) {
      for (const stages of counts) {
        const response = impulseResponse({ ...still, "phaser.stages": stages }, 0.03, { rate });
        for (const notch of notchesOf(stages)) {
          const found = lowestPoint((hertz) => gainAt(response, rate, hertz), 0.9 * notch, 1.1 * notch);
          assertNear(found, notch, notch / 100, `${stages} stages at ${rate} Hz`);
          assert.ok(gainAt(response, rate, found) < -35, `the notch at ${notch} Hz is shallow`);
        }
      }
    }
  });

  Deno.test(`feedback raises the ${model} phaser's peak to 1/(1 − feedback)`, () => {
    for (const feedback of [0.6, -0.6]) {
      const response = impulseResponse({ ...still, "phaser.feedback": feedback, "phaser.mix": 1 }, 0.2);
      const near = feedback > 0 ? 1000 : 414;
      const top = lowestPoint((hertz) => -gainAt(response, 48000, hertz), 0.9 * near, 1.1 * near);
      assertNear(gainAt(response, 48000, top), decibels(1 / 0.4), 0.05, `feedback ${feedback}`);
    }
  });

  Deno.test(`12 dB of drive distorts the ${model} phaser as 12 dB more signal does`, () => {
    const driven = harmonicsOf({ ...still, "phaser.drive": 12 }, 0.1, 3, 48000);
    const louder = harmonicsOf(still, 0.1 * 10 ** (12 / 20), 3, 48000);
    for (const index of [0, 2]) assertNear(driven[index] + 12, louder[index], 0.05, `harmonic ${index + 1}`);
  });
}

/** When two stages swept at 1 Hz take their one notch through a tone, within the first cycle's given half. */
function notchTime(samples, from) {
  const level = (seconds) => peak(samples.subarray(seconds * 48000 - 48, seconds * 48000 + 48));
  return lowestPoint(level, from, from + 0.25);
}

Deno.test("the JFET sweep is even in hertz and the OTA sweep in pitch, with the right side behind", () => {
  const swept = { ...STILL, "phaser.stages": 2, "phaser.depth": 1, "phaser.rate": 1, "phaser.stereo": 1 };
  for (const [model, halfWayUp] of [["jfet", 1000 * (1 + 0.83 / 2)], ["ota", 1000 * 2 ** (1.82 / 2)]]) {
    const { left, right } = through({ ...swept, "phaser.model": model }, sineWave(halfWayUp, 0.01, 0.8, 48000));
    assertNear(notchTime(left, 0.002), 0.125, 0.003, `${model}, left`);
    assertNear(notchTime(right, 0.5), 0.625, 0.003, `${model}, right`);
  }
});

Deno.test("a fast sweep does not pump the feedback loop into a rumble", () => {
  // A high-pass inside the loop would make it resonate at about half of each of these rates.
  for (const [stages, center, rate] of [[4, 100, 14], [12, 300, 14], [12, 700, 20]]) {
    const sweep = { "phaser.stages": stages, "phaser.center": center, "phaser.rate": rate, "phaser.depth": 1 };
    const params = { ...STILL, ...sweep, "phaser.model": "ota", "phaser.feedback": 0.95 };
    const { left } = through(params, thenSilence(noise(1100, 0.2), 44100), { rate: 22050 });
    const tail = decibels(peak(left.subarray(-4410)));
    assert.ok(tail < -70, `${JSON.stringify(sweep)} is still at ${tail} dB`);
  }
});

Deno.test("switching in a phaser that is close to ringing does not strike it", () => {
  const tone = gentleTone(220, 0.01, 0.2, 48000);
  for (const feedback of [0.95, -0.95]) {
    const params = { "phaser.stages": 12, "phaser.center": 5000, "phaser.feedback": feedback, "phaser.mix": 1 };
    const { left } = through(params, tone, { changes: [[0.1011, { "phaser.on": true }]] });
    const click = clickDecibels(left, 48000) - peakDecibels(left);
    assert.ok(click < -60, `${click} dB at a feedback of ${feedback}`);
  }
});

Deno.test("throwing the centre to the top does not fling a low note up into a chirp", () => {
  const tone = gentleTone(220, 0.01, 0.4, 48000);
  for (const [stages, feedback] of [[12, 0.6], [12, -0.6], [4, -0.8]]) {
    const params = { ...STILL, "phaser.model": "ota", "phaser.stages": stages, "phaser.feedback": feedback };
    const { left } = through({ ...params, "phaser.center": 100 }, tone, {
      changes: [[0.3, { "phaser.center": 5000 }]],
    });
    const click = clickDecibels(left, 48000) - peakDecibels(left);
    assert.ok(click < -70, `${click} dB with ${stages} stages and a feedback of ${feedback}`);
  }
});
