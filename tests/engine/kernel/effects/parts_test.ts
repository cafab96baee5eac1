import assert from "node:assert/strict";
import { compileKernel } from "../../../../scripts/build_kernel.ts";
import { noise } from "../../../support/effects.ts";
import { assertNear } from "../../../support/playing.ts";
import { decibels, peak, rms, sineWave, toneAt } from "../../../support/spectrum.ts";

const { instance } = await WebAssembly.instantiate(await compileKernel("tests/engine/kernel/effects/probe.ts"));
const probe = instance.exports;

function run(part, input, ...settings) {
  const address = probe.allocate(input.length);
  const samples = () => new Float32Array(probe.memory.buffer, address, input.length);
  samples().set(input);
  probe[part](address, input.length, ...settings);
  return samples().slice();
}

/** From ngspice: volts of each harmonic above −60 dBc, for one stage tuned to 1 kHz and given 0.5 V at 1 kHz. */
const STAGE_HARMONICS = {
  jfetStage: { 1: 0.498154, 2: 0.021416, 3: 0.000908 },
  otaStage: { 1: 0.499777, 3: 0.004971 },
};

for (const [stage, harmonics] of Object.entries(STAGE_HARMONICS)) {
  Deno.test(`one ${stage} has the circuit's harmonics within 1 dB, and no others`, () => {
    const output = run(stage, sineWave(1000, 0.5, 0.04, 192000), 192000, 1000).subarray(3840);
    for (let order = 1; order <= 7; order++) {
      const level = toneAt(output, 192000, 1000 * order).decibels;
      if (harmonics[order]) assertNear(level, decibels(harmonics[order]), 1, `harmonic ${order}`);
      else assert.ok(level < decibels(0.5) - 60, `harmonic ${order} is at ${level} dB`);
    }
  });
}

Deno.test("the compressor's steady gain is one over the root of the level, up to 40 dB", () => {
  for (const level of [1e-6, 0.01, 0.1, 0.25, 1, 4]) {
    const gain = run("compress", new Float32Array(24000).fill(level), 48000).at(-1) / level;
    assertNear(decibels(gain), Math.min(40, -decibels(level) / 2), 0.01, `gain at ${level}`);
  }
  const tone = sineWave(1000, 0.1, 0.5, 48000);
  assertNear(rms(run("compress", tone, 48000).subarray(19200)) / rms(tone), 3.961, 0.005, "gain of a sine");
});

Deno.test("the expander undoes the compressor through bursts and silence", () => {
  const levels = [0, 1, 1e-5, 0.03, 0, 4, 0.001, 0.3];
  const input = noise(48000, 1).map((sample, index) => sample * levels[Math.floor(index / 6000)]);
  const output = run("expand", run("compress", input, 48000), 48000);
  const error = peak(output.map((sample, index) => input[index] ? sample / input[index] - 1 : sample));
  assert.ok(decibels(error) < -90, `the worst sample is out by ${decibels(error)} dB of itself`);
});

Deno.test("the diode equation is solved from a picoamp to a thousand amps", () => {
  for (let amps = 1e-12; amps < 1e3; amps *= 3) {
    const volts = probe.solveDiodes(amps, 6e-4);
    assertNear((6e-4 * volts + 2e-7 * Math.sinh(volts / 0.052)) / amps, 1, 1e-9, `current at ${amps} A`);
  }
});
