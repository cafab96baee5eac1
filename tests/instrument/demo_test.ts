import assert from "node:assert/strict";
import { DEMO_MULTI } from "../../engine/multi/factory.ts";
import { Score } from "../../instrument/demo/score.ts";
import { joinBlocks } from "../../io/files/blocks.ts";
import { demoSong, readWav, renderSong } from "../../mod.ts";
import { runCli } from "../support/cli.ts";
import { momentaryLoudness } from "../support/loudness.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { peakDecibels, rmsDecibels } from "../support/spectrum.ts";

Deno.test("a score's steps, chords, rests and drums come at their beats", () => {
  const score = new Score(60);
  score.notes(2, 1, "C4+Bb3:2@50 | - F#4", { velocity: 90, gate: 0.5 });
  score.drum(10, 36, 0, "..X.");
  assert.deepEqual(score.song(2).messages.map(({ time, bytes }) => [time, ...bytes]), [
    [0.5, 0x99, 36, 112],
    [0.625, 0x89, 36, 64],
    [4, 0x91, 60, 50],
    [4, 0x91, 58, 50],
    [5, 0x81, 60, 64],
    [5, 0x81, 58, 64],
    [7, 0x91, 66, 90],
    [7.5, 0x81, 66, 64],
  ]);
});

Deno.test("the demo plays every part, leaves the limiter alone, and has died away when it ends", () => {
  const { stems, warnings, frames } = renderSong(demoSong(), { multi: DEMO_MULTI.name, tail: 0 });
  const blocks = [...stems()];
  const [left, right] = joinBlocks(blocks.map(({ mix }) => mix), 2);
  assert.deepEqual(warnings, []);
  assert.ok(Math.max(peakDecibels(left), peakDecibels(right)) < -1);
  assert.ok(momentaryLoudness({ left, right }) > -18);
  assert.ok(rmsDecibels(left.subarray(frames - 4800)) < -60);
  DEMO_MULTI.parts.forEach(({ patch }, part) => {
    assert.ok(Math.max(...blocks.map(({ stems }) => peakDecibels(stems[part][0]))) > -35, `${patch.name} is not heard`);
    assert.ok(patch.params["pll.on"] || patch.tags?.[0] === "drum", `${patch.name} has no PLL`);
  });
});

Deno.test("render plays the demo when it is given no file, and says so", async () => {
  using folder = new ScratchFolder();
  const outcome = await runCli(["render", "-o", "demo.wav", "--rate", "16000", "--data", "data"], { cwd: folder.path });
  assert.deepEqual(outcome, { code: 0, stdout: "", stderr: "quadrature: no IN.mid was given, so this is the demo\n" });
  const { channels: [left], rate } = await readWav(folder.file("demo.wav"));
  assert.ok(left.length / rate > 48 && rmsDecibels(left) > -30);
});
