import assert from "node:assert/strict";
import { Synth } from "../../../../engine/synth.ts";
import { gentleTone, impulseResponse, noise, through } from "../../../support/effects.ts";
import { assertNear } from "../../../support/playing.ts";
import { clickDecibels, decibels, peak, peakDecibels, sineWave, spectralPeaks } from "../../../support/spectrum.ts";

const RATES = [8000, 44100, 48000, 96000, 192000];

Deno.test("the limiter leaves everything up to −1 dBFS as it is, bit for bit", () => {
  for (const rate of RATES) {
    const input = noise(rate / 10, 0.89125);
    input[100] = 0.89125;
    assert.deepEqual(through({}, input, { rate }).left, input);
  }
});

Deno.test("the limiter lets nothing past full scale, however sudden or loud", () => {
  for (const rate of RATES) {
    // Rare, huge spikes, so that they land on every part of the attack, the hold and the release.
    const spikes = noise(2 * rate, 1).map((sample) => 900 * sample ** (rate / 50 | 1));
    const fading = noise(rate, 1).map((sample, index) => Math.sign(sample) * 100 * 10 ** (-3.01 * index / rate));
    for (const input of [spikes, fading, noise(rate / 10, 1.1)]) {
      const highest = peak(through({ "master.trim": 24, "master.volume": 12 }, input, { rate }).left);
      assert.ok(highest > 0.99 && highest < 1, `${highest} at ${rate} Hz`);
    }
  }
});

Deno.test("the limiter turns a steady low note down without distorting it", () => {
  const { left } = through({}, sineWave(27.5, 4, 2, 48000));
  const [note, ...others] = spectralPeaks(left.subarray(24000, 90000), 48000, { floor: -90 });
  assert.ok(note.decibels > -1 && note.decibels < 0);
  assert.deepEqual(others, []);
});

Deno.test("the limiter lets go completely after a peak", () => {
  const input = noise(24000, 0.5);
  input[1000] = 4;
  const { left } = through({}, input);
  assert.deepEqual(left.subarray(0, 976), input.subarray(0, 976));
  assert.deepEqual(left.subarray(14400), input.subarray(14400));
});

Deno.test("the limiter turns both sides down alike, so a panned note stays in place", () => {
  const events = [{ type: "midi", bytes: [0xb0, 10, 30] }, { type: "note", note: 69, velocity: 127 }];
  const [soft, loud] = [0, 24].map((trim) => through({ "master.trim": trim }, new Float32Array(9600), { events }));
  assert.ok(peak(loud.left) > 0.9 && peak(soft.left) > 1.5 * peak(soft.right));
  assertNear(peak(loud.left) / peak(loud.right), peak(soft.left) / peak(soft.right), 0.001, "balance");
});

Deno.test("with every oversampled effect on, the bus delays by less than a millisecond", () => {
  const dry = { "distortion.on": true, "distortion.mix": 0, "phaser.on": true, "phaser.mix": 0 };
  for (const rate of RATES.slice(1)) {
    const response = impulseResponse(dry, 0.01, { rate });
    const seconds = (new Synth({ rate }).latency + response.findIndex((sample) => sample === peak(response))) / rate;
    assert.ok(seconds >= 0.00049 && seconds < 0.001, `${seconds} s at ${rate} Hz`);
  }
});

Deno.test("trim and volume add in decibels, from the first sample", () => {
  const input = noise(480, 0.1);
  const { left } = through({ "master.trim": 9, "master.volume": -29 }, input);
  for (const frame of [0, 479]) assertNear(decibels(left[frame] / input[frame]), -20, 0.001, `frame ${frame}`);
});

Deno.test("jumping the trim or the volume does not click, and 0 dB is transparent again", () => {
  for (const [id, low, high] of [["master.trim", -36, 24], ["master.volume", -96, 12]]) {
    const tone = gentleTone(220, 0.05, 0.5, 48000);
    const changes = [[0.0512, { [id]: low }], [0.1311, { [id]: high }], [0.2107, { [id]: 0 }]];
    const { left } = through({}, tone, { changes });
    assert.ok(clickDecibels(left, 48000) < peakDecibels(left) - 70, `${clickDecibels(left, 48000)} dB`);
    assert.deepEqual(left.subarray(19200), tone.subarray(19200));
  }
});

Deno.test("the meters show each side's peak, and fall back to zero", () => {
  const synth = new Synth();
  synth.send([{ type: "midi", bytes: [0xb0, 10, 30] }, { type: "note", note: 69, duration: 0.2 }]);
  const [left, right] = [new Float32Array(4800), new Float32Array(4800)];
  synth.render(left, right);
  const { meters } = synth.state;
  assertNear(meters.left / peak(left), 1, 0.01, "left");
  assertNear(meters.right / peak(right), 1, 0.01, "right");
  for (let block = 0; block < 120; block++) synth.render(left, right);
  assert.deepEqual([synth.state.meters.left, synth.state.meters.right], [0, 0]);
});
