/** Compiles the AssemblyScript kernel into `build/`, after deriving its parameter slots from the table. */
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";
import { ALGORITHMS, OPERATOR_NUMBERS, targetsOf } from "../engine/dx7/algorithms.ts";
import * as measurements from "../engine/dx7/measurements.ts";
import {
  BLOCK_FRAMES,
  BUS_COLUMN,
  HALL_OUTPUT,
  HANDLES,
  INPUT_COLUMNS,
  MIX,
  MIXER_FADE_MILLISECONDS,
  OUTPUTS,
  Report,
  VoiceInput,
} from "../engine/host/layout.ts";
import { MACROS, MATRIX_ROWS } from "../engine/parameters/modulation_rows.ts";
import { type Parameter, PARAMETERS } from "../engine/parameters/table.ts";
import { Gesture } from "../voices/voice.ts";
import { assembleFused, assemblePlain, POOL_BYTES } from "./assemble_kernel.ts";

const ROOT = new URL("../", import.meta.url);
const BUILD = new URL("build/", ROOT);
const GENERATED = "// Written by scripts/build_kernel.ts.";
const CURVES = ["linear", "exponential", "cubic"];

/** In expressions. Per-sample helpers must vanish into their loops, and `@inline` would not pass `deno lint`. */
const ALWAYS_INLINE_SIZE = 160;

function constantsOf(row: Parameter): string[] {
  const name = row.id.replace(".", "_").toUpperCase();
  const named = row.kind === "choice" && !row.amounts ? row.choices : [];
  return [
    `export const ${name}: i32 = ${row.slot};`,
    ...named.map((choice, index) => `export const ${name}_${String(choice).toUpperCase()}: i32 = ${index};`),
  ];
}

function prefixed(prefix: string, numbers: Readonly<Record<string, number>>): string[] {
  return Object.entries(numbers).map(([name, number]) => `export const ${prefix}${name}: i32 = ${number};`);
}

/** The kernel counts operators from 0, and gives each a bit for every one that it modulates. */
function dx7Source(): string {
  const targets = ALGORITHMS.flatMap(({ links }) =>
    OPERATOR_NUMBERS.map((operator) => targetsOf(operator, links).reduce((bits, to) => bits | 1 << to - 1, 0))
  );
  const tables = Object.entries({
    ...measurements,
    ALGORITHM_TARGETS: targets,
    ALGORITHM_LOOP_STARTS: ALGORITHMS.map(({ feedback: [, to] }) => to - 1),
    ALGORITHM_LOOP_SHARES: ALGORITHMS.map(({ feedbackShare }) => feedbackShare),
    ALGORITHM_LOOP_LENGTHS: ALGORITHMS.map(({ feedback: [from, to] }) => to - from + 1),
  }).map(([name, numbers]) =>
    `export const ${name}: StaticArray<${numbers.every(Number.isInteger) ? "i32" : "f32"}> = [${numbers}];\n`
  );
  return `${GENERATED}\n${tables.join("")}`;
}

function slotsSource(): string {
  const column = (name: string, type: string, cell: (row: Parameter & { kind: "range" }) => number): string =>
    `export const ${name}: StaticArray<${type}> = [${PARAMETERS.map((row) => row.kind === "range" ? cell(row) : 0)}];`;
  return [
    GENERATED,
    ...prefixed("", { SLOT_COUNT: PARAMETERS.length, MACROS, MATRIX_ROWS, BLOCK_FRAMES, INPUT_COLUMNS, BUS_COLUMN }),
    ...prefixed("", { HANDLES, OUTPUTS, HALL_OUTPUT, MIX, MIXER_FADE_MILLISECONDS }),
    ...prefixed("VOICE_", VoiceInput),
    ...prefixed("REPORT_", Report),
    ...prefixed("GESTURE_", Gesture),
    ...CURVES.map((curve, index) => `export const CURVE_${curve.toUpperCase()}: i32 = ${index};`),
    column("CURVES", "i32", (row) => CURVES.indexOf(row.curve)),
    column("INITS", "f32", (row) => row.init),
    column("MINIMUMS", "f32", (row) => row.min),
    column("MAXIMUMS", "f32", (row) => row.max),
    ...PARAMETERS.flatMap(constantsOf),
  ].join("\n") + "\n";
}

async function compileToText(entry: string): Promise<string> {
  binaryen.setAlwaysInlineMaxSize(ALWAYS_INLINE_SIZE);
  let text: string | undefined;
  const { error, stderr } = await asc.main([
    entry,
    ...["--baseDir", fileURLToPath(ROOT), "--textFile", "kernel.wast", "--runtime", "stub"],
    ...["-O3", "--noAssert", "--uncheckedBehavior", "always", "--use", "abort=", "--debug"],
    ...["--enable", "simd,relaxed-simd", "--memoryBase", String(POOL_BYTES)],
    // This warning is about v128 crossing to JavaScript, which none does.
    ...["--disableWarning", "112"],
  ], {
    writeFile(_name: string, contents: Uint8Array | string): void {
      if (typeof contents === "string") text = contents;
    },
  });
  if (error || !text) throw new Error(`the kernel does not compile:\n${stderr}`);
  return text;
}

/** Compiles an AssemblyScript entry point, given from the project's root. Tests use it to reach a single part. */
export async function compileKernel(entry: string): Promise<Uint8Array<ArrayBuffer>> {
  return assembleFused(await compileToText(entry));
}

/** Writes `build/slots.ts` and `build/dx7.ts` for the kernel to import, and `build/kernel.ts`, which holds the kernel as text. */
export async function buildKernel(): Promise<void> {
  await Deno.mkdir(BUILD, { recursive: true });
  await Deno.writeTextFile(new URL("slots.ts", BUILD), slotsSource());
  await Deno.writeTextFile(new URL("dx7.ts", BUILD), dx7Source());
  const text = await compileToText("engine/kernel/entry.ts");
  const binaries = Object.entries({ FUSED: assembleFused(text), PLAIN: assemblePlain(text) })
    .map(([name, wasm]) => `export const ${name}_BASE64: string = "${Buffer.from(wasm).toString("base64")}";\n`);
  await Deno.writeTextFile(new URL("kernel.ts", BUILD), `${GENERATED}\n${binaries.join("")}`);
}

if (import.meta.main) await buildKernel();
