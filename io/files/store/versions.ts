/** What patches or multis were before they were overwritten or deleted: the old files, byte for byte. */
import { join } from "node:path";
import { Refusal } from "../../refusal.ts";
import { fileError } from "../disk.ts";
import { namesIn, unlessMissing, type Writer } from "./data_folder.ts";
import { folderName } from "./names.ts";

/** How many are kept of each name. */
export const VERSIONS_KEPT = 50;

/** The folder's own name is mangled, so this file holds the real one. */
const NAME_FILE = "name.txt";

export interface Version {
  /** Counts up from 1 for each name. */
  readonly version: number;
  /** When it was replaced or deleted, in ISO 8601. */
  readonly replaced: string;
}

export class Versions {
  constructor(private readonly root: string) {}

  /** Where a version is, if it exists. */
  fileOf(name: string, version: number): string {
    return join(this.folderOf(name), `${version}.json`);
  }

  async newestFile(name: string): Promise<string | undefined> {
    const [newest] = await this.numbers(name);
    return newest === undefined ? undefined : this.fileOf(name, newest);
  }

  /** Newest first. */
  async list(name: string): Promise<Version[]> {
    const versions: Version[] = [];
    for (const version of await this.numbers(name)) {
      const info = await unlessMissing(Deno.stat(this.fileOf(name, version)));
      if (info) versions.push({ version, replaced: (info.mtime ?? new Date(0)).toISOString() });
    }
    return versions;
  }

  /** Every name that has been kept. */
  async names(): Promise<string[]> {
    const read = (folder: string): Promise<string | never[]> =>
      Deno.readTextFile(join(this.root, folder, NAME_FILE)).catch(() => []);
    return (await Promise.all((await namesIn(this.root)).map(read))).flat();
  }

  /** The version is as private as the `original` file that held the bytes. */
  async keep(writer: Writer, name: string, bytes: Uint8Array, original: string): Promise<void> {
    const numbers = await this.numbers(name);
    if (numbers.length === 0) await writer.write(join(this.folderOf(name), NAME_FILE), name);
    await writer.write(this.fileOf(name, (numbers[0] ?? 0) + 1), bytes, original);
    for (const old of numbers.slice(VERSIONS_KEPT - 1)) await writer.remove(this.fileOf(name, old));
  }

  /** Gives a name's versions to another name, after any that it has. They keep their times. */
  async move(writer: Writer, from: string, to: string): Promise<void> {
    const [moved, [last = 0]] = [(await this.numbers(from)).reverse(), await this.numbers(to)];
    if (moved.length === 0) return;
    await writer.write(join(this.folderOf(to), NAME_FILE), to);
    if (this.folderOf(from) === this.folderOf(to)) return;
    for (const version of moved) {
      const file = this.fileOf(from, version);
      await Deno.rename(file, this.fileOf(to, last + version)).catch((error) => {
        throw new Refusal("storage", fileError(error, "write", file).message);
      });
    }
    // An empty folder that stays does no harm.
    await Deno.remove(join(this.folderOf(from), NAME_FILE)).then(() => Deno.remove(this.folderOf(from))).catch(
      () => {},
    );
  }

  private async numbers(name: string): Promise<number[]> {
    const files = (await namesIn(this.folderOf(name))).filter((file) => /^[1-9]\d*\.json$/.test(file));
    return files.map((file) => parseInt(file)).sort((a, b) => b - a);
  }

  private folderOf(name: string): string {
    return join(this.root, folderName(name));
  }
}
