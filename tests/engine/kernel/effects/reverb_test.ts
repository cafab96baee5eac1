import assert from "node:assert/strict";
import { gentleTone, noise, thenSilence, through } from "../../../support/effects.ts";
import { assertNear } from "../../../support/playing.ts";
import * as measure from "../../../support/reverb.ts";
import { clickDecibels, peakDecibels, rmsDecibels, spectrum } from "../../../support/spectrum.ts";

const { decaySeconds, dyingNoise, echoDensity, reverbResponse, sideCorrelation, strongestMode } = measure;
const WET = { "reverb.on": true, "reverb.mix": 1 };

Deno.test("the measures read dying noise as theory says, and find a lone echo, a mode and a mono tail", () => {
  const ideal = dyingNoise(2, 2.5);
  assertNear(decaySeconds(ideal), 2, 0.06);
  assertNear(echoDensity(ideal, 0.1), 1, 0.1);
  assert.ok(sideCorrelation(ideal, 2) < 0.03 && strongestMode(ideal, 2) < 4.5);

  const sparse = ideal.left.map((sample, at) => at % 100 === 0 ? sample : 0);
  assert.ok(echoDensity({ ...ideal, left: sparse, right: sparse }, 0.1) < 0.1);
  assertNear(sideCorrelation({ ...ideal, right: ideal.left }, 2), 1, 1e-6);
  const ringing = ideal.left.map((sample, at) => sample + 0.03 * Math.sin(at / 7) * 10 ** (-3 * at / 48000 / 4));
  assert.ok(strongestMode({ ...ideal, left: ringing }, 2) > 10);
});

for (const rate of [8000, 12000, 22050, 44100, 48000, 96000, 192000]) {
  Deno.test(`at ${rate} Hz the decay at 1 kHz is within 10 % of its setting, whatever the size and the damping`, () => {
    const extremes = [{ size: 0, damping: 0 }, { size: 0, damping: 1 }, { size: 1, damping: 1 }];
    for (const decay of [0.3, 1, 3, 10]) {
      for (const room of rate > 48000 && decay > 1 ? [{}] : [{}, ...extremes]) {
        const heard = decaySeconds(reverbResponse({ decay, ...room }, 0.9 * decay + 0.2, rate));
        assertNear(heard / decay, 1, 0.1, `${decay} s with ${JSON.stringify(room)}`);
      }
    }
  });
}

Deno.test("the ends of the decay's range are a small room and a 20 s wash", () => {
  assertNear(decaySeconds(reverbResponse({ decay: 0.2, size: 0 }, 0.5)), 0.2, 0.02);
  assertNear(decaySeconds(reverbResponse({ decay: 20, size: 1 }, 18)), 20, 2);
});

Deno.test("the two sides of the tail correlate under 0.2", () => {
  for (const decay of [0.3, 2.5]) {
    for (const size of [0, 0.5, 1]) {
      for (const damping of [0, 1]) {
        assert.ok(sideCorrelation(reverbResponse({ decay, size, damping }, decay), decay) < 0.2);
      }
    }
  }
});

Deno.test("at middling size its echoes are as dense as noise from 50 ms on", () => {
  for (const rate of [44100, 96000]) {
    const response = reverbResponse({ predelay: 0.01 }, 0.6, rate);
    for (let time = 0.05; time < 0.5; time += 0.025) assertNear(echoDensity(response, time), 1, 0.15, `at ${time} s`);
  }
});

Deno.test("no mode stands out of the tail by 5 dB more than the strongest in noise", () => {
  for (const [decay, size] of [[0.5, 0], [1, 0.25], [2.5, 0.5], [10, 0.5], [10, 1]]) {
    const [ours, ideal] = [reverbResponse({ decay, size }, decay), dyingNoise(decay, decay)];
    const excess = strongestMode(ours, decay) - strongestMode(ideal, decay);
    assert.ok(excess < 5, `${excess} dB at ${decay} s and size ${size}`);
  }
});

Deno.test("damping shortens the treble, and leaves 1 kHz alone", () => {
  const [bright, dark] = [0, 1].map((damping) => reverbResponse({ decay: 2, damping }, 2.2));
  assertNear(decaySeconds(bright, 4000), 2, 0.2);
  assert.ok(decaySeconds(dark, 4000) < 0.6 * decaySeconds(dark, 1000));
});

Deno.test("the reverb begins at its predelay, or after 64 frames if that is longer", () => {
  for (const predelay of [0, 0.02, 0.5]) {
    const { left } = reverbResponse({ predelay, size: 0 }, 0.6);
    const late = left.findIndex((sample) => Math.abs(sample) > 1e-6) - Math.max(predelay * 48000, 64);
    assert.ok(late >= 0 && late < 48, `${late} frames late at ${predelay} s`);
  }
});

Deno.test("noise comes out as loud as it goes in, whatever the size and the decay", () => {
  const input = noise(3 * 48000, 0.1);
  const power = (samples: Float32Array) => {
    const { decibels, binHertz } = spectrum(samples.subarray(2 * 48000), 48000);
    const band = decibels.subarray(Math.round(300 / binHertz), Math.round(3000 / binHertz));
    return 10 * Math.log10(band.reduce((sum, level) => sum + 10 ** (level / 10), 0));
  };
  for (const [decay, size] of [[0.3, 0], [3, 0], [3, 1], [6, 0.5]]) {
    const { left } = through({ ...WET, "reverb.decay": decay, "reverb.size": size, "reverb.damping": 0 }, input);
    assertNear(power(left), power(input), 1.5, `at ${decay} s and size ${size}`);
  }
});

Deno.test("the wavering spreads a tone by a few cents, and no further", () => {
  const { left } = through({ ...WET, "reverb.decay": 5 }, gentleTone(2000, 0.05, 6, 48000));
  const { decibels, binHertz } = spectrum(left.subarray(2 * 48000), 48000);
  const shareBeyond = (cents: number) => {
    const sum = (keeps: (away: number) => boolean) =>
      decibels.reduce(
        (total, level, bin) =>
          keeps(Math.abs(1200 * Math.log2(bin * binHertz / 2000))) ? total + 10 ** (level / 10) : total,
        0,
      );
    return sum((away) => away > cents) / sum(() => true);
  };
  assert.ok(shareBeyond(1) > 0.1, "it stands still");
  assert.ok(shareBeyond(15) < 0.01, "it is out of tune");
});

Deno.test("a tail outlasts a sweep of the size, without a click", () => {
  const tone = gentleTone(220, 0.05, 0.5, 48000);
  const input = thenSilence(tone.map((sample, at) => sample * Math.min(1, (tone.length - at) / 4800) ** 2), 2 * 48000);
  const params = { ...WET, "reverb.decay": 10 };
  const events = [{ type: "set", id: "reverb.size", value: 0.7, ramp: 1, frame: 24000 }] as const;
  const [still, swept] = [through(params, input).left, through(params, input, { events }).left];
  assert.ok(clickDecibels(swept, 48000) < peakDecibels(swept) - 80);
  assertNear(rmsDecibels(swept.subarray(72000)), rmsDecibels(still.subarray(72000)), 4);
});
