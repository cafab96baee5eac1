/** Each MIDI file of the corpus says in its text what should be heard. These tests measure that in the output. */
import assert from "node:assert/strict";
import { mixToMono } from "../../../io/files/blocks.ts";
import { readMidiFile } from "../../../io/files/midi_file.ts";
import { readWav } from "../../../io/files/wav_reader.ts";
import { INIT, processRecording } from "../../../mod.ts";
import { corpusFiles, corpusPath, corpusTest } from "../../support/corpus.ts";
import { hearSong } from "../../support/songs.ts";
import { peak, rmsDecibels, spectralPeaks } from "../../support/spectrum.ts";

/** High enough for three octaves above middle C, and quick. */
const RATE = 16_000;
const C_MAJOR = [60, 62, 64, 65, 67, 69, 71, 72];
const C_SHARP_MAJOR = C_MAJOR.map((key) => key + 1);

type Take = ReturnType<typeof hearSong>;

const play = async (name: string) =>
  hearSong(await readMidiFile(corpusPath("midi", `test-${name}.mid`)), { rate: RATE });
const keyOf = (hertz: number) => 69 + 12 * Math.log2(hertz / 440);

/** Checks that these keys sound, within half a cent, and nothing else. */
function assertKeys(take: Take, from: number, to: number, expected: number[], name = "") {
  const samples = take.between(from, to);
  const heard = spectralPeaks(samples, RATE, { floor: -70 }).map(({ hertz }) => keyOf(hertz)).sort((a, b) => a - b);
  const message = `${name} at ${from} s: keys ${heard.map((key) => key.toFixed(3))}, not ${expected}`;
  assert.ok(
    heard.length === expected.length && heard.every((key, at) => Math.abs(key - expected[at]) < 0.005),
    message,
  );
}

/** Checks a note or chord every half second. */
function assertSteps(take: Take, start: number, steps: (number | number[])[], name = "") {
  steps.forEach((keys, step) => assertKeys(take, start + step / 2 + 0.08, start + step / 2 + 0.5, [keys].flat(), name));
}

/** The pitch of each cycle of a lone sine, in keys. */
function keysByCycle(samples: Float32Array): number[] {
  const rises: number[] = [];
  for (let at = 1; at < samples.length; at++) {
    if (samples[at - 1] < 0 && samples[at] >= 0) rises.push(at - samples[at] / (samples[at] - samples[at - 1]));
  }
  return rises.slice(1).map((rise, index) => keyOf(RATE / (rise - rises[index])));
}

corpusTest("the files that promise a C major scale play one", async () => {
  const names = ["c-major-scale", "non-midi-track", "running-status-metaevent", "running-status-sysex", "smpte-offset"];
  names.push(
    "vlq-2-byte",
    "vlq-3-byte",
    "vlq-4-byte",
    "rpn-00-02-coarse-tuning",
    "sysex-7f-04-04-master-coarse-tuning",
  );
  for (const name of names) assertSteps(await play(name), 0, C_MAJOR, name);
});

corpusTest("two tracks play together in formats 0 and 1, and in turn in format 2", async () => {
  for (const name of ["2-tracks-type-0", "2-tracks-type-1"]) {
    assertSteps(await play(name), 0.5, C_MAJOR.map((key) => [key, key + 1]), name);
  }
  assertSteps(await play("2-tracks-type-2"), 0.5, [...C_MAJOR, [], ...C_SHARP_MAJOR]);
});

corpusTest("chords spread over channels and tracks sound whole", async () => {
  const scale = [...C_MAJOR, 74, 76, 77, 79];
  const triads = C_MAJOR.map((_, step) => [scale[step], scale[step + 2], scale[step + 4]]);
  for (const number of [0, 1, 2, 3]) assertSteps(await play(`multichannel-chords-${number}`), 0, triads, `${number}`);
});

corpusTest("the karaoke file plays its tune and ends on a chord", async () => {
  const take = await play("karaoke-kar");
  for (const [from, key] of [[0.1, 64], [0.75, 60], [1.08, 62], [4.8, 67], [9.5, 60]]) {
    assertKeys(take, from, from + 0.24, [key]);
  }
  assertKeys(take, 10.1, 10.6, [60, 64, 67, 72]);
});

corpusTest("the damper pedal holds the second arpeggio and not the first", async () => {
  const take = await play("control-40-damper");
  assertSteps(take, 0, [60, 64, 67, 72, []]);
  assertSteps(take, 4.5, [60, [60, 64], [60, 64, 67], [60, 64, 67, 72], [60, 64, 67, 72], [60, 64, 67, 72], []]);
});

corpusTest("with portamento on, a new note slides up from the last", async () => {
  const take = await play("control-41-portamento");
  const highest = (from: number) =>
    keyOf(Math.max(...spectralPeaks(take.between(from, from + 0.08), RATE, { floor: -40 }).map(({ hertz }) => hertz)));
  assert.ok(Math.abs(highest(1.5) - 72) < 0.05, `off: ${highest(1.5)}`);
  assert.ok(highest(6) < 71.7, `on: ${highest(6)}`);
});

corpusTest("portamento control slides a note from the key that it names", async () => {
  const keys = keysByCycle((await play("control-54-portamento-control")).between(0.005, 2.5));
  assert.ok(keys[0] < 50 && Math.abs(keys.at(-1)! - 60) < 0.05, `from ${keys[0]} to ${keys.at(-1)}`);
  assert.ok(keys.every((key, at) => at === 0 || (key > keys[at - 1] - 0.02 && key < keys[at - 1] + 2)));
});

corpusTest("each step of velocity is louder than the last", async () => {
  const take = await play("note-on-velocity");
  const levels = Array.from({ length: 9 }, (_, step) => rmsDecibels(take.between(step / 2 + 0.1, step / 2 + 0.5)));
  assert.ok(
    levels[0] > -Infinity && levels.every((level, at) => at === 0 || level > levels[at - 1] + 0.5),
    `${levels}`,
  );
});

corpusTest("the pitch wheel reaches each range that RPN 0 sets", async () => {
  const take = await play("rpn-00-00-pitch-bend-range");
  // RPN 0 counts its low byte in cents, so the file's "half semitone" of 64 is 0.64.
  [2, 0.64, 12, 24, 36].forEach((range, pass) => {
    const [lowest] = keysByCycle(take.between(6 * pass + 1.55, 6 * pass + 1.75));
    assert.ok(Math.abs(lowest - (60 - range)) < 0.02, `${lowest} at the bottom of ±${range}`);
    assertKeys(take, 6 * pass + 3.82, 6 * pass + 4, [60 + range]);
  });
});

corpusTest("fine tuning, by RPN and by system exclusive, gives quarter tones", async () => {
  assertSteps(await play("rpn-00-01-fine-tuning"), 0, Array.from({ length: 25 }, (_, step) => 64 + step / 2));
  assertSteps(await play("sysex-7f-04-03-master-fine-tuning"), 0, [59, 59.5, 60, 60.5, 61]);
});

corpusTest("universal and GS scale tuning move each note as they say", async () => {
  const take = await play("sysex-7x-08-0x-scale-tuning");
  for (const [start, by] of [[0, 0], [6.5, 0.62], [13.5, 0.62], [20.5, 0.62], [27.5, 0.62]]) {
    assertSteps(take, start, Array.from({ length: 13 }, (_, step) => 60 + step + (step % 2 ? -by : by)));
  }
  assertSteps(await play("sysex-gs-40-1x-4x-scale-tuning"), 0, [60.63, 59.36, 60.63]);
});

corpusTest("a track's closing silence counts in the length", async () => {
  const take = await play("track-length");
  assertSteps(take, 0, [60, [], []]);
  assert.equal(take.seconds, 1.5);
});

corpusTest("files with no notes give silence of their own length, and all the others give sound", async () => {
  for (const name of corpusFiles("midi", ".mid")) {
    const song = await readMidiFile(corpusPath("midi", name));
    const { samples } = hearSong(song, { rate: 8000 });
    if (song.messages.some(({ bytes }) => bytes[0] >> 4 === 9)) assert.ok(peak(samples) > 0.05, name);
    else assert.deepEqual(samples, new Float32Array(Math.round(song.duration * 8000)), name);
  }
});

corpusTest("every corpus WAV file passes through the bus", async () => {
  for (const name of corpusFiles("wav", ".wav")) {
    const { rate, channels } = await readWav(corpusPath("wav", name));
    const input = mixToMono(channels);
    const output = await Array.fromAsync(processRecording([input], { rate, patch: INIT, tail: 0 }));
    assert.deepEqual(output.flatMap(([left]) => [...left]), [...input], name);
  }
});

corpusTest("the wheel's vibrato reaches each depth that RPN 5 sets", async () => {
  const song = await readMidiFile(corpusPath("midi", "test-rpn-00-05-modulation-depth-range.mid"));
  const take = hearSong(song, { rate: RATE });
  const times = (status: number) => song.messages.filter(({ bytes }) => bytes[0] === status).map(({ time }) => time);
  [0.5, 0.25, 2, 12, 24].forEach((depth, pass) => {
    const reach = Math.max(...keysByCycle(take.between(times(0x90)[pass] + 0.1, times(0x80)[pass]))) - 60;
    assert.ok(Math.abs(reach / depth - 1) < 0.05, `${reach} semitones, not ${depth}`);
  });
});
