/** Expected values are the DX7's, from the formulas that the manual gives. */
import assert from "node:assert/strict";
import type { Params } from "../../../engine/mod.ts";
import { assertNear, bend, control, hertzOf, lift, midi, press, type Take } from "../../support/playing.ts";
import { FULL_LEVEL, hertzAt, KILOHERTZ, levelAt, playSix } from "../../support/six_operators.ts";
import { cents, pitch } from "../../support/spectrum.ts";

/** At speed 10. */
const LFO_HERTZ = 1.6127;
const NOTE = "A6";
const VIBRATO = { "dx.lfo_speed": 10, "dx.pitch_sensitivity": 4 };
/** The octaves that a full depth reaches at that sensitivity. */
const FULL_VIBRATO = 255 * 55 / 65536;

const octavesAt = (take: Take, time: number) => Math.log2(hertzAt(take, time) / hertzOf(NOTE));
const dipped = (tremolo: number, share = 1) => FULL_LEVEL * (1 - 0.01185 * Math.exp(4.48 * tremolo * share));

function assertHertz(params: Params, key: number, expected: number, actions = [bend(0, 8192)]) {
  const { left, rate } = playSix(params, [actions, press(0, key)], { seconds: 1 }).between(0.2, 1);
  assertNear(cents(pitch(left, rate), expected), 0, 0.02, `${JSON.stringify(params)} on key ${key}, in cents,`);
}

Deno.test("coarse, fine and transpose give a ratio's frequency", () => {
  assertHertz({ "dx1.coarse": 0 }, 69, 220);
  assertHertz({ "dx1.coarse": 0, "dx1.fine": 99 }, 69, 220 * 1.99);
  assertHertz({ "dx1.coarse": 31, "dx1.fine": 41 }, 45, 110 * 31 * 1.41);
  assertHertz({ "dx.transpose": -19 }, 69, hertzOf(50));
});

Deno.test("detune is wider on low keys", () => {
  for (const [key, detune] of [[33, 7], [69, 7], [69, -3], [105, -7]]) {
    const octaves = Math.log2(hertzOf(key));
    const shift = octaves * 0.0209 * Math.exp(-0.396 * octaves) * detune / 7;
    assertHertz({ "dx1.detune": detune }, key, hertzOf(key) * 2 ** shift);
  }
});

Deno.test("a fixed frequency follows the bend and a positive detune, and nothing else", () => {
  const fixed = { "dx1.fixed": true, "dx1.coarse": 6, "dx1.fine": 64 };
  assertHertz(fixed, 30, 10 ** 2.64);
  assertHertz({ ...fixed, "dx1.detune": -7, "dx.transpose": 5 }, 90, 10 ** 2.64);
  assertHertz({ ...fixed, "dx.lfo_pitch_depth": 99, "dx.pitch_level3": 80 }, 60, 10 ** 2.64);
  assertHertz({ ...fixed, "dx1.detune": 7 }, 60, 10 ** 2.64 * 2 ** (7 * 0.000802));
  assertHertz(fixed, 60, 10 ** 2.64 * 2 ** (2 / 12), [bend(0, 16383)]);
});

Deno.test("the pitch envelope starts from its fourth level, and moves in straight lines of octaves", () => {
  const levels = { "dx.pitch_level1": 82, "dx.pitch_level2": 34, "dx.pitch_level3": 58, "dx.pitch_level4": 18 };
  const rates = { "dx.pitch_rate1": 70, "dx.pitch_rate2": 80, "dx.pitch_rate3": 60, "dx.pitch_rate4": 50 };
  const [first, second, third, fourth] = [79, 115, 58, 41].map((rate) => rate / 21.3);
  const take = playSix({ ...levels, ...rates, "dx1.rate4": 20 }, [press(0, NOTE), lift(1.5, NOTE)], { seconds: 2.5 });
  const [top, bottom] = [2 / first, 2 / first + 1.5 / second];
  const points = [
    [0.1, -1 + 0.1 * first],
    [top + 0.1, 1 - 0.1 * second],
    [bottom + 0.1, -0.5 + 0.1 * third],
    [1.45, 0.25],
    [1.7, 0.25 - 0.2 * fourth],
    [2.4, -1],
  ];
  for (const [time, octaves] of points) assertNear(octavesAt(take, time), octaves, 0.008, `the pitch at ${time} s`);
});

Deno.test("each LFO wave has its shape, from the middle of its cycle when it is synced", () => {
  const waves: Record<string, (phase: number) => number> = {
    triangle: (p) => p < 0.5 ? 2 * p : 2 - 2 * p,
    saw_down: (p) => 1 - (p + 0.5) % 1,
    saw_up: (p) => (p + 0.5) % 1,
    square: (p) => p < 0.5 ? 1 : 0,
    sine: (p) => 0.5 + 0.5 * Math.sin(2 * Math.PI * p),
  };
  for (const [wave, shape] of Object.entries(waves)) {
    for (const sync of [true, false]) {
      const params = { ...VIBRATO, "dx.lfo_pitch_depth": 99, "dx.lfo_wave": wave, "dx.lfo_sync": sync };
      const take = playSix(params, [press(0.1, NOTE)], { seconds: 1 });
      for (const phase of [0.2, 0.4, 0.6, 0.9, 1.3]) {
        const time = phase / LFO_HERTZ + (sync ? 0.1 : 0);
        const expected = FULL_VIBRATO * (2 * shape((phase + (sync ? 0.5 : 0)) % 1) - 1);
        assertNear(octavesAt(take, time), expected, 0.002, `${wave} at ${phase}`);
      }
    }
  }
});

Deno.test("sample and hold keeps one random value for each cycle", () => {
  const params = { ...VIBRATO, "dx.lfo_pitch_depth": 99, "dx.lfo_wave": "sample_hold", "dx.lfo_sync": false };
  const take = playSix(params, [press(0, NOTE)], { seconds: 12 / LFO_HERTZ });
  const values = Array.from({ length: 12 }, (_, cycle) => {
    const [early, late] = [0.1, 0.9].map((phase) => octavesAt(take, (cycle + phase) / LFO_HERTZ));
    assertNear(early, late, 0.001);
    return early / FULL_VIBRATO;
  });
  assert.equal(new Set(values.map((value) => value.toFixed(3))).size, 12);
  assert.ok(Math.min(...values) < -0.3 && Math.max(...values) > 0.3 && values.every((value) => Math.abs(value) <= 1));
});

const DELAYED = {
  ...VIBRATO,
  "dx.lfo_speed": 0,
  "dx.lfo_pitch_depth": 99,
  "dx.lfo_wave": "square",
  "dx.lfo_delay": 60,
};

Deno.test("the LFO waits and fades in from the first key, which a second key does not restart", () => {
  // With a delay of 60, A is 23 · 8.
  const [wait, rise] = [85.25 / 184, 85.25 / 128];
  const actions = [press(0, NOTE), press(0.2, 20), lift(0.25, 20), lift(1.5, NOTE), press(2, NOTE)];
  const take = playSix(DELAYED, actions, { seconds: 3.5 });
  for (const start of [0, 2]) {
    for (const [time, share] of [[wait - 0.01, 0], [wait + rise / 4, 0.25], [wait + rise + 0.01, 1]]) {
      assertNear(octavesAt(take, start + time), -FULL_VIBRATO * share, 0.001, `${time} s after the key at ${start}`);
    }
  }
});

Deno.test("a note that only the pedal holds does not keep the LFO's delay from starting again", () => {
  const take = playSix({ ...DELAYED, "voices.count": 1 }, [
    control(0, 64, 127),
    press(0, 60),
    lift(0.1, 60),
    press(2, NOTE),
  ]);
  assertNear(octavesAt(take, 2.2), 0, 0.001);
});

/** A synced square starts low, and at this speed stays so for seconds. */
const LOW = { "dx.lfo_speed": 0, "dx.lfo_wave": "square" };
const CONTROLLERS = {
  wheel: (value: number) => control(0, 1, value),
  breath: (value: number) => control(0, 2, value),
  foot: (value: number) => control(0, 4, value),
  pressure: (value: number) => midi(0, 0xd0, value),
};

Deno.test("tremolo lowers an operator as far as its sensitivity says", () => {
  for (const [sensitivity, share] of [[1, 0.2588], [2, 0.4275], [3, 1]]) {
    const params = { ...KILOHERTZ, ...LOW, "dx.lfo_amp_depth": 60, "dx1.amp_sensitivity": sensitivity };
    assertNear(levelAt(playSix(params, [press(0, 60)]), 0.5), dipped(154 / 256, share), 1);
  }
  assertNear(levelAt(playSix({ ...KILOHERTZ, ...LOW, "dx.lfo_amp_depth": 99 }, [press(0, 60)]), 0.5), FULL_LEVEL, 1);
});

Deno.test("wheel, breath, foot and pressure each reach pitch, amplitude and bias, and the larger offer wins", () => {
  for (const [name, move] of Object.entries(CONTROLLERS)) {
    const sent = (to: string) => ({ ...VIBRATO, ...LOW, "dx.wheel_pitch": false, [`dx.${name}_${to}`]: true });
    const vibrato = (params: Params, value: number) => -octavesAt(playSix(params, [move(value), press(0, NOTE)]), 0.5);
    assertNear(vibrato(sent("pitch"), 80), 160 * 55 / 65536, 1e-4, name);
    assertNear(vibrato({ ...sent("pitch"), [`dx.${name}_range`]: 33 }, 90), 60 * 55 / 65536, 1e-4, name);
    assertNear(vibrato({ ...sent("pitch"), "dx.lfo_pitch_depth": 50 }, 30), 128 * 55 / 65536, 1e-4, name);
    assertNear(vibrato(sent("amp"), 127), 0, 1e-4, name);

    const level = (to: string, value: number) =>
      levelAt(playSix({ ...KILOHERTZ, ...sent(to), "dx1.amp_sensitivity": 3 }, [move(value), press(0, 60)]), 0.5);
    assertNear(level("amp", 80), dipped(80 / 128), 1, name);
    assertNear(level("bias", 40), dipped(1 - 41 / 128), 1, name);
    assertNear(level("bias", 127), dipped(0), 1, name);
  }
});

Deno.test("Reset All Controllers lets go of breath", () => {
  const params = { ...VIBRATO, ...LOW, "dx.breath_pitch": true };
  const take = playSix(params, [control(0, 2, 127), press(0, NOTE), control(0.3, 121, 0)]);
  assert.ok(octavesAt(take, 0.2) < -0.2);
  assertNear(octavesAt(take, 0.5), 0, 1e-4);
});
