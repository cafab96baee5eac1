/** What parts cost: silent and sounding, sixteen at once, at a change of patch, and in the running service. */
import { DEFAULT_PATCH, FACTORY_PATCHES, Synth } from "../../engine/mod.ts";
import { residentMegabytes, startService } from "../support/service.ts";
import { chord, interleave, keepToOneCore, nanosecondsPerFrame, printCosts, RATE } from "./timing.ts";

const VOICES = 8;
const sixteen = <T>(make: (index: number) => T): T[] => Array.from({ length: 16 }, (_, index) => make(index));
const withVoices = (count: number, { params } = DEFAULT_PATCH) => ({ params: { ...params, "voices.count": count } });
const partsOf = (patch: ReturnType<typeof withVoices>) =>
  sixteen((index) => ({ patch, channel: index + 1, level: -18 }));
const keysOf = (parts: number, voices: number, status = 0x90) =>
  sixteen((channel) => chord(voices).map((note) => [status + channel, note, 80])).slice(0, parts).flat();

function playing(parts: number, sounding: number, voices: number): () => number {
  const synth = new Synth({ rate: RATE, multi: { parts: partsOf(withVoices(voices)).slice(0, parts) } });
  synth.send(keysOf(sounding, voices).map((bytes) => ({ type: "midi", bytes })));
  nanosecondsPerFrame(synth, 3);
  return () => nanosecondsPerFrame(synth, sounding === 0 ? 20 : 1);
}

/** Microseconds to load another sound into so many parts, each of which leaves a tail. */
function changing(parts: number): () => number {
  const synth = new Synth({ rate: RATE });
  const multis = [0, 1].map((index) => partsOf(withVoices(VOICES, FACTORY_PATCHES[5 + index])).slice(0, parts));
  const frame = new Float32Array(1);
  let turn = 0;
  const change = () => {
    synth.send([0x90, 0x80].flatMap((status) => keysOf(parts, 2, status)).map((bytes) => ({ type: "midi", bytes })));
    synth.send({ type: "multi", parts: multis[turn++ % 2], frame: synth.frame + 2 * 128 * 8 });
    nanosecondsPerFrame(synth, 2 * 128 * 8 / RATE);
    const start = performance.now();
    synth.render(frame, frame);
    return 1000 * (performance.now() - start);
  };
  for (let round = 0; round < 50; round++) change();
  return change;
}

async function serviceMemory(): Promise<void> {
  await using service = await startService([]);
  const report = (title: string) =>
    console.log(`  ${title.padEnd(44)} ${residentMegabytes(service).own.toFixed(0)} MB`);
  const hold = async (patch: ReturnType<typeof withVoices>, seconds: number) => {
    await service.request("PUT", "/api/multi", { parts: partsOf(patch) });
    await service.post("/api/midi", { bytes: keysOf(16, VOICES).flat() });
    await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
  };
  console.log("\nThe service's resident memory");
  report("at the start");
  await hold(withVoices(VOICES), 20);
  report(`16 parts of ${VOICES} voices, for 20 s`);
  for (const patch of FACTORY_PATCHES) await hold(withVoices(VOICES, patch), 0.3);
  report("after every factory patch in all 16");
}

await serviceMemory();
keepToOneCore();
const costs = await interleave({
  "1 part, silent": playing(1, 0, 4),
  "16 parts, silent": playing(16, 0, 4),
  "1 part of 4 voices": playing(1, 1, 4),
  "16 parts, 1 of them of 4 voices": playing(16, 1, 4),
  [`1 part of ${VOICES} voices`]: playing(1, 1, VOICES),
  [`16 parts of ${VOICES} voices`]: playing(16, 16, VOICES),
}, 21);
printCosts("The default patch", costs);
const silent = (costs["16 parts, silent"].median - costs["1 part, silent"].median) / 15;
console.log(
  `  A silent part costs ${(100 * silent / costs["1 part of 4 voices"].median).toFixed(2)} % of one of 4 voices`,
);

console.log("\nA change that leaves tails: median µs (least to most)");
for (
  const [name, figure] of Object.entries(await interleave({ "1 part": changing(1), "16 parts": changing(16) }, 51))
) {
  console.log(
    `  ${name.padEnd(44)} ${figure.median.toFixed(0)} (${figure.least.toFixed(0)} to ${figure.most.toFixed(0)})`,
  );
}
