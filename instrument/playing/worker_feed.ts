/** Keeps a large song on a thread of its own while it plays, so that reading it holds up no request. */
import { InputError } from "../../engine/errors/input_error.ts";
import type { MidiFile } from "../../io/files/midi_file.ts";
import { transferOf } from "../../io/large_buffers.ts";
import { entryPoint } from "../../io/package_files.ts";
import { Refusal } from "../../io/refusal.ts";
import type { FeedOptions, SongBatch, SongFeed, SongPlan } from "./song_feed.ts";
import type { FeedAnswer, FeedRequest } from "./song_worker.ts";

/** Takes one request at a time. */
export class WorkerFeed implements SongFeed {
  private readonly worker = new Worker(entryPoint("instrument/playing/song_worker.ts"), { type: "module" });
  private failure?: Error;
  private refuse?: (error: Error) => void;

  constructor(private readonly name: string) {
    this.worker.onerror = (event) => {
      event.preventDefault();
      this.end(new Error(event.message));
    };
  }

  /** Call it first. It takes the file's bytes away. */
  open(file: MidiFile): Promise<void> {
    return this.ask({ open: file }, transferOf(file.bytes));
  }

  prepare(options: FeedOptions): Promise<SongPlan> {
    return this.ask({ prepare: options });
  }

  take(until: number): Promise<SongBatch> {
    return this.ask({ take: until });
  }

  close(): void {
    this.end(new Refusal("conflict", `${this.name} was stopped, or replaced by another song, before it began`));
  }

  private end(failure: Error): void {
    this.failure ??= failure;
    this.refuse?.(failure);
    this.worker.terminate();
  }

  private ask<Result>(request: FeedRequest, transfer: Transferable[] = []): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.refuse = reject;
      this.worker.onmessage = ({ data }: MessageEvent<FeedAnswer<Result>>) =>
        "result" in data ? resolve(data.result) : reject(new InputError(data.message, data.details));
      this.worker.postMessage(request, transfer);
    });
  }
}
