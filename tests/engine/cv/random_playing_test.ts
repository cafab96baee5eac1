import assert from "node:assert/strict";
import fc from "fast-check";
import { CV_INPUTS } from "../../../engine/mod.ts";
import { PARAMETERS } from "../../../engine/parameters/table.ts";
import { randomPatch, randomPerformance } from "../../support/arbitraries.ts";
import { assertSilent, control, send, set } from "../../support/playing.ts";
import { noise, patchUp, type Voltage } from "../../support/voltages.ts";

const PLAYED = 0.25;

const level = fc.oneof(fc.constantFrom(-10, 0, 5, 10, 1e9, NaN), fc.integer({ min: -50, max: 50 }).map((n) => n / 10));
const hertz = fc.constantFrom(7, 50, 3000);

/** Standing, pulsing, swinging or noisy, up to audio rates and far past the rails. */
const voltage: fc.Arbitrary<Voltage> = fc.oneof(
  level,
  fc.tuple(level, hertz).map(([volts, hertz]) => (at: number) => at * hertz % 1 < 0.5 ? volts : 0),
  fc.tuple(level, hertz).map(([volts, hertz]) => (at: number) => volts * Math.sin(2 * Math.PI * hertz * at)),
  level.map(noise),
);

function whilePlaying(volts: Voltage | null): Voltage | undefined {
  if (volts !== null) return (at) => at >= PLAYED ? 0 : typeof volts === "number" ? volts : volts(at);
}

const route = fc.record({
  input: fc.constantFrom("aux1", "aux2", "aux3", "aux4"),
  target: fc.constantFrom(...PARAMETERS.filter((row) => row.kind !== "target" && !row.player).map(({ id }) => id)),
  depth: fc.constantFrom(-4, -1, 0.3, 1, 4),
  slew: fc.constantFrom(0, 0.01),
});

/** Lets go of everything, and shortens what may rightly ring for minutes. */
const ENDING = [
  send(PLAYED, { type: "cv_mapping", routes: [] }),
  ...["amp.release", "echo.feedback", "bbd.feedback", "phaser.feedback", "mod1.amount", "mod2.amount"]
    .map((id) => set(PLAYED, id, 0)),
  set(PLAYED, "arp.latch", false),
  set(PLAYED, "echo.sync", "off"),
  set(PLAYED, "echo.time", 0.02),
  set(PLAYED, "reverb.decay", 0.2),
  ...[1, 2].flatMap((channel) => [121, 123].map((controller) => control(PLAYED + 0.05, controller, 0, channel))),
];

for (const rate of [8000, 11_025, 22_050, 32_000, 44_100, 48_000, 88_200, 96_000, 176_400, 192_000]) {
  Deno.test(`at ${rate} Hz, any patch under any MIDI and CV stays within full scale and falls silent`, () => {
    const voltages = fc.noBias(fc.tuple(...CV_INPUTS.map(() => fc.option(voltage, { freq: 3 }))));
    const routes = fc.array(route, { maxLength: 4 });
    const property = fc.property(
      randomPatch,
      randomPerformance(PLAYED),
      voltages,
      routes,
      (params, midi, all, routes) => {
        const inputs = Object.fromEntries(CV_INPUTS.map((name, index) => [name, whilePlaying(all[index])]));
        const actions = [send(0, { type: "cv_mapping", routes }), midi, ENDING];
        const { take, outputs } = patchUp(params, { inputs, actions, rate, seconds: 2 });
        for (const samples of [take.left, take.right, ...Object.values(outputs)]) {
          assert.ok(samples.every((sample) => Math.abs(sample) <= 1));
        }
        assertSilent(take.between(1.9, 2));
      },
    );
    fc.assert(property, { seed: rate, numRuns: 4, endOnFailure: true });
  });
}
