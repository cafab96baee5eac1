/** The files of patches or multis in a folder: an outline of each in memory, and the rest read when it is asked for. */
import { basename, join } from "node:path";
import type { Label } from "../../../engine/patch/patch.ts";
import { exists, TEXT_FILE_LIMIT, tooLarge } from "../disk.ts";
import type { FileProblem } from "./document.ts";
import { byPath, FileNames, type NamedFile } from "./file_names.ts";
import { FolderTree, problemReading } from "./folder_tree.ts";
import type { IndexEntry } from "./index_file.ts";
import { fileStem, nameKey } from "./names.ts";
import { checksumOf, isSettled, stampOf } from "./stamps.ts";
import { type FileReader, inspectContent, stemOf } from "./stored_file.ts";

/** No more files than this can be looked at while a request waits. */
const QUICK_TO_LOOK_AT = 500;

/** Long work in short steps, between which whoever runs it may pause. Several can be under way at once. */
export type Steps = Generator<void, void>;

interface Entry<Outline> extends NamedFile<Outline> {
  /** Of the file as it was read. One that was fresh has a `checksum` instead. */
  stamp?: string;
  checksum?: number;
  /** If the file refers to others, the reader that looked those up. */
  readonly readBy?: unknown;
}

/**
 * The disk is asked synchronously. For small files that takes a tenth of the time, and a collection of DX7 voices has
 * tens of thousands.
 */
export class NamedFiles<T extends Label, Outline extends Label> {
  /** It must be set before the first look. When it is another, the files that refer to others are read again. */
  reader!: FileReader<T>;
  /** Goes up with every change. */
  revision = 0;
  /** True if a `glance` has left files to the next `sweep`. */
  needsSweep = false;
  /** How many entries have come or gone since this was last set to 0. */
  unindexed = 0;
  readonly names: FileNames<Outline>;

  private readonly tree: FolderTree;
  /** By path. */
  private readonly entries = new Map<string, Entry<Outline>>();
  private readonly damaged = new Set<Entry<Outline>>();
  /** What new files hold, by path, until they are listed. */
  private readonly expected = new Map<string, Entry<Outline>>();
  /** The files that have been listed and not yet read, and the same by the `nameKey` of the file's own name. */
  private readonly unread = new Set<string>();
  private readonly unreadByStem = new Map<string, string[]>();
  /** A value stays in memory only while something uses it. */
  private readonly values = new WeakMap<NamedFile<Outline>, WeakRef<T>>();

  /** @param reserved A name that no file can have. */
  constructor(readonly path: string, private readonly outlineOf: (value: T) => Outline, reserved?: string) {
    this.names = new FileNames(reserved);
    this.tree = new FolderTree(path, {
      found: (file) => this.found(file),
      lost: (file) => this.put(file, undefined),
      problemsChanged: () => this.revision++,
    });
  }

  get isLarge(): boolean {
    return this.entries.size + this.unread.size > QUICK_TO_LOOK_AT;
  }

  get unreadCount(): number {
    return this.unread.size;
  }

  get problems(): FileProblem[] {
    return [...this.tree.problems, ...Array.from(this.damaged, ({ problem }) => problem!)].sort(byPath);
  }

  /** Those that have been read, whether or not they can be loaded. */
  get all(): NamedFile<Outline>[] {
    return [...this.entries.values()];
  }

  /** The file with this name. Of those not yet read, it tries the ones that are called so. */
  find(name: string): NamedFile<Outline> | undefined {
    for (const stem of this.unread.size > 0 ? [name, fileStem(name)] : []) {
      for (const file of this.unreadByStem.get(nameKey(stem)) ?? []) if (this.unread.has(file)) this.examine(file);
    }
    return this.names.get(name);
  }

  /** All that the file with this name holds. It is the same object for as long as the file is unchanged. */
  load(name: string): T | undefined {
    const known = this.find(name);
    const held = known && this.values.get(known)?.deref();
    if (held || !known?.outline) return held;
    const read = this.examine(known.file, true);
    const now = this.find(name);
    if (now?.file !== known.file) return this.load(name);
    const value = read && now.copyOf !== undefined ? { ...read, name: now.name } : read;
    if (value) this.values.set(now, new WeakRef(value));
    return value;
  }

  /** Looks at the file that has this name, or else at the place where a save would have put one. */
  lookAt(name: string): void {
    const known = this.find(name);
    if (known) this.examine(known.file);
    if (!this.find(name) && exists(join(this.path, `${fileStem(name)}.json`))) this.tree.list();
  }

  /** Looks at every folder and file. */
  *sweep(): Steps {
    this.needsSweep = false;
    for (const files of this.tree.walk(true)) yield* this.examineAll(files ?? []);
  }

  /**
   * In a large library it looks at the folders that have changed and at the top one, where the user's own work is, and
   * at their files if those are few.
   */
  *glance(): Steps {
    const listed: ReadonlySet<string>[] = [];
    for (const files of this.tree.walk(!this.isLarge)) {
      if (files) listed.push(files);
      yield;
    }
    const { top } = this.tree;
    const isFew = listed.reduce((sum, { size }) => sum + size, 0) <= QUICK_TO_LOOK_AT;
    if (!isFew) this.needsSweep = true;
    for (const files of new Set([top, ...isFew ? listed : []])) {
      if (files.size <= QUICK_TO_LOOK_AT) yield* this.examineAll(files);
    }
    if (this.unread.size <= QUICK_TO_LOOK_AT) yield* this.examineAll(this.unread);
  }

  /** Runs `write`, which writes or removes this file, and takes in the result. */
  async follow(file: string, write: () => Promise<void>): Promise<void> {
    await this.tree.follow(file, write);
    this.examine(file);
  }

  /** Says what a file is about to hold, so that it need not be parsed. */
  expect(file: string, value: T, bytes: Uint8Array): void {
    this.expected.set(file, { file, name: value.name, outline: this.outlineOf(value), checksum: checksumOf(bytes) });
  }

  /** Takes an index's word for the files that are listed and not yet read, until each is looked at. */
  *adopt(index: readonly IndexEntry<Outline>[]): Steps {
    for (const [inside, stamp, outline] of index) {
      const file = [this.path, inside].join("");
      if (this.unread.has(file)) this.put(file, { file, name: outline.name, outline, stamp });
      else this.unindexed++;
      yield;
    }
  }

  /** In order of name, so that the next run need not sort them. */
  toIndex(): IndexEntry<Outline>[] {
    return this.names.sorted().flatMap(({ name }) => {
      const { file, stamp, outline } = this.entries.get(this.names.get(name)!.file)!;
      return stamp && outline ? [[file.slice(this.path.length), stamp, outline] as const] : [];
    });
  }

  private *examineAll(files: Iterable<string>): Steps {
    yield;
    for (const file of files) {
      this.examine(file);
      yield;
    }
  }

  private found(file: string): void {
    if (this.entries.has(file)) return;
    const expected = this.expected.get(file);
    if (this.expected.delete(file)) return this.put(file, expected);
    const stem = nameKey(basename(file).slice(0, -".json".length));
    this.unread.add(file);
    if (!this.unreadByStem.get(stem)?.push(file)) this.unreadByStem.set(stem, [file]);
    this.revision++;
  }

  /** Brings a file's entry up to date. It gives the value if it had to read it, which with `wanted` it always does. */
  private examine(file: string, wanted = false): T | undefined {
    const before = this.entries.get(file);
    try {
      const info = Deno.statSync(file);
      if (!info.isFile) return void this.put(file, undefined);
      const known = (before?.readBy ?? this.reader) === this.reader ? before : undefined;
      if (known?.stamp === stampOf(info) && !wanted) return undefined;
      if (info.size > TEXT_FILE_LIMIT) throw tooLarge(file, TEXT_FILE_LIMIT);
      return this.read(file, info, known, wanted);
    } catch (error) {
      const problem = problemReading(file, error);
      if (problem && problem.message === before?.problem?.message) return undefined;
      return void this.put(file, problem && { file, name: stemOf(file), problem });
    }
  }

  private read(file: string, info: Deno.FileInfo, known: Entry<Outline> | undefined, wanted: boolean): T | undefined {
    const bytes = Deno.readFileSync(file);
    const stamp = isSettled(info) ? stampOf(info) : undefined;
    const checksum = !stamp || known?.checksum !== undefined ? checksumOf(bytes) : undefined;
    const isSame = known &&
      (known.stamp ? known.stamp === stamp : checksum !== undefined && known.checksum === checksum);
    if (stamp && !(isSame && known.stamp)) this.unindexed++;
    if (isSame) known.stamp = stamp;
    if (isSame && !wanted) return undefined;
    const { name, value, problem, refersToOthers } = inspectContent(file, this.reader, bytes);
    if (isSame && value) return value;
    const outline = value && this.outlineOf(value);
    const entry = { file, name, outline, problem, stamp, checksum, readBy: refersToOthers ? this.reader : undefined };
    this.put(file, entry);
    if (value && Object.is(value, outline)) this.values.set(entry, new WeakRef(value));
    return value;
  }

  private put(file: string, entry: Entry<Outline> | undefined): void {
    const before = this.entries.get(file);
    if (this.unread.delete(file) || before || entry) this.revision++;
    if (this.unread.size === 0 && this.unreadByStem.size > 0) this.unreadByStem.clear();
    if (before) {
      this.names.remove(before);
      this.damaged.delete(before);
      if (!entry) this.unindexed++;
    }
    if (!entry) return void this.entries.delete(file);
    this.entries.set(file, entry);
    this.names.add(entry);
    if (entry.problem) this.damaged.add(entry);
  }
}
