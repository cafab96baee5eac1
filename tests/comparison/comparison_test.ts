/** Today's build against the release's. It runs only with QUADRATURE_COMPARE set, since it has to build the release. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import fc from "fast-check";
import { takeNotices } from "../../engine/events/notices.ts";
import * as today from "../../mod.ts";
import { ROOT } from "../../scripts/project.ts";
import { runProgram } from "../support/cli.ts";
import { midiFile, type TrackEvent } from "../support/midi_files.ts";
import { everyKindOfEvent, PHRASE } from "../support/performances.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { type Service, startService } from "../support/service.ts";
import { peak } from "../support/spectrum.ts";
import { gates, sampled, steps } from "../support/voltages.ts";
import {
  assertSameSamples,
  assertSameState,
  undoCorrections,
  withEchoOutOfSync,
  withOneTargetEach,
} from "./differences.ts";
import { buildRelease, importReleased } from "./release.ts";

const RATE = 48_000;
/** How many numbers the release's `Synth.publish` wrote. */
const PUBLISHED = 951;

function comparison(name: string, fn: (released: typeof today, roots: [string, string]) => unknown): void {
  Deno.test(name, { ignore: !Deno.env.get("QUADRATURE_COMPARE") }, async () => {
    await fn(await importReleased(), [ROOT, await buildRelease()]);
  });
}

const songOf = (phrase: typeof PHRASE) =>
  midiFile([phrase.map(([seconds, ...bytes], index): TrackEvent => {
    const ticks = (time = 0) => Math.round(1000 * time);
    return [ticks(seconds) - ticks(phrase[index - 1]?.[0]), ...bytes];
  })]);
const SONG = songOf(PHRASE);

/** A plucked A2, with noise under it. */
const guitar = (frames: number) =>
  Float32Array.from({ length: frames }, (_, frame) => {
    const sinceStruck = frame / RATE % 0.7;
    return 0.4 * Math.exp(-4 * sinceStruck) * Math.sin(691 * sinceStruck) ** 3 + 1e-4 * Math.sin(frame * frame);
  });

/** Runs one command line with each build, and compares the WAV files that it writes. */
async function compareCommand(title: string, roots: string[], folder: ScratchFolder, args: string[], files: string[]) {
  const results = [];
  for (const root of roots) {
    const command = [`${root}bin/quadrature.js`, ...args, "--bits", "32"];
    const { code, stderr } = await runProgram("node", command, { cwd: folder.path });
    assert.equal(code, 0, stderr);
    const written = await Promise.all(files.map((file) => today.readWav(folder.file(file))));
    results.push(written.flatMap(({ channels }) => channels));
    for (const file of files) Deno.removeSync(folder.file(file));
  }
  const [now, then] = results;
  assert.equal(now.length, then.length);
  assert.ok(peak(then[0]) > 0.01, `${title} is silent`);
  now.forEach((samples, channel) => assertSameSamples(`${title}, channel ${channel + 1}`, samples, then[channel]));
}

comparison("every factory patch plays a phrase with pedals, wheels and steals as it did", (released) => {
  const play = ({ Synth, FACTORY_PATCHES }: typeof today, name: string) => {
    const synth = new Synth({ rate: RATE, patch: FACTORY_PATCHES.find((patch) => patch.name === name) });
    synth.send(PHRASE.map(([seconds, ...bytes]) => ({ type: "midi", bytes, frame: seconds * RATE })));
    const sound = new Float32Array(8 * RATE);
    synth.render(sound.subarray(0, 4 * RATE), sound.subarray(4 * RATE));
    return sound;
  };
  assert.equal(released.FACTORY_PATCHES.length, 43);
  for (const { name } of released.FACTORY_PATCHES) {
    const then = play(released, name);
    assert.ok(peak(then) > 0.01, `${name} is silent`);
    assertSameSamples(`the phrase on ${name}`, play(today, name), then);
  }
});

comparison("random events of every kind give the same sound, voltages, state and notices", async (released) => {
  // deno-lint-ignore no-explicit-any -- modules of the release that its `mod.ts` does not export
  const [{ RecordRing }, releasedNotices] = await Promise.all<any>(
    ["engine/ring.ts", "engine/notices.ts"].map(importReleased),
  );
  using _ = undoCorrections();
  const [blocks, frames] = [150, 320];
  const input = guitar(blocks * frames);
  const voltages = [steps([0, 0.3], [0.4, -0.55]), gates([0.1, 0.3], [0.5, 0.8])].map((each) =>
    sampled(each, input.length, RATE)
  );
  const play = ({ Synth }: typeof today, events: today.SynthEvent[], rate: number, plugged: boolean) => {
    const notices = RecordRing.create(1 << 13);
    // The release cut a sound off at a change of patch, which was wrong. With no tails, all else can be compared.
    const synth = new Synth({ rate, notices, seed: 5, tails: 0 });
    const signals = Array.from({ length: 15 }, () => new Float32Array(input.length));
    const states = [];
    // Half wait in the schedule from the start, and half are sent as they fall due.
    synth.send(events.filter(({ tag }) => tag! % 2 === 0));
    for (let block = 0; block < blocks; block++) {
      const cut = (samples: Float32Array) => samples.subarray(block * frames, (block + 1) * frames);
      synth.send(events.filter(({ tag, frame }) => tag! % 2 === 1 && Math.floor(frame! / frames) === block));
      if (block % 16 === 9) synth.midi(block, block % 32 === 9 ? 0x90 : 0x80, 70, 90, 1);
      if (block === 100) synth.skip(plugged ? 6000 : 50);
      const [left, right, ...outputs] = signals.map(cut);
      const inputs = [...Array(4), ...voltages.map(cut)];
      synth.render(left, right, plugged ? cut(input) : undefined, plugged ? { inputs, outputs } : undefined);
      if (block % 5 > 0) continue;
      const published = new Float64Array(PUBLISHED);
      synth.publish(published);
      states.push({ ...synth.state, published, peaks: { left: peak(left), right: peak(right) } });
    }
    // A notice's record is private to its build: it numbers the mapping targets after the parameters.
    return { signals, states, notices: (Synth === today.Synth ? takeNotices : releasedNotices.takeNotices)(notices) };
  };
  const ids = released.describeParameters().map(({ id }) => id);
  const asReleased = ({ partId: _, ...notice }) => {
    if (!notice.params) return notice;
    return { ...notice, params: Object.fromEntries(Object.entries(notice.params).filter(([id]) => ids.includes(id))) };
  };
  const performance = everyKindOfEvent(released.describeParameters(), released.FACTORY_PATCHES, input.length);
  const runs = fc.sample(fc.tuple(performance, fc.constantFrom(44_100, RATE), fc.boolean()), { seed: 1, numRuns: 200 });
  runs.forEach(([events, ...rest], index) => {
    const run = [events.map(withOneTargetEach).map(withEchoOutOfSync), ...rest] as const;
    const [now, then] = [play(today, ...run), play(released, ...run)];
    assert.ok(peak(then.signals[0]) > 0 && then.notices.length > 0);
    now.signals.forEach((samples, at) => assertSameSamples(`run ${index}, signal ${at}`, samples, then.signals[at]));
    now.states.forEach((state, at) => assertSameState(state, then.states[at], `run ${index}, state ${at}`));
    assert.deepEqual(now.notices.map(asReleased), then.notices, `run ${index}`);
  });
});

comparison("process gives the same file", async (_, roots) => {
  using folder = new ScratchFolder();
  await today.writeWav(folder.file("guitar.wav"), { rate: RATE, channels: [guitar(2 * RATE)] }, 32);
  const everything = ["pll", "wah", "distortion", "phaser", "bbd", "echo"].flatMap((id) => ["--set", `${id}.on=on`]);
  for (const options of [[], ["--patch", "Guitar wah"], ["--patch", "init", "--set", "input.gain=12", ...everything]]) {
    const args = ["process", "guitar.wav", "-o", "out.wav", ...options];
    await compareCommand(`process ${options.slice(0, 2).join(" ")}`, roots, folder, args, ["out.wav"]);
  }
});

comparison("render gives the same sound and CV outputs for the same CV inputs", async (_, roots) => {
  using folder = new ScratchFolder();
  const clock = gates(...Array.from({ length: 20 }, (_, pulse): [number, number] => [pulse / 8, pulse / 8 + 0.01]));
  const voltages = [steps([0, 0.75], [1, -0.4]), gates([0.25, 0.9], [1, 2]), steps([0.5, 2.5]), steps([1.5, 3]), clock];
  const channels = voltages.map((voltage) => sampled(voltage, 3 * RATE, RATE));
  await today.writeWav(folder.file("cv.wav"), { rate: RATE, channels }, 32);
  folder.file("off.mid", SONG);
  // Under the portamento pedal, a step from the song's channel glided from a gate's, which was wrong.
  folder.file("on.mid", songOf(PHRASE.filter(([, status, controller]) => status !== 0xb0 || controller !== 65)));
  folder.file("routes.json", JSON.stringify({ routes: [{ input: "aux1", target: "pll.mix", depth: -1, slew: 0.1 }] }));
  const cv = ["--cv-in", "cv.wav", "--cv-inputs", "pitch1,gate1,fm1,aux1,clock", "--cv", "routes.json"];
  const outputs = ["--cv-out", "jacks.wav", "--cv-outputs", today.CV_OUTPUTS.join(",")];
  for (const arpeggio of ["off", "on"]) {
    const args = ["render", `${arpeggio}.mid`, "-o", "out.wav", "--set", `arp.on=${arpeggio}`, ...cv, ...outputs];
    await compareCommand(`CV with the arpeggiator ${arpeggio}`, roots, folder, args, ["out.wav", "jacks.wav"]);
  }
});

/** Does all that leaves something in the data folder. */
async function useForAWhile(service: Service): Promise<void> {
  await service.post("/api/patches/Tine%20piano/load");
  for (const level of [0.25, 0.5]) {
    await service.patch("/api/patch", { params: { "op2.level": level, "echo.on": true } });
    await service.request("PUT", "/api/patches/Mine", {});
  }
  await service.request("PUT", "/api/programs/5", { name: "Mine" });
  await service.patch("/api/patch", { params: { "op3.level": 0.7 } });
  await service.post("/api/patches/Marimba/load");
  await service.patch("/api/patch", { params: { "phaser.on": true, "master.volume": -4, "voices.bend_range": 7 } });
  await service.patch("/api/settings", { channel: 1, thru: true });
  await service.post("/api/mappings", { controller: 4, target: "filter.cutoff" });
  await service.request("PUT", "/api/tuning", { scl: "Thirds\n3\n5/4\n3/2\n2/1\n" });
  await service.patch("/api/cv/settings", { routes: [{ input: "aux1", target: "pll.mix", slew: 0.1 }], ppqn: 24 });
}

/** Everything that the release answered is still answered. Later releases add fields, parameters and patches. */
function assertIncludes(now: unknown, then: unknown, path: string): void {
  if (typeof then !== "object" || then === null) return assert.equal(now, then, path);
  for (const [name, value] of Object.entries(then)) assertIncludes(Object(now)[name], value, `${path}.${name}`);
}

comparison("a data folder that the release wrote opens whole, and plays the same", async (_, roots) => {
  using folder = new ScratchFolder();
  {
    await using writer = await startService(["--data", folder.file("written")], { root: roots[1] });
    await useForAWhile(writer);
  }
  const paths = ["patch", "settings", "mappings", "tuning", "cv/settings", "setup", "displaced", "programs"];
  const results = [];
  for (const [index, root] of roots.entries()) {
    cpSync(folder.file("written"), folder.file(`${index}`), { recursive: true, preserveTimestamps: true });
    await using service = await startService(["--data", folder.file(`${index}`)], { root });
    const asked = [...paths, "patches/Mine", "patches/Mine/versions/1"];
    const answers = await Promise.all(asked.map(async (path) => [path, await service.get(`/api/${path}`)]));
    assert.deepEqual((await service.get("/api/status")).warnings, []);
    const response = await fetch(`${service.url}/api/render?bits=32`, { method: "POST", body: SONG });
    const { channels } = await today.readWav(folder.file(`${index}.wav`, await response.bytes()));
    results.push({ answers: Object.fromEntries(answers), channels });
  }
  const [now, then] = results;
  assert.deepEqual([then.answers.patch.name, then.answers.displaced.length], ["Marimba", 1]);
  assertIncludes(now.answers, then.answers, "/api");
  assert.ok(peak(then.channels[0]) > 0.01);
  now.channels.forEach((samples, side) => assertSameSamples("the stored setup", samples, then.channels[side]));
});
