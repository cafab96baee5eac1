import assert from "node:assert/strict";
import { encodeFrames, wavHeader } from "../../io/files/wav_encoding.ts";
import { readWav } from "../../io/files/wav_reader.ts";
import { writeWav } from "../../io/files/wav_writer.ts";
import { assertRefused, runCli, succeed } from "../support/cli.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { systemTest } from "../support/system.ts";
import { sineWave } from "../support/spectrum.ts";

const RATE = 22_050;
const TONE = sineWave(441, 0.5, 1, RATE);
const UNTOUCHED = ["--patch", "init", "--bits", "32"];

Deno.test("with every effect off, process gives back the recording on both sides, sample for sample", async () => {
  using folder = new ScratchFolder();
  const stdin = Uint8Array.from([...wavHeader({ rate: RATE, channels: 1, bits: 32 }), ...encodeFrames([TONE], 32)]);
  const { code, stderr } = await runCli(["process", "-", "-o", folder.file("out.wav"), ...UNTOUCHED], { stdin });
  assert.deepEqual([code, stderr], [0, ""]);
  assert.deepEqual(await readWav(folder.file("out.wav")), { rate: RATE, channels: [TONE, TONE], warnings: [] });
});

Deno.test("the channels of a recording are averaged, unless one is chosen", async () => {
  using folder = new ScratchFolder();
  await writeWav(folder.file("in.wav"), { rate: RATE, channels: [new Float32Array(RATE), TONE] }, 32);
  const left = async (...options: string[]) => {
    await runCli(["process", "in.wav", "-o", "out.wav", ...UNTOUCHED, ...options], { cwd: folder.path });
    return (await readWav(folder.file("out.wav"))).channels[0];
  };
  assert.deepEqual(await left(), TONE.map((sample) => sample / 2));
  assert.deepEqual(await left("--input-channel", "2"), TONE);
});

Deno.test("process refuses to write over its input, or to read what is no sound file", async () => {
  using folder = new ScratchFolder();
  folder.file("in.wav", "caff\0\x01");
  const run = (output: string) => runCli(["process", "in.wav", "-o", output], { cwd: folder.path });
  assertRefused(await run("./in.wav"), 1, /is the input too/);
  assertRefused(await run("out.wav"), 1, /in.wav is a CAF file, not a WAV, AIFF, FLAC, MP3 or Ogg file/);
  assert.deepEqual(folder.list(), ["in.wav"]);
});

systemTest("process takes FLAC from a pipe, and writes nothing for one that is damaged", ["flac", "node"], async () => {
  using folder = new ScratchFolder();
  await writeWav(folder.file("in.wav"), { rate: RATE, channels: [TONE] }, 16);
  await succeed(folder.path, "flac", "--no-padding", "in.wav");
  const stdin = Deno.readFileSync(folder.file("in.flac"));
  const run = () =>
    runCli(["process", "-", "-o", "out.wav", ...UNTOUCHED], { cwd: folder.path, stdin, launched: true });
  assert.equal((await run()).stderr, "");
  const [[given], [got]] = await Promise.all(
    ["in.wav", "out.wav"].map(async (name) => (await readWav(folder.file(name))).channels),
  );
  assert.ok(got.length === given.length && got.every((sample, at) => sample === given[at]));
  Deno.removeSync(folder.file("out.wav"));
  stdin[stdin.length >> 1] ^= 1;
  assertRefused(await run(), 1, /standard input is damaged at 0\.\d s/);
  assert.deepEqual(folder.list(), ["in.flac", "in.wav"]);
});
