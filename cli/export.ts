import { type Export, exportBank, exportVoice } from "../engine/dx7/export.ts";
import { InputError } from "../engine/errors/input_error.ts";
import type { Patch } from "../engine/patch/patch.ts";
import { fileError, isStandardOutput } from "../io/files/disk.ts";
import { type OutputFile, replaceFile } from "../io/files/output_file.ts";
import { BankLibrary, patchesOfBank } from "../io/files/store/bank_library.ts";
import type { PatchLibrary } from "../io/files/store/library.ts";
import { quoted } from "../io/files/store/names.ts";
import { Refusal } from "../io/refusal.ts";
import { defineCommand, numberOption, type Options, type OptionValues, UsageError } from "./command.ts";
import { findPatch, libraryOf, SOUND_OPTIONS } from "./sound_options.ts";
import { warn } from "./terminal.ts";
import { isSameFile } from "./wav_output.ts";

const OPTIONS = {
  output: { value: "OUT.syx", short: "o", help: "the file to write, or - for standard output" },
  patch: { value: "NAME|FILE", repeats: true, help: "the same as a PATCH: one makes a voice, and up to 32 a bank" },
  voice: SOUND_OPTIONS.voice,
  bank: { value: "NAME", help: "a bank that was imported, in place of patches" },
  "as-bank": { help: "write a bank even for one patch" },
  channel: { value: "1-16", default: "1", help: "the MIDI channel on which the DX7 receives" },
  data: SOUND_OPTIONS.data,
} as const satisfies Options;

function checkOutput(output: string | undefined, inputs: readonly string[]): string {
  if (output === undefined) throw new UsageError("the output is missing; name it with -o OUT.syx");
  if (isStandardOutput(output) && Deno.stdout.isTerminal()) {
    throw new UsageError("-o - writes sysex to standard output; pipe or redirect it");
  }
  if (/\.(json|midi?|wav|zip)$/i.test(output)) {
    throw new UsageError(`the output is sysex, so it cannot be ${output}; end it in .syx`);
  }
  if (inputs.some((input) => isSameFile(input, output))) {
    throw new InputError(`${output} is an input too; choose another name for the output`);
  }
  return output;
}

/** Whoever names a bank, or a bank's file, may expect all of it. */
async function patchToExport(name: string, library: PatchLibrary, voice?: string): Promise<Patch> {
  const warnOfOthers = (count: number): void =>
    warn(`${name} has ${count} voices, and only the first is written; pick one with --voice, or import it for --bank`);
  try {
    return await findPatch(name, library, voice, warnOfOthers);
  } catch (error) {
    const isMissing = error instanceof Refusal && error.kind === "missing";
    if (!isMissing || !(await new BankLibrary(library.folder).read()).find(name)) throw error;
    throw new UsageError(`${quoted(name)} is a bank, not a patch; export it with --bank`);
  }
}

async function exportOf(options: OptionValues<typeof OPTIONS>, names: readonly string[]): Promise<Export> {
  const channel = numberOption("channel", options.channel, { min: 1, max: 16, whole: true });
  const library = libraryOf(options);
  if (options.bank !== undefined) {
    if (names.length > 0 || options.voice !== undefined) throw new UsageError("give --bank or patches, not both");
    const bank = await new BankLibrary(library.folder).get(options.bank);
    return exportBank(patchesOfBank(bank, await library.read()), channel);
  }
  if (names.length === 0) throw new UsageError("PATCH is missing; name one or more, or a --bank");
  const patches: Patch[] = [];
  for (const name of names) patches.push(await patchToExport(name, library, options.voice));
  return patches.length > 1 || options["as-bank"] ? exportBank(patches, channel) : exportVoice(patches[0], channel);
}

async function writeWhole(path: string, bytes: Uint8Array): Promise<void> {
  let file: OutputFile | undefined;
  try {
    file = await replaceFile(path);
    await file.write(bytes);
    await file.close();
    file.commit();
  } catch (error) {
    file?.abandon();
    throw fileError(error, "write", path);
  }
}

export const command = defineCommand({
  operands: ["[PATCH…]"],
  options: OPTIONS,
  async run(options, operands): Promise<void> {
    const names = [...options.patch, ...operands];
    const output = checkOutput(options.output, names);
    const { bytes, warnings } = await exportOf(options, names);
    await writeWhole(output, bytes);
    warnings.forEach(warn);
  },
});
