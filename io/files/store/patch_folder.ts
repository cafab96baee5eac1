/** Finds the patch files in a folder, reading only those that changed since the last look. */
import { join } from "node:path";
import { INIT } from "../../../engine/patch/patch.ts";
import { fileError } from "../disk.ts";
import type { FileProblem } from "./document.ts";
import { fileStem, nameFromStem, nameKey } from "./names.ts";
import { inspectPatchFile, type PatchFile, stemOf } from "./patch_file.ts";

/** Deep enough for any filing scheme, and the end of a link that leads back to its own folder. */
const DEEPEST = 4;

export interface FolderContents {
  /** By `nameKey`. */
  readonly files: ReadonlyMap<string, PatchFile>;
  readonly problems: readonly FileProblem[];
}

interface Seen {
  readonly stamp?: string;
  readonly content: PatchFile;
}

export class PatchFolder {
  private seen = new Map<string, Seen>();

  constructor(readonly path: string) {}

  async scan(): Promise<FolderContents> {
    const stamps = new Map<string, string | undefined>();
    const problems: FileProblem[] = [];
    await visit(this.path, 0, stamps, problems);
    const found = new Map<string, Seen>();
    // One at a time, so that a large library does not run out of file handles.
    for (const file of [...stamps.keys()].sort()) {
      const [stamp, earlier] = [stamps.get(file), this.seen.get(file)];
      found.set(file, stamp && earlier?.stamp === stamp ? earlier : { stamp, content: await inspectPatchFile(file) });
    }
    this.seen = found;
    const contents = Array.from(found.values(), ({ content }) => content);
    problems.push(...contents.flatMap(({ problem }) => problem ?? []));
    return { files: byName(contents), problems };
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
 * A patch goes by the name inside its file. Where files share one, as a copy does with its original, the file that is
 * called so keeps it, even while it is damaged, and the others go by their file names. No file can be `init`.
 */
function byName(contents: readonly PatchFile[]): Map<string, PatchFile> {
  const rank = ({ file, name, patch }: PatchFile): number =>
    (nameKey(stemOf(file)) === nameKey(fileStem(name)) ? 0 : 2) + (patch ? 0 : 1);
  const files = new Map<string, PatchFile>();
  const isTaken = (name: string): boolean => nameKey(name) === INIT.name || files.has(nameKey(name));
  const copies: PatchFile[] = [];
  for (const content of contents.toSorted((a, b) => rank(a) - rank(b))) {
    if (isTaken(content.name)) copies.push(content);
    else files.set(nameKey(content.name), content);
  }
  for (const { file, patch } of copies) {
    if (!patch) continue;
    let name = stemOf(file);
    for (let count = 2; isTaken(name); count++) name = nameFromStem(stemOf(file), ` ${count}`);
    files.set(nameKey(name), { file, name, copyOf: patch.name, patch: { ...patch, name } });
  }
  return files;
}
