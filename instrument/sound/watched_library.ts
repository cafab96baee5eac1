/** Stored patches or multis as a running instrument sees them. */
import type { Label } from "../../engine/patch/patch.ts";
import type { NamedCatalog } from "../../io/files/store/named_catalog.ts";
import type { VersionedLibrary } from "../../io/files/store/versioned_library.ts";
import { Turns } from "../../io/turns.ts";
import type { InstrumentContext } from "../context/context.ts";

/** Looking is the one way that works on every file system, and when git replaces the folder itself. */
const LOOK_EVERY_MS = 1000;
/** A larger library is looked at less often, so that looking never costs more than about 1 % of a core. */
const FILES_A_LOOK = 150;
/** In a larger library, a look at every file would hold up each load. */
const QUICK_TO_LOOK_AT = 500;

type Library<T extends Label, Catalog> = Omit<VersionedLibrary<T>, "read"> & { read(): Promise<Catalog> };

export class WatchedLibrary<T extends Label, Catalog extends NamedCatalog<T>, Store extends Library<T, Catalog>> {
  /** The library as it was at the last look. */
  catalog!: Catalog;
  private reported = new Set<string>();
  private readonly looks = new Turns();
  private nextLook?: Promise<Catalog>;

  /** @param name That of its part of the state. */
  constructor(protected readonly context: InstrumentContext, readonly library: Store, private readonly name: string) {
    let turns = 0;
    let landmarks = library.landmarks();
    const timer = setInterval(() => {
      if (!this.catalog) return;
      const before = landmarks;
      landmarks = library.landmarks();
      if (++turns * FILES_A_LOOK < this.catalog.size && landmarks === before) return;
      turns = 0;
      this.refresh().catch((error) => context.warn(error.message));
    }, LOOK_EVERY_MS);
    context.defer(() => {
      clearInterval(timer);
      return this.looks.idle;
    });
  }

  /** Looks at the disk now. Callers who come while a look is under way share the next one. */
  refresh(): Promise<Catalog> {
    return this.nextLook ??= this.looks.take(() => {
      this.nextLook = undefined;
      return this.look();
    });
  }

  async get(name: string): Promise<T> {
    const known = this.catalog?.size > QUICK_TO_LOOK_AT ? await this.library.stillNamed(name) : undefined;
    // Another reader of the library may have seen an edit that the catalog, and so the program numbers, still lack.
    return known && known === this.catalog.find(name) ? known : (await this.refresh()).get(name);
  }

  async save(value: T): Promise<T> {
    const saved = await this.library.save(value);
    await this.refresh();
    return saved;
  }

  async delete(name: string): Promise<void> {
    await this.library.delete(name);
    await this.refresh();
  }

  /** Has the catalog as soon as it is read, and before anybody is told. */
  protected async mirror(_catalog: Catalog): Promise<void> {}

  private async look(): Promise<Catalog> {
    const catalog = this.catalog = await this.library.read();
    const problems = catalog.problems.map(({ message }) => message);
    for (const message of problems) if (!this.reported.has(message)) this.context.warn(`skipped ${message}`);
    this.reported = new Set(problems);
    // A full queue is no reason to fail a save that has reached the disk. The next look tries again.
    await this.mirror(catalog).catch(() => {});
    this.context.changed(this.name);
    return catalog;
  }
}
