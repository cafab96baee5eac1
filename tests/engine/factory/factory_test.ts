/** What every factory patch promises. `init` is left out of most of it, since its values are fixed. */
import assert from "node:assert/strict";
import { FACTORY_PATCHES, INIT, parsePatch, type Patch } from "../../../engine/mod.ts";
import { parameter } from "../../../engine/parameters/table.ts";
import { nameKey, parseName } from "../../../io/files/store/names.ts";
import { readWav } from "../../../io/files/wav_reader.ts";
import { corpusFiles, corpusPath, corpusTest } from "../../support/corpus.ts";
import { thenSilence } from "../../support/effects.ts";
import { momentaryLoudness } from "../../support/loudness.ts";
import { type Action, assertNear, assertSilent, control, hertzOf, lift, press, send } from "../../support/playing.ts";
import { cents, peakDecibels, sineWave, toneAt } from "../../support/spectrum.ts";
import { resampled } from "../../support/strings.ts";
import * as audition from "./audition.ts";

const { centreOfPitch, CHORD, difference, hold, isDrum, LOUDNESS, perform, phrase, plugIn, RATE, STRINGS } = audition;
const SOUNDS = FACTORY_PATCHES.filter((patch) => patch !== INIT);
const LATER = FACTORY_PATCHES.slice(audition.FIRST_PATCHES);
const PEDALS = SOUNDS.filter(({ tags }) => tags?.includes("guitar"));

/** All of them take minutes, so without `CI=true` only every fourth is played. */
const IS_CI = Deno.env.get("CI") === "true";
const isSkipped = (patch: Patch) => !IS_CI && FACTORY_PATCHES.indexOf(patch) % 4 !== 0;

/** Half of the 3 dB that any two may be apart. */
const LOUDNESS_TOLERANCE = 1.5;
/** On the scale of `difference`, where a change of 2 dB in level is about 0.1. */
const PLAIN_DIFFERENCE = 0.1;

const PROGRAMS =
  "default, init, Tine piano, Reed piano, Clav, Rotary organ, Tubular bell, Vibraphone, Marimba, Music box, " +
  "Solid bass, Acid bass, Divider bass, Reese bass, Saw lead, Unison lead, Flute, Feedback lead, Warm pad, " +
  "String machine, Glass pad, Brass, Pluck arpeggio, Berlin sequence, Harmonic rain, Octave stack, Power " +
  "fifths, Just triad, Loop glide, Ringing loop, Cold start, Octave jumper, Overtone ladder, Guitar phaser, " +
  "Guitar deep phaser, Guitar flanger, Guitar chorus, Guitar vibrato, Guitar echo, Guitar wah, Guitar auto-wah," +
  " Guitar distortion, Guitar harmonizer";

const knobAt = (knob: "ctl1" | "ctl2", position: number) => [send(0, { type: "knob", knob, position })];

const macroAt = (index: number, value: number) => send(0, { type: "set", id: `macro${index + 1}.value`, value });

function assertControlsAct(run: (before: Action[]) => audition.Stereo, macros: readonly string[] = []): void {
  const plain = run([]);
  const takes = {
    wheel: [run([control(0, 1, 127)])],
    ctl1: [0, 1].map((position) => run(knobAt("ctl1", position))),
    ctl2: [0, 1].map((position) => run(knobAt("ctl2", position))),
    ...Object.fromEntries(macros.map((name, index) => [name, [run([macroAt(index, 1)])]])),
  };
  for (const [name, ends] of Object.entries(takes)) {
    assert.ok(ends.some((take) => difference(plain, take) > PLAIN_DIFFERENCE), `${name} does next to nothing`);
    const rise = Math.max(...ends.map(momentaryLoudness)) - momentaryLoudness(plain);
    assert.ok(rise < 9, `${name} makes it ${rise} dB louder`);
  }
}

function assertNoDc({ left, right }: audition.Stereo): void {
  for (const side of [left, right]) assert.ok(toneAt(side, RATE, 0).amplitude / 2 < 0.001, "it has DC");
}

function assertInTune(patch: Patch): void {
  const unclimbing = { ...patch, params: { ...patch.params, "arp.octaves": 1 } };
  for (const note of ["A3", "E5"]) {
    const take = hold(unclimbing, [note], 1.7).between(0.3, 1.7);
    assertNear(cents(centreOfPitch(take, hertzOf(note)), hertzOf(note)), 0, 5, `${note}'s error in cents`);
    assertNoDc(take);
  }
}

Deno.test("the loudness meter reads a full-scale 997 Hz sine on one side as the standard says", () => {
  const left = sineWave(997, 1, 1, RATE);
  assertNear(momentaryLoudness({ left, right: new Float32Array(RATE) }), -3.01, 0.01);
});

Deno.test("each factory patch is a valid file, with a name of its own and none of the player's values", () => {
  for (const patch of FACTORY_PATCHES) {
    assert.deepEqual(parsePatch(JSON.parse(JSON.stringify(patch))), patch);
    assert.equal(parseName(patch.name), patch.name);
    assert.deepEqual(Object.keys(patch.params).filter((id) => parameter(id).player), []);
  }
  assert.equal(new Set(FACTORY_PATCHES.map(({ name }) => nameKey(name))).size, FACTORY_PATCHES.length);
  for (const { name, description } of SOUNDS) assert.match(description ?? "", /wheel/, name);
});

Deno.test("no factory patch has left its program number", () => {
  const released = PROGRAMS.split(", ");
  assert.deepEqual(FACTORY_PATCHES.slice(0, released.length).map(({ name }) => name), released);
});

for (const patch of SOUNDS) {
  const title = `${patch.name} is in tune and level with the rest, answers to the player, and ends`;
  Deno.test(title, { ignore: isSkipped(patch) }, () => {
    if (isDrum(patch) || patch.tags?.includes("unpitched")) assertNoDc(hold(patch, ["C4"], 1.7));
    else assertInTune(patch);
    if (!isDrum(patch)) assertNear(audition.keyLoudness(patch), LOUDNESS, LOUDNESS_TOLERANCE, "its loudness");
    const [soft, hard] = [40, 127].map((velocity) => momentaryLoudness(hold(patch, ["C4"], 0.6, velocity)));
    assert.ok(hard - soft > 3, `velocity is worth only ${hard - soft} dB`);
    assertControlsAct((before) => phrase(patch, before), patch.macros);

    // A reverb takes twice its decay to fall 120 dB.
    const end = 11 + (patch.params["reverb.on"] ? 2 * Number(patch.params["reverb.decay"] ?? 2.5) : 0);
    const chord = perform(patch, CHORD.flatMap((note) => [press(0, note, 100), lift(1, note)]), end + 0.5);
    assert.ok(Math.max(peakDecibels(chord.left), peakDecibels(chord.right)) < -3, "a chord comes near the limiter");
    assertSilent(chord.between(end, end + 0.5));
  });
}

for (const patch of LATER) {
  Deno.test(`${patch.name} has four macros, and holds up from A0 to C8`, { ignore: isSkipped(patch) }, () => {
    assert.equal(patch.macros?.filter(Boolean).length, 4);
    const takes = ["C4", "A0", "C2", "C6", "C7", "C8"].map((note) => [note, hold(patch, [note], 1.2)] as const);
    const middle = momentaryLoudness(takes[0][1]);
    for (const [note, take] of takes) {
      const change = momentaryLoudness(take) - middle;
      assert.ok(change > -15 && change < 7, `${note} is ${change} LU from C4`);
      assert.ok(Math.max(peakDecibels(take.left), peakDecibels(take.right)) < -3, `${note} comes near the limiter`);
    }
  });
}

Deno.test("no later patch is within 3.5 dB of any other, whatever their levels", { ignore: !IS_CI }, () => {
  const grids = FACTORY_PATCHES.map(audition.gridsOf);
  const alike = FACTORY_PATCHES.flatMap(({ name }, index) =>
    grids.slice(0, index < audition.FIRST_PATCHES ? 0 : index).flatMap((other, at) => {
      const distance = audition.gridDistance(grids[index], other);
      return distance > 3.5 ? [] : [`${name} and ${FACTORY_PATCHES[at].name}: ${distance.toFixed(2)} dB`];
    })
  );
  assert.deepEqual(alike, []);
});

for (const patch of PEDALS) {
  Deno.test(`${patch.name} works on the audio input, at the loudness that it came in with`, () => {
    assertNear(audition.inputLoudness(patch), LOUDNESS, 2, "its loudness");
    const [, string] = STRINGS;
    assertControlsAct((before) => plugIn(patch, string, before));
    const take = plugIn(patch, thenSilence(string, 8 * RATE));
    assert.ok(difference({ left: string, right: string }, take) > PLAIN_DIFFERENCE, "it is nearly dry");
    assertNoDc({ left: take.left.subarray(0, string.length), right: take.right.subarray(0, string.length) });
    assert.ok(peakDecibels(take.left.subarray(-RATE / 2)) < -100, "it rings on");
  });
}

corpusTest("the guitar patches keep the loudness of a recorded guitar", async () => {
  const recordings = await Promise.all(
    corpusFiles("guitar", ".wav").map((name) => readWav(corpusPath("guitar", name))),
  );
  const notes = recordings.map(({ channels, rate }) =>
    audition.atCommonLoudness(resampled(channels[0], rate / RATE, 1.2 * RATE))
  );
  for (const patch of PEDALS) assertNear(audition.inputLoudness(patch, notes), LOUDNESS, 2, patch.name);
});
