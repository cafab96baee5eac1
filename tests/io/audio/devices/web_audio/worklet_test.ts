import assert from "node:assert/strict";
import { QUANTUM } from "../../../../../io/audio/devices/web_audio/library.ts";
import { AudioLink, Flag } from "../../../../../io/audio/link/link.ts";
import { assertNear } from "../../../../support/playing.ts";
import { peak, sineWave } from "../../../../support/spectrum.ts";

const RATE = 48_000;
const TONE = sineWave(375, 0.25, 1, RATE).subarray(0, QUANTUM);

let Processor;
Object.assign(globalThis, { AudioWorkletProcessor: class {}, registerProcessor: (_, given) => Processor = given });
await import("../../../../../io/audio/devices/web_audio/worklet.ts");

/** Gives a function that feeds the device's input channels for a while, and gives the level of each side. */
function listenTo(channel: number) {
  const link = AudioLink.create(RATE);
  const { setImmediate } = globalThis;
  const processorOptions = { memory: link.memory, outputChannels: [0, 1], inputChannels: [channel - 1] };
  const processor = new Processor({ processorOptions });
  globalThis.setImmediate = setImmediate;
  link.set(Flag.AUDIBLE, 1);
  return (...inputs: Float32Array[]) => {
    const outputs = [new Float32Array(QUANTUM), new Float32Array(QUANTUM)];
    for (let block = 0; block < 200; block++) processor.process([inputs], [outputs]);
    assert.equal(link.fault, undefined);
    return outputs.map((side) => peak(side));
  };
}

Deno.test("a mono input is heard whole on both sides, and leaves nothing behind when it goes", () => {
  const levels = listenTo(1);
  for (const level of levels(TONE)) assertNear(level, 0.25, 0.001);
  assert.deepEqual(levels(), [0, 0]);
});

Deno.test("the second channel of a mono input is silence, and not the first again", () => {
  const levels = listenTo(2);
  assert.deepEqual(levels(TONE), [0, 0]);
  for (const level of levels(new Float32Array(QUANTUM), TONE)) assertNear(level, 0.25, 0.001);
});
