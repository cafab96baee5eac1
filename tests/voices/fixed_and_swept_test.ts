/** Fixed frequencies, and the free envelopes on the pitch. */
import assert from "node:assert/strict";
import { assertNear, assertPitches, bend, hertzOf, lift, play, press, set, type Take } from "../support/playing.ts";
import { cents, clickDecibels, peakDecibels, pitch, toneAt } from "../support/spectrum.ts";

/** From the note, by the two rising zero crossings around a moment. */
function semitonesAt({ left, rate }: Take, seconds: number, note: number): number {
  const crossing = (from: number, step: number) => {
    while (!(left[from] <= 0 && left[from + 1] > 0)) from += step;
    return from + left[from] / (left[from] - left[from + 1]);
  };
  const frame = Math.round(seconds * rate);
  return cents(rate / (crossing(frame, 1) - crossing(frame - 1, -1)), hertzOf(note)) / 100;
}

Deno.test("a fixed carrier keeps its frequency on every key, through bend and glide, and its PLL locks to that", () => {
  const fixed = { "op1.fixed": true, "op1.hertz": 300, "voices.glide": 2, "voices.mode": "mono" };
  for (const key of [0, 60, 127]) {
    const { left } = play(fixed, [press(0, 40), press(0.01, key), bend(0.3, 0)]).between(0.1, 1);
    assertNear(cents(pitch(left, 48000), 300), 0, 0.01);
  }
  const pll = { "pll.on": true, "pll.multiplier": 3, "pll.square_level": 0, "pll.divider_level": 0 };
  assertNear(cents(pitch(play({ ...fixed, ...pll }, [press(0, 90)]).between(0.2, 1).left, 48000), 900), 0, 0.1);
  assertPitches(play(fixed, [press(0, 69), set(0.2, "op1.fixed", false)]).between(0.3, 1), [69]);
});

Deno.test("a fixed modulator puts Bessel's sidebands the same number of hertz from any note", () => {
  for (const operator of ["op2", "op3"]) {
    for (const key of [69, 88]) {
      const own = { [`${operator}.fixed`]: true, [`${operator}.hertz`]: 70, [`${operator}.level`]: 1 / Math.PI };
      const { left } = play({ "pm.algorithm": "parallel", ...own }, [press(0, key)]).between(0.2, 1);
      const [carrier, side] = [0, 70].map((offset) => toneAt(left, 48000, hertzOf(key) + offset).amplitude);
      assertNear(side / carrier, 0.440051 / 0.765198, 0.002);
    }
  }
});

for (const env of ["env1", "env2"]) {
  const own = (values: object) =>
    Object.fromEntries(Object.entries(values).map(([key, value]) => [`${env}.${key}`, value]));

  Deno.test(`${env} sweeps four octaves either way, falling 60 dB in its decay, and moves a fixed carrier too`, () => {
    for (const [semitones, key] of [[48, 60], [-48, 120]]) {
      const sweep = own({ pitch: semitones, attack: 0, decay: 3 });
      for (
        const params of [sweep, { ...sweep, "op1.fixed": true, "op1.hertz": hertzOf(key) }, { ...sweep, "dx.on": true }]
      ) {
        const take = play(params, [press(0, key)]);
        for (const at of [0.02, 0.2, 0.9]) assertNear(semitonesAt(take, at, key), semitones * 10 ** -at, 0.15);
      }
    }
  });

  Deno.test(`${env} waits for its delay, holds its sustain and falls at release`, () => {
    const params = {
      ...own({ pitch: 12, delay: 0.2, attack: 0.2, decay: 0.1, sustain: 0.5, release: 0.3 }),
      "amp.release": 5,
    };
    const take = play(params, [press(0, 96), lift(0.8, 96)]);
    for (const [at, expected] of [[0.19, 0], [0.3, 6], [0.39, 11.4], [0.7, 6], [0.9, 0.6]]) {
      assertNear(semitonesAt(take, at, 96), expected, 0.1, `the pitch at ${at} s`);
    }
    const early = play(params, [press(0, 96), lift(0.1, 96)]);
    assertNear(semitonesAt(early, 0.35, 96), 0, 0.01);
  });

  Deno.test(`${env} loops without drifting while the key is held, at any block size, and each voice has its own`, () => {
    const params = { ...own({ pitch: 12, attack: 0.0503, decay: 0.15, loop: true }), "amp.release": 5 };
    const take = play(params, [press(0, 96), lift(8.1, 96)]);
    for (const turn of [1, 20, 40]) assertNear(semitonesAt(take, 0.2003 * turn + 0.025, 96), 6, 0.25);
    assertNear(semitonesAt(take, 0.2003 * 43 + 0.025, 96), 0, 0.05);
    assert.deepEqual(play(params, [press(0, 96)], { block: 7 }).left, take.between(0, 1).left);

    const two = play(own({ pitch: 12, delay: 0.5, sustain: 1 }), [press(0, 60), press(0.4, 64)]);
    assertPitches(two.between(0.55, 0.85), [72, 64]);
  });
}

Deno.test("an envelope that comes into use under an old note is at its sustain, and sweeps only new ones", () => {
  const take = play({ "env1.sustain": 0.5, "env1.decay": 2 }, [press(0, 60), set(1, "env1.pitch", 24)]);
  assertPitches(take.between(1.01, 1.5), [72]);
});

Deno.test("a steal, or switching the sweep off, does not click", () => {
  const params = { "env1.pitch": 12, "env1.decay": 2, "voices.count": 1 };
  const { left } = play(params, [press(0, 45), press(0.2, 50), set(0.4, "env1.pitch", 0)]).between(0.05, 0.6);
  assert.ok(clickDecibels(left, 48000) < peakDecibels(left) - 45);
});
