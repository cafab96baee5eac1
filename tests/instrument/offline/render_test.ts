import assert from "node:assert/strict";
import { joinBlocks } from "../../../io/files/blocks.ts";
import { parseMidiFile } from "../../../io/files/midi_file.ts";
import { INIT, processRecording, renderNotes, type SongRenderOptions } from "../../../mod.ts";
import {
  bankMessage,
  Byte,
  change,
  packedBank,
  sysexInTrack,
  voice,
  voiceMessage,
} from "../../support/dx7_messages.ts";
import { midiFile, setTempo, type TrackEvent } from "../../support/midi_files.ts";
import { hearSong } from "../../support/songs.ts";
import { cents, peak, peakDecibels, pitch, sineWave } from "../../support/spectrum.ts";

const A4: TrackEvent[] = [[0, 0x90, 69, 127], [200, 0x80, 69, 0]];
const hear = (track: TrackEvent[], options?: SongRenderOptions) => hearSong(parseMidiFile(midiFile([track])), options);
const assertPitch = (samples: Float32Array, hertz: number) =>
  assert.ok(Math.abs(cents(pitch(samples, 48_000), hertz)) < 0.1, `${pitch(samples, 48_000)} Hz, not ${hertz}`);

Deno.test("a note starts on its own frame of the file", () => {
  // The first block ends at 341 ms, and the look-ahead is taken from it alone.
  for (const milliseconds of [0, 100, 341, 1000]) {
    const { samples } = hear([[milliseconds, 0x90, 69, 127], A4[1]], { params: { "amp.attack": 0 } });
    const late = samples.findIndex((sample) => Math.abs(sample) > 1e-5) - 48 * milliseconds;
    assert.ok(late >= 0 && late <= 4, `${late} frames late at ${milliseconds} ms`);
  }
});

Deno.test("the file ends when the sound has died away", () => {
  // A release is the time to fall 60 dB, and the note starts near −16 dBFS, 80 dB above the floor.
  const { seconds, between } = hear(A4, { params: { "amp.release": 1.5 } });
  assert.ok(seconds > 1.7 && seconds < 2.3, `${seconds} s`);
  assert.ok(peakDecibels(between(seconds - 0.01, seconds)) < -75);
});

Deno.test("a tail that is cut short fades out, and a tail of 0 gives the song's own length", () => {
  const params = { "amp.release": 20 };
  const { samples, between } = hear(A4, { params, tail: 0.5 });
  assert.ok(Math.abs(samples.length - 0.7 * 48_000) < 20);
  assert.ok(peakDecibels(between(0.67, 0.68)) > -25 && peakDecibels(between(0.699, 0.7)) < -55);
  assert.equal(hear(A4, { params, tail: 0 }).samples.length, 9600);
});

Deno.test("an echo that comes back after a silence is kept", () => {
  const params = { "echo.on": true, "echo.time": 1, "echo.feedback": 0, "echo.mix": 0.5 };
  assert.ok(peakDecibels(hear(A4, { params }).between(1.05, 1.15)) > -40);
});

Deno.test("so is every repeat of the longest synced echo", async () => {
  const params = { "echo.on": true, "echo.sync": "2/1", "master.tempo": 117, "echo.feedback": 0.5, "echo.mix": 0.5 };
  const [rate, gap] = [8000, 8 * 60 / 117];
  const blocks = processRecording([sineWave(200, 0.4, 0.1, rate)], { patch: INIT, params, rate });
  const [left] = joinBlocks(await Array.fromAsync(blocks), 1);
  for (const [repeat, level] of [[1, 0.2], [2, 0.1]]) {
    const heard = peak(left.subarray((repeat * gap + 0.02) * rate, (repeat * gap + 0.08) * rate));
    assert.ok(Math.abs(heard / level - 1) < 0.02, `repeat ${repeat} peaks at ${heard}`);
  }
});

Deno.test("a last note that never ends, under a pedal that never lifts, is heard and then released", () => {
  const { seconds, between } = hear([[0, 0xb0, 64, 127], [500, 0x90, 69, 127]]);
  assertPitch(between(0.6, 1.4), 440);
  assert.ok(seconds < 1.7, `${seconds} s`);
});

Deno.test("a repeated key sounds though its note-on comes before the last note's note-off", () => {
  for (const overlap of [0, 20]) {
    const repeat: TrackEvent[] = [[300 - overlap, 0x90, 69, 127], [overlap, 0x80, 69, 0]];
    const { between, seconds } = hear([A4[0], ...repeat, ...repeat, [300, 0x80, 69, 0]]);
    for (const start of [0, 0.3, 0.6]) assert.ok(peakDecibels(between(start + 0.2, start + 0.3)) > -20, `${start} s`);
    assert.ok(seconds < 1.1);
    // With no later note-off, that one is all that ends the note.
    assert.equal(peak(hear([A4[0], ...repeat, [700, 0xb0, 1, 0]]).between(0.6, 1)), 0);
  }
});

Deno.test("a six-operator carrier that would sound for ever stops at the longest tail", () => {
  const { seconds, between } = hear(A4, { params: { "dx.on": true, "amp.release": 20, "dx1.level4": 99 }, tail: 2 });
  assert.ok(seconds <= 2.21 && peakDecibels(between(2, 2.1)) > -25 && peakDecibels(between(2.199, 2.2)) < -55);
});

Deno.test("a latched arpeggio stops at the longest tail", () => {
  assert.ok(hear(A4, { params: { "arp.on": true, "arp.latch": true }, tail: 2 }).seconds <= 2.2);
});

Deno.test("a program change loads a patch only when there is a bank", () => {
  const track: TrackEvent[] = [[0, 0xc0, 5], ...A4];
  const programs = [{ program: 5, patch: { ...INIT, params: { "op1.ratio": 2 } } }];
  assertPitch(hear(track).between(0.05, 0.2), 440);
  assertPitch(hear(track, { programs }).between(0.05, 0.2), 880);
});

Deno.test("a setup's channel, tuning and mappings act on the song", () => {
  const track: TrackEvent[] = [[0, 0xb1, 21, 127], [0, 0x90, 40, 127], [0, 0x91, 61, 127], [400, 0xb1, 123, 0]];
  const { between } = hear(track, {
    channel: 2,
    tuning: { scl: "Fifths\n1\n3/2" },
    mappings: [{ controller: 21, target: "op1.detune", mode: "absolute" }],
  });
  assertPitch(between(0.2, 0.4), 440 * 2 ** (-8 / 12) * 1.5);
});

Deno.test("a synced echo follows the file's tempo", () => {
  const params = { "echo.on": true, "echo.sync": "1/4", "echo.feedback": 0, "echo.mix": 1 };
  const { samples } = hear([[0, ...setTempo(75)], [500, 0x90, 69, 127], [50, 0x80, 69, 0]], { params });
  const threshold = peak(samples) / 4;
  const onset = samples.findIndex((sample) => Math.abs(sample) > threshold) / 48_000;
  assert.ok(Math.abs(onset - 1.6) < 0.02, `${onset} s`);
});

Deno.test("a flood of messages at one instant loses none", () => {
  const flood = Array.from({ length: 30_000 }, (_, index): TrackEvent => [0, 0xe0, 0, index % 64]);
  assertPitch(hear([...flood, [0, 0xe0, 0, 64], ...A4]).between(0.05, 0.2), 440);
});

Deno.test("a recording of any length comes out as it went in, whatever its blocks", async () => {
  for (const lengths of [[], [1], [16_384], [16_300, 0, 20, 40_000]]) {
    const input = lengths.map((length) => Float32Array.from({ length }, (_, frame) => Math.cos(frame) / 2));
    const output = await Array.fromAsync(processRecording(input, { patch: INIT }));
    assert.deepEqual(joinBlocks(output, 1), joinBlocks(input.map((block) => [block]), 1));
  }
});

Deno.test("a program renders notes to samples in a few lines", () => {
  const { channels: [left, right] } = renderNotes([{ note: 81, at: 0.6 }, { note: 69 }], { patch: INIT });
  assertPitch(left.subarray(2400, 24_000), 440);
  assertPitch(right.subarray(31_200, 52_800), 880);
});

Deno.test("a program's mistakes are refused, not rendered", () => {
  const mistakes = [
    () => renderNotes([{ note: 60, at: -1 }]),
    () => renderNotes([{ note: 60, duration: Infinity }]),
    () => renderNotes([{ note: 128 }]),
    () => renderNotes([{ note: 60 }], { params: { "op2.levle": 1 } }),
    () => renderNotes([{ note: 60 }], { rate: 0 }),
    () => renderNotes([{ note: 60 }], { tail: Infinity }),
  ];
  for (const mistake of mistakes) assert.throws(mistake, { name: "InputError" }, String(mistake));
});

Deno.test("a program may name a factory patch", () => {
  const render = (patch) => renderNotes([{ note: 60, duration: 0.05 }], { patch, tail: 0 });
  assert.deepEqual(render("INIT"), render(INIT));
  assert.throws(() => render("tine"), { name: "InputError", message: /did you mean "Tine piano"/ });
});

Deno.test("a DX7 voice and a change in a song act at their time, and a bank or a damaged dump is remarked on", () => {
  const dump = voiceMessage(voice("OCTAVE", { [Byte.OP1_COARSE]: 2 }));
  const { between } = hear([
    ...A4,
    sysexInTrack(200, dump),
    [0, 0x90, 69, 127],
    sysexInTrack(300, change(Byte.OP1_COARSE, 3)),
    [300, 0x80, 69, 0],
  ]);
  assertPitch(between(0.05, 0.2), 440);
  assertPitch(between(0.42, 0.7), 880);
  assertPitch(between(0.75, 1), 1320);

  const warningsFor = (message: number[]) =>
    parseMidiFile(midiFile([[sysexInTrack(0, message), ...A4]])).warnings.join();
  assert.equal(warningsFor(dump), "");
  assert.match(warningsFor(dump.with(-2, 0)), /mended: its checksum is wrong/);
  assert.match(warningsFor(dump.toSpliced(20, 9)), /left out: the voice has only/);
  assert.match(warningsFor(bankMessage(packedBank("A"))), /a DX7 bank.*quadrature import/);
});
