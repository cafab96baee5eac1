/** What the descriptions of the PLL patches promise. */
import assert from "node:assert/strict";
import type { Patch } from "../../../engine/mod.ts";
import { HARMONIZERS } from "../../../engine/factory/harmonizers/mod.ts";
import { factoryPatch } from "../../../engine/factory/mod.ts";
import { assertNear, hertzOf, lift, type Note, press, type Take } from "../../support/playing.ts";
import { cents, pitch, rmsDecibels, toneAt } from "../../support/spectrum.ts";
import { atCommonLoudness, difference, hold, perform, phrase, RATE, type Stereo } from "./audition.ts";

/** Twice what a wheel or a macro must make. */
const PLAINLY_ANOTHER_SOUND = 0.2;

function edited(patch: Patch, params: Patch["params"]): Patch {
  return { ...patch, params: { ...patch.params, ...params } };
}

/** Without the effects that would smear a pitch. */
function dry(name: string): Patch {
  return edited(factoryPatch(name), { "bbd.on": false, "echo.on": false, "reverb.on": false });
}

function mono({ left, right }: Stereo): Float32Array {
  return left.map((sample, at) => (sample + right[at]) / 2);
}

/** In dB against the note's own, of the partial at `times` the note. */
function partial(take: Take, note: Note, times: number): number {
  return toneAt(mono(take), RATE, times * hertzOf(note)).decibels - toneAt(mono(take), RATE, hertzOf(note)).decibels;
}

/** How far the strongest tone within a fourth of `times` the note is from it. */
function centsFrom(take: Take, note: Note, times: number): number {
  const goal = times * hertzOf(note);
  return cents(pitch(mono(take), RATE, { from: goal * 0.75, to: goal / 0.75 }), goal);
}

/** What is left when the carrier is out of the mix. */
const harmonyOf = (name: string): Patch => edited(dry(name), { "pll.mix": 1 });

Deno.test("every harmonizer is plainly another sound without its PLL, even at the same loudness", () => {
  for (const patch of HARMONIZERS) {
    const [on, off] = [patch, edited(patch, { "pll.on": false })].map((each) => {
      const sound = atCommonLoudness(mono(phrase(each)));
      return { left: sound, right: sound };
    });
    const apart = difference(on, off);
    assert.ok(apart > PLAINLY_ANOTHER_SOUND, `${patch.name} differs by only ${apart}`);
  }
});

Deno.test("Undertone bass has its octave below, less of it at the bottom, and is gone between eighths", () => {
  const [high, low] = ["A2", "E1"].map((note) => partial(hold(dry("Undertone bass"), [note], 1), note, 1 / 2));
  assert.ok(high > -6 && low < high - 4, `the undertone is at ${high} and ${low} dB`);
  const eighth = 30 / 104;
  const take = perform(factoryPatch("Undertone bass"), [press(0, "A1", 100), lift(0.7 * eighth, "A1")], eighth);
  assert.ok(rmsDecibels(take.between(eighth - 0.03, eighth).left) < rmsDecibels(take.left) - 40);
});

Deno.test("Chasing keys slides to the fourth harmonic in about 0.3 s, and again when the key is repeated", () => {
  for (const note of ["G3", "C4", "C5"]) {
    const take = perform(harmonyOf("Chasing keys"), [press(0, note, 100), lift(0.6, note), press(1, note, 100)], 1.5);
    for (const start of [0, 1]) {
      assert.ok(centsFrom(take.between(start + 0.01, start + 0.07), note, 4) < -150, `${note} does not slide`);
      assertNear(centsFrom(take.between(start + 0.3, start + 0.45), note, 4), 0, 20, note);
    }
  }
});

Deno.test("Lock choir swoops up to the fourth harmonic", () => {
  const take = hold(harmonyOf("Lock choir"), ["E4"], 2.5);
  assert.ok(centsFrom(take.between(0.2, 0.35), "E4", 4) < -200);
  assertNear(centsFrom(take.between(1.5, 2.5), "E4", 4), 0, 3);
});

Deno.test("velocity picks the harmonic of Harmonic harp", () => {
  for (const [velocity, harmonic] of [[24, 2], [48, 3], [72, 4], [96, 5], [127, 6]]) {
    const take = hold(dry("Harmonic harp"), ["G3"], 0.8, velocity).between(0.4, 0.8);
    assertNear(pitch(mono(take), RATE, { from: 1.5 * hertzOf("G3") }) / hertzOf("G3"), harmonic, 0.001);
  }
});

Deno.test("the harmony of Swooping lead glides after a slurred note", () => {
  const patch = edited(harmonyOf("Swooping lead"), { "pll.divider_level": 0 });
  const take = perform(patch, [press(0, "E4", 100), press(0.3, "A4", 100)], 1.5);
  assert.ok(centsFrom(take.between(0.32, 0.4), "A4", 3) < -150);
  assertNear(centsFrom(take.between(0.9, 1.5), "A4", 3), 0, 3);
});

Deno.test("each note of a chord on Ratio organ has a pure quint and larigot", () => {
  const notes = ["C4", "E4", "A#4"];
  const sound = mono(hold(dry("Ratio organ"), notes, 1.5).between(0.2, 1.5));
  for (const goal of notes.flatMap((note) => [3 / 2, 6].map((times) => times * hertzOf(note)))) {
    // A tempered fifth would be 2 cents flat.
    assertNear(cents(pitch(sound, RATE, { from: goal * 0.99, to: goal * 1.01 }), goal), 0, 0.2);
  }
});

Deno.test("Major or minor changes its third at velocity 96", () => {
  for (const [velocity, third, other] of [[95, 6 / 5, 5 / 4], [96, 5 / 4, 6 / 5]]) {
    const take = hold(dry("Major or minor"), ["A4"], 0.6, velocity);
    assert.ok(partial(take, "A4", third) > partial(take, "A4", other) + 30, `at velocity ${velocity}`);
  }
});

Deno.test("a hard note on Overblown pipe or Cracked tines starts an octave up, and a soft one does not", () => {
  for (const name of ["Overblown pipe", "Cracked tines"]) {
    for (const [velocity, from, times] of [[127, 0.1, 4], [127, 0.9, 2], [30, 0.1, 2]]) {
      const take = hold(harmonyOf(name), ["C5"], 1, velocity).between(from, from + 0.1);
      assertNear(pitch(mono(take), RATE) / hertzOf("C5"), times, 0.05, `${name} at velocity ${velocity}`);
    }
  }
});

Deno.test("Falling star holds its octave until the key is lifted, and then dives", () => {
  const take = perform(harmonyOf("Falling star"), [press(0, "A4", 100), lift(0.5, "A4")], 1);
  assertNear(centsFrom(take.between(0.2, 0.5), "A4", 2), 0, 1);
  assert.ok(pitch(mono(take.between(0.9, 1)), RATE, { from: 50 }) < hertzOf("A4"));
});
