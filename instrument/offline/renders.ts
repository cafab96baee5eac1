/** Renders for clients, each in a worker, so that none can hold up the sound, MIDI or another request. */
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../../engine/errors/input_error.ts";
import { fileError } from "../../io/files/disk.ts";
import { transferOf } from "../../io/large_buffers.ts";
import { entryPoint } from "../../io/package_files.ts";
import { Refusal } from "../../io/refusal.ts";
import type { InstrumentContext } from "../context/context.ts";
import type { RenderJob, RenderOutcome } from "./render_worker.ts";

const MOST_RENDERS = 2;

export interface RenderedSong {
  readonly bytes: number;
  /** The WAV file. */
  readonly content: ReadableStream<Uint8Array>;
  readonly warnings: readonly string[];
}

async function runInWorker(job: RenderJob, signal: AbortSignal): Promise<readonly string[]> {
  const worker = new Worker(entryPoint("instrument/offline/render_worker.ts"), { type: "module" });
  try {
    const outcome = await new Promise<RenderOutcome>((resolve, reject) => {
      const stop = (): void => reject(new Refusal("unavailable", "the render was stopped"));
      if (signal.aborted) stop();
      signal.addEventListener("abort", stop);
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new Error(event.message));
      };
      worker.postMessage(job, transferOf(job.file));
    });
    if ("warnings" in outcome) return outcome.warnings;
    const { stage, message, details } = outcome;
    throw stage === "writing" ? new Refusal("storage", message) : new InputError(message, details);
  } finally {
    worker.terminate();
  }
}

export class Renders {
  private readonly running = new Set<Promise<RenderedSong>>();
  private readonly closing = new AbortController();

  constructor(context: InstrumentContext) {
    context.defer(() => {
      this.closing.abort();
      return Promise.allSettled(this.running);
    });
  }

  get count(): number {
    return this.running.size;
  }

  /** `signal` stops the work, for a client that has gone. */
  async render(job: Omit<RenderJob, "output">, signal?: AbortSignal): Promise<RenderedSong> {
    if (this.count >= MOST_RENDERS) {
      throw new Refusal("busy", `${MOST_RENDERS} renders are running, which is the limit; try again when one is done`);
    }
    const render = this.toFile(job, AbortSignal.any([this.closing.signal, ...signal ? [signal] : []]));
    this.running.add(render);
    try {
      return await render;
    } finally {
      this.running.delete(render);
    }
  }

  /** A WAV's header holds its length, which only the end of the tail decides. So it goes by way of the disk. */
  private async toFile(job: Omit<RenderJob, "output">, signal: AbortSignal): Promise<RenderedSong> {
    const folder = await Deno.makeTempDir({ prefix: "quadrature-render-" }).catch((error) => {
      const { message } = fileError(error, "write", tmpdir());
      const variable = Deno.build.os === "windows" ? "TMP" : "TMPDIR";
      throw new Refusal("storage", `${message} (a render needs the temporary folder, which ${variable} chooses)`);
    });
    try {
      const output = join(folder, "song.wav");
      const warnings = await runInWorker({ ...job, output }, signal);
      const { size } = await Deno.stat(output);
      return { bytes: size, content: (await Deno.open(output)).readable, warnings };
    } finally {
      // An open file outlasts its name.
      await Deno.remove(folder, { recursive: true }).catch(() => {});
    }
  }
}
