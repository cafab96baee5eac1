import assert from "node:assert/strict";
import type { Params } from "../../engine/mod.ts";
import { factory } from "../support/multis.ts";
import {
  type Action,
  assertNear,
  assertSilent,
  control,
  lift,
  pedalDown,
  pedalUp,
  play,
  press,
} from "../support/playing.ts";
import { ONE_CARRIER } from "../support/six_operators.ts";
import { rms, rmsDecibels } from "../support/spectrum.ts";

const VIBRAPHONE = factory("Vibraphone").params;
const SIX = { ...ONE_CARRIER, "dx1.velocity": 5, "dx1.rate2": 25, "dx1.level2": 0, "dx1.level3": 0, "dx1.rate4": 70 };
const LOUD = [press(0, "A4", 120), lift(0.1, "A4")];

/** How many dB a repeat adds to the loud note, when it comes at eight points in a cycle of that note. */
function changes(params: Params, before: Action[], velocity: number, at = 0.3): number[] {
  const level = (...repeat: Action[]) =>
    rmsDecibels(play(params, [before, repeat], { seconds: at + 0.15 }).between(at + 0.05, at + 0.15).left);
  const alone = level();
  return Array.from({ length: 8 }, (_, eighth) => level(press(at + eighth / 8 / 440, "A4", velocity)) - alone);
}

function assertRingsOn(decibels: number[]) {
  assert.ok(decibels.every((change) => change > -0.5 && change < 3), `the level moves by ${decibels} dB`);
}

Deno.test("under the pedal a loud note rings on through a soft repeat, whenever that comes", () => {
  for (const params of [VIBRAPHONE, { ...VIBRAPHONE, "voices.repeat": "afresh" }, SIX, {}]) {
    const decibels = changes(params, [pedalDown(0), ...LOUD], 25);
    if ("voices.repeat" in params) assert.ok(decibels.every((change) => Math.abs(change) < 3), `${decibels} dB`);
    else assertRingsOn(decibels);
  }
  assertRingsOn(changes(VIBRAPHONE, [pedalDown(0), ...LOUD], 25, 1));
  assertRingsOn(changes(VIBRAPHONE, [pedalDown(0), ...LOUD], 75));
});

Deno.test("and so it does under sostenuto, in its release, and if its key never came up", () => {
  assertRingsOn(changes(VIBRAPHONE, [LOUD[0], control(0.05, 66, 127), LOUD[1]], 25));
  assertRingsOn(changes({ "amp.release": 5 }, LOUD, 25));
  assertRingsOn(changes({ ...SIX, "dx1.rate4": 25 }, LOUD, 25));
  assertRingsOn(changes(VIBRAPHONE, [LOUD[0]], 25));
});

Deno.test("the soft note is heard too: the powers of the two add", () => {
  const heard = (...keys: Action[]) => rms(play({}, [pedalDown(0), keys]).between(0.5, 1).left);
  const soft = press(0.3, "A4", 90);
  assertNear(heard(...LOUD, soft) / Math.hypot(heard(...LOUD), heard(soft)), 1, 0.01);
});

Deno.test("with no voice to spare, the loud note keeps its own", () => {
  assertRingsOn(changes({ ...VIBRAPHONE, "voices.count": 1 }, [pedalDown(0), ...LOUD], 25));
  const keys = [pedalDown(0), LOUD, press(0, "C4"), press(0.3, "A4", 25)];
  const { voices } = play({ "voices.count": 2 }, keys).synth.state;
  assert.deepEqual(voices.map(({ note, velocity }) => [note, velocity]), [[69, 120], [60, 127]]);
});

Deno.test("a run of soft repeats takes one more voice, and all end with the pedal", () => {
  const repeats = [0.2, 0.3, 0.4, 0.5].flatMap((at) => [press(at, "A4", 25), lift(at + 0.05, "A4")]);
  const { voices } = play({}, [pedalDown(0), LOUD, repeats]).synth.state;
  assert.deepEqual(voices.map(({ note }) => note), [69, 69, null, null]);
  assertSilent(play({}, [pedalDown(0), LOUD, repeats, pedalUp(0.6)]).between(1, 1.5));
});

Deno.test("a ghost note on a drum whose voices all ring takes the oldest", () => {
  const hits = [120, 120, 30].flatMap((velocity, hit) => [press(hit / 10, 60, velocity), lift(hit / 10 + 0.05, 60)]);
  const { voices } = play({ "voices.count": 2, "voices.repeat": "afresh", "amp.release": 20 }, hits).synth.state;
  assert.deepEqual(voices.map(({ velocity }) => velocity), [30, 120]);
});
