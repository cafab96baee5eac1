/**
 * Sixteen voices of the DX7's factory patches, in quadrature with its usual settings and in hexter through DSSI. Needs
 * `hexter`, `dssi-dev` and `gcc`. With `QUADRATURE_CORPUS` it also gives the distances from Dexed.
 */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { Synth } from "../../engine/mod.ts";
import { bandDistance, bandsOf } from "../support/band_distance.ts";
import { runProgram } from "../support/cli.ts";
import { distancesFromDexed, medianOf, shareWithin } from "../support/dexed_reference.ts";
import { play, press } from "../support/playing.ts";
import { ELECTRIC_PIANO, ROM_BANKS, romVoice } from "../support/rom_voices.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { rms } from "../support/spectrum.ts";
import { chord, interleave, keepToOneCore, nanosecondsPerFrame, RATE } from "./timing.ts";

const PLUGIN = "/usr/lib/dssi/hexter.so";
/** Short enough that hexter ends none of a struck sound's voices. */
const SECONDS = 1;
const ROUNDS = 31;
const VELOCITY = 100;
/** The whole first bank. */
const VOICES = Array.from({ length: 32 }, (_, index) => index + 1);
/** Keeps sixteen voices clear of the limiter, which hexter does not have. */
const TRIM = -18;

using folder = new ScratchFolder();
const [host, samples] = [folder.file("host"), folder.file("hexter.f32")];

async function run(program: string, args: string[]) {
  const { code, stdout, stderr } = await runProgram(program, args);
  assert.equal(code, 0, stderr);
  return stdout;
}

async function hexter(voice: number, notes: number[]) {
  return Number(await run(host, [PLUGIN, ROM_BANKS, voice - 1, SECONDS, samples, ...notes].map(String)));
}

function ours(synth: Synth, voice: number, notes: number[]) {
  synth.send({ type: "panic" });
  nanosecondsPerFrame(synth, 0.2);
  const params = Object.entries({ ...romVoice(voice), "master.trim": TRIM });
  synth.send(params.map(([id, value]) => ({ type: "set", id, value })));
  nanosecondsPerFrame(synth, 0.2);
  synth.send(notes.map((note) => ({ type: "midi", bytes: [0x90, note, VELOCITY] })));
  return nanosecondsPerFrame(synth, SECONDS);
}

/** hexter models the DX7 less closely, but each of three unlike patches must be nearest to its own counterpart. */
async function assertSamePatches() {
  const voices = [1, ELECTRIC_PIANO, 32];
  const bands = (sound: Float32Array, level = rms(sound)) => bandsOf(sound.map((sample) => sample / level), RATE);
  const all = voices.map((voice) => bands(play(romVoice(voice), [press(0, 60, VELOCITY)], { seconds: SECONDS }).left));
  for (const [index, voice] of voices.entries()) {
    await hexter(voice, [60]);
    const theirs = bands(new Float32Array(Deno.readFileSync(samples).buffer));
    const distances = all.map((our) => bandDistance(our, theirs));
    assert.equal(distances[index], Math.min(...distances), `hexter's voice ${voice} is ${distances} dB from ours`);
  }
}

function printDistances() {
  const settings = [
    ...[44100, 48000, 96000].map((rate) => [rate, 0]),
    ...[44100, 48000, 96000].flatMap((rate) => [[rate, 2], [rate, 4]]),
  ];
  for (const [rate, factor] of settings) {
    const distances = distancesFromDexed(rate, factor ? { "dx.oversample": true, "voices.oversampling": factor } : {});
    const within = (100 * shareWithin(distances, 1)).toFixed(1);
    console.log(`${rate} Hz × ${factor || 1}: median ${medianOf(distances).toFixed(3)} dB, ${within} % within 1 dB`);
    if (rate === RATE && !factor) console.table(distances.slice(-10).reverse());
  }
}

const source = fileURLToPath(new URL("peers/dssi_host.c", import.meta.url));
await run("gcc", ["-O2", source, "-o", host, "-ldl"]);
keepToOneCore();
await assertSamePatches();
const [synth, notes] = [new Synth({ rate: RATE }), chord(16)];
for (const voice of VOICES) ours(synth, voice, notes);
const rivals = VOICES.flatMap((voice) => [
  [`quadrature ${voice}`, () => ours(synth, voice, notes)],
  [`hexter ${voice}`, () => hexter(voice, notes)],
]);
const figures = await interleave(Object.fromEntries(rivals), ROUNDS);
const rows = VOICES.map((voice) => {
  const [our, their] = [figures[`quadrature ${voice}`].median, figures[`hexter ${voice}`].median];
  return { voice, our, their, ratio: their / our };
});
const line = (label: string, numbers: number[]) =>
  console.log(`  ${label.padEnd(24)}${numbers.map((number) => number.toFixed(2).padStart(9)).join("")}`);
console.log("\n16 voices: median ns a frame in quadrature and in hexter, and how many times as fast that is");
for (const { voice, our, their, ratio } of rows) {
  line(`voice ${voice}, algorithm ${romVoice(voice)["dx.algorithm"]}`, [our, their, ratio]);
}
const columns = (["our", "their", "ratio"] as const).map((key) => rows.map((row) => row[key]).sort((a, b) => a - b));
for (const [label, at] of Object.entries({ median: rows.length >> 1, least: 0, most: -1 })) {
  line(label, columns.map((column) => column.at(at)!));
}
if (Deno.env.get("QUADRATURE_CORPUS")) printDistances();
