import assert from "node:assert/strict";
import { gainAt, harmonicsOf, impulseResponse } from "../support/effects.ts";
import { assertNear } from "../support/playing.ts";
import { distortionCircuit, phaserCircuit, spiceHarmonics, spiceResponse } from "../support/spice.ts";
import { systemTest } from "../support/system.ts";

const AMOUNTS = [0, 0.25, 0.5, 0.75, 1];
const distortion = (amount) => ({ "distortion.on": true, "distortion.amount": amount, "distortion.output": 1 });

/** Harmonics above the floor agree, and those under it stay there. */
function assertHarmonics(model, circuit, floor, tolerance, what) {
  assert.equal(model.length, circuit.length);
  circuit.forEach((level, index) => {
    if (level > floor) assertNear(model[index], level, tolerance, `${what}, harmonic ${index + 1}`);
    else assert.ok(model[index] < floor + tolerance, `${what}, harmonic ${index + 1} is at ${model[index]} dB`);
  });
}

systemTest("the distortion's harmonics are within 0.5 dB of ngspice at five settings", ["ngspice"], async () => {
  for (const amount of AMOUNTS) {
    const circuit = await spiceHarmonics(distortionCircuit(amount), 0.075, 19, 0.15);
    for (const rate of [44100, 48000, 96000, 192000]) {
      const model = harmonicsOf(distortion(amount), 0.075, 19, rate);
      assertHarmonics(model, circuit, -60, 0.5, `amount ${amount} at ${rate} Hz`);
    }
  }
});

systemTest("the distortion's small-signal response is within 0.5 dB of ngspice to 6 kHz", ["ngspice"], async () => {
  for (const amount of AMOUNTS) {
    const response = impulseResponse(distortion(amount), 0.5);
    for (const [hertz, gain] of await spiceResponse(distortionCircuit(amount), 4)) {
      if (hertz < 6400) assertNear(gainAt(response, 48000, hertz), gain, 0.5, `amount ${amount} at ${hertz} Hz`);
    }
  }
});

for (const model of ["jfet", "ota"]) {
  systemTest(`two ${model} stages have the harmonics that ngspice gives them, within 1 dB`, ["ngspice"], async () => {
    const circuit = await spiceHarmonics(phaserCircuit(model, 2, 1000, 1), 0.5, 7, 0.02);
    const params = { "phaser.on": true, "phaser.model": model, "phaser.stages": 2, "phaser.center": 1000 };
    const measured = harmonicsOf({ ...params, "phaser.depth": 0, "phaser.mix": 1 }, 0.5, 7, 192000);
    assertHarmonics(measured, circuit, circuit[0] - 60, 1, model);
  });
}
