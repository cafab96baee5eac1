/** The files that `render` writes: the mix, a stem for each part and for the hall, and the CV. */
import { basename, join, resolve } from "node:path";
import { InputError } from "../engine/errors/input_error.ts";
import { type MultiPart, usesHall } from "../engine/multi/multi.ts";
import type { Block } from "../io/files/blocks.ts";
import { exists, isStandardOutput } from "../io/files/disk.ts";
import { fileStem, nameKey } from "../io/files/store/names.ts";
import type { WavBits } from "../io/files/wav_encoding.ts";
import { UsageError } from "./command.ts";
import { warn } from "./terminal.ts";
import { isSameFile, outputPath, writeOutputs } from "./wav_output.ts";

export const STEMS_OPTION = {
  stems: {
    value: "FOLDER",
    help: "write one WAV file a part, and one for the hall, into this folder; -o may then be left out",
  },
} as const;

const HALL_FILE = "hall.wav";

interface Paths {
  readonly output?: string;
  readonly stems?: string;
  readonly "cv-out"?: string;
}

interface Job {
  readonly rate: number;
  readonly bits: WavBits;
  /** The files that must not be written over. */
  readonly inputs: readonly string[];
  readonly parts: readonly MultiPart[];
}

/** The same frames of all that is written. */
interface Rendered {
  readonly mix: Block;
  readonly stems?: readonly Block[];
  readonly hall?: Block;
  readonly cv?: Block;
}

interface Output {
  readonly option: "-o" | "--stems" | "--cv-out";
  readonly path: string;
  pick(rendered: Rendered): Block;
}

function stemOutputs(folder: string, parts: readonly MultiPart[]): Output[] {
  if (isStandardOutput(folder)) throw new UsageError("--stems takes a folder, since it writes several files");
  if (exists(folder) && !Deno.statSync(folder).isDirectory) {
    throw new InputError(`${folder} is a file; --stems takes a folder`);
  }
  const ofParts = parts.map(({ patch }, index): Output => {
    const name = fileStem(`${String(index + 1).padStart(2, "0")} ${patch.name}`);
    return { option: "--stems", path: join(folder, `${name}.wav`), pick: ({ stems }) => stems![index] };
  });
  const ofHall: Output = { option: "--stems", path: join(folder, HALL_FILE), pick: ({ hall }) => hall! };
  return usesHall({ parts }) ? [...ofParts, ofHall] : ofParts;
}

function refuseSharedFiles(outputs: readonly Output[]): void {
  outputs.forEach(({ option, path }, index) => {
    const other = outputs.slice(0, index).find((earlier) =>
      resolve(earlier.path) === resolve(path) || isSameFile(earlier.path, path)
    );
    if (other) throw new UsageError(`${other.option} and ${option} are both ${path}; give each its own file`);
  });
}

export class RenderOutputs {
  readonly rate: number;
  readonly hasStems: boolean;
  private readonly outputs: Output[] = [];

  /** Checks the paths, and writes nothing yet. */
  constructor(private readonly paths: Paths, private readonly job: Job) {
    const { output, stems, "cv-out": cvOut } = paths;
    this.rate = job.rate;
    this.hasStems = stems !== undefined;
    if (output !== undefined || stems === undefined) {
      this.outputs.push({ option: "-o", path: outputPath(output), pick: ({ mix }) => mix });
    }
    if (stems !== undefined) this.outputs.push(...stemOutputs(stems, job.parts));
    if (cvOut !== undefined) this.outputs.push({ option: "--cv-out", path: cvOut, pick: ({ cv }) => cv! });
    refuseSharedFiles(this.outputs);
    for (const { path } of this.outputs) for (const input of job.inputs) outputPath(path, input);
  }

  /** @param expectedFrames The length without the tail. */
  async write(
    rendering: Iterable<Rendered> | AsyncIterable<Rendered>,
    expectedFrames: number,
    cvChannels = 0,
  ): Promise<void> {
    const { outputs, paths: { stems: folder }, job: { rate, bits } } = this;
    const files = outputs.map(({ option, path }) => ({ path, channels: option === "--cv-out" ? cvChannels : 2 }));
    async function* blocks(): AsyncGenerator<Block[]> {
      for await (const rendered of rendering) yield outputs.map(({ pick }) => pick(rendered));
    }
    await writeOutputs({ files, folder, rate, bits, expectedFrames }, blocks());
    if (folder !== undefined) this.warnOfOtherStems(folder);
  }

  /** The stems of an earlier render, under other names, would be taken for parts of this one. */
  private warnOfOtherStems(folder: string): void {
    const written = this.outputs.map(({ path }) => nameKey(basename(path)));
    const others = Array.from(Deno.readDirSync(folder), ({ name }) => name)
      .filter((name) => (/^\d\d .*\.wav$/.test(name) || name === HALL_FILE) && !written.includes(nameKey(name)));
    if (others.length > 0) warn(`${folder} also holds ${others.sort().join(", ")}, which this render did not write`);
  }
}
