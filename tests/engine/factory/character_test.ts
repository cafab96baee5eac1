/** What single patches promise in their descriptions. */
import assert from "node:assert/strict";
import { DEFAULT_PATCH } from "../../../engine/mod.ts";
import { REESE_BASS } from "../../../engine/factory/basses.ts";
import * as bells from "../../../engine/factory/bells.ts";
import * as loops from "../../../engine/factory/loops.ts";
import { hertzOf, lift, press, type Take } from "../../support/playing.ts";
import { cents, pitch, spectralPeaks, strongestTone } from "../../support/spectrum.ts";
import { centreOfPitch, hold, perform, RATE } from "./audition.ts";

/** The level at a multiple of a note's frequency, against the strongest partial's. */
function partialDecibels({ left }: Take, note: string, ratio: number): number {
  const hertz = ratio * hertzOf(note);
  const [partial] = spectralPeaks(left, RATE, { from: hertz * 0.995, to: hertz * 1.005 });
  return (partial?.decibels ?? -Infinity) - strongestTone(left, RATE).decibels;
}

/** The strongest partial above 1.2 times the note, as a multiple of the note, for each slice of a take. */
function upperVoice(take: Take, note: string, slice: number): number[] {
  return Array.from({ length: Math.floor(take.left.length / RATE / slice) }, (_, index) => {
    const { left } = take.between(index * slice, (index + 1) * slice);
    return pitch(left, RATE, { from: 1.2 * hertzOf(note) }) / hertzOf(note);
  });
}

Deno.test("in default, a note's fundamental is its strongest partial, wherever the sweeps stand", () => {
  for (let note = 28; note <= 103; note += 5) {
    for (const start of [0, 1.1, 2.3, 3.4]) {
      const take = perform(DEFAULT_PATCH, [press(start, note, 127)], start + 0.5).between(start, start + 0.5);
      for (const side of [take.left, take.right]) {
        const error = cents(spectralPeaks(side, RATE)[0].hertz, hertzOf(note));
        assert.ok(Math.abs(error) < 3, `note ${note} at ${start} s is ${error} cents off`);
      }
    }
  }
});

Deno.test("the stacks and bars have the partials that they are named for", () => {
  const promises = [
    [DEFAULT_PATCH, [2, 4]],
    [loops.OCTAVE_STACK, [0.5, 1, 2]],
    [loops.POWER_FIFTHS, [1, 1.5]],
    [loops.JUST_TRIAD, [1, 1.5, 2.5]],
    [bells.VIBRAPHONE, [1, 4]],
    [bells.MUSIC_BOX, [1, 6.27]],
  ] as const;
  for (const [patch, ratios] of promises) {
    const take = hold(patch, ["A3"], 0.4);
    for (const ratio of ratios) assert.ok(partialDecibels(take, "A3", ratio) > -20, `${patch.name} lacks × ${ratio}`);
  }
});

Deno.test("the loops that misbehave start far from their octave, and end on it", () => {
  for (const patch of [loops.LOOP_GLIDE, loops.RINGING_LOOP, loops.COLD_START]) {
    const dry = { ...patch, params: { ...patch.params, "echo.on": false, "amp.release": 0.01 } };
    const take = perform(dry, [press(0, "E4", 100), lift(1, "E4"), press(1.1, "A3", 100)], 3.1).between(1.1, 3.1);
    const errors = upperVoice(take, "A3", 0.05).map((ratio) => Math.abs(cents(ratio, 2)));
    assert.ok(errors.slice(1, 5).some((error) => error > 100), `${patch.name} locks at once`);
    assert.ok(errors.at(-1)! < 5, `${patch.name} never settles`);
  }
});

Deno.test("Octave jumper leaves its lower octave on a hard note, and finds it again", () => {
  const lowerOctave = (velocity: number, at: number) =>
    partialDecibels(hold(loops.OCTAVE_JUMPER, ["A4"], at + 0.15, velocity).between(at, at + 0.15), "A4", 0.5);
  assert.deepEqual([lowerOctave(127, 0.05), lowerOctave(127, 1), lowerOctave(30, 0.1)].map((level) => level > -20), [
    false,
    true,
    true,
  ]);
});

Deno.test("Overtone ladder visits every harmonic from the third to the ninth in a bar", () => {
  const { params } = loops.OVERTONE_LADDER;
  const bare = { ...loops.OVERTONE_LADDER, params: { ...params, "echo.on": false, "op1.feedback": 0 } };
  const harmonics = new Set(upperVoice(hold(bare, ["A3"], 2), "A3", 0.05).map(Math.round));
  assert.deepEqual([...harmonics].sort(), [3, 4, 5, 6, 7, 8, 9]);
});

Deno.test("the two saws of Reese bass balance on the note, heard over several of their slow beats", () => {
  for (const note of ["C2", "C3"]) {
    const error = cents(centreOfPitch(hold(REESE_BASS, [note], 8.3).between(0.3, 8.3), hertzOf(note)), hertzOf(note));
    assert.ok(Math.abs(error) < 1, `${note} is ${error} cents off`);
  }
});
