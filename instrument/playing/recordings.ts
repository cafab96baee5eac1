/** Recordings of the output. Clients name them; where they go is not theirs to say. */
import { basename, join } from "node:path";
import type { Recorder } from "../../io/audio/recorder.ts";
import { fileError } from "../../io/files/disk.ts";
import { unlessMissing } from "../../io/files/store/data_folder.ts";
import { fileStem, parseName, quoted } from "../../io/files/store/names.ts";
import { Refusal } from "../../io/refusal.ts";
import type { InstrumentContext } from "../context/context.ts";

export interface RecordingFile {
  /** The file's name. */
  readonly name: string;
  readonly path: string;
  readonly seconds: number;
}

function named({ path, seconds }: Omit<RecordingFile, "name">): RecordingFile {
  return { name: basename(path), path, seconds };
}

function refusing(action: "read" | "write", path: string): (error: unknown) => never {
  return (error) => {
    throw new Refusal("storage", fileError(error, action, path).message);
  };
}

export class Recordings {
  /** How many have been deleted, which tells a client that its list is out of date. */
  deletions = 0;
  private starting = false;

  constructor(
    private readonly context: InstrumentContext,
    private readonly recorder: Recorder,
    readonly folder: string,
  ) {
    // Whoever started or stopped it, even a full disk; and once a second while it runs.
    let told: number | undefined;
    context.defer(context.live.ticks.add(() => {
      const seconds = recorder.current && Math.floor(recorder.current.seconds);
      if (seconds !== told) context.changed("recording");
      told = seconds;
    }));
  }

  get current(): RecordingFile | null {
    return this.recorder.current ? named(this.recorder.current) : null;
  }

  /** Without a name it is called by the time. It never overwrites. */
  async start({ name, bits }: { name?: string; bits?: 16 | 24 | 32 } = {}): Promise<RecordingFile> {
    if (this.current) throw new Refusal("conflict", `${quoted(this.current.name)} is being recorded; stop it first`);
    if (this.starting) throw new Refusal("conflict", "a recording is just starting; stop it first");
    const now = Temporal.Now.plainDateTimeISO().toString({ smallestUnit: "second" }).replace("T", " ");
    const stem = fileStem(parseName(name?.replace(/\.wav$/i, "") ?? now.replaceAll(":", ".")));
    this.starting = true;
    try {
      await Deno.mkdir(this.folder, { recursive: true }).catch(refusing("write", this.folder));
      const path = await this.recorder.start(join(this.folder, `${stem}.wav`), { bits });
      this.context.changed("recording");
      return named({ path, seconds: 0 });
    } finally {
      this.starting = false;
    }
  }

  async stop(): Promise<RecordingFile> {
    const take = await this.recorder.stop().finally(() => this.context.changed("recording"));
    if (take) return named(take);
    const { failure } = this.recorder;
    throw new Refusal("conflict", `nothing is being recorded${failure ? ` (${failure})` : ""}`);
  }

  /** The finished recordings, newest first. */
  async list(): Promise<{ name: string; bytes: number; modified: string }[]> {
    const takes = [];
    const entries = await unlessMissing(Array.fromAsync(Deno.readDir(this.folder))).catch(
      refusing("read", this.folder),
    );
    for (const { name, isFile } of entries ?? []) {
      const path = join(this.folder, name);
      const finished = isFile && name.endsWith(".wav") && path !== this.current?.path;
      const info = finished && await unlessMissing(Deno.stat(path));
      if (info) takes.push({ name, bytes: info.size, modified: (info.mtime ?? new Date(0)).toISOString() });
    }
    return takes.sort((a, b) => b.modified.localeCompare(a.modified));
  }

  async open(name: string): Promise<{ bytes: number; content: ReadableStream<Uint8Array> }> {
    const { path, bytes } = await this.find(name);
    return { bytes, content: (await Deno.open(path).catch(refusing("read", path))).readable };
  }

  /** Removes a finished recording for good. */
  async delete(name: string): Promise<void> {
    if (this.current?.name.normalize() === name.normalize()) {
      throw new Refusal("conflict", `${quoted(name)} is being recorded; stop it first`, { field: "name" });
    }
    const { path } = await this.find(name);
    await unlessMissing(Deno.remove(path)).catch(refusing("write", path));
    this.deletions++;
    this.context.changed("recordings_deleted");
  }

  /** Only a name in the list is taken, so that none can lead out of the folder. */
  private async find(name: string): Promise<{ path: string; bytes: number }> {
    const isNamed = (take: { name: string }): boolean => take.name.normalize() === name.normalize();
    const takes = await this.list();
    const take = takes.find((take) => take.name === name) ?? takes.find(isNamed);
    if (take) return { path: join(this.folder, take.name), bytes: take.bytes };
    throw new Refusal("missing", `no finished recording is called ${quoted(name)}`, { field: "name" });
  }
}
