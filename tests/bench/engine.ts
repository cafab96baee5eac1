/** What whole patches and single parts cost, through the public `Synth` in blocks of 128 frames. */
import { DEFAULT_PATCH, type Params } from "../../engine/mod.ts";
import { chord, holding, interleave, nanosecondsPerFrame, printCosts } from "./timing.ts";

async function compare(title: string, setups: Record<string, [Params, number]>) {
  const rivals = Object.entries(setups).map(([name, [params, voices]]) => {
    const synth = holding({ ...params, "voices.count": 16 }, chord(voices), 80);
    return [name, () => nanosecondsPerFrame(synth, 5)];
  });
  printCosts(title, await interleave(Object.fromEntries(rivals)));
}

const PEDALS = ["wah", "distortion", "phaser", "bbd", "echo"];
const EVERYTHING = { ...DEFAULT_PATCH.params, ...Object.fromEntries(PEDALS.map((pedal) => [`${pedal}.on`, true])) };

await compare("The default patch", {
  "silence": [DEFAULT_PATCH.params, 0],
  ...Object.fromEntries([4, 8, 12, 16].map((count) => [`${count} voices`, [DEFAULT_PATCH.params, count]])),
  "16 voices and every pedal": [EVERYTHING, 16],
});

await compare("Four voices of init, and each part added to it", {
  "init": [{}, 4],
  "at 1× oversampling": [{ "voices.oversampling": 1 }, 4],
  "at 4× oversampling": [{ "voices.oversampling": 4 }, 4],
  "two modulators": [{ "op2.level": 0.5, "op3.level": 0.5 }, 4],
  "feedback": [{ "op1.feedback": 0.5 }, 4],
  "sub pulse": [{ "sub.level": 0.5 }, 4],
  "filter": [{ "filter.on": true }, 4],
  "PLL": [{ "pll.on": true }, 4],
  "PLL on the carrier": [{ "pll.on": true, "pll.source": "carrier" }, 4],
  ...Object.fromEntries(PEDALS.map((pedal) => [pedal, [{ [`${pedal}.on`]: true }, 4]])),
});
