/** Which JSON files there are under a folder. It lists folders, and opens no file. */
import { dirname, sep } from "node:path";
import { exists, fileError } from "../disk.ts";
import type { FileProblem } from "./document.ts";
import { infoOf, isSettled, stampOf } from "./stamps.ts";

/** Deep enough for any filing scheme, and the end of a link that leads back to its own folder. */
const DEEPEST = 4;

interface Listing {
  /** The folder's own, which changes when something in it is added, removed or renamed. */
  stamp?: string;
  settled?: boolean;
  readonly files: Set<string>;
  readonly subfolders: Set<string>;
  readonly problems: FileProblem[];
}

export interface TreeListener {
  found(file: string): void;
  lost(file: string): void;
  problemsChanged(): void;
}

const emptyListing = (): Listing => ({ files: new Set(), subfolders: new Set(), problems: [] });

/** Nothing for what has merely gone. */
export function problemReading(file: string, error: unknown): FileProblem | undefined {
  if (error instanceof Deno.errors.NotFound) return undefined;
  return { file, message: fileError(error, "read", file).message, newer: false };
}

function listFolder(path: string, depth: number): Listing {
  const listing = emptyListing();
  try {
    const info = Deno.statSync(path);
    for (const { name, isFile, isDirectory } of info.isDirectory ? Deno.readDirSync(path) : []) {
      if (name.startsWith(".")) continue;
      const file = [path, name].join(sep);
      const isFolder = isDirectory || !isFile && infoOf(file)?.isDirectory;
      if (isFolder ? depth + 1 === DEEPEST : !/\.json$/i.test(name)) continue;
      // Deno gives such a name with its stray bytes replaced, and has no way to open it.
      if (name.includes("\ufffd") && !exists(file)) {
        const message = `${file}: its name is not in UTF-8, so it cannot be opened; rename it`;
        listing.problems.push({ file, message, newer: false });
      } else (isFolder ? listing.subfolders : listing.files).add(file);
    }
    return { ...listing, stamp: stampOf(info), settled: isSettled(info) };
  } catch (error) {
    const problem = problemReading(path, error);
    return { ...emptyListing(), problems: problem ? [problem] : [] };
  }
}

export class FolderTree {
  private readonly listings = new Map<string, Listing>();

  constructor(private readonly root: string, private readonly listener: TreeListener) {}

  /** The folders that cannot be listed, and the names that cannot be opened. */
  get problems(): FileProblem[] {
    return [...this.listings.values()].flatMap(({ problems }) => problems);
  }

  /** The files that are in no subfolder. */
  get top(): ReadonlySet<string> {
    return this.listings.get(this.root)?.files ?? new Set();
  }

  /** Takes a step for each folder, and gives its files if it listed them. Without `all`, it lists those that changed. */
  *walk(all: boolean, path = this.root, depth = 0): Generator<ReadonlySet<string> | undefined> {
    yield all || this.hasChanged(path) ? this.list(path, depth) : undefined;
    for (const subfolder of this.listings.get(path)?.subfolders ?? []) yield* this.walk(all, subfolder, depth + 1);
  }

  /** Lists one folder again, and gives its files. */
  list(path = this.root, depth = 0): ReadonlySet<string> {
    const listing = listFolder(path, depth);
    this.replace(path, listing);
    return listing.files;
  }

  /** Runs `write`, which changes only this file, and so is no reason to list a folder of thousands again. */
  async follow(file: string, write: () => Promise<void>): Promise<void> {
    const path = dirname(file);
    const wasCurrent = !this.hasChanged(path);
    await write();
    const [listing, info] = [this.listings.get(path), infoOf(path)];
    listing?.files.add(file);
    if (listing && info && wasCurrent) listing.stamp = stampOf(info);
  }

  /** One that was listed while it was fresh is listed once more when it has settled. */
  private hasChanged(path: string): boolean {
    const [listing, info] = [this.listings.get(path), infoOf(path)];
    return !listing || !info || listing.stamp !== stampOf(info) || !listing.settled && isSettled(info);
  }

  /** Tells the listener of each difference. With no listing, the folder is forgotten. */
  private replace(path: string, listing?: Listing): void {
    const [before, after] = [this.listings.get(path) ?? emptyListing(), listing ?? emptyListing()];
    if (listing) this.listings.set(path, listing);
    else this.listings.delete(path);
    for (const subfolder of before.subfolders) if (!after.subfolders.has(subfolder)) this.replace(subfolder);
    for (const file of before.files) if (!after.files.has(file)) this.listener.lost(file);
    for (const file of after.files) if (!before.files.has(file)) this.listener.found(file);
    if (JSON.stringify(before.problems) !== JSON.stringify(after.problems)) this.listener.problemsChanged();
  }
}
