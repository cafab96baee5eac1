/** How `render` and `process` write their result: whole or not at all, with progress on a terminal. */
import { InputError } from "../engine/errors/input_error.ts";
import type { Block } from "../io/files/blocks.ts";
import { isStandardInput, isStandardOutput } from "../io/files/disk.ts";
import { mostFrames, type WavFormat } from "../io/files/wav_encoding.ts";
import { WavWriter } from "../io/files/wav_writer.ts";
import { UsageError } from "./command.ts";
import { Progress } from "./progress.ts";
import { BITS_OPTION } from "./sound_options.ts";

export const OUTPUT_OPTIONS = {
  output: { value: "OUT.wav", short: "o", help: "the file to write, or - for standard output (required)" },
  ...BITS_OPTION,
} as const;

/** Extensions that promise another format, or that mean the arguments are the wrong way round. */
const NOT_WAV = /\.(aac|aiff?|caf|flac|json|kar|kbm|m4a|midi?|mp3|ogg|opus|rmi|scl)$/i;

const SIGNALS = { SIGINT: 2, ...(Deno.build.os !== "windows" && { SIGHUP: 1, SIGTERM: 15 }) };

/** Checks `--output` before any work is done. */
export function outputPath(output: string | undefined, input: string): string {
  if (output === undefined) throw new UsageError("the output is missing; name it with -o OUT.wav");
  if (isStandardOutput(output) && Deno.stdout.isTerminal()) {
    throw new UsageError("-o - writes a WAV file to standard output; pipe or redirect it");
  }
  if (/[\\/]$/.test(output)) throw new UsageError(`${output} is a folder; name a file, such as ${output}song.wav`);
  if (NOT_WAV.test(output)) throw new UsageError(`the output is a WAV file, so it cannot be ${output}; end it in .wav`);
  if (!isStandardInput(input) && isSameFile(output, input)) {
    throw new InputError(`${output} is the input too; choose another name for the output`);
  }
  return output;
}

/** @param expectedFrames The length without the tail, if it is known. */
export async function writeOutput(
  path: string,
  format: WavFormat,
  blocks: Iterable<Block> | AsyncIterable<Block>,
  expectedFrames?: number,
): Promise<void> {
  if ((expectedFrames ?? 0) > mostFrames(format)) {
    throw new InputError(`${path} would pass 4 GiB, the most that a WAV file holds; use fewer --bits or a lower rate`);
  }
  // An orderly exit removes the unfinished file, where death by the signal would not.
  for (const [signal, number] of Object.entries(SIGNALS)) {
    Deno.addSignalListener(signal as Deno.Signal, () => Deno.exit(128 + number));
  }
  using writer = await WavWriter.replace(path, format);
  using progress = new Progress(path, expectedFrames && expectedFrames / format.rate);
  let writing = Promise.resolve();
  for await (const block of blocks) {
    // Each block is written while the next is rendered. If the rendering fails, the write no longer matters.
    await writing;
    writing = writer.write(block);
    writing.catch(() => {});
    progress.show(writer.frames / format.rate);
  }
  await writing;
  await writer.finish();
  progress.finish(writer.frames / format.rate);
}

function isSameFile(...paths: [string, string]): boolean {
  try {
    const [first, second] = paths.map((path) => Deno.realPathSync(path));
    return first === second;
  } catch {
    return false;
  }
}
