import assert from "node:assert/strict";
import type { KnobName, Params } from "../../../engine/mod.ts";
import { bandDistance, bandsOf } from "../../support/band_distance.ts";
import { assertNear, control, lift, press, send } from "../../support/playing.ts";
import { ROM_BANKS, romVoice } from "../../support/rom_voices.ts";
import { FULL_LEVEL, KILOHERTZ, levelAt, playSix } from "../../support/six_operators.ts";
import { decibels, toneAt } from "../../support/spectrum.ts";
import { systemTest } from "../../support/system.ts";

const turn = (knob: KnobName, position: number) => send(0, { type: "knob", knob, position });

/** Two stacks, whose modulators are so shallow that each makes only one pair of sidebands. */
const STACKS = {
  "dx.algorithm": 5,
  "dx1.coarse": 10,
  "dx3.coarse": 30,
  "dx3.level": 99,
  "dx2.level": 30,
  "dx4.level": 30,
};

function sideband(knob: KnobName, position: number, harmonic: number, params: Params = STACKS) {
  const { left, rate } = playSix(params, [turn(knob, position), press(0, "A2")], { seconds: 0.6 }).between(0.2, 0.6);
  return toneAt(left, rate, 110 * harmonic).decibels;
}

Deno.test("FM 1 scales every modulator, and FM 2 every second one, from nothing to four times", () => {
  const usual = sideband("fm1", 0.5, 11);
  // J₁(x) is x/2 for a small depth x.
  assertNear(usual, decibels(0.125 * Math.PI * 2 ** (1 - 69 / 8)), 0.05);
  for (const harmonic of [11, 31]) assertNear(sideband("fm1", 1, harmonic) - usual, decibels(4), 0.05);
  assertNear(sideband("fm2", 0.25, 31) - usual, decibels(0.25), 0.05);
  assertNear(sideband("fm2", 0.25, 11) - usual, 0, 0.05);
  assert.ok(sideband("fm1", 0, 11) < usual - 50);
});

Deno.test("the ratio knobs each multiply every second modulator's ratio, in steps", () => {
  const usual = sideband("ratio1", 0.5, 11);
  assertNear(sideband("ratio1", 0.75, 13), usual, 0.05);
  assertNear(sideband("ratio1", 0.75, 31), usual, 0.05);
  assertNear(sideband("ratio2", 0.375, 30.5), usual, 0.05);
});

Deno.test("in a voice with no modulators, the knobs move the carriers after the first", () => {
  const organ = { "dx.algorithm": 32, "dx2.level": 99, "dx2.coarse": 2, "dx3.level": 99, "dx3.coarse": 3 };
  const levels = [1, 2, 3].map((harmonic) => sideband("fm2", 0.25, harmonic, organ) - decibels(0.125));
  [0, 0, decibels(0.5)].forEach((expected, index) => assertNear(levels[index], expected, 0.05));
});

Deno.test("the release knob reaches from the speed of rate 99 to that of rate 32", () => {
  // Rates 32 and 57 are 16 quarters of an octave apart.
  const params = { ...KILOHERTZ, "dx1.rate4": 57 };
  const fall = (position: number, seconds: number) => {
    const take = playSix(params, [turn("release", position), press(0, 60), lift(0.1, 60)]);
    return (FULL_LEVEL - levelAt(take, 0.1 + seconds)) / seconds;
  };
  assertNear(fall(0.5, 0.2) / fall(1, 0.8), 16, 0.2);
  assertNear(fall(0.4, 0.1) / fall(0.5, 0.2), 2 ** (0.2 * 42 * 41 / 256), 0.05);
});

Deno.test("the attack knob turns a struck sound into a swell", () => {
  const take = playSix(KILOHERTZ, [turn("attack", 1), press(0, 60)], { seconds: 2 });
  assert.ok(levelAt(take, 0.2) < FULL_LEVEL - 1000);
  assertNear(levelAt(take, 1.9), FULL_LEVEL, 1);
});

Deno.test("either middle value of a MIDI knob leaves the patch as it is, and the three operators alone", () => {
  for (const value of [63, 64]) {
    const { synth } = playSix({}, [0, 1, 2, 3, 4, 5].map((knob) => control(0, 102 + knob, value)));
    for (const key of ["brightness", "edge", "ratio1", "ratio2", "attack", "release"]) {
      assertNear(Number(synth.get(`dx.${key}`)), 0, 0, key);
    }
    assert.deepEqual([synth.get("op2.level"), synth.get("amp.release")], [0, 20]);
  }
});

systemTest("the knobs change the voices of the DX7's first bank by over 1 dB", [ROM_BANKS], () => {
  // In a few voices, the second set of modulators is too weak or too slow to matter in a short note.
  const least = { fm1: 32, ratio1: 32, attack: 32, release: 32, fm2: 30, ratio2: 30 };
  const knobs = Object.keys(least) as (keyof typeof least)[];
  const changed = Array.from({ length: 32 }, (_, index) => {
    const bands = (knob: KnobName, position: number) => {
      const actions = [turn(knob, position), press(0, 60, 100), lift(0.15, 60)];
      return bandsOf(playSix(romVoice(index + 1), actions, { seconds: 0.4 }).left, 48000);
    };
    const usual = bands("fm1", 0.5);
    return knobs.filter((knob) => [1, 0].some((position) => bandDistance(bands(knob, position), usual) > 1));
  }).flat();
  for (const knob of knobs) assert.ok(changed.filter((other) => other === knob).length >= least[knob], knob);
});
