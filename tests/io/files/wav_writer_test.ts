import assert from "node:assert/strict";
import { mostFrames, wavHeader } from "../../../io/files/wav_encoding.ts";
import { readWav } from "../../../io/files/wav_reader.ts";
import { WavWriter } from "../../../io/files/wav_writer.ts";
import { ScratchFolder } from "../../support/scratch_folder.ts";

const MONO = { rate: 48000, channels: 1, bits: 24 } as const;
const BLOCK = Float32Array.of(0, 0.5, -0.25);

Deno.test("writes land in order though nobody waits for them and the buffer is reused", async () => {
  using folder = new ScratchFolder();
  using writer = await WavWriter.replace(folder.file("a.wav"), MONO);
  const buffer = new Float32Array(1);
  for (const sample of BLOCK) writer.write([buffer.fill(sample)]);
  await writer.finish();
  assert.deepEqual(await readWav(writer.path), { rate: 48000, channels: [BLOCK], warnings: [] });
  assert.deepEqual(folder.list(), ["a.wav"]);
});

Deno.test("integer samples clip instead of wrapping round", async () => {
  using folder = new ScratchFolder();
  using writer = await WavWriter.replace(folder.file("a.wav"), { ...MONO, bits: 16 });
  await writer.write([Float32Array.of(1, 7, -7, NaN)]);
  await writer.finish();
  assert.deepEqual([...(await readWav(writer.path)).channels[0]], [32767 / 32768, 32767 / 32768, -1, 0]);
});

Deno.test("an unfinished file leaves nothing behind and harms no existing file", async () => {
  using folder = new ScratchFolder();
  const path = folder.file("a.wav", "precious");
  {
    using writer = await WavWriter.replace(path, MONO);
    await writer.write([BLOCK]);
  }
  assert.deepEqual(folder.list(), ["a.wav"]);
  assert.equal(Deno.readTextFileSync(path), "precious");
});

Deno.test("of files that are finished together, none takes its place if one cannot be completed", async () => {
  using folder = new ScratchFolder();
  const path = folder.file("a.wav", "precious");
  {
    using good = await WavWriter.replace(path, MONO);
    using failing = await WavWriter.replace(folder.file("b.wav"), MONO);
    await good.write([BLOCK]);
    failing[Symbol.dispose]();
    await assert.rejects(WavWriter.finishTogether([good, failing]), /cannot write .*b\.wav/);
  }
  assert.deepEqual([folder.list(), Deno.readTextFileSync(path)], [["a.wav"], "precious"]);
});

Deno.test("a recording is a whole file after every write, and never overwrites", async () => {
  using folder = new ScratchFolder();
  using writer = await WavWriter.record(folder.file("take.wav"), MONO);
  await writer.write([BLOCK]);
  assert.deepEqual(await readWav(writer.path), { rate: 48000, channels: [BLOCK], warnings: [] });
  await assert.rejects(WavWriter.record(writer.path, MONO), { name: "InputError", message: /exists already/ });
  writer[Symbol.dispose]();
  assert.deepEqual((await readWav(writer.path)).channels, [BLOCK]);
});

Deno.test("a place that cannot be written is refused before any work", async () => {
  using folder = new ScratchFolder();
  await assert.rejects(WavWriter.replace(folder.path, MONO), /it is a folder/);
  await assert.rejects(WavWriter.replace(folder.file("no/a.wav"), MONO), /a\.wav: no such file or folder/);
});

Deno.test("writing through a symbolic link keeps the link", { ignore: Deno.build.os === "windows" }, async () => {
  using folder = new ScratchFolder();
  Deno.symlinkSync(folder.file("real.wav", "old"), folder.file("link.wav"));
  using writer = await WavWriter.replace(folder.file("link.wav"), MONO);
  await writer.write([BLOCK]);
  await writer.finish();
  assert.deepEqual((await readWav(folder.file("real.wav"))).channels, [BLOCK]);
});

Deno.test("a full disk is named", { ignore: Deno.build.os !== "linux" }, async () => {
  await assert.rejects(WavWriter.replace("/dev/full", MONO), /the disk is full/);
});

Deno.test("the longest file that may be written stays within 4 GiB", () => {
  const size = wavHeader(MONO).length + 3 * mostFrames(MONO);
  assert.ok(size < 2 ** 32 && size > 2 ** 32 - 8);
});
