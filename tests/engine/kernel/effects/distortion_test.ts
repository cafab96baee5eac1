import assert from "node:assert/strict";
import { harmonicsOf, through } from "../../../support/effects.ts";
import { assertNear } from "../../../support/playing.ts";
import { decibels, peak, sineWave, spectralPeaks } from "../../../support/spectrum.ts";

const FULL = { "distortion.on": true, "distortion.amount": 1, "distortion.output": 1 };

/** From ngspice, for each amount: harmonics 1, 3, 5 and 7 of 0.075 V at 1 kHz, as far as they are above −60 dB. */
const HARMONICS = [
  [0, [-22.82]],
  [0.25, [-11.72, -37.36]],
  [0.5, [-6.28, -18.62, -25.97, -30.97]],
  [0.75, [-5.9, -15.77, -20.84, -24.65]],
  [1, [-5.88, -15.64, -20.5, -24.02]],
];

Deno.test("the distortion has the circuit's harmonics at five settings", () => {
  for (const [amount, levels] of HARMONICS) {
    const measured = harmonicsOf({ ...FULL, "distortion.amount": amount }, 0.075, 7, 48000);
    levels.forEach((level, index) => assertNear(measured[2 * index], level, 0.1, `amount ${amount}`));
  }
});

Deno.test("at full gain the distortion's aliases of a 1 V, 1,245 Hz tone are 60 dB down", () => {
  for (const rate of [44100, 48000, 96000, 192000]) {
    const { left } = through(FULL, sineWave(1245, 1, 0.7, rate), { rate });
    const peaks = spectralPeaks(left.subarray(Math.round(0.2 * rate)), rate, { to: 20000, floor: -140 });
    const alias = peaks.find(({ hertz }) => Math.abs(hertz - 1245 * Math.round(hertz / 1245)) > 2);
    assert.ok(alias.decibels < peaks[0].decibels - 60, `${alias.decibels} dB at ${alias.hertz} Hz, at ${rate} Hz`);
  }
});

Deno.test("the output knob follows the pot's taper and leaves the tone alone", () => {
  const full = harmonicsOf(FULL, 0.075, 9, 48000);
  for (const [output, share] of [[0.25, 0.1107], [0.5, 0.25964], [0.75, 0.48812]]) {
    const turned = harmonicsOf({ ...FULL, "distortion.output": output }, 0.075, 9, 48000);
    for (const index of [0, 8]) assertNear(turned[index] - full[index], decibels(share), 0.01, `output ${output}`);
  }
});

Deno.test("the diodes hold the output under half a volt where the published solver overflows", () => {
  for (const volts of [0.3, 1, 100]) {
    const { left } = through(FULL, sineWave(3000, volts, 0.1, 192000), { rate: 192000 });
    assert.ok(peak(left) > 0.35 && peak(left) < 0.5, `${peak(left)} V out for ${volts} V in`);
  }
});
