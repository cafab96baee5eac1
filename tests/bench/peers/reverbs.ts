/** Other programs' reverbs, at 48 kHz, damped about as much as ours is at first. They need `faust`, `g++` and `csound`. */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { readWav } from "../../../io/files/wav_reader.ts";
import { runProgram } from "../../support/cli.ts";
import type { Response } from "../../support/reverb.ts";
import { ScratchFolder } from "../../support/scratch_folder.ts";

const RATE = 48000;
const HOST = fileURLToPath(new URL("reverb_host.cpp", import.meta.url));
/** The mean of the eight delays of `reverbsc`, which takes a feedback in place of a decay. */
const REVERBSC_SECONDS = 0.0683;

async function run(program: string, args: string[]): Promise<string> {
  const { code, stdout, stderr } = await runProgram(program, args);
  assert.equal(code, 0, stderr);
  return stdout;
}

/** Fons Adriaensen's Zita-Rev1, from Faust's library. */
export async function zitaResponse(decay: number, seconds: number): Promise<Response & { nanoseconds: number }> {
  using folder = new ScratchFolder();
  const [dsp, cpp, program, output] = ["zita.dsp", "zita.cpp", "zita", "out.f32"].map((name) => folder.file(name));
  const reverb = `re.zita_rev1_stereo(0, 200, 6000, ${decay}, ${decay}, ${RATE})`;
  Deno.writeTextFileSync(dsp, `import("stdfaust.lib"); process = ${reverb};`);
  await run("faust", ["-a", HOST, dsp, "-o", cpp]);
  await run("g++", ["-O3", "-march=native", "-ffast-math", cpp, "-o", program]);
  const nanoseconds = Number(await run(program, [`${RATE}`, `${seconds}`, output]));
  const both = new Float32Array(Deno.readFileSync(output).buffer);
  const [left, right] = [0, 1].map((side) => both.filter((_, at) => at % 2 === side));
  return { left, right, rate: RATE, nanoseconds };
}

/** Sean Costello's, in Csound. */
export async function reverbscResponse(decay: number, seconds: number): Promise<Response> {
  using folder = new ScratchFolder();
  const [orchestra, score, output] = ["a.orc", "a.sco", "out.wav"].map((name) => folder.file(name));
  const feedback = 10 ** (-3 * REVERBSC_SECONDS / decay);
  const lines = [`sr = ${RATE}`, "ksmps = 32", "nchnls = 2", "0dbfs = 1", "instr 1", "aClick mpulse 1, 0"];
  lines.push(`aLeft, aRight reverbsc aClick, aClick, ${feedback}, 12000`, "outs aLeft, aRight", "endin");
  Deno.writeTextFileSync(orchestra, lines.join("\n"));
  Deno.writeTextFileSync(score, `i 1 0 ${seconds}\n`);
  await run("csound", ["-d", "-W", "-f", "-o", output, orchestra, score]);
  const [left, right] = (await readWav(output)).channels;
  return { left, right, rate: RATE };
}
