import { extname } from "node:path";
import { InputError } from "../../engine/errors/input_error.ts";
import { exists } from "../files/disk.ts";
import { mostFrames, type WavFormat } from "../files/wav_encoding.ts";
import { WavWriter } from "../files/wav_writer.ts";
import { Listeners } from "../listeners.ts";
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

/** Records the live output to WAV files. It never overwrites, and a file that is cut off by a crash still opens. */
export class Recorder {
  /** Told when a recording fails, or goes on in a new file. */
  readonly warnings = new Listeners<[string]>();
  private writer?: WavWriter;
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
      const writer = this.writer = await WavWriter.record(freePath(path), {
        rate: this.source.rate,
        channels: 2,
        bits,
      });
      this.nextFrame = undefined;
      this.stopListening = this.source.outputs.add((chunk) => void this.turns.take(() => this.write(path, chunk)));
      return writer.path;
    });
  }

  /** Completes the file, if one is being recorded. */
  stop(): Promise<Recording | undefined> {
    return this.turns.take(async () => {
      const recording = this.current;
      using writer = this.takeWriter();
      await writer?.finish();
      return recording;
    });
  }

  private takeWriter(): WavWriter | undefined {
    const { writer } = this;
    this.stopListening?.();
    this.writer = undefined;
    return writer;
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
        await this.writer.finish();
        this.writer = await WavWriter.record(freePath(path), { ...format, rate });
        this.warnings.emit(`${cause}, so the recording goes on in ${this.writer.path}`);
      }
      for (let missed = cause ? 0 : gap; missed > 0; missed -= rate) {
        const silence = new Float32Array(Math.min(missed, rate));
        await this.writer.write([silence, silence]);
      }
      await this.writer.write([left, right]);
    } catch (error) {
      this.takeWriter()?.[Symbol.dispose]();
      this.warnings.emit(`${(error as Error).message}; the recording has stopped, and what was written is kept`);
    }
  }
}
