/** The audio input's harmonizer, on synthetic strings and on recordings of a guitar. */
import assert from "node:assert/strict";
import { Synth } from "../../../../../engine/mod.ts";
import { readWav } from "../../../../../io/files/wav_reader.ts";
import { corpusPath, corpusTest } from "../../../../support/corpus.ts";
import { through } from "../../../../support/effects.ts";
import * as loop from "../../../../support/loop_pitch.ts";
import { assertNear, hertzOf, noteNumber } from "../../../../support/playing.ts";
import { ALIAS_MIXES, GLIDES } from "../../../../support/pll_reference.ts";
import { cents, decibels, rmsDecibels, sineWave } from "../../../../support/spectrum.ts";
import { hum, louder, mixed, pluck, resampled, spliced } from "../../../../support/strings.ts";

/** The recordings' own. */
const RATE = 44100;
const SECONDS = 1.55;
const RECORDED = ["E2", "A2", "C4", "A4"];
/** Every interval between the four, up and down. */
const MELODY = ["E2", "A2", "C4", "A4", "E2", "A4", "A2", "E2", "C4", "A2", "A4", "C4", "E2"];

function follow(input, params = {}, rate = RATE, cycles = 4) {
  const { left } = through({ ...loop.MULTIPLIER_ALONE, "input.gate": -60, ...params }, input, { rate });
  return loop.periodsOf(loop.risingEdges(left, rate), cycles);
}

function assertFollows(input, note, least, what, rate = RATE) {
  const share = loop.shareInTune(follow(input, {}, rate), hertzOf(note), 0.15, 1.5);
  assert.ok(share >= least, `${note}, ${what}: in tune for ${100 * share} % of the time`);
}

function assertFollowsNote(input, note) {
  assertFollows(input, note, 0.9, "as played");
  assertFollows(louder(input, -20), note, 0.9, "20 dB softer");
  for (const mains of [50, 60]) assertFollows(mixed(input, hum(mains, -70, SECONDS, RATE)), note, 0.8, "with hum");
}

/** Each note is reached within 70 ms, and then held. */
function assertFollowsMelody(notes, soundOf) {
  const length = 0.4;
  const periods = follow(spliced(notes.map(soundOf), length * RATE));
  notes.forEach((note, index) => {
    const start = index * length, end = start + length;
    assert.ok(loop.shareInTune(periods, hertzOf(note), start + 0.07, end - 0.02, 50) > 0.999, `note ${index} is late`);
    assert.ok(loop.shareInTune(periods, hertzOf(note), start + 0.15, end) >= 0.9, `note ${index} is out of tune`);
  });
}

async function recordings() {
  const read = async (note) => (await readWav(corpusPath("guitar", `${note.toLowerCase()}.wav`))).channels[0];
  return new Map(await Promise.all(RECORDED.map(async (note) => [note, await read(note)])));
}

corpusTest("the loop holds each note of a real guitar within 10 cents: as played, softer, and with hum", async () => {
  for (const [note, samples] of await recordings()) assertFollowsNote(samples.subarray(0, SECONDS * RATE), note);
});

corpusTest("it does so with the nearest recording resampled to every note from E2 to D6", async () => {
  const sounds = await recordings();
  for (let note = noteNumber("E2"); note <= noteNumber("D6"); note++) {
    const [nearest] = RECORDED.toSorted((a, b) => Math.abs(noteNumber(a) - note) - Math.abs(noteNumber(b) - note));
    const input = resampled(sounds.get(nearest), hertzOf(note) / hertzOf(nearest), Math.round(SECONDS * RATE));
    assertFollows(input, note, 0.9, `from ${nearest}`);
  }
});

corpusTest("it follows a melody spliced from the recordings", async () => {
  const sounds = await recordings();
  assertFollowsMelody(MELODY, (note) => sounds.get(note));
});

corpusTest("at the default master the harmonizer is within 4 dB of each recording's first 0.3 s", async () => {
  for (const [note, samples] of await recordings()) {
    const dry = samples.subarray(0, 0.3 * RATE);
    assertNear(rmsDecibels(through({ "pll.on": true }, dry, { rate: RATE }).left), rmsDecibels(dry), 4, note);
  }
});

Deno.test("the loop holds a plucked string whose second harmonic is 12 dB over its fundamental", () => {
  for (const note of ["E2", "B3", "D6"]) assertFollowsNote(pluck(hertzOf(note), SECONDS, RATE), note);
});

Deno.test("it holds a bass's lowest note and a guitar's highest, at any rate", () => {
  for (const rate of [8000, 48000, 192000]) assertFollows(pluck(hertzOf("B0"), SECONDS, rate), "B0", 0.9, rate, rate);
  for (const rate of [48000, 96000]) assertFollows(pluck(hertzOf("E6"), SECONDS, rate), "E6", 0.9, rate, rate);
});

Deno.test("it follows a melody of octaves, semitones and repeated notes", () => {
  const melody = ["E2", "E3", "E4", "E3", "E2", "F2", "E2", "B3", "B3", "C4", "D6", "G2"];
  assertFollowsMelody(melody, (note) => pluck(hertzOf(note), 0.4, RATE));
});

Deno.test("it follows a string that is bent a whole tone", () => {
  const bendAt = (time) => 2 ** (Math.min(Math.max(time - 0.2, 0), 0.4) / 0.4 / 6);
  let phase = 0;
  const input = new Float32Array(0.8 * RATE).map((_, index) => {
    phase += 2 * Math.PI * 196 * bendAt(index / RATE) / RATE;
    return 0.03 * Math.sin(phase) + 0.1 * Math.sin(2 * phase);
  });
  const errors = follow(input).filter(({ start }) => start > 0.1)
    .map(({ start, end, hertz }) => Math.abs(cents(hertz, 196 * bendAt((start + end) / 2))));
  assert.ok(errors.length > 130 && Math.max(...errors) < 20, `${Math.max(...errors)} cents`);
});

Deno.test("a note that is stopped or struck again is never taken for a lower one", () => {
  for (const note of ["E2", "A3", "E4", "D6"]) {
    for (const frames of [8000, 8111, 8222, 8333]) {
      const sound = pluck(hertzOf(note), 0.2, RATE);
      const input = spliced([sound, sound, sineWave(hertzOf(note), 0.1, 0.2, RATE), new Float32Array(0)], frames);
      const synth = new Synth({ rate: RATE, patch: { params: { "pll.on": true } } });
      const output = new Float32Array(64), targets = [];
      for (let at = 0; at + 64 < input.length; at += 64) {
        synth.render(output, output, input.subarray(at, at + 64));
        targets.push(synth.state.inputPll.target / 4);
      }
      const lowest = Math.min(...targets.filter(Boolean));
      assertNear(cents(lowest, hertzOf(note)), 0, 150, `the lowest note heard in ${note}, in cents`);
    }
  }
});

Deno.test("the raw pedal locks to a sine, and is thrown by a string's harmonics", () => {
  const share = (input) => loop.shareInTune(follow(input, { "pll.source": "carrier" }), 110, 0.15, 0.5);
  assert.ok(share(sineWave(110, 0.25, 0.55, RATE)) > 0.999);
  assert.ok(share(pluck(110, 0.55, RATE)) < 0.1);
});

Deno.test("a new note starts the loop in tune, from the last note, or from 0 V", () => {
  const input = spliced([sineWave(330, 0.25, 2, RATE), sineWave(220, 0.25, 2, RATE)], 2 * RATE);
  const { knobs, steps: [, [, , , lock]] } = GLIDES["slow glide"];
  const secondNote = (start) => follow(input, { ...knobs, "pll.start": start }).filter((period) => period.start > 2.03);
  assert.ok(loop.worstCents(secondNote("locked"), 220) < 10);
  assert.ok(secondNote("carry")[0].hertz > 280);
  assertNear(loop.settlingTime(secondNote("carry"), 220, 10) - 2, lock, 0.15 * lock, "the glide");
  assert.ok(secondNote("cold")[0].hertz < 110);
});

Deno.test("the input's VCO keeps the pedal's ceiling, and publishes whether it is locked", () => {
  const publishedAt = (lag) => {
    const synth = new Synth({ rate: RATE, patch: { params: { "pll.on": true, "pll.lag": lag } } });
    synth.render(new Float32Array(RATE), new Float32Array(RATE), sineWave(440, 0.25, 1, RATE));
    return synth.state.inputPll;
  };
  const free = publishedAt(0), capped = publishedAt(1);
  assert.ok(free.locked && !capped.locked);
  assertNear(cents(free.hz, 1760), 0, 0.1, "the VCO, in cents");
  assertNear(cents(capped.target, 1760), 0, 10, "the target, in cents");
  assertNear(capped.hz, 1250, 1, "the ceiling");
});

Deno.test("at the default master the harmonizer is within 3 dB of a note at −20 dBFS RMS, and has no DC", () => {
  const tone = sineWave(250, 0.1414, 0.6, RATE);
  for (const source of ["fundamental", "carrier"]) {
    const wet = through({ "pll.on": true, "pll.source": source }, tone).left.subarray(0.4 * RATE, 0.5 * RATE);
    assertNear(rmsDecibels(wet), rmsDecibels(tone), 3, `the level from the ${source}`);
    assert.ok(decibels(wet.reduce((sum, sample) => sum + sample) / wet.length) < -80);
  }
});

for (const [name, params] of Object.entries(ALIAS_MIXES)) {
  Deno.test(`with A4 × 9 and ${name}, the input's aliases below 16 kHz are 80 dB down`, () => {
    for (const source of ["fundamental", "carrier"]) {
      const { left } = through({ ...params, "pll.source": source }, sineWave(440, 0.25, 4.6, 48000));
      const level = loop.aliasDecibels(left.subarray(24000, 216000), 48000, 88);
      assert.ok(level <= -80, `${level} dB from the ${source}`);
    }
  });
}
