/** A sound file or pipe that is being read, and what its reader gives, whatever the format. */
import { InputError } from "../../engine/errors/input_error.ts";
import { joinBlocks } from "./blocks.ts";
import { ByteReader } from "./byte_reader.ts";
import { fileError, inputName, isStandardInput } from "./disk.ts";

export interface AudioInput {
  /** What to call it in a message. */
  readonly source: string;
  readonly bytes: ByteReader;
  /** In bytes. That of a pipe is infinite. */
  readonly size: number;
  /** Gives a reader that starts at a position, in place of `bytes`. A pipe has none. */
  readonly readFrom?: (position: number) => Promise<ByteReader>;
}

export interface Decoding {
  readonly rate: number;
  readonly channels: number;
  /** The likely length, for showing progress. */
  readonly expectedFrames?: number;
  /** Whether the format keeps only what the ear would notice. */
  readonly isLossy?: boolean;
  /** What was wrong with the file. Complete once `blocks` has ended. */
  readonly warnings: string[];
  /** The samples, a block at a time, as one array a channel. */
  blocks(): AsyncGenerator<Float32Array[]>;
}

export interface AudioReader extends Decoding, Disposable {
  readonly source: string;
}

/** Reads as far as the first sample, and throws `InputError` for anything that it cannot play. */
export type AudioFormat = (input: AudioInput) => Promise<Decoding>;

/** A whole file, as one array a channel. */
export interface Recording {
  rate: number;
  channels: Float32Array[];
  warnings: string[];
}

/** `-` is standard input. */
export async function openAs(format: AudioFormat, path: string): Promise<AudioReader> {
  const source = inputName(path);
  let file: Deno.FsFile | undefined;
  const close = (): void => file?.[Symbol.dispose]();
  try {
    if (!isStandardInput(path)) file = await Deno.open(path);
    const info = await file?.stat();
    const readFrom = async (position: number): Promise<ByteReader> =>
      new ByteReader(file!, await file!.seek(position, Deno.SeekMode.Start));
    const extent = info?.isFile ? { size: info.size, readFrom } : { size: Infinity };
    const decoding = await format({ source, bytes: new ByteReader(file ?? Deno.stdin), ...extent });
    const { rate, channels, expectedFrames, isLossy, warnings } = decoding;
    const blocks = async function* (): AsyncGenerator<Float32Array[]> {
      try {
        yield* decoding.blocks();
      } catch (error) {
        throw fileError(error, "read", source);
      }
    };
    return { source, rate, channels, expectedFrames, isLossy, warnings, blocks, [Symbol.dispose]: close };
  } catch (error) {
    close();
    throw fileError(error, "read", source);
  }
}

export async function readAs(format: AudioFormat, path: string): Promise<Recording> {
  const reader = await openAs(format, path);
  const blocks = await Array.fromAsync(reader.blocks()).finally(() => reader[Symbol.dispose]());
  return { rate: reader.rate, channels: joinBlocks(blocks, reader.channels), warnings: reader.warnings };
}

export function endsEarly(source: string): InputError {
  return new InputError(`${source} ends before its samples begin; copy or export it again`);
}

export function cutOffWarning(source: string, seconds: number): string {
  return `${source} is cut off; read the ${seconds.toFixed(1)} s that are there`;
}
