import assert from "node:assert/strict";
import { join } from "node:path";
import type { OutputChunk } from "../../../io/audio/link/output_tap.ts";
import { Recorder } from "../../../io/audio/recorder.ts";
import { readWav } from "../../../io/files/wav_reader.ts";
import { Listeners } from "../../../io/listeners.ts";
import { ScratchFolder } from "../../support/scratch_folder.ts";

function rig() {
  const listeners = new Listeners<[OutputChunk]>();
  const recorder = new Recorder({ rate: 48_000, outputs: listeners });
  const sound = (level: number, rate = 48_000, frame = 0) =>
    listeners.emit({ left: Float32Array.of(level), right: Float32Array.of(-level), rate, frame });
  return { recorder, sound };
}

Deno.test("a recording holds what sounded between start and stop, and never overwrites", async () => {
  using folder = new ScratchFolder();
  const { recorder, sound } = rig();
  const taken = join(folder.path, "take.wav");
  Deno.writeTextFileSync(taken, "last night's take");
  sound(0.125);
  const path = await recorder.start(taken);
  await assert.rejects(recorder.start(taken), /is being recorded/);
  sound(0.25);
  sound(0.5);
  const stopped = recorder.stop();
  sound(0.75);
  assert.deepEqual(await stopped, { path: join(folder.path, "take-2.wav"), seconds: 2 / 48_000 });
  assert.deepEqual((await readWav(path)).channels, [Float32Array.of(0.25, 0.5), Float32Array.of(-0.25, -0.5)]);
  assert.equal(Deno.readTextFileSync(taken), "last night's take");
  assert.equal(await recorder.stop(), undefined);
});

Deno.test("when the rate changes the recording goes on in a new file", async () => {
  using folder = new ScratchFolder();
  const { recorder, sound } = rig();
  const warnings: string[] = [];
  recorder.warnings.add((message) => warnings.push(message));
  const first = await recorder.start(join(folder.path, "take.wav"));
  sound(0.25);
  sound(0.5, 44_100);
  const second = await readWav((await recorder.stop())!.path);
  assert.deepEqual([second.rate, [...second.channels[0]]], [44_100, [0.5]]);
  assert.deepEqual([...(await readWav(first)).channels[0]], [0.25]);
  assert.match(warnings.join(), /44100 Hz.*take-2\.wav/);
});

Deno.test("time that was missed is silence in the recording, and after minutes of it a new file begins", async () => {
  using folder = new ScratchFolder();
  const { recorder, sound } = rig();
  const first = await recorder.start(join(folder.path, "take.wav"));
  sound(0.25, 48_000, 1000);
  sound(0.5, 48_000, 101_000);
  sound(0.75, 48_000, 10_000_000);
  const second = (await recorder.stop())!.path;
  const [left] = (await readWav(first)).channels;
  assert.deepEqual([left.length, left[0], left.at(-1), left.filter(Boolean).length], [100_001, 0.25, 0.5, 2]);
  assert.deepEqual([...(await readWav(second)).channels[0]], [0.75]);
});

Deno.test("a recording whose folder goes while it runs is written again, whole", {
  ignore: Deno.build.os === "windows",
}, async () => {
  using folder = new ScratchFolder();
  const { recorder, sound } = rig();
  const warnings: string[] = [];
  recorder.warnings.add((message) => warnings.push(message));
  Deno.mkdirSync(folder.file("takes"));
  const path = await recorder.start(folder.file("takes/take.wav"));
  sound(0.25);
  Deno.removeSync(folder.file("takes"), { recursive: true });
  sound(0.5);
  assert.equal((await recorder.stop())!.path, path);
  assert.deepEqual([...(await readWav(path)).channels[0]], [0.25, 0.5]);
  assert.match(warnings.join(), /take\.wav was moved or deleted while it was being recorded/);

  await recorder.start(path);
  Deno.removeSync(folder.file("takes"), { recursive: true });
  folder.file("takes", "a file in the folder's place");
  await assert.rejects(recorder.stop(), { kind: "storage", message: /could not be put back/ });
  assert.equal(recorder.current, undefined);
});
