import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readWav } from "../../io/files/wav_reader.ts";
import { writeWav } from "../../io/files/wav_writer.ts";
import { assertRefused, runCli, succeed } from "../support/cli.ts";
import { midiFile } from "../support/midi_files.ts";
import { assertNear, hertzOf } from "../support/playing.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { cents, peak, pitch, toneAt } from "../support/spectrum.ts";
import { systemTest } from "../support/system.ts";
import { edges, gates, sampled, steps, type Voltage } from "../support/voltages.ts";

const RATE = 48_000;
const between = (samples: Float32Array, start: number, end: number) => samples.subarray(start * RATE, end * RATE);

class Studio extends ScratchFolder {
  record(seconds: number, voltages: Voltage[], rate = RATE) {
    const channels = voltages.map((voltage) => sampled(voltage, seconds * rate, rate));
    return writeWav(this.file("cv.wav"), { rate, channels }, 32);
  }

  run(...args: string[]) {
    return runCli(["render", "-o", "sound.wav", "--patch", "init", "--bits", "32", ...args], { cwd: this.path });
  }

  async render(...args: string[]) {
    const { code, stderr } = await this.run("--cv-out", "out.wav", ...args);
    assert.deepEqual([code, stderr], [0, ""]);
    const [sound, out] = await Promise.all(["sound.wav", "out.wav"].map((name) => readWav(this.file(name))));
    assert.equal(out.channels[0].length, sound.channels[0].length);
    return { left: sound.channels[0], out: out.channels };
  }
}

Deno.test("a CV file plays pitch, gate and the knobs' inputs, past the end of the song", async () => {
  using studio = new Studio();
  studio.file("empty.mid", midiFile([[]]));
  await studio.record(1.5, [steps([0, 0.75]), gates([0.25, 9]), steps([1, 2.5]), 0, 0.7]);
  const { left, out } = await studio.render("empty.mid", "--cv-in", "cv.wav");
  assert.deepEqual(edges(out[0]), [0.25 * RATE + 58, 1.5 * RATE]);
  assert.equal(peak(between(left, 0, 0.25)), 0);
  assertNear(cents(pitch(between(left, 0.3, 1), RATE), 440), 0, 0.01);
  // A depth of π/4 at a ratio of 2: the third partial is (J1 − J2) / (J0 + J1) of the first.
  const partial = (hertz: number) => toneAt(between(left, 1.1, 1.5), RATE, hertz).amplitude;
  assertNear(partial(1320) / partial(440), (0.3632 - 0.0732) / (0.8516 + 0.3632), 0.003);
});

Deno.test("--cv-out gives the key gate, then each voice's pitch and gate, in line with an unchanged sound", async () => {
  using studio = new Studio();
  studio.file(
    "song.mid",
    midiFile([[[100, 0x90, 72, 100], [400, 0x90, 54, 100], [100, 0x80, 72, 0], [100, 0x80, 54, 0]]]),
  );
  const { left, out } = await studio.render("song.mid");
  const frames = (...seconds: number[]) => seconds.map((each) => Math.round(each * RATE));
  assert.deepEqual([0, 2, 4, 6, 8].map((at) => edges(out[at])), [
    frames(0.1, 0.7),
    frames(0.1, 0.6),
    frames(0.5, 0.7),
    [],
    [],
  ]);
  assert.deepEqual(
    out.map((samples) => samples[0.55 * RATE | 0]),
    [0.5, 0.1, 0.5, -0.05, 0.5, 0, 0, 0, 0].map(Math.fround),
  );
  await studio.run("song.mid");
  assert.deepEqual((await readWav(studio.file("sound.wav"))).channels[0], left);
});

Deno.test("a file at another rate, with channels and routes of the user's own, needs no song", async () => {
  using studio = new Studio();
  await studio.record(3, [9, gates([0.5, 0.7], [2.5, 2.9]), steps([2, 5])], 44_100);
  studio.file(
    "cv.json",
    JSON.stringify({ settle: 0, routes: [{ input: "aux1", target: "voices.transpose", depth: 0.125 }] }),
  );
  const channels = ["--cv-inputs", "none, Gate2,aux1", "--cv-outputs", "velocity2,gate"];
  const { left, out } = await studio.render("--cv-in", "cv.wav", "--cv", "cv.json", ...channels);
  assert.deepEqual(edges(out[1]), [24_000, 33_600, 120_000, 139_200]);
  assertNear(out[0].at(-1)!, 0.5 * 100 / 127, 1e-6);
  assertNear(cents(pitch(between(left, 2.55, 2.9), RATE), hertzOf("C5")), 0, 0.01);
});

Deno.test("a clock channel overrules the song's tempo", async () => {
  using studio = new Studio();
  studio.file("song.mid", midiFile([[[0, 0xff, 0x51, 3, 0x07, 0xa1, 0x20], [0, 0x90, 60, 100], [480, 0x80, 60, 0]]]));
  await studio.record(0.5, [(seconds) => Math.round(seconds * RATE) % 4800 < 100 ? 5 : 0]);
  const arpeggio = ["--set", "arp.on=on", "--set", "arp.division=1/16", "--set", "voices.count=1"];
  const { out } = await studio.render("song.mid", "--cv-in", "cv.wav", "--cv-inputs", "clock", ...arpeggio);
  assert.deepEqual(edges(out[2]).filter((_, index) => index % 2 === 0), [0, 4800, 9600, 14_400, 19_200]);
});

Deno.test("bad CV options and files are refused, and leave no output", async () => {
  using studio = new Studio();
  await studio.record(1, [steps([0.9, NaN]), 5]);
  studio.file("cv.json", `{"route": []}`);
  const refusals: [1 | 2, RegExp, ...string[]][] = [
    [1, /cv.wav has NaN on channel 1 at 0.900 s/, "--cv-out", "out.wav"],
    [2, /no jack "pich1"; did you mean "pitch1"/, "--cv-inputs", "pich1"],
    [1, /names 3 channels, but cv.wav has 2/, "--cv-inputs", "pitch1,gate1,fm1"],
    [1, /cv.wav is the input too/, "--cv-out", "./cv.wav"],
    [2, /give each its own file/, "--cv-out", "./sound.wav"],
    [1, /cv.json: unknown field "route"; did you mean "routes"/, "--cv", "cv.json"],
  ];
  for (const [status, cause, ...args] of refusals) {
    assertRefused(await studio.run("--cv-in", "cv.wav", ...args), status, cause);
  }
  assert.ok(existsSync(studio.file("cv.wav")));
  assert.deepEqual(Array.from(Deno.readDirSync(studio.path), ({ name }) => name).sort(), ["cv.json", "cv.wav"]);
});

systemTest("a CV file may be FLAC, and one in a lossy format gets a warning", ["sox"], async () => {
  using studio = new Studio();
  await studio.record(0.5, [steps([0, 0.75]), gates([0.125, 9])]);
  await succeed(studio.path, "sh", "-c", "sox cv.wav -b 24 cv.flac && sox cv.wav cv.ogg");
  const { left } = await studio.render("--cv-in", "cv.flac");
  assertNear(cents(pitch(between(left, 0.25, 0.5), RATE), 440), 0, 0.01);
  assert.match((await studio.run("--cv-in", "cv.ogg")).stderr, /cv.ogg is in a lossy format/);
});
