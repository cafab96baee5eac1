import assert from "node:assert/strict";
import { gainAt, gentleTone, impulseResponse, lowestPoint, through } from "../../../support/effects.ts";
import { assertNear } from "../../../support/playing.ts";
import { clickDecibels, decibels, peak, peakDecibels, toneAt } from "../../../support/spectrum.ts";

const RATE = 48000;

/** The analogue band-pass's centre and half-power points. */
const BANDS = [
  { position: 0, q: "fixed", hertz: [416.29, 460, 508.29] },
  { position: 1, q: "fixed", hertz: [2081.47, 2300, 2541.47] },
  { position: 0, q: "measured", hertz: [433.79, 460, 487.79] },
  { position: 1, q: "measured", hertz: [2019.48, 2300, 2619.48] },
];

Deno.test("the wah peaks at 0 dB, with its −3 dB points within 1 % of the circuit's", () => {
  for (const rate of [44100, 48000, 96000, 192000]) {
    for (const { position, q, hertz: [lower, center, upper] } of BANDS) {
      const response = impulseResponse({ "wah.on": true, "wah.position": position, "wah.q": q }, 0.06, { rate });
      const fromHalfPower = (hertz) => Math.abs(gainAt(response, rate, hertz) + 3.0103);
      assertNear(gainAt(response, rate, center), 0, 0.01, "peak gain");
      assertNear(lowestPoint(fromHalfPower, center / 2, center), lower, lower / 100, `lower edge at ${rate} Hz`);
      assertNear(lowestPoint(fromHalfPower, center, center * 2), upper, upper / 100, `upper edge at ${rate} Hz`);
    }
  }
});

Deno.test("a full sweep of the wah in 20 ms does not crackle, smooth or in a pedal's steps", () => {
  const smooth = [{ type: "set", id: "wah.position", value: 1, ramp: 0.02, frame: 4800 }];
  const stepped = Array.from({ length: 16 }, (_, step) => ({
    type: "midi",
    bytes: [0xb0, 4, 8 * step + 7],
    frame: 4800 + 60 * step,
  }));
  for (const events of [smooth, stepped]) {
    const { left } = through({ "wah.on": true, "wah.position": 0 }, gentleTone(1000, 0.5, 0.25, RATE), { events });
    assert.ok(clickDecibels(left, RATE) < peakDecibels(left) - 70, `${clickDecibels(left, RATE)} dB`);
    assert.ok(peak(left) > 0.2 && peak(left) < 0.5, "the peak passes the tone, without overshoot");
    assertNear(
      toneAt(left.subarray(9600), RATE, 1000).decibels,
      decibels(0.5) + bandPass(1000, 2300),
      0.2,
      "at the toe",
    );
  }
});

const bandPass = (hertz, center) => -10 * Math.log10(1 + (5 * (hertz / center - center / hertz)) ** 2);

Deno.test("in envelope mode a louder note opens the wah further", () => {
  const gainOf = (hertz, level) => {
    const { left } = through({ "wah.on": true, "wah.mode": "envelope" }, gentleTone(hertz, level, 0.2, RATE));
    return toneAt(left.subarray(4800), RATE, hertz).decibels - decibels(level);
  };
  assert.ok(gainOf(460, 0.001) > -1 && gainOf(460, 0.8) < -20);
  assert.ok(gainOf(2100, 0.001) < -20 && gainOf(2100, 0.8) > -1);
});

Deno.test("in LFO mode the wah reaches the toe once a cycle", () => {
  const { left } = through({ "wah.on": true, "wah.mode": "lfo", "wah.rate": 2 }, gentleTone(2300, 0.5, 1, RATE));
  const levelAt = (seconds) => decibels(2 * peak(left.subarray(seconds * RATE, seconds * RATE + 240)));
  for (const toe of [0.13, 0.63]) assertNear(levelAt(toe), 0, 0.2, "at the toe");
  for (const heel of [0.38, 0.88]) assertNear(levelAt(heel), bandPass(2300, 460), 0.2, "at the heel");
});
