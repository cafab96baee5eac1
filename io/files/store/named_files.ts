/** Finds the files of patches or multis in a folder, reading only those that changed since the last look. */
import { sep } from "node:path";
import type { Label } from "../../../engine/patch/patch.ts";
import { Pacer } from "../../pacer.ts";
import { fileError, TEXT_FILE_LIMIT } from "../disk.ts";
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

/**
 * The disk is asked synchronously, between pauses. For small files that takes a tenth of the time, and a collection of
 * DX7 voices has tens of thousands.
 */
export class NamedFiles<T extends Label> {
  private seen = new Map<string, Seen<T>>();
  private named: ReadonlyMap<string, StoredFile<T>> = new Map();

  /** @param reserved A name that no file can have. */
  constructor(readonly path: string, private readonly reserved?: string) {}

  /** While no file changes, `files` is the same object. */
  async scan(reader: FileReader<T>): Promise<FolderContents<T>> {
    const problems: FileProblem[] = [];
    const pacer = new Pacer();
    const found = new Map<string, Seen<T>>();
    for (const [file, info] of filesUnder(this.path, 0, problems)) {
      const stamp = stampOf(info);
      found.set(
        file,
        this.unchanged(file, stamp) ?? { stamp, content: await inspectFile(file, reader, contentOf(file, info)) },
      );
      await pacer.pause();
    }
    const contents = Array.from(found.values(), ({ content }) => content);
    if (found.size !== this.seen.size || contents.some((content) => content !== this.seen.get(content.file)?.content)) {
      this.named = byName(contents.toSorted((a, b) => a.file < b.file ? -1 : 1), this.reserved);
    }
    this.seen = found;
    problems.push(...contents.flatMap(({ problem }) => problem ?? []));
    return { files: this.named, problems };
  }

  /** What had this name at the last look, if its own file has not changed since. */
  async stillNamed(name: string): Promise<T | undefined> {
    const { file, value } = this.named.get(nameKey(name)) ?? {};
    const info = file === undefined ? undefined : await Deno.stat(file).catch(() => undefined);
    return info && this.unchanged(file!, stampOf(info)) && value;
  }

  private unchanged(file: string, stamp: string | undefined): Seen<T> | undefined {
    const earlier = this.seen.get(file);
    return stamp && earlier?.stamp === stamp && !earlier.content.refersToOthers ? earlier : undefined;
  }
}

/** What changes when a file does. A very fresh one has none: it could change again within one tick of the disk's clock. */
function stampOf({ ino, size, mtime, ctime }: Deno.FileInfo): string | undefined {
  const settled = Math.abs(Date.now() - Number(mtime)) > 2000;
  return settled ? `${ino} ${size} ${Number(mtime)} ${Number(ctime)}` : undefined;
}

/** Nothing for a file that is too large or cannot be read, which `inspectFile` will find and word. */
function contentOf(file: string, { size }: Deno.FileInfo): Uint8Array | undefined {
  try {
    return size <= TEXT_FILE_LIMIT ? Deno.readFileSync(file) : undefined;
  } catch {
    return undefined;
  }
}

function* filesUnder(path: string, depth: number, problems: FileProblem[]): Generator<[string, Deno.FileInfo]> {
  try {
    const info = Deno.statSync(path);
    if (info.isFile && /\.json$/i.test(path)) yield [path, info];
    if (!info.isDirectory || depth === DEEPEST) return;
    const names = Array.from(Deno.readDirSync(path), ({ name }) => name).filter((name) => !name.startsWith("."));
    for (const name of names.sort()) yield* filesUnder(path + sep + name, depth + 1, problems);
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
  const ranked = contents.map((content) => ({ content, rank: rank(content) })).sort((a, b) => a.rank - b.rank);
  for (const { content } of ranked) {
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
