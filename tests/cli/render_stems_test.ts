import assert from "node:assert/strict";
import { readWav } from "../../io/files/wav_reader.ts";
import { writeWav } from "../../io/files/wav_writer.ts";
import { assertRefused, outcomeOf, runCli, spawnCli } from "../support/cli.ts";
import { midiFile } from "../support/midi_files.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { peak } from "../support/spectrum.ts";
import { assertSumsTo } from "../support/stems.ts";
import { until } from "../support/until.ts";
import { gates, sampled } from "../support/voltages.ts";

const RATE = 48_000;
const SONG = midiFile([
  [[0, 0x90, 36, 100], [400, 0x80, 36, 0]],
  [[250, 0x99, 42, 100], [100, 0x89, 42, 0]],
]);
const PARTS = [
  { patch: "Solid bass", channel: 1, pan: -0.5 },
  { patch: { name: "../Hi/hat?", params: { "echo.on": true } }, channel: 10, note: 90, output: "direct" },
];
const STEMS = ["01 Solid bass.wav", "02 .._Hi_hat_.wav"];

class Studio extends ScratchFolder {
  constructor(parts: readonly object[] = PARTS) {
    super();
    this.file("song.mid", SONG);
    this.file("duo.json", JSON.stringify({ parts }));
  }

  args(line: string): string[] {
    return `render --multi duo.json --data data --bits 32 --set master.volume=-12 ${line}`.split(" ");
  }

  run(line: string) {
    return runCli(this.args(line), { cwd: this.path });
  }

  namesIn(folder: string): string[] {
    return Array.from(Deno.readDirSync(this.file(folder)), ({ name }) => name).sort();
  }

  read(folder: string) {
    return Promise.all(this.namesIn(folder).map((name) => readWav(this.file(`${folder}/${name}`))));
  }
}

Deno.test("--stems writes a file a part, as long as the mix and summing to it, with or without -o", async () => {
  using studio = new Studio();
  assert.deepEqual(await studio.run("song.mid -o mix.wav --stems out/stems"), { code: 0, stdout: "", stderr: "" });
  assert.deepEqual(studio.namesIn("out/stems"), STEMS);
  const [mix, stems] = [await readWav(studio.file("mix.wav")), await studio.read("out/stems")];
  for (const { channels } of stems) {
    assert.deepEqual(
      channels.map(({ length }) => length),
      mix.channels.map(({ length }) => length),
    );
  }
  assertSumsTo(stems, mix);
  const start = stems[1].channels[0].findIndex((sample) => sample !== 0);
  assert.ok(start >= 0.25 * RATE && start < 0.251 * RATE, `the drum starts at frame ${start}`);

  assert.equal((await studio.run("song.mid --stems alone")).code, 0);
  assert.deepEqual(await studio.read("alone"), stems);
  assert.deepEqual(studio.list(), ["alone", "duo.json", "mix.wav", "out", "song.mid"]);
});

Deno.test("stems work with CV in and out, and each gate plays its own part", async () => {
  using studio = new Studio([{ cv_in: [1] }, { cv_in: [2] }]);
  const channels = [gates([0.1, 0.2]), gates([0.6, 0.7])].map((gate) => sampled(gate, RATE, RATE));
  await writeWav(studio.file("cv.wav"), { rate: RATE, channels }, 32);
  const { code, stderr } = await studio.run(
    "--cv-in cv.wav --cv-inputs gate1,gate2 --cv-out out.wav --stems stems -o mix.wav",
  );
  assert.deepEqual([code, stderr], [0, ""]);
  const [mix, cv, stems] = [
    await readWav(studio.file("mix.wav")),
    await readWav(studio.file("out.wav")),
    await studio.read("stems"),
  ];
  assertSumsTo(stems, mix);
  assert.equal(cv.channels[0].length, stems[0].channels[0].length);
  const soundsEarly = stems.map(({ channels: [left] }) => peak(left.subarray(0, RATE / 2)) > 0);
  assert.deepEqual(soundsEarly, [true, false]);
  assert.ok(peak(stems[1].channels[0]) > 0.001);
});

Deno.test("stems of an earlier render are left alone, and named", async () => {
  using studio = new Studio();
  Deno.mkdirSync(studio.file("stems"));
  for (const name of [STEMS[0], "03 Old.wav", "notes.txt"]) studio.file(`stems/${name}`, "old");
  const { stderr } = await studio.run("song.mid --stems stems --tail 0");
  assert.equal(stderr, "quadrature: stems also holds 03 Old.wav, which this render did not write\n");
  assert.deepEqual(studio.namesIn("stems"), [...STEMS, "03 Old.wav", "notes.txt"]);
});

Deno.test("a render of stems that is refused or fails writes none of them", async () => {
  using studio = new Studio();
  Deno.mkdirSync(studio.file(`taken/${STEMS[1]}`), { recursive: true });
  const first = studio.file(`taken/${STEMS[0]}`, "precious");
  const voltages = new Float32Array(2 * RATE).fill(NaN, 1.9 * RATE);
  await writeWav(studio.file("bad.wav"), { rate: RATE, channels: [voltages] }, 32);
  const cases: [string, 1 | 2, RegExp][] = [
    ["song.mid --stems -", 2, /--stems takes a folder/],
    ["song.mid --stems song.mid", 1, /song.mid is a file/],
    ["song.mid --stems song.mid/inside", 1, /part of the path is not a folder/],
    ["song.mid --stems new --patch init", 2, /--patch and --multi both/],
    ["song.mid --stems taken -o mix.wav", 1, /02 .*it is a folder/],
    ["song.mid --stems new/deep -o gone/mix.wav", 1, /no such file or folder/],
    ["song.mid --stems new/deep --cv-in bad.wav", 1, /NaN on channel 1/],
  ];
  for (const [line, status, cause] of cases) assertRefused(await studio.run(line), status, cause);
  const shared = await runCli([...studio.args("song.mid --stems taken -o"), first], { cwd: studio.path });
  assertRefused(shared, 2, /-o and --stems are both/);
  assert.deepEqual(studio.list(), ["bad.wav", "duo.json", "song.mid", "taken"]);
  assert.deepEqual([studio.namesIn("taken"), Deno.readTextFileSync(first)], [STEMS, "precious"]);
});

Deno.test("Ctrl-C leaves no stems, nor their folder", { ignore: Deno.build.os === "windows" }, async () => {
  using studio = new Studio();
  studio.file("song.mid", midiFile([[[0, 0x90, 60, 1], [3600_000, 0x80, 60, 0]]]));
  const render = spawnCli(studio.args("song.mid --stems stems"), { cwd: studio.path });
  await Promise.race([
    until(() => studio.list().includes("stems") && studio.namesIn("stems").length === 2),
    render.status,
  ]);
  render.kill("SIGINT");
  assert.equal((await outcomeOf(render)).code, 130);
  assert.deepEqual(studio.list(), ["duo.json", "song.mid"]);
});

Deno.test("a multi that uses the hall has a stem for it, with which the stems sum to the mix", async () => {
  using studio = new Studio();
  studio.file("duo.json", JSON.stringify({ params: { "hall.decay": 0.5 }, parts: [{ send: 1 }, { send: 0.3 }] }));
  assert.equal((await studio.run("song.mid -o mix.wav --stems stems")).code, 0);
  assert.deepEqual(studio.namesIn("stems"), ["01 init.wav", "02 init.wav", "hall.wav"]);
  const [mix, stems] = [await readWav(studio.file("mix.wav")), await studio.read("stems")];
  assert.ok(peak(stems[2].channels[1]) > 0.001);
  const rest = stems.reduce(
    (left, { channels }) => left.map((sample, at) => sample - channels[1][at]),
    mix.channels[1],
  );
  assert.ok(peak(rest) < 1e-6);
});
