/** What every system must do: render, serve, play and save. */
import assert from "node:assert/strict";
import { readWav } from "../../../io/files/wav_reader.ts";
import { runCli, type RunOptions } from "../cli.ts";
import { midiFile } from "../midi_files.ts";
import { ScratchFolder } from "../scratch_folder.ts";
import { startService } from "../service.ts";
import { cents, pitch } from "../spectrum.ts";
import { until } from "../until.ts";

/** Emulation is slow, and the first run compiles every module. */
export const STARTING_SECONDS = 400;

export async function assertRenders(system: RunOptions): Promise<void> {
  using folder = new ScratchFolder();
  const song = folder.file("a.mid", midiFile([[[0, 0x90, 69, 100], [500, 0x80, 69, 0]]]));
  const { code, stderr } = await runCli(["render", song, "-o", folder.file("a.wav"), "--patch", "init"], system);
  assert.equal(code, 0, stderr);
  const { rate, channels: [left] } = await readWav(folder.file("a.wav"));
  assert.ok(Math.abs(cents(pitch(left.subarray(rate / 10, rate / 2), rate), 440)) < 0.1);
}

/** Plays a note into a recording, saves patches by these names, and finds them again after a restart. */
export async function assertServes(system: RunOptions, names: readonly string[]): Promise<void> {
  using data = new ScratchFolder();
  const flags = ["--data", data.path, "--rate", "16000", "--buffer", "4096"];
  await using first = await startService(
    [...flags, "--patch", "init", "--record", data.file("take.wav")],
    system,
    STARTING_SECONDS,
  );
  assert.match(await (await fetch(first.url)).text(), /<script/);
  await first.patch("/api/patch", { params: { "voices.transpose": 12 } });
  await first.post("/api/midi", { bytes: [0x90, 57, 100] });
  await until(async () => {
    const { rate, channels: [left] } = await readWav(data.file("take.wav"));
    const last = left.subarray(-2048);
    return last.some((sample) => sample !== 0) && Math.abs(cents(pitch(last, rate), 440)) < 1;
  });
  // The second save of each keeps a version, in a folder of that name.
  for (const [turn, name] of [...names, ...names].entries()) {
    await first.patch("/api/patch", { params: { "voices.transpose": turn < names.length ? 5 : 7 } });
    await first.request("PUT", `/api/patches/${encodeURIComponent(name)}`, {});
  }
  assert.equal((await first.stop("SIGINT")).code, 0, first.stderr);

  await using second = await startService(flags, system, STARTING_SECONDS);
  assert.equal((await second.get("/api/patch")).params["voices.transpose"], 7);
  for (const name of names) {
    assert.equal((await second.get(`/api/patches/${encodeURIComponent(name)}`)).params["voices.transpose"], 7);
  }
  assert.equal((await second.stop("SIGINT")).code, 0, second.stderr);
}
