/**
 * Each effect's cost for a second of audio at 48 kHz, beside the bare bus: while it sounds, and in the second after a
 * loud burst, where denormals would show.
 */
import { Synth } from "../../engine/synth.ts";
import { noise } from "../support/effects.ts";
import { sineWave } from "../support/spectrum.ts";

const RATE = 48000;
const BLOCK = 128;

const SETUPS = {
  "bare bus": {},
  "wah": { "wah.on": true, "wah.mode": "envelope" },
  "distortion": { "distortion.on": true, "distortion.amount": 1 },
  "phaser, 4 JFET stages": { "phaser.on": true, "phaser.feedback": 0.4 },
  "phaser, 4 OTA stages": { "phaser.on": true, "phaser.feedback": 0.6, "phaser.model": "ota" },
  "phaser, 12 JFET stages": { "phaser.on": true, "phaser.stages": 12 },
  "bbd": { "bbd.on": true },
  "bbd with compander": { "bbd.on": true, "bbd.compander": true },
  "echo": { "echo.on": true },
  "reverb": { "reverb.on": true },
  "limiter at work": { "master.trim": 24 },
  "every effect": { "wah.on": true, "distortion.on": true, "phaser.on": true, "bbd.on": true, "echo.on": true },
};

const blocksOf = (samples) =>
  Array.from({ length: samples.length / BLOCK }, (_, block) => samples.subarray(block * BLOCK, (block + 1) * BLOCK));

const TONE = blocksOf(sineWave(220, 0.25, 1, RATE));
const BURST = blocksOf(noise(32 * BLOCK, 1));
const SILENCE = blocksOf(new Float32Array(RATE));
const left = new Float32Array(BLOCK), right = new Float32Array(BLOCK);

for (const [group, params] of Object.entries(SETUPS)) {
  const synth = new Synth({ rate: RATE });
  for (const [id, value] of Object.entries(params)) synth.send({ type: "set", id, value });
  const play = (blocks) => blocks.forEach((input) => synth.render(left, right, input));

  Deno.bench(`${group}: sound`, { group, baseline: true }, () => play(TONE));
  Deno.bench(`${group}: after a burst`, { group }, (timer) => {
    play(BURST);
    timer.start();
    play(SILENCE);
    timer.end();
  });
}
