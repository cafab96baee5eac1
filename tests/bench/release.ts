/** Today's engine beside the release's, through the public `Synth` in blocks of 128 frames. */
import * as today from "../../mod.ts";
import { importReleased } from "../comparison/release.ts";
import { chord, keepToOneCore, nanosecondsPerFrame, RATE } from "./timing.ts";

/** Many short turns, so that both sides of a pair meet the machine in the same mood. */
const [ROUNDS, SECONDS] = [151, 1];
/** Each build plays on several instances, since where one lies in memory can move its speed by a few percent. */
const INSTANCES = 5;

const { params } = today.DEFAULT_PATCH;
const EFFECTS = Object.fromEntries(["wah", "distortion", "phaser", "bbd", "echo"].map((id) => [`${id}.on`, true]));
const THREE_OPERATORS = { "op2.level": 0.5, "op3.level": 0.5, "filter.on": true, "voices.oversampling": 1 };

/** Values, voices held, and MIDI messages a second. */
const SETUPS: Record<string, [today.Params, number, number?]> = {
  "silence": [params, 0],
  "init, 4 voices": [{}, 4],
  "bare voice, 4 voices": [THREE_OPERATORS, 4],
  "bare voice, 16 voices": [THREE_OPERATORS, 16],
  "default, 4 voices": [params, 4],
  "default, 16 voices": [params, 16],
  "every effect, 16 voices": [{ ...params, ...EFFECTS }, 16],
  "init, 2,000 messages a second": [{}, 4, 2000],
};

function player({ Synth }: typeof today, [params, voices, messages = 0]: typeof SETUPS[string]): () => number {
  const synth = new Synth({ rate: RATE, patch: { params: { ...params, "voices.count": 16 } } });
  synth.send(chord(voices).map((note) => ({ type: "midi", bytes: [0x90, note, 80] })));
  return () => {
    for (let index = 0; index < messages * SECONDS; index++) {
      const status = [0x90, 0xe0, 0xb0, 0x80][index % 4];
      synth.midi(index * RATE / messages, status, status === 0xb0 ? 1 : 90, 1 + index % 127, 0);
    }
    return nanosecondsPerFrame(synth, voices === 0 ? 20 * SECONDS : SECONDS);
  };
}

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

const builds = [await importReleased(), today];
keepToOneCore();
console.log(`${"Median ns a frame".padEnd(32)}   release     today  today's time, against the release's in each round`);
for (const [name, setup] of Object.entries(SETUPS)) {
  const pairs = Array.from({ length: INSTANCES }, () => builds.map((build) => player(build, setup)));
  const round = (index: number) => {
    const [then, now] = pairs[index % INSTANCES];
    return index % 2 ? [then(), now()] : [now(), then()].reverse();
  };
  const rounds = Array.from({ length: 4 * INSTANCES + ROUNDS }, (_, index) => round(index)).slice(-ROUNDS);
  const costs = [0, 1].map((build) => median(rounds.map((pair) => pair[build])).toFixed(2).padStart(10));
  const change = 100 * (median(rounds.map(([then, now]) => now / then)) - 1);
  console.log(`${name.padEnd(32)}${costs.join("")}  ${change > 0 ? "+" : ""}${change.toFixed(1)} %`);
}
