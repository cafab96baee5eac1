import assert from "node:assert/strict";
import { delayCurve, gainAt, gentleTone, impulseResponse, through } from "../../../support/effects.ts";
import { assertNear } from "../../../support/playing.ts";
import { cents, clickDecibels, peak, pitch, sineWave, spectralPeaks, toneAt } from "../../../support/spectrum.ts";

const RATE = 48000;
const BBD = { "bbd.on": true, "bbd.depth": 0, "bbd.mix": 1 };
const ECHO = { "echo.on": true, "echo.feedback": 0, "echo.mix": 1 };

const sum = (samples) => samples.reduce((total, sample) => total + sample, 0);
/** An impulse response's delay at low frequencies, in frames. */
const centroid = (response) => sum(response.map((sample, frame) => sample * frame)) / sum(response);

Deno.test("each chip delays by stages/(2·clock) at both ends of its range", () => {
  for (const rate of [44100, 48000, 96000, 192000]) {
    for (const [stages, clock] of [[256, 2e5], [256, 1e4], [1024, 1e5], [1024, 1e4], [4096, 1e5], [4096, 1e4]]) {
      const delay = stages / (2 * clock);
      const response = impulseResponse({ ...BBD, "bbd.stages": stages, "bbd.delay": delay }, delay + 0.02, { rate });
      assertNear(centroid(response) / rate, delay, delay / 1000, `${stages} stages at ${clock} Hz`);
    }
  }
});

Deno.test("the filters on either side of the chip are each 3 dB down at a third of the clock", () => {
  for (const stages of [256, 512]) {
    const response = impulseResponse({ ...BBD, "bbd.stages": stages, "bbd.delay": 0.0128 }, 0.04, { rate: 192000 });
    const cutoff = stages / (2 * 0.0128) / 3;
    assertNear(gainAt(response, 192000, cutoff / 4), 0, 0.01, "pass band");
    assertNear(gainAt(response, 192000, cutoff), -6.02, 0.05, "cutoff");
    assert.ok(gainAt(response, 192000, 2 * cutoff) < -48);
  }
});

Deno.test("a step of the clock gives a straight ramp of delay", () => {
  for (const [from, to] of [[0.01024, 0.00512], [0.00512, 0.01024], [0.2, 0.06]]) {
    const run = { rate: 192000, changes: [[0.25, { "bbd.delay": to }]] };
    const { left } = delayCurve({ ...BBD, "bbd.stages": 4096, "bbd.delay": from }, 0.5, run);
    for (let part = -0.5; part <= 2; part += 0.125) {
      const expected = from + (to - from) * Math.min(Math.max(part, 0), 1);
      const measured = left[Math.round((0.25 + part * to) * 192000)];
      assertNear(measured, expected, 0.025 * expected, `${part} of the way from ${from} to ${to} s`);
    }
  }
});

Deno.test("doubling the clock plays what the chip holds an octave up, and then returns to pitch", () => {
  const changes = [[0.3, { "bbd.delay": 0.1 }]];
  const { left } = through({ ...BBD, "bbd.delay": 0.2 }, sineWave(220, 0.25, 0.6, RATE), { changes });
  assertNear(cents(pitch(left.subarray(0.33 * RATE, 0.39 * RATE), RATE), 440), 0, 1, "during");
  assertNear(cents(pitch(left.subarray(0.45 * RATE), RATE), 220), 0, 0.01, "after");
});

Deno.test("under an LFO the clock's pulses over each delay add up to one trip through the chip", () => {
  const triangle = (cycles) => Math.asin(Math.sin(2 * Math.PI * cycles)) / (Math.PI / 2);
  for (const [wave, shape] of [["sine", (cycles) => Math.sin(2 * Math.PI * cycles)], ["triangle", triangle]]) {
    const swept = { "bbd.delay": 0.04, "bbd.depth": 0.5, "bbd.rate": 5, "bbd.stereo": 0.5, "bbd.wave": wave };
    const { left, right } = delayCurve({ ...BBD, ...swept }, 0.5);
    for (const [delays, lag] of [[left, 0], [right, 0.25]]) {
      for (let frame = 9600; frame < 20000; frame += 500) {
        let trips = 0;
        for (let back = 0.5; back < delays[frame] * RATE; back++) {
          trips += 1 / (RATE * 0.04 * (1 + 0.45 * shape(5 * (frame - back) / RATE - lag)));
        }
        assertNear(trips, 1, 0.015, `${wave} at frame ${frame}`);
      }
    }
  }
});

Deno.test("a chorus adds nothing above −90 dB away from the note", () => {
  const { left } = through({ "bbd.on": true, "bbd.mix": 1 }, gentleTone(1000, 0.5, 1.2, RATE));
  const strays = spectralPeaks(left.subarray(9600), RATE, { floor: -96 }).filter(({ hertz }) =>
    Math.abs(hertz - 1000) > 50
  );
  assert.deepEqual(strays, []);
});

Deno.test("with the compander on, a steady tone comes through at its own level", () => {
  for (const level of [0.003, 0.5]) {
    const { left } = through({ ...BBD, "bbd.compander": true }, gentleTone(440, level, 0.3, RATE));
    assertNear(toneAt(left.subarray(9600), RATE, 440).amplitude / level, 1, 0.001, `level ${level}`);
    assert.ok(toneAt(left.subarray(9600), RATE, 1320).amplitude < level / 1000);
  }
});

Deno.test("feedback repeats on time, each repeat that much of the last", () => {
  const setups = [
    [{ ...ECHO, "echo.time": 0.3, "echo.feedback": 0.5 }, 0.3, 0.5],
    [{ ...BBD, "bbd.delay": 0.02, "bbd.feedback": -0.8 }, 0.02, -0.8],
  ];
  for (const [params, time, feedback] of setups) {
    const response = impulseResponse(params, 5 * time);
    for (let repeat = 1; repeat <= 4; repeat++) {
      const around = response.subarray(Math.round((repeat - 0.5) * time * RATE), (repeat + 0.5) * time * RATE);
      assertNear(sum(around), feedback ** (repeat - 1), 0.001, `level of repeat ${repeat}`);
      assertNear(centroid(around), time * RATE / 2, 0.1, `frame of repeat ${repeat}`);
    }
  }
});

Deno.test("a long echo keeps its clock at 10 kHz, and the tone control moves its filters by octaves", () => {
  for (const [time, tone, cutoff] of [[0.3, 0, 1e4 / 3], [1, 0, 1e4 / 3], [0.3, -1, 1e4 / 6], [0.15, 0, 4096 / 0.9]]) {
    const response = impulseResponse({ ...ECHO, "echo.time": time, "echo.tone": tone }, time + 0.02);
    assertNear(gainAt(response, RATE, cutoff), -6.02, 0.1, `${time} s with tone ${tone}`);
  }
});

Deno.test("a synced echo follows the tempo, and halves a note too long for it", () => {
  for (
    const [sync, tempo, seconds] of [["1/8.", 100, 0.45], ["1/4t", 120, 1 / 3], ["1/1", 120, 2], ["4/1", 90, 8 / 3]]
  ) {
    const response = impulseResponse({ ...ECHO, "echo.sync": sync, "master.tempo": tempo }, seconds + 0.05);
    assertNear(centroid(response), seconds * RATE, 0.5, `${sync} at ${tempo} bpm`);
  }
  const events = [{ type: "tempo", bpm: 150 }];
  assertNear(
    centroid(impulseResponse({ ...ECHO, "echo.sync": "1/4" }, 0.6, { events })),
    0.4 * RATE,
    0.5,
    "a file's tempo",
  );
});

Deno.test("an echo switched off and on again has forgotten what it held", () => {
  const input = new Float32Array(RATE);
  input.set(sineWave(220, 0.5, 0.1, RATE));
  const changes = [[0.12, { "echo.on": false }], [0.16, { "echo.on": true }], [0.16, { "echo.time": 0.1 }]];
  input.fill(1e-6, 0.15 * RATE);
  assert.ok(peak(through(ECHO, input, { changes }).left.subarray(0.11 * RATE)) < 1e-5);
});

Deno.test("a delay cut to under a quarter fades out what the chip holds, where it would squeal", () => {
  const changes = [[0.45, { "echo.time": 0.02 }]];
  const { left } = through({ ...ECHO, "echo.time": 0.4, "echo.feedback": 0.7 }, gentleTone(220, 0.1, 0.9, RATE), {
    changes,
  });
  assert.ok(clickDecibels(left, RATE, 1500) < -70);
  assertNear(delayCurve({ ...ECHO, "echo.time": 0.4 }, 1, { changes }).left[0.52 * RATE], 0.02, 1e-5, "the new delay");
});
