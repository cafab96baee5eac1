import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { InputError } from "../../../engine/errors/input_error.ts";
import { parseMidiFile, readMidiFile, type Song } from "../../../io/files/midi_file.ts";
import { corpusExpectations, corpusPath, corpusTest } from "../../support/corpus.ts";
import { midiChunk, midiFile, setTempo, type TrackEvent, variableLength } from "../../support/midi_files.ts";

const listed = (song: Song) => song.messages.map(({ time, bytes }) => [Number(time.toFixed(9)), ...bytes]);
const keysOf = (song: Song) =>
  song.messages.filter(({ bytes }) => bytes[0] >> 4 === 9 && bytes[2] > 0).map(({ bytes }) => bytes[1]);

const MELODY: TrackEvent[] = [[0, 0x90, 60, 100], [500, 0x80, 60, 0], [0, 0x90, 62, 100], [500, 0x80, 62, 0]];
const BASS: TrackEvent[] = [[250, 0x91, 36, 90], [500, 0x81, 36, 0]];

Deno.test("one track's tempo changes time every track", () => {
  const song = parseMidiFile(midiFile([MELODY, [[0, ...setTempo(60)], [500, ...setTempo(240)]], BASS]));
  assert.deepEqual(song.messages.map(({ time }) => time), [0, 0.5, 1, 1, 1.125, 1.25]);
  assert.deepEqual(song.tempos, [{ time: 0, beat: 0, tempo: 60 }, { time: 1, beat: 1, tempo: 240 }]);
  assert.equal(song.duration, 1.25);
  assert.deepEqual(song.warnings, []);
});

Deno.test("format 2 plays its tracks in turn, each from 120 beats a minute", () => {
  const song = parseMidiFile(midiFile([[[0, ...setTempo(60)], ...MELODY], BASS], { format: 2 }));
  assert.deepEqual(listed(song).slice(-2), [[2.25, 0x91, 36, 90], [2.75, 0x81, 36, 0]]);
});

Deno.test("SMPTE time ignores the tempo, and 29 means 29.97 frames a second", () => {
  const track: TrackEvent[] = [[0, ...setTempo(30)], [3000, 0x90, 60, 1]];
  assert.equal(parseMidiFile(midiFile([track], { division: -25 << 8 | 40 })).duration, 3);
  assert.deepEqual(listed(parseMidiFile(midiFile([track], { division: -29 << 8 | 100 }))), [[1.001, 0x90, 60, 1]]);
});

Deno.test("running status survives lyrics and system exclusive messages", () => {
  const song = parseMidiFile(midiFile([[
    [0, 0x90, 60, 1],
    [0, 0xff, 5, 2, 0x6c, 0xe0],
    [0, 62, 1],
    [0, 0xf0, 2, 0x7d, 0xf7],
    [0, 0xf8],
    [0, 64, 1],
  ]]));
  assert.deepEqual(keysOf(song), [60, 62, 64]);
});

Deno.test("a system exclusive message arrives whole, however it was split or left open", () => {
  const song = parseMidiFile(midiFile([[
    [0, 0xf0, 2, 0x7d, 1],
    [100, 0xf7, 1, 2],
    [100, 0xf7, 2, 3, 0xf7],
    [100, 0xf7, 3, 0xf0, 4, 0xf7],
    [100, 0xf0, 1, 5],
    [100, 0xc0, 7],
  ]]));
  assert.deepEqual(listed(song), [
    [0.2, 0xf0, 0x7d, 1, 2, 3, 0xf7],
    [0.3, 0xf0, 4, 0xf7],
    [0.4, 0xf0, 5, 0xf7],
    [0.5, 0xc0, 7],
  ]);
});

Deno.test("a system exclusive message that is left open keeps its place before the notes of its tick", () => {
  const reset = [0x7e, 0x7f, 9, 1];
  const file = midiFile([[[0, 0xf0, 4, ...reset], [0, 0x90, 60, 100], [100, 0x80, 60, 0]]]);
  const notes = [[0, 0x90, 60, 100], [0.1, 0x80, 60, 0]];
  assert.deepEqual(listed(parseMidiFile(file)), [[0, 0xf0, ...reset, 0xf7], ...notes]);
  assert.deepEqual(listed(parseMidiFile(file.subarray(0, -2))), notes, "cut off, it may have had more to come");
  const split = midiFile([[[0, 0xf0, 1, 0x7d], [0, 0x90, 60, 100], [0, 0xf7, 2, 1, 0xf7]]]);
  assert.deepEqual(listed(parseMidiFile(split)), [notes[0], [0, 0xf0, 0x7d, 1, 0xf7]]);
});

Deno.test("a patch dump that cannot be loaded is left out with a warning, and the notes play", () => {
  const song = parseMidiFile(midiFile([[[0, 0xf0, 5, 0x7d, 0x51, 2, 0x7b, 0xf7], [0, 0x90, 60, 100]]]));
  assert.deepEqual(listed(song), [[0, 0x90, 60, 100]]);
  assert.match(song.warnings.join(), /patch dump that is left out: .* damaged/);
});

Deno.test("an escape gives each whole message in it, and nothing for a part of one", () => {
  const song = parseMidiFile(midiFile([[
    [0, 0xf7, 4, 0xf2, 8, 0, 0xfb],
    [100, 0xf7, 2, 0x90, 60],
    [100, 0xf7, 5, 0x90, 60, 1, 64, 1],
  ]]));
  assert.deepEqual(listed(song), [[0, 0xf2, 8, 0], [0, 0xfb], [0.2, 0x90, 60, 1], [0.2, 0x90, 64, 1]]);
});

Deno.test("wrappers, foreign chunks, padding and wrong track lengths change nothing", () => {
  const plain = Buffer.from(midiFile([MELODY, BASS]));
  const withLength = (length: number) => {
    const copy = Buffer.from(plain);
    copy.writeUint32BE(length, 18);
    return copy;
  };
  const size = (value: number) => Buffer.from(new Uint32Array([value]).buffer);
  const join = (...parts: (string | Uint8Array | number[])[]) =>
    Buffer.concat(parts.map((p) => Buffer.from(p as string)));
  const files = {
    RIFF: join("RIFF", size(plain.length + 24), "RMIDdata", size(plain.length), plain, "LIST", size(4), "INFO"),
    MacBinary: join(new Uint8Array(128), plain),
    padded: join(plain, new Uint8Array(77).fill(0x1a)),
    "foreign chunk": join(plain.subarray(0, 14), midiChunk("XFIH", [...Buffer.from("MTrk")]), plain.subarray(14)),
    "length of zero": withLength(0),
    "length too short": withLength(7),
    "length too long": withLength(9999),
  };
  for (const [name, file] of Object.entries(files)) assert.deepEqual(parseMidiFile(file), parseMidiFile(plain), name);
});

Deno.test("a file cut off anywhere plays as far as it is whole, with a warning", () => {
  const file = midiFile([MELODY, [[1000, 0xb0, 64, 0], [0, 0xc0, 1]]]);
  const whole = listed(parseMidiFile(file));
  let most = 0;
  for (let length = 22; length < file.length - 1; length++) {
    const song = parseMidiFile(file.subarray(0, length), "a.mid");
    assert.match(song.warnings[0], /^a\.mid is cut off/, `${length} bytes`);
    assert.deepEqual(listed(song), whole.slice(0, song.messages.length));
    assert.ok(song.messages.length >= most);
    most = song.messages.length;
  }
  assert.equal(most, whole.length);
});

Deno.test("a damaged track does not stop the others", () => {
  const song = parseMidiFile(midiFile([[[0, 60, 100]], BASS]));
  assert.deepEqual(keysOf(song), [36]);
  assert.match(song.warnings[0], /damaged in track 1/);
});

Deno.test("what is no MIDI file, or passes a limit, is refused with the reason", () => {
  const sysex = [0xf0, ...variableLength(2 ** 20), ...new Uint8Array(2 ** 20)];
  const cases: [Uint8Array, RegExp][] = [
    [new Uint8Array(), /is empty/],
    [Buffer.from("RIFF\0\0\0\0WAVEfmt "), /is a WAV file, not a MIDI file/],
    [Buffer.from("<!DOCTYPE html>"), /is a web page/],
    [midiFile([MELODY]).subarray(0, 10), /cut off in its header/],
    [midiFile([MELODY]).subarray(0, 16), /before its first track/],
    [midiFile([MELODY], { format: 3 }), /format 3/],
    [midiFile([MELODY], { division: 0 }), /0 ticks/],
    [midiFile([[[7 * 3600_000, 0x90, 60, 1]]]), /lasts 7 hours, and the limit is 6 hours/],
    [midiFile([[[0, ...sysex]]]), /more than 1 MiB/],
    [new Uint8Array(16 * 2 ** 20 + 1), /larger than 16 MiB/],
  ];
  for (const [file, message] of cases) assert.throws(() => parseMidiFile(file), { name: "InputError", message });
  assert.throws(() => parseMidiFile(midiFile([[[601_000, 0xc0, 0]]]), "a.mid", 600), /limit is 10 minutes/);
});

Deno.test("a corrupted file gives a well-formed song or a refusal, never a crash", () => {
  const seed = midiFile([[[0, ...setTempo(90)], [0, 0xf0, 2, 1, 2], [9, 0xf7, 1, 0xf7], ...MELODY], BASS]);
  const edits = fc.array(fc.tuple(fc.nat(seed.length - 1), fc.nat(2), fc.uint8Array({ maxLength: 3 })), {
    maxLength: 5,
  });
  const survives = (changes: [number, number, Uint8Array][]) => {
    const bytes = [...seed];
    for (const [at, remove, insert] of changes) bytes.splice(at, remove, ...insert);
    let song: Song;
    try {
      song = parseMidiFile(Uint8Array.from(bytes));
    } catch (error) {
      return assert.ok(error instanceof InputError, String(error));
    }
    song.messages.forEach(({ time, bytes }, index) => {
      assert.ok(time >= (song.messages[index - 1]?.time ?? 0) && time <= song.duration);
      assert.ok(bytes[0] >= 0x80);
    });
    assert.ok(song.tempos.every(({ time, beat, tempo }) => Number.isFinite(time + beat + tempo)));
  };
  fc.assert(fc.property(edits, survives), { seed: 1, numRuns: 3000 });
});

corpusTest("every corpus MIDI file has the notes and length that mido finds", async () => {
  for (const [name, expected] of Object.entries(corpusExpectations().midi)) {
    const song = await readMidiFile(corpusPath("midi", name));
    assert.equal(keysOf(song).length, expected.note_ons, name);
    if (expected.seconds !== undefined) assert.ok(Math.abs(song.duration - expected.seconds) < 1e-3, name);
    assert.deepEqual(song.warnings, [], name);
  }
  for (const name of ["test-non-midi-track.mid", "test-running-status-sysex.mid"]) {
    assert.deepEqual(keysOf(await readMidiFile(corpusPath("midi", name))), [60, 62, 64, 65, 67, 69, 71, 72]);
  }
});
