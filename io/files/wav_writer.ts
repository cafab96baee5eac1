import { InputError } from "../../engine/errors/input_error.ts";
import { fileError } from "./disk.ts";
import { createFile, type OutputFile, replaceFile } from "./output_file.ts";
import { bytesPerFrame, encodeFrames, mostFrames, type WavBits, type WavFormat, wavHeader } from "./wav_encoding.ts";

/**
 * Streams a WAV file to disk. A recording's header is brought up to date after every write, so the file opens even if
 * the program is killed. Every failure is an `InputError` that names the file and the cause.
 *
 * ```ts ignore
 * using writer = await WavWriter.replace("take.wav", { rate: 48000, channels: 2, bits: 24 });
 * await writer.write([left, right]);
 * await writer.finish();
 * ```
 */
export class WavWriter {
  private written = 0;
  private queue = Promise.resolve();
  private open = true;
  /** Whether any sound has reached the file. */
  private holdsSound = false;
  private readonly output: OutputFile;
  private readonly mostFrames: number;

  private constructor(readonly path: string, readonly format: WavFormat, output: OutputFile) {
    this.output = output;
    this.mostFrames = mostFrames(format);
  }

  /** Starts a file that takes the place of `path` on `finish`, and vanishes otherwise. `-` is standard output. */
  static replace(path: string, format: WavFormat): Promise<WavWriter> {
    return WavWriter.start(path, format, replaceFile);
  }

  /** Starts a recording. It refuses to overwrite, and keeps what it has if it is never finished. */
  static record(path: string, format: WavFormat): Promise<WavWriter> {
    return WavWriter.start(path, format, createFile);
  }

  private static async start(
    path: string,
    format: WavFormat,
    open: (path: string) => OutputFile | Promise<OutputFile>,
  ): Promise<WavWriter> {
    let output: OutputFile | undefined;
    try {
      output = await open(path);
      await output.write(wavHeader(format, output.rewriteStart && 0));
      return new WavWriter(path, format, output);
    } catch (error) {
      output?.discard();
      throw fileError(error, "write", path);
    }
  }

  /** How many frames `write` has accepted. */
  get frames(): number {
    return this.written;
  }

  /** Appends one array a channel. They may be reused as soon as this returns, and calls are written in order. */
  write(channels: readonly Float32Array[]): Promise<void> {
    const frames = this.written + channels[0].length;
    if (frames > this.mostFrames) {
      const cause = "it would pass 4 GiB, the most that a WAV file holds; use a lower rate or fewer bits";
      return Promise.reject(new InputError(`cannot write ${this.path}: ${cause}`));
    }
    this.written = frames;
    const bytes = encodeFrames(channels, this.format.bits);
    return this.enqueue(async () => {
      await this.output.write(bytes);
      if (this.output.keptUnfinished) await this.output.rewriteStart?.(wavHeader(this.format, frames));
      this.holdsSound = true;
    });
  }

  /** Completes the file once all earlier writes are on the disk. */
  finish(): Promise<void> {
    return WavWriter.finishTogether([this]);
  }

  /** Completes several files. None takes its place until all are on the disk. */
  static async finishTogether(writers: readonly WavWriter[]): Promise<void> {
    for (const writer of writers) await writer.enqueue(() => writer.close());
    // Nothing is awaited here, so that a signal cannot end the program between two files.
    for (const writer of writers) writer.commit();
  }

  /** Gives up an unfinished file; does nothing after `finish`. A recording with no sound in it is removed. */
  [Symbol.dispose](): void {
    if (this.open && this.holdsSound) this.output.abandon();
    else if (this.open) this.output.discard();
    this.open = false;
  }

  private async close(): Promise<void> {
    const oddSize = this.written * bytesPerFrame(this.format) % 2 === 1;
    if (oddSize && this.output.rewriteStart) await this.output.write(new Uint8Array(1));
    await this.output.rewriteStart?.(wavHeader(this.format, this.written));
    await this.output.close();
  }

  private commit(): void {
    try {
      this.output.commit();
      this.open = false;
    } catch (error) {
      throw fileError(error, "write", this.path);
    }
  }

  private enqueue(step: () => Promise<void>): Promise<void> {
    return this.queue = this.queue.then(step).catch((error) => {
      throw fileError(error, "write", this.path);
    });
  }
}

/** Writes sound that is in memory to a WAV file, in place of any that is there. */
export async function writeWav(
  path: string,
  { rate, channels }: { readonly rate: number; readonly channels: readonly Float32Array[] },
  bits: WavBits = 24,
): Promise<void> {
  const writer = await WavWriter.replace(path, { rate, channels: channels.length, bits });
  await writer.write(channels).then(() => writer.finish()).finally(() => writer[Symbol.dispose]());
}
