import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { InputError } from "../../../engine/errors/input_error.ts";
import { encodeFrames, wavHeader } from "../../../io/files/wav_encoding.ts";
import { readWav } from "../../../io/files/wav_reader.ts";
import { corpusExpectations, corpusPath, corpusTest } from "../../support/corpus.ts";
import { ScratchFolder } from "../../support/scratch_folder.ts";

const FORMAT = { rate: 8000, channels: 1, bits: 16 } as const;
const RAMP = Float32Array.from({ length: 20_000 }, (_, frame) => (frame - 10_000) / 2 ** 15);
const SAMPLES = encodeFrames([RAMP], 16);

/** A 44-byte header, with 16- or 32-bit fields replaced at the offsets given. */
function header(shorts: Record<number, number> = {}, longs: Record<number, number> = {}) {
  const bytes = Buffer.from(wavHeader(FORMAT, RAMP.length));
  for (const [at, value] of Object.entries(shorts)) bytes.writeUint16LE(value, Number(at));
  for (const [at, value] of Object.entries(longs)) bytes.writeUint32LE(value, Number(at));
  return bytes;
}
const sized = (riff: number, data: number) => header({}, { 4: riff, 40: data });

async function read(...parts: (Uint8Array | string)[]) {
  using folder = new ScratchFolder();
  return await readWav(folder.file("a.wav", Buffer.concat(parts.map((part) => Buffer.from(part as string)))));
}

Deno.test("a file from a pipe is read to its end, whatever size it claims", async () => {
  for (const size of [0xffff_ffff, 0x7fff_ffff, 0x7fff_f000, 0x8000_0000]) {
    assert.deepEqual(await read(sized(size, size), SAMPLES), { rate: 8000, channels: [RAMP], warnings: [] });
  }
});

Deno.test("a recording whose header was never finished is read whole, with a warning", async () => {
  for (
    const stale of [sized(0, 0), sized(36, 0), sized(0xffff_ffff, 0), sized(36 + 8000, 8000), header({}, { 40: 8000 })]
  ) {
    const { channels, warnings } = await read(stale, SAMPLES);
    assert.deepEqual(channels, [RAMP]);
    assert.match(warnings[0], /more than its header says; read all 2.5 s/);
  }
});

Deno.test("a cut-off file is read to its last whole frame, with a warning", async () => {
  const { channels, warnings } = await read(header(), SAMPLES.subarray(0, 16_001));
  assert.deepEqual(channels, [RAMP.subarray(0, 8000)]);
  assert.match(warnings[0], /is cut off; read the 1.0 s/);
});

Deno.test("chunks and tags around the samples are not played", async () => {
  const [front, data] = [header().subarray(0, 36), header().subarray(36)];
  const filler = "x".repeat(5000);
  for (
    const parts of [
      [header(), SAMPLES, "ID3", filler],
      [header(), SAMPLES, "LIST\0\x14\0\0", filler],
      [header({}, { 4: 2 ** 26 }), SAMPLES, "JUNK\0\0\0\x02", filler],
      [header({}, { 4: 45_036 }), SAMPLES, new Uint8Array(5000)],
      [front, "bext\x03\0\0\0abc\0", data, SAMPLES],
      [front, "iXML\x03\0\0\0abc", data, SAMPLES],
    ]
  ) assert.deepEqual(await read(...parts), { rate: 8000, channels: [RAMP], warnings: [] });
  assert.equal((await read(sized(48, 0), "LIST\x04\0\0\0INFO")).channels[0].length, 0);
});

Deno.test("nor are the tags and the pad byte that end a stream of unknown length", async () => {
  const [tags, cues] = ["LIST\x11\0\0\0INFOISFT\x05\0\0\0take\0\0", "cue \x04\0\0\0\0\0\0\0"];
  // At 16,380 frames the trailer lies across the end of a block.
  for (const frames of [0, 16_380, RAMP.length]) {
    for (const trailer of ["LIST\x04\0\0\0INFO", tags, tags.slice(0, -1), tags + cues]) {
      const { channels } = await read(sized(0x7fff_0024, 0x7fff_0000), SAMPLES.subarray(0, 2 * frames), trailer);
      assert.deepEqual(channels, [RAMP.subarray(0, frames)]);
    }
  }
  const eightBits = header({ 32: 1, 34: 8 }, { 40: 0x7fff_f000 });
  for (const trailer of ["", "\0", "\0" + tags]) {
    const { channels } = await read(eightBits, Uint8Array.of(128, 192, 64), trailer);
    assert.deepEqual([...channels[0]], [0, 0.5, -0.5]);
  }
  const lookalike = await read(sized(0x7fff_0024, 0x7fff_0000), "LIST\x04\0\0\0INFO", SAMPLES.subarray(0, 100));
  assert.equal(lookalike.channels[0].length, 56);
});

Deno.test("an RF64 file takes its size from the ds64 chunk", async () => {
  const sizes = new Uint8Array(new BigUint64Array([0n, 200n, 100n]).buffer);
  const rest = sized(0, 0xffff_ffff).subarray(12);
  const front = ["RF64????WAVEds64\x18\0\0\0", sizes, rest];
  assert.deepEqual((await read(...front, SAMPLES.subarray(0, 1000))).channels, [RAMP.subarray(0, 100)]);
  // That size, too, is left stale by a recorder that is killed.
  assert.deepEqual((await read(...front, SAMPLES)).channels, [RAMP]);
});

Deno.test("24 bits in four bytes are read at the top or, as arecord leaves them, at the bottom", async () => {
  const front = header({ 32: 4, 34: 24 }, { 40: 12 });
  const levels = [0, 0x123457, -0x400001];
  for (const words of [levels.map((level) => level << 8), levels, levels.map((level) => level & 0xffffff)]) {
    const { channels } = await read(front, new Uint8Array(Int32Array.from(words).buffer));
    assert.deepEqual([...channels[0]], levels.map((level) => level / 2 ** 23));
  }
});

Deno.test("what cannot be decoded, or passes a limit, is named", async () => {
  const cases: [Uint8Array | string, RegExp][] = [
    ["", /is empty/],
    ["fLaC\0\0\0\x22", /is a FLAC file, not a WAV file; convert it/],
    ["FORM\0\0\0\0AIFF", /is an AIFF file/],
    [header({ 20: 0x55 }), /holds MP3 audio/],
    [header({ 20: 0x1234 }), /WAV format 0x1234/],
    [header({ 20: 3 }), /16-bit float/],
    [header({ 22: 0 }), /0 channels/],
    [header({ 22: 33 }), /33 channels; a sound file may have 1 to 32/],
    [header({}, { 24: 384_000 }), /384000 Hz; resample it to 8000-192000 Hz/],
    [header().subarray(0, 30), /format chunk is cut short/],
    [header().subarray(0, 40), /ends before its samples/],
  ];
  for (const [file, message] of cases) await assert.rejects(read(file), { name: "InputError", message });

  using folder = new ScratchFolder();
  Deno.truncateSync(folder.file("long.wav", header()), 2 ** 32 + 1);
  await assert.rejects(readWav(folder.file("long.wav")), /larger than 4 GiB/);
});

Deno.test("a corrupted header gives samples or a refusal, never a crash", async () => {
  const edits = fc.array(fc.tuple(fc.integer({ min: 12, max: 43 }), fc.nat(255)), { maxLength: 4 });
  const survives = async (changes: [number, number][]) => {
    const bytes = header();
    for (const [at, value] of changes) bytes[at] = value;
    await read(bytes, SAMPLES.subarray(0, 101)).catch((error) => {
      assert.ok(error instanceof InputError);
      assert.doesNotMatch(error.message, /^cannot read/);
    });
  };
  await fc.assert(fc.asyncProperty(edits, survives), { seed: 1, numRuns: 200 });
});

corpusTest("every corpus WAV file has the rate, size and peak that libsndfile finds", async () => {
  for (const [name, { peak, ...expected }] of Object.entries(corpusExpectations().wav)) {
    const { rate, channels, warnings } = await readWav(corpusPath("wav", name));
    assert.deepEqual({ rate, channels: channels.length, frames: channels[0].length }, expected, name);
    const found = Math.max(0, ...channels.map((samples) => Math.max(...samples.map(Math.abs))));
    assert.ok(Math.abs(found - peak) < 1e-4, `${name}: peak ${found}`);
    assert.deepEqual(warnings, [], name);
  }
});
