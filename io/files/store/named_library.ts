/** A folder of patches or multis, and how thoroughly it is looked at for each purpose. */
import type { Label } from "../../../engine/patch/patch.ts";
import { Pacer } from "../../pacer.ts";
import { Turns } from "../../turns.ts";
import type { DataFolder } from "./data_folder.ts";
import { IndexFile } from "./index_file.ts";
import type { NamedCatalog, StoredKind } from "./named_catalog.ts";
import { NamedFiles, type Steps } from "./named_files.ts";
import type { FileReader } from "./stored_file.ts";

/** Reading this many files at the next start takes less time than writing the index. */
const WORTH_INDEXING = 100;
/** The longest that a look holds up a note from a socket, in milliseconds. */
const SPELL = 10;

/**
 * In a small library every call looks at every file, so what was dropped in, edited or written by another instance
 * counts at once. In a large one only `read` does, and the others look at the files that they are about.
 */
export abstract class NamedLibrary<T extends Label, Outline extends Label, Catalog extends NamedCatalog<T, Outline>> {
  protected readonly files: NamedFiles<T, Outline>;
  private readonly index?: IndexFile<Outline>;
  private readonly indexWrites = new Turns();
  private indexUsed?: Promise<void>;
  private stopped = false;
  private others: unknown;
  private latest?: { readonly catalog: Catalog; readonly revision: number; readonly others: unknown };

  constructor(readonly folder: DataFolder, protected readonly kind: StoredKind<T, Outline>) {
    this.files = new NamedFiles(folder.at(kind.plural), kind.outline, kind.reserved);
    this.index = kind.index && new IndexFile(folder.at(...kind.index));
  }

  protected abstract reader(): Promise<FileReader<T>> | FileReader<T>;

  protected abstract newCatalog(): Catalog;

  /** Where the user's files are. */
  get path(): string {
    return this.files.path;
  }

  get isLarge(): boolean {
    return this.files.isLarge;
  }

  /** True if many files are known to be waiting for a `read`. */
  get needsSweep(): boolean {
    return this.files.needsSweep;
  }

  /** What the looks so far have found. It is the same object until something changes. */
  get catalog(): Catalog {
    const { files: { revision }, others } = this;
    if (this.latest?.revision !== revision || this.latest.others !== others) {
      this.latest = { catalog: this.newCatalog(), revision, others };
    }
    return this.latest.catalog;
  }

  /** Looks at every file. */
  async read(): Promise<Catalog> {
    await this.prepare();
    await this.useIndex();
    await this.run(this.files.sweep());
    await this.keepIndex();
    return this.catalog;
  }

  /** Finds the files that have come and gone. In a large library it may leave some unread, and miss an edit in place. */
  async glance(): Promise<Catalog> {
    await this.prepare();
    await this.run(this.files.glance());
    return this.catalog;
  }

  /** Fills in from the index what a first glance has left unread. */
  useIndex(): Promise<void> {
    return this.indexUsed ??= (async () => {
      if (!this.index?.exists) return;
      await this.glance();
      if (this.files.unreadCount > 0) await this.run(this.files.adopt(await this.index.read()));
    })();
  }

  /** Cuts short the looks under way, so that closing does not wait for a large library to be read. */
  stopLooking(): void {
    this.stopped = true;
  }

  /** Looks at the file that has this name, or that a save would have given it. */
  async lookAt(name: string): Promise<Catalog> {
    await (this.isLarge ? this.prepare() : this.glance());
    this.files.lookAt(name);
    return this.catalog;
  }

  /** The same, and at every file before it gives up on the name. */
  async lookFor(name: string): Promise<Catalog> {
    if ((await this.lookAt(name)).isTaken(name) || !this.isLarge) return this.catalog;
    await this.useIndex();
    return (await this.lookAt(name)).isTaken(name) ? this.catalog : await this.read();
  }

  async get(name: string): Promise<T> {
    return (await this.lookFor(name)).get(name);
  }

  /** Looks at whatever else the catalog is made from. What it gives is the same for as long as that is. */
  protected lookAtOthers(): Promise<unknown> {
    return Promise.resolve();
  }

  private async prepare(): Promise<void> {
    this.files.reader = await this.reader();
    this.others = await this.lookAtOthers();
  }

  private async run(steps: Steps): Promise<void> {
    const pacer = new Pacer(SPELL);
    for (const _ of steps) {
      if (this.stopped && this.isLarge) return;
      await pacer.pause();
    }
  }

  /** Writes a large library's index, if it is missing or lacks much. */
  private keepIndex(): Promise<void> {
    const { files, index } = this;
    return this.indexWrites.take(async () => {
      if (!index || !files.isLarge || this.stopped || files.unindexed < WORTH_INDEXING && index.exists) return;
      files.unindexed = 0;
      await index.write(files.toIndex());
    });
  }
}
