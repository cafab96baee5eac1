/** How `render` and `process` write their result: whole or not at all, with progress on a terminal. */
import { dirname, resolve } from "node:path";
import { InputError } from "../engine/errors/input_error.ts";
import type { Block } from "../io/files/blocks.ts";
import { exists, fileError, isStandardInput, isStandardOutput } from "../io/files/disk.ts";
import { mostFrames, type WavFormat } from "../io/files/wav_encoding.ts";
import { WavWriter } from "../io/files/wav_writer.ts";
import { UsageError } from "./command.ts";
import { Progress } from "./progress.ts";
import { BITS_OPTION } from "./sound_options.ts";

export const OUTPUT_OPTIONS = {
  output: { value: "OUT.wav", short: "o", help: "the file to write, or - for standard output" },
  ...BITS_OPTION,
} as const;

/** Extensions that promise another format, or that mean the arguments are the wrong way round. */
const NOT_WAV = /\.(aac|aiff?|caf|flac|json|kar|kbm|m4a|midi?|mp3|ogg|opus|rmi|scl)$/i;

const SIGNALS = { SIGINT: 2, ...(Deno.build.os !== "windows" && { SIGHUP: 1, SIGTERM: 15 }) };

/** Checks `--output` before any work is done. */
export function outputPath(output: string | undefined, input?: string): string {
  if (output === undefined) throw new UsageError("the output is missing; name it with -o OUT.wav");
  if (isStandardOutput(output) && Deno.stdout.isTerminal()) {
    throw new UsageError("-o - writes a WAV file to standard output; pipe or redirect it");
  }
  if (/[\\/]$/.test(output)) throw new UsageError(`${output} is a folder; name a file, such as ${output}song.wav`);
  if (NOT_WAV.test(output)) throw new UsageError(`the output is a WAV file, so it cannot be ${output}; end it in .wav`);
  if (input !== undefined && !isStandardInput(input) && isSameFile(output, input)) {
    throw new InputError(`${output} is the input too; choose another name for the output`);
  }
  return output;
}

export interface OutputPlan extends Omit<WavFormat, "channels"> {
  readonly files: readonly { readonly path: string; readonly channels: number }[];
  /** A folder to make for them. */
  readonly folder?: string;
  /** The length without the tail, if it is known. */
  readonly expectedFrames?: number;
}

/** Writes files of one length, all of them or none. Each step of `blocks` has a block for each file. */
export async function writeOutputs(
  { files, folder, rate, bits, expectedFrames }: OutputPlan,
  blocks: Iterable<readonly Block[]> | AsyncIterable<readonly Block[]>,
): Promise<void> {
  for (const { path, channels } of files) {
    if ((expectedFrames ?? 0) <= mostFrames({ rate, bits, channels })) continue;
    throw new InputError(`${path} would pass 4 GiB, the most that a WAV file holds; use fewer --bits or a lower rate`);
  }
  using unfinished = new DisposableStack();
  // An orderly exit removes what is unfinished, where death by the signal would not.
  for (const [signal, number] of Object.entries(SIGNALS)) {
    Deno.addSignalListener(signal as Deno.Signal, () => {
      // Added last, it runs once the drafts have removed themselves, and so finds the folder empty.
      addEventListener("unload", () => unfinished.dispose());
      Deno.exit(128 + number);
    });
  }
  if (folder !== undefined) unfinished.defer(makeFolder(folder));
  const writers: WavWriter[] = [];
  for (const { path, channels } of files) {
    writers.push(unfinished.use(await WavWriter.replace(path, { rate, bits, channels })));
  }
  using progress = new Progress(folder ?? files[0].path, expectedFrames && expectedFrames / rate);
  let writing: Promise<unknown> = Promise.resolve();
  for await (const step of blocks) {
    // Each block is written while the next is rendered. If the rendering fails, the write no longer matters.
    await writing;
    writing = Promise.all(writers.map((writer, index) => writer.write(step[index])));
    writing.catch(() => {});
    progress.show(writers[0].frames / rate);
  }
  await writing;
  await WavWriter.finishTogether(writers);
  progress.finish(writers[0].frames / rate);
}

/** Gives the step that removes the folders which it made, if they are still empty. */
function makeFolder(folder: string): () => void {
  const made: string[] = [];
  for (let path = resolve(folder); !exists(path) && path !== dirname(path); path = dirname(path)) made.push(path);
  try {
    Deno.mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError(error, "write", folder);
  }
  return () => {
    try {
      for (const path of made) Deno.removeSync(path);
    } catch {
      // It holds the finished files.
    }
  };
}

export function isSameFile(...paths: [string, string]): boolean {
  try {
    const [first, second] = paths.map((path) => Deno.realPathSync(path));
    return first === second;
  } catch {
    return false;
  }
}
