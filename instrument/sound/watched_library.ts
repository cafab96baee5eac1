/** Stored patches or multis as a running instrument sees them. */
import type { Label } from "../../engine/patch/patch.ts";
import type { NamedCatalog } from "../../io/files/store/named_catalog.ts";
import type { Renaming, VersionedLibrary } from "../../io/files/store/versioned_library.ts";
import { Turns } from "../../io/turns.ts";
import type { InstrumentContext } from "../context/context.ts";
import { SkippedFiles } from "./skipped_files.ts";

/** Looking is the one way that works on every file system, and when git replaces the folder itself. */
const LOOK_EVERY_MS = 1000;
/** A large library's every file is looked at less often, so that this costs well under 1 % of a core. */
const FILES_A_SECOND = 500;

/** What a client that keeps no list needs to know of one. */
export interface LibrarySize {
  readonly size: number;
  /** How many files have been found and not yet read. */
  readonly unread: number;
  /** Goes up whenever a list or a search might come out differently. */
  readonly revision: number;
}

export class WatchedLibrary<T extends Label, Outline extends Label, Catalog extends NamedCatalog<T, Outline>> {
  described: LibrarySize = { size: 0, unread: 0, revision: 0 };
  private announced?: Catalog;
  private mirrored?: Catalog;
  private readonly skipped: SkippedFiles;
  private readonly reads = new Turns();
  private readonly announcements = new Turns();
  private nextRead?: Promise<Catalog>;
  private watching?: Promise<unknown>;
  private sweeping?: Promise<unknown>;
  private looksSinceSweep = 0;

  /** @param name That of its part of the state. */
  constructor(
    protected readonly context: InstrumentContext,
    readonly library: VersionedLibrary<T, Outline, Catalog>,
    private readonly name: string,
  ) {
    this.skipped = new SkippedFiles(context);
  }

  /** The library as the looks so far have found it. */
  get catalog(): Catalog {
    return this.library.catalog;
  }

  /** Goes on looking until the instrument closes. It is this that reads what a first `glance` has left. */
  watch(): void {
    const timer = setInterval(() => {
      this.watching ??= this.warnIfFails(this.look()).finally(() => this.watching = undefined);
    }, LOOK_EVERY_MS);
    this.context.defer(async () => {
      clearInterval(timer);
      this.library.stopLooking();
      await this.watching;
      await Promise.all([this.reads.idle, this.announcements.idle]);
    });
  }

  /** Resolves once every file that has been found is in the lists. */
  async listed(): Promise<void> {
    if (this.catalog.unread === 0) return;
    await this.library.useIndex();
    await (this.catalog.unread > 0 ? this.sweep() : this.announce());
  }

  /** Looks at every file now. Callers who come while such a look is under way share the next one. */
  refresh(): Promise<Catalog> {
    return this.nextRead ??= this.reads.take(async () => {
      [this.nextRead, this.looksSinceSweep] = [undefined, 0];
      await this.library.read();
      return await this.announce();
    });
  }

  /** The same in a small library. In a large one it finds the files that have come and gone, and waits for no reading. */
  async glance(): Promise<Catalog> {
    await this.library.glance();
    return await this.announce();
  }

  /** A catalog that is right about these names, at a cost that does not grow with the library. */
  async lookFor(names: readonly string[]): Promise<Catalog> {
    if (!this.library.isLarge) await this.library.glance();
    for (const name of this.library.isLarge ? names : []) {
      // To give up on a name, it has looked at every file.
      if (!(await this.library.lookFor(name)).isTaken(name)) break;
    }
    return await this.announce();
  }

  /** A catalog to search, which in a large library may be a second behind the disk. */
  async recent(): Promise<Catalog> {
    if (!this.library.isLarge) return await this.glance();
    await this.library.useIndex();
    return this.catalog;
  }

  async get(name: string): Promise<T> {
    return (await this.lookFor([name])).get(name);
  }

  async save(value: T): Promise<T> {
    const saved = await this.library.save(value);
    await this.announce();
    return saved;
  }

  async delete(name: string): Promise<void> {
    await this.library.delete(name);
    await this.announce();
  }

  /** `Renames` is what knows all that must follow. */
  rename(name: string, to: string, renaming: Renaming): Promise<T> {
    return this.library.rename(name, to, renaming).finally(() => this.announce());
  }

  /** Has each new catalog before anybody is told. */
  protected async mirror(_catalog: Catalog): Promise<void> {}

  private async look(): Promise<void> {
    const { size } = await this.glance();
    const isDue = this.library.isLarge && ++this.looksSinceSweep * FILES_A_SECOND > size;
    if (isDue || this.library.needsSweep) this.sweep();
  }

  private sweep(): Promise<unknown> {
    return this.sweeping ??= this.warnIfFails(this.refresh()).finally(() => this.sweeping = undefined);
  }

  private warnIfFails(look: Promise<unknown>): Promise<unknown> {
    return look.catch((error) => this.context.warn(error.message));
  }

  private announce(): Promise<Catalog> {
    return this.announcements.take(async () => {
      const found = this.catalog;
      // A full queue is no reason to fail a save that has reached the disk. The next look tries again.
      if (found !== this.mirrored) await this.mirror(found).then(() => this.mirrored = found, () => {});
      const { catalog } = this;
      if (catalog !== this.announced) {
        this.announced = catalog;
        this.described = { size: catalog.size, unread: catalog.unread, revision: this.described.revision + 1 };
        this.skipped.report(catalog.problems);
      }
      this.context.changed(this.name);
      return catalog;
    });
  }
}
