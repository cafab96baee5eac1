/** That the notation's units are true, and what the six-operator patches' descriptions promise. */
import assert from "node:assert/strict";
import type { Patch } from "../../../engine/mod.ts";
import { factoryPatch } from "../../../engine/factory/mod.ts";
import { patchOf } from "../../../engine/patch/recipe.ts";
import { SIX_OPERATOR_SOUNDS } from "../../../engine/factory/six_operators/mod.ts";
import * as notation from "../../../engine/factory/six_operators/notation.ts";
import { type Action, assertNear, control, hertzOf, type Note, press, type Take } from "../../support/playing.ts";
import { cents, pitch, rmsDecibels, toneAt } from "../../support/spectrum.ts";
import { perform, RATE } from "./audition.ts";

const { algorithm, carrier, held, modulator, openAmp, struck } = notation;
const STEADY = held(0.001, 0.1);
const SILENT = carrier(1, -99, STEADY);

/** Operator 6 modulates 5, and the rest are silent. */
function pair(fifth: typeof SILENT, sixth = modulator(1, 0, STEADY)): Patch {
  const sound = { ...algorithm(31, [SILENT, SILENT, SILENT, SILENT, fifth, sixth]), amp: openAmp(0) };
  return patchOf({ name: "Pair", description: "", tags: [], trim: 0, sound, routes: [], knobs: ["none", "none"] });
}

function dry(patch: Patch, note: Note, before: Action[] = []): Take {
  return perform({ ...patch, params: { ...patch.params, "reverb.on": false } }, [press(0, note, 100)], 1.2, before);
}

const levelAt = ({ left }: Take, hertz: number): number => toneAt(left, RATE, hertz).decibels;

Deno.test("an index of 1 radian puts the first sideband at J1/J0 of the carrier", () => {
  const take = dry(pair(carrier(1, 0, STEADY), modulator(3.5, 1, STEADY)), "A4").between(0.1, 0.6);
  assertNear(levelAt(take, 4.5 * 440) - levelAt(take, 440), 20 * Math.log10(0.4401 / 0.7652), 0.6);
});

Deno.test("a decay is the time to fall 60 dB at C4, whatever the rate scaling", () => {
  for (const quicker of [0, 3, 7]) {
    const take = dry(pair(carrier(1, 0, struck(3, 0.1), { quicker })), "C4");
    const fall = rmsDecibels(take.between(0.1, 0.2).left) - rmsDecibels(take.between(1.1, 1.2).left);
    assertNear(fall, 20, 2, `the fall in a second with scaling ${quicker}`);
  }
});

Deno.test("key slopes are in decibels an octave from C4", () => {
  const patch = pair(carrier(1, -12, STEADY, { keys: [3, -6] }));
  const [low, middle, high] = ["C2", "C4", "C6"].map((note) => levelAt(dry(patch, note), hertzOf(note)));
  assertNear(low - middle, 6, 1);
  assertNear(high - middle, -12, 1);
});

Deno.test("operators that do not fit their algorithm are refused", () => {
  assert.throws(() => algorithm(5, Array(6).fill(SILENT)), /algorithm 5 has carriers 1,3,5/);
});

Deno.test("the church bell's third is minor, until its macro makes it major", () => {
  const major: Action = { at: 0, event: { type: "set", id: "macro2.value", value: 1 } };
  for (const [before, ratio] of [[[], 6 / 5], [[major], 5 / 4]] as const) {
    const { left } = dry(factoryPatch("Church bell"), "A4", [...before]);
    assertNear(cents(pitch(left, RATE, { from: 1.1 * 440, to: 1.33 * 440 }), ratio * 440), 0, 3);
  }
});

Deno.test("the koto's wheel raises the string by a whole tone", () => {
  const { left } = dry(factoryPatch("Koto"), "A3", [control(0, 1, 127)]).between(0.4, 1.2);
  assertNear(cents(pitch(left, RATE, { from: 200, to: 300 }), hertzOf("B3")), 0, 3);
});

Deno.test("the closed pipes have next to no second harmonic", () => {
  for (const name of ["Clarinet", "Pan flute"]) {
    const take = dry(factoryPatch(name), "A3").between(0.3, 0.6);
    assert.ok(levelAt(take, 660) - levelAt(take, 440) > 15, name);
  }
});

Deno.test("breath makes every wind louder", () => {
  const winds = SIX_OPERATOR_SOUNDS.filter(({ tags }) => tags?.[0] === "wind");
  assert.equal(winds.length, 6);
  for (const patch of winds) {
    const [still, blown] = [0, 127].map((breath) => rmsDecibels(dry(patch, "C4", [control(0, 2, breath)]).left));
    assert.ok(blown - still > 2, `${patch.name} gains ${blown - still} dB`);
  }
});
