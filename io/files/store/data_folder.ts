/** The folder that holds patches and settings, and the only way that anything in it is written. */
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { Listeners } from "../../listeners.ts";
import { inParallel } from "../../parallel.ts";
import { Refusal } from "../../refusal.ts";
import { Turns } from "../../turns.ts";
import { fileError } from "../disk.ts";
import { copyPermissions } from "../permissions.ts";
import { FolderLock, LockHeld } from "./folder_lock.ts";

/** Where the platform keeps an application's files. */
export function defaultDataFolder(
  os: string = Deno.build.os,
  variable: (name: string) => string | undefined = (name) => Deno.env.get(name),
): string {
  const home = variable("HOME") || homedir();
  if (os === "darwin") return join(home, "Library", "Application Support", "quadrature");
  if (os === "windows") return join(variable("APPDATA") || join(home, "AppData", "Roaming"), "quadrature");
  return join(variable("XDG_DATA_HOME") || join(home, ".local", "share"), "quadrature");
}

/** Writers take turns, so one name serves, or a few for many files at once, and crashes leave no more in a folder. */
const UNFINISHED = ".saving";

/** Gives `undefined` in place of a "not found" error. */
export async function unlessMissing<T>(attempt: Promise<T>): Promise<T | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

/** A folder that is missing has none. */
export async function namesIn(folder: string): Promise<string[]> {
  return (await unlessMissing(Array.fromAsync(Deno.readDir(folder))) ?? []).map((entry) => entry.name);
}

/** Puts a folder's list of names on the disk. Windows cannot open a folder, and journals a rename by itself. */
async function syncFolder(path: string): Promise<void> {
  if (Deno.build.os === "windows") return;
  using folder = await Deno.open(path);
  await folder.sync();
}

async function makeFolder(path: string): Promise<void> {
  if (await unlessMissing(Deno.stat(path))) return;
  await makeFolder(dirname(path));
  await Deno.mkdir(path, { recursive: true });
  await syncFolder(dirname(path));
}

async function writeSynced(path: string, bytes: Uint8Array, model?: Deno.FileInfo): Promise<void> {
  // What a crash left here may have another file's mode.
  await unlessMissing(Deno.remove(path));
  using file = await Deno.open(path, { write: true, createNew: true, mode: model && 0o600 });
  if (model) copyPermissions(model, path);
  for (let written = 0; written < bytes.length;) written += await file.write(bytes.subarray(written));
  await file.sync();
}

/** Only the wait for the disk is worth handing to another thread. */
async function writeNewFile(path: string, unfinished: string, bytes: Uint8Array): Promise<void> {
  {
    using file = Deno.openSync(unfinished, { write: true, create: true, truncate: true });
    for (let written = 0; written < bytes.length;) written += file.writeSync(bytes.subarray(written));
    await file.sync();
  }
  Deno.renameSync(unfinished, path);
}

function storageError(error: unknown, path: string): Refusal {
  return new Refusal("storage", `${fileError(error, "write", path).message} (what was stored is unchanged)`);
}

/** What may be done to the disk while it is one's turn. Each step is whole or absent after a crash or a power cut. */
export interface Writer {
  /** Replaces a file, or the file that a link points to, and keeps its mode. A copy takes that of its `original`. */
  write(path: string, content: Uint8Array | string, original?: string): Promise<void>;
  /** Writes files that do not exist yet, by path, far faster than one by one. If one fails, none stays. */
  writeNew(files: ReadonlyMap<string, () => Uint8Array>): Promise<void>;
  remove(path: string): Promise<void>;
}

/** A disk commits the files that wait for it together. */
const FILES_AT_ONCE = 16;

/** @param draft What the file is called until it is whole. */
function replacer(draft: string): Writer["write"] {
  return async (path, content, original = path) => {
    let unfinished: string | undefined;
    try {
      const target = await unlessMissing(Deno.realPath(path)) ?? path;
      await makeFolder(dirname(target));
      unfinished = join(dirname(target), draft);
      const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
      await writeSynced(unfinished, bytes, await unlessMissing(Deno.stat(original)));
      await Deno.rename(unfinished, target);
      await syncFolder(dirname(target));
    } catch (error) {
      if (unfinished) await Deno.remove(unfinished).catch(() => {});
      throw storageError(error, path);
    }
  };
}

const WRITER: Writer = {
  write: replacer(UNFINISHED),

  async writeNew(files: ReadonlyMap<string, () => Uint8Array>): Promise<void> {
    const folders = new Set(files.keys().map((path) => dirname(path)));
    const written: string[] = [];
    const failingAs = (path: string) => (error: unknown): never => {
      throw storageError(error, path);
    };
    try {
      for (const folder of folders) await makeFolder(folder).catch(failingAs(folder));
      await inParallel(files, FILES_AT_ONCE, async ([path, bytes], lane) => {
        const unfinished = join(dirname(path), `${UNFINISHED}${lane}`);
        await writeNewFile(path, unfinished, bytes()).catch((error) => {
          written.push(unfinished);
          failingAs(path)(error);
        });
        written.push(path);
      });
      await inParallel(folders, FILES_AT_ONCE, (folder) => syncFolder(folder).catch(failingAs(folder)));
    } catch (error) {
      for (const path of written) await Deno.remove(path).catch(() => {});
      throw error;
    }
  },

  async remove(path: string): Promise<void> {
    try {
      await Deno.remove(path);
      await syncFolder(dirname(path));
    } catch (error) {
      throw storageError(error, path);
    }
  },
};

/** A data folder. Nothing is created until something is written. */
export class DataFolder {
  readonly path: string;
  readonly lock: FolderLock;
  /** Told of what a write did that nobody asked for, such as putting a damaged file aside. */
  readonly warnings = new Listeners<[string]>();
  private readonly turns = new Turns();
  private toldOfLock = false;

  constructor(path: string = defaultDataFolder()) {
    this.path = resolve(path);
    this.lock = new FolderLock(this.at(".lock"));
  }

  /** The path of something inside. */
  at(...parts: string[]): string {
    return join(this.path, ...parts);
  }

  /** Runs `work` while no other caller, in this process or another, writes to the folder. May throw `LockHeld`. */
  takeTurn<T>(work: (writer: Writer) => Promise<T>): Promise<T> {
    return this.turns.take(() => this.whileLocked(work));
  }

  /**
   * As `takeTurn`, but it goes ahead without the lock if another program keeps it. It is for an instrument's own files,
   * where nothing is at stake but a write by another instrument of the same name. Each file is still replaced whole.
   */
  insistOnTurn<T>(work: (writer: Pick<Writer, "write">) => Promise<T>): Promise<T> {
    return this.turns.take(() =>
      this.whileLocked(work).catch((error) => {
        if (!(error instanceof LockHeld)) throw error;
        const consequence = "Until then no patch can be saved, but the sound now playing is kept for the next start";
        if (!this.toldOfLock) this.warnings.emit(`${error.reason}. ${consequence}`);
        this.toldOfLock = true;
        return work({ write: replacer(`${UNFINISHED}-${Deno.pid}`) });
      })
    );
  }

  private async whileLocked<T>(work: (writer: Writer) => Promise<T>): Promise<T> {
    using _lock = await makeFolder(this.path).then(() => this.lock.take()).catch((error) => {
      throw error instanceof LockHeld ? error : storageError(error, this.path);
    });
    this.toldOfLock = false;
    return await work(WRITER);
  }
}
