import assert from "node:assert/strict";
import { QUANTUM } from "../../../../../io/audio/devices/web_audio/library.ts";
import { encodeBatch } from "../../../../../io/audio/link/event_writer.ts";
import { AudioLink, Flag } from "../../../../../io/audio/link/link.ts";
import { assertNear } from "../../../../support/playing.ts";
import { peak, sineWave } from "../../../../support/spectrum.ts";

const RATE = 48_000;
const TONE = sineWave(375, 0.25, 1, RATE).subarray(0, QUANTUM);

let Processor;
Object.assign(globalThis, { AudioWorkletProcessor: class {}, registerProcessor: (_, given) => Processor = given });
await import("../../../../../io/audio/devices/web_audio/worklet.ts");

function startProcessor(link: AudioLink, outputChannels: number[], inputChannels: number[]) {
  const { setImmediate } = globalThis;
  const processor = new Processor({ processorOptions: { memory: link.memory, outputChannels, inputChannels } });
  globalThis.setImmediate = setImmediate;
  link.set(Flag.AUDIBLE, 1);
  return processor;
}

/** Gives a function that feeds the device's input channels for a while, and gives the level of each side. */
function listenTo(channel: number) {
  const link = AudioLink.create(RATE);
  const processor = startProcessor(link, [0, 1], [channel - 1]);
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

Deno.test("a direct part sounds on its own channels and on no others", () => {
  const link = AudioLink.create(RATE, undefined, undefined, { pairs: 1, packed: true });
  const processor = startProcessor(link, [0, 1, 4, 5], []);
  link.commands.write(encodeBatch(
    [
      { type: "set_part", settings: { output: "direct" } },
      { type: "midi", bytes: [0x90, 69, 100] },
    ],
    RATE,
    0,
  ));
  const outputs = Array.from({ length: 6 }, () => new Float32Array(QUANTUM));
  for (let block = 0; block < 200; block++) processor.process([[]], [outputs]);
  assert.deepEqual(outputs.map((channel) => peak(channel) > 0), [false, false, false, false, true, true]);
});
