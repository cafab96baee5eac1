import { basename, dirname, join } from "node:path";
import { isStandardOutput } from "./disk.ts";
import { copyPermissions } from "./permissions.ts";

/** Where a writer's bytes go, and what becomes of them when it succeeds or fails. */
export interface OutputFile {
  write(bytes: Uint8Array): Promise<void>;
  /** Writes over the first bytes. A pipe cannot. */
  readonly rewriteStart?: (bytes: Uint8Array) => Promise<void>;
  /** Whether what has been written stays without a `commit`. */
  readonly keptUnfinished?: boolean;
  /** Puts all that has been written on the disk, and closes the file. */
  close(): Promise<void>;
  /** Gives a closed file its name. */
  commit(): void;
  abandon(): void;
  /** As `abandon`, but it leaves no file even where what has been written would stay. */
  discard(): void;
}

/**
 * Writes beside `path` and moves the result into place on `commit`, so that a failure or an exit leaves no partial file
 * and harms no existing one. A pipe or device is written directly.
 */
export async function replaceFile(path: string): Promise<OutputFile> {
  if (isStandardOutput(path)) return stream(Deno.stdout, () => {});
  const existing = statIfPresent(path);
  if (existing) {
    // Opening it now refuses a folder or a write-protected file before any work is done.
    const file = await Deno.open(path, { write: true });
    if (!existing.isFile) return stream(file, () => file.close());
    file.close();
  }
  const target = existing ? Deno.realPathSync(path) : path;
  const draft = join(dirname(target), `${basename(target).slice(0, 40)}.${crypto.randomUUID().slice(0, 8)}.part`);
  const output = createFile(draft, existing?.mode ?? undefined);
  if (existing) copyPermissions(existing, draft);
  const abandon = (): void => {
    removeEventListener("unload", abandon);
    output.discard();
  };
  addEventListener("unload", abandon);
  return {
    ...output,
    keptUnfinished: false,
    abandon,
    discard: abandon,
    commit(): void {
      Deno.renameSync(draft, target);
      removeEventListener("unload", abandon);
    },
  };
}

/** Writes a file that must not exist yet. What has been written stays, whatever happens later. */
export function createFile(path: string, mode?: number): OutputFile {
  const file = Deno.openSync(path, { write: true, createNew: true, mode });
  return {
    write: (bytes) => writeAll(file, bytes),
    keptUnfinished: true,
    async rewriteStart(bytes): Promise<void> {
      file.seekSync(0, Deno.SeekMode.Start);
      await writeAll(file, bytes);
      file.seekSync(0, Deno.SeekMode.End);
    },
    async close(): Promise<void> {
      await file.syncData();
      file.close();
    },
    commit: () => {},
    abandon: () => file[Symbol.dispose](),
    discard(): void {
      file[Symbol.dispose]();
      try {
        Deno.removeSync(path);
      } catch {
        // Its folder has gone, and the failure to report is the one that led here.
      }
    },
  };
}

type ByteSink = Pick<Deno.FsFile, "write">;

function stream(sink: ByteSink, close: () => void): OutputFile {
  return {
    write: (bytes) => writeAll(sink, bytes),
    close: () => Promise.resolve(close()),
    commit: () => {},
    abandon: close,
    discard: close,
  };
}

async function writeAll(sink: ByteSink, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) done += await sink.write(bytes.subarray(done));
}

function statIfPresent(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}
