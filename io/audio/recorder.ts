import { basename, extname } from "node:path";
import { InputError } from "../../engine/errors/input_error.ts";
import { exists, fileError } from "../files/disk.ts";
import { HeldFile } from "../files/held_file.ts";
import { mostFrames, type WavFormat } from "../files/wav_encoding.ts";
import { WavWriter } from "../files/wav_writer.ts";
import { Listeners } from "../listeners.ts";
import { Refusal } from "../refusal.ts";
import { Turns } from "../turns.ts";
import type { OutputChunk } from "./link/output_tap.ts";

export interface Recording {
  readonly path: string;
  readonly seconds: number;
}

/** What a recorder listens to: a `LiveSynth`. */
export interface OutputSource {
  readonly rate: number;
  readonly outputs: Listeners<[OutputChunk]>;
}

/** Time that was missed is filled with silence up to this, and past it the recording goes on in a new file. */
const LONGEST_GAP_SECONDS = 60;

/** `path`, or if that is taken the first free one of `take-2.wav`, `take-3.wav` and so on. */
function freePath(path: string): string {
  const extension = extname(path);
  let free = path;
  for (let count = 2; exists(free); count++) {
    free = `${path.slice(0, path.length - extension.length)}-${count}${extension}`;
  }
  return free;
}

function refuseAsStorage(error: unknown, path: string): never {
  throw new Refusal("storage", fileError(error, "write", path).message);
}

/** Records the live output to WAV files. It never overwrites, and a file that is cut off by a crash still opens. */
export class Recorder {
  /** Told when a recording fails, goes on in a new file, or had to be put back. */
  readonly warnings = new Listeners<[string]>();
  /** Why the last recording stopped by itself, until another starts. */
  failure?: string;
  private writer?: WavWriter;
  private held?: HeldFile;
  /** Where on the audio clock the file ends. */
  private nextFrame?: number;
  private stopListening?: () => void;
  /** Starts, writes and stops take their turns. */
  private readonly turns = new Turns();

  constructor(private readonly source: OutputSource) {}

  get current(): Recording | undefined {
    const { writer } = this;
    return writer && { path: writer.path, seconds: writer.frames / writer.format.rate };
  }

  /** Gives the path that is used, which is numbered if `path` exists. */
  start(path: string, { bits = 24 }: { bits?: WavFormat["bits"] } = {}): Promise<string> {
    return this.turns.take(async () => {
      if (this.writer) throw new InputError(`${this.writer.path} is being recorded; stop that recording first`);
      const writer = await this.openFile(path, { rate: this.source.rate, channels: 2, bits });
      this.failure = undefined;
      this.nextFrame = undefined;
      this.stopListening = this.source.outputs.add((chunk) => void this.turns.take(() => this.write(path, chunk)));
      return writer.path;
    });
  }

  /** Completes the file, if one is being recorded. */
  stop(): Promise<Recording | undefined> {
    return this.turns.take(async () => {
      const recording = this.current;
      try {
        return recording && { ...recording, path: await this.finishFile(recording.path) };
      } finally {
        this.release();
      }
    });
  }

  private async openFile(path: string, format: WavFormat): Promise<WavWriter> {
    this.held?.[Symbol.dispose]();
    try {
      this.writer = await WavWriter.record(freePath(path), format);
      this.held = new HeldFile(this.writer.path);
      return this.writer;
    } catch (error) {
      this.release();
      refuseAsStorage(error, path);
    }
  }

  /** Gives the path where it is. Writing to a file that has been deleted goes on without any error. */
  private async finishFile(path: string): Promise<string> {
    await this.writer!.finish().catch((error) => refuseAsStorage(error, path));
    if (this.held!.isInPlace) return path;
    const copy = freePath(path);
    const gone = `${path} was moved or deleted while it was being recorded`;
    await this.held!.copyTo(copy).catch((error) => {
      throw new Refusal("storage", `${gone}, and could not be put back: ${fileError(error, "write", copy).message}`);
    });
    this.warnings.emit(`${gone}, so all of it is written again as ${basename(copy)}`);
    return copy;
  }

  private release(): void {
    this.stopListening?.();
    this.held?.[Symbol.dispose]();
    this.writer?.[Symbol.dispose]();
    this.writer = this.held = undefined;
  }

  private async write(path: string, { left, right, rate, frame }: OutputChunk): Promise<void> {
    if (!this.writer) return;
    const gap = Math.max(frame - (this.nextFrame ?? frame), 0);
    this.nextFrame = frame + left.length;
    try {
      const { format, frames } = this.writer;
      const cause = rate !== format.rate && `the rate has changed to ${rate} Hz` ||
        gap > LONGEST_GAP_SECONDS * rate && `${Math.round(gap / rate)} s were missed` ||
        frames + gap + left.length > mostFrames(format) && "a WAV file holds at most 4 GiB";
      if (cause) {
        await this.finishFile(this.writer.path);
        await this.openFile(path, { ...format, rate });
        this.warnings.emit(`${cause}, so the recording goes on in ${this.writer.path}`);
      }
      for (let missed = cause ? 0 : gap; missed > 0; missed -= rate) {
        const silence = new Float32Array(Math.min(missed, rate));
        await this.writer.write([silence, silence]);
      }
      await this.writer.write([left, right]);
    } catch (error) {
      const file = this.writer?.path;
      this.release();
      const kept = file === undefined || exists(file) ? ", and what was written is kept" : " with nothing written";
      this.failure = `${(error as Error).message}; the recording has stopped${kept}`;
      this.warnings.emit(this.failure);
    }
  }
}
