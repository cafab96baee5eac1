/** What the benchmarks share: timing a `Synth`, interleaving rivals, and reporting medians with their spread. */
import { cpus } from "node:os";
import { type Params, Synth } from "../../engine/mod.ts";
import { standardLibrary } from "../../io/audio/thread/c_library.ts";

export const RATE = 48000;
const BLOCK = 128;

export const chord = (count: number) =>
  Array.from({ length: count }, (_, voice) => 48 + Math.round(voice * 36 / count));

/** A synth that holds these notes, with the kernel and the JIT warm. */
export function holding(params: Params, notes: readonly number[], velocity = 127): Synth {
  const synth = new Synth({ rate: RATE });
  synth.send(Object.entries(params).map(([id, value]) => ({ type: "set", id, value })));
  synth.send(notes.map((note) => ({ type: "midi", bytes: [0x90, note, velocity] })));
  nanosecondsPerFrame(synth, 5);
  return synth;
}

export function nanosecondsPerFrame(synth: Synth, seconds: number): number {
  const [left, right] = [new Float32Array(BLOCK), new Float32Array(BLOCK)];
  const blocks = seconds * RATE / BLOCK;
  const start = performance.now();
  for (let block = 0; block < blocks; block++) synth.render(left, right);
  return (performance.now() - start) * 1e6 / (blocks * BLOCK);
}

/** Holds this thread, and the programs that it starts, to one core: those of a virtual machine differ in speed. */
export function keepToOneCore(): void {
  if (Deno.build.os === "linux") standardLibrary().sched_setaffinity?.(0, 8n, BigUint64Array.of(1n));
}

export interface Figure {
  readonly median: number;
  readonly least: number;
  readonly most: number;
}

/** Runs each in turn, again and again, so that a noisy moment on the machine falls on all of them. */
export async function interleave(
  rivals: Record<string, () => number | Promise<number>>,
  rounds = 9,
): Promise<Record<string, Figure>> {
  const runs = Object.entries(rivals).map(([name, run]) => ({ name, run, results: [] as number[] }));
  for (let round = 0; round < rounds; round++) {
    for (const { run, results } of runs) results.push(await run());
  }
  return Object.fromEntries(runs.map(({ name, results }) => {
    results.sort((a, b) => a - b);
    return [name, { median: results[rounds >> 1], least: results[0], most: results[rounds - 1] }];
  }));
}

export function printCosts(title: string, figures: Record<string, Figure>): void {
  console.log(`\n${title}: median ns a frame (least to most), and times real time`);
  for (const [name, { median, least, most }] of Object.entries(figures)) {
    const spread = `(${least.toFixed(1)} to ${most.toFixed(1)})`;
    const times = 1e9 / RATE / median;
    const speed = times.toFixed(times < 10 ? 1 : 0);
    console.log(`  ${name.padEnd(44)} ${median.toFixed(1).padStart(7)} ${spread.padEnd(20)} ${speed.padStart(5)}×`);
  }
}

export function describeMachine(): string {
  return `${cpus().length} × ${cpus()[0].model}, ${Deno.build.target}, Deno ${Deno.version.deno}`;
}
