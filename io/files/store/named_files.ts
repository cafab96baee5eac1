/** Finds the files of patches or multis in a folder, reading only those that changed since the last look. */
import { join } from "node:path";
import type { Label } from "../../../engine/patch/patch.ts";
import { fileError } from "../disk.ts";
import type { FileProblem } from "./document.ts";
import { fileStem, nameFromStem, nameKey } from "./names.ts";
import { type FileReader, inspectFile, stemOf, type StoredFile } from "./stored_file.ts";

/** Deep enough for any filing scheme, and the end of a link that leads back to its own folder. */
const DEEPEST = 4;

export interface FolderContents<T> {
  /** By `nameKey`. */
  readonly files: ReadonlyMap<string, StoredFile<T>>;
  readonly problems: readonly FileProblem[];
}

interface Seen<T> {
  readonly stamp?: string;
  readonly content: StoredFile<T>;
}

export class NamedFiles<T extends Label> {
  private seen = new Map<string, Seen<T>>();

  /** @param reserved A name that no file can have. */
  constructor(readonly path: string, private readonly reserved?: string) {}

  async scan(reader: FileReader<T>): Promise<FolderContents<T>> {
    const stamps = new Map<string, string | undefined>();
    const problems: FileProblem[] = [];
    await visit(this.path, 0, stamps, problems);
    const found = new Map<string, Seen<T>>();
    // One at a time, so that a large library does not run out of file handles.
    for (const file of [...stamps.keys()].sort()) {
      const [stamp, earlier] = [stamps.get(file), this.seen.get(file)];
      const unchanged = stamp && earlier?.stamp === stamp && !earlier.content.refersToOthers;
      found.set(file, unchanged ? earlier : { stamp, content: await inspectFile(file, reader) });
    }
    this.seen = found;
    const contents = Array.from(found.values(), ({ content }) => content);
    problems.push(...contents.flatMap(({ problem }) => problem ?? []));
    return { files: byName(contents, this.reserved), problems };
  }
}

/** What changes when a file does. A very fresh one has none: it could change again within one tick of the disk's clock. */
function stampOf({ ino, size, mtime, ctime }: Deno.FileInfo): string | undefined {
  const settled = Math.abs(Date.now() - Number(mtime)) > 2000;
  return settled ? `${ino} ${size} ${Number(mtime)} ${Number(ctime)}` : undefined;
}

async function visit(
  path: string,
  depth: number,
  stamps: Map<string, string | undefined>,
  problems: FileProblem[],
): Promise<void> {
  try {
    const info = await Deno.stat(path);
    if (info.isFile && /\.json$/i.test(path)) stamps.set(path, stampOf(info));
    if (!info.isDirectory || depth === DEEPEST) return;
    // Quicker than `Deno.readDir` on a large folder, but slow to load.
    const { readdir } = await import("node:fs/promises");
    const names = (await readdir(path)).filter((name) => !name.startsWith("."));
    await Promise.all(names.map((name) => visit(join(path, name), depth + 1, stamps, problems)));
  } catch (error) {
    if ((error as { code?: string }).code === "ENOENT") return;
    problems.push({ file: path, message: fileError(error, "read", path).message, newer: false });
  }
}

/**
 * Each goes by the name inside its file. Where files share one, as a copy does with its original, the file that is
 * called so keeps it, even while it is damaged, and the others go by their file names.
 */
function byName<T extends Label>(contents: readonly StoredFile<T>[], reserved?: string): Map<string, StoredFile<T>> {
  const rank = ({ file, name, value }: StoredFile<T>): number =>
    (nameKey(stemOf(file)) === nameKey(fileStem(name)) ? 0 : 2) + (value ? 0 : 1);
  const files = new Map<string, StoredFile<T>>();
  const isTaken = (name: string): boolean => nameKey(name) === reserved || files.has(nameKey(name));
  const copies: StoredFile<T>[] = [];
  for (const content of contents.toSorted((a, b) => rank(a) - rank(b))) {
    if (isTaken(content.name)) copies.push(content);
    else files.set(nameKey(content.name), content);
  }
  for (const { file, value } of copies) {
    if (!value) continue;
    let name = stemOf(file);
    for (let count = 2; isTaken(name); count++) name = nameFromStem(stemOf(file), ` ${count}`);
    files.set(nameKey(name), { file, name, copyOf: value.name, value: { ...value, name } });
  }
  return files;
}
