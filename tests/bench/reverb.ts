/** The reverb's measures beside those of two free ones and of dying noise, and its cost beside the phaser and the BBD. */
import { Synth } from "../../engine/mod.ts";
import { noise } from "../support/effects.ts";
import * as measure from "../support/reverb.ts";
import { reverbscResponse, zitaResponse } from "./peers/reverbs.ts";
import { interleave, keepToOneCore, printCosts, RATE } from "./timing.ts";

const DECAYS = [0.3, 1, 2.5, 10];
const BLOCK = 128;

const REVERBS: Record<string, (decay: number, seconds: number) => measure.Response | Promise<measure.Response>> = {
  "quadrature": (decay, seconds) => measure.reverbResponse({ decay }, seconds),
  "Zita-Rev1": zitaResponse,
  "reverbsc": reverbscResponse,
  "noise": measure.dyingNoise,
};

/** In ms. */
function timeToDensity(response: measure.Response): number {
  let time = 10;
  while (time < 2000 && measure.echoDensity(response, time / 1000) < 0.9) time++;
  return time;
}

console.log("Reverb       setting   decay  correlation  dense at  strongest mode");
for (const [name, respond] of Object.entries(REVERBS)) {
  for (const decay of DECAYS) {
    const response = await respond(decay, 1.3 * decay + 0.3), heard = measure.decaySeconds(response);
    const cells = [
      `${decay} s`.padStart(7),
      `${heard.toFixed(2)} s`.padStart(8),
      measure.sideCorrelation(response, heard).toFixed(3).padStart(12),
      `${timeToDensity(response)} ms`.padStart(9),
      `${measure.strongestMode(response, heard).toFixed(1)} dB`.padStart(15),
    ];
    console.log(name.padEnd(12), cells.join(" "));
  }
}

function timer(params: Record<string, boolean | number>): () => number {
  const synth = new Synth({ rate: RATE, patch: { params } });
  const [input, left, right] = [noise(BLOCK, 0.1), new Float32Array(BLOCK), new Float32Array(BLOCK)];
  return () => {
    const start = performance.now(), blocks = 2 * RATE / BLOCK;
    for (let block = 0; block < blocks; block++) synth.render(left, right, input);
    return (performance.now() - start) * 1e6 / (blocks * BLOCK);
  };
}

keepToOneCore();
const setups = {
  "the bare bus": timer({}),
  "the reverb": timer({ "reverb.on": true }),
  "the reverb at its largest": timer({ "reverb.on": true, "reverb.size": 1, "reverb.decay": 20 }),
  "the phaser and the BBD": timer({ "phaser.on": true, "bbd.on": true }),
};
printCosts("Noise through", await interleave(setups, 61));
console.log(`Zita-Rev1 takes ${(await zitaResponse(10, 10)).nanoseconds.toFixed(1)} ns a frame`);
