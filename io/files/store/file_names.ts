/** Which file goes by which name. A change to one file costs the same however many there are. */
import type { Label } from "../../../engine/patch/patch.ts";
import type { FileProblem } from "./document.ts";
import { fileStem, nameFromStem, nameKey } from "./names.ts";
import { stemOf } from "./stored_file.ts";

/** What is kept in memory of a file. It has either an outline or a problem. */
export interface NamedFile<Outline> {
  readonly file: string;
  readonly name: string;
  /** The name that it gives itself, if another file has that one. */
  readonly copyOf?: string;
  readonly outline?: Outline;
  readonly problem?: FileProblem;
}

const { compare: compareNames } = new Intl.Collator();

export const byPath = (a: { file: string }, b: { file: string }): number => a.file < b.file ? -1 : 1;

/** The file that is called as its content comes first, even while it is damaged. */
function byClaim(a: NamedFile<unknown>, b: NamedFile<unknown>): number {
  const rank = ({ file, name, problem }: NamedFile<unknown>): number =>
    (nameKey(stemOf(file)) === nameKey(fileStem(name)) ? 0 : 2) + (problem ? 1 : 0);
  return rank(a) - rank(b) || byPath(a, b);
}

/**
 * Each goes by the name inside its file. Where files share one, as a copy does with its original, the one with the best
 * claim keeps it, and the others go by their file names.
 */
export class FileNames<Outline extends Label> {
  /** These maps are by `nameKey`. */
  private readonly owners = new Map<string, NamedFile<Outline>>();
  /** The others that give the same name. */
  private readonly rivals = new Map<string, Set<NamedFile<Outline>>>();
  /** The rivals under the names that they go by. It is worked out when it is needed. */
  private renamed?: Map<string, NamedFile<Outline>>;
  /** The names that were tried for those, and so bear on them. */
  private readonly tried = new Set<string>();
  /** The owners' outlines as they were last sorted, and the changes since, so that the next sort is quick. */
  private ordered: readonly Outline[] = [];
  private readonly added = new Set<Outline>();
  private readonly removed = new Set<Outline>();

  /** @param reserved A name that no file can have. */
  constructor(private readonly reserved?: string) {}

  /** How many can be loaded. */
  get size(): number {
    return this.ordered.length + this.added.size - this.removed.size + this.copies.size;
  }

  get(name: string): NamedFile<Outline> | undefined {
    const key = nameKey(name);
    return this.owners.get(key) ?? this.copies.get(key);
  }

  /** The files that give this name too, and so go by others. */
  copiesOf(name: string): NamedFile<Outline>[] {
    return [...this.copies.values()].filter(({ copyOf }) => nameKey(copyOf!) === nameKey(name));
  }

  /** Those that can be loaded, by name. */
  sorted(): readonly Outline[] {
    const byName = (a: Label, b: Label): number => compareNames(a.name, b.name);
    const { added, removed } = this;
    if (added.size + removed.size > 0) {
      this.ordered = this.ordered.filter((outline) => !removed.has(outline)).concat([...added]).sort(byName);
      added.clear();
      removed.clear();
    }
    const copies = Array.from(this.copies.values(), ({ outline }) => outline!);
    return copies.length > 0 ? this.ordered.concat(copies).sort(byName) : this.ordered;
  }

  add(file: NamedFile<Outline>): void {
    const key = this.changing(file);
    const owner = this.owners.get(key);
    const wins = key !== this.reserved && (!owner || byClaim(file, owner) < 0);
    if (wins) this.setOwner(key, file);
    const loser = wins ? owner : file;
    if (!loser) return;
    this.rivals.set(key, (this.rivals.get(key) ?? new Set()).add(loser));
    this.renamed = undefined;
  }

  remove(file: NamedFile<Outline>): void {
    const key = this.changing(file);
    const rivals = this.rivals.get(key);
    if (this.owners.get(key) === file) {
      const heir = rivals?.values().reduce((best, next) => byClaim(next, best) < 0 ? next : best);
      this.setOwner(key, heir);
      if (heir) rivals?.delete(heir);
    } else rivals?.delete(file);
    if (rivals?.size === 0) this.rivals.delete(key);
  }

  private get copies(): ReadonlyMap<string, NamedFile<Outline>> {
    if (this.renamed) return this.renamed;
    const renamed = this.renamed = new Map<string, NamedFile<Outline>>();
    this.tried.clear();
    for (const { file, outline } of [...this.rivals.values()].flatMap((rivals) => [...rivals]).sort(byPath)) {
      if (!outline) continue;
      const stem = stemOf(file);
      for (let count = 1;; count++) {
        const name = count === 1 ? stem : nameFromStem(stem, ` ${count}`);
        const key = nameKey(name);
        this.tried.add(key);
        if (key === this.reserved || this.owners.has(key) || renamed.has(key)) continue;
        renamed.set(key, { file, name, copyOf: outline.name, outline: { ...outline, name } });
        break;
      }
    }
    return renamed;
  }

  private changing({ name }: NamedFile<Outline>): string {
    const key = nameKey(name);
    if (this.rivals.has(key) || this.tried.has(key)) this.renamed = undefined;
    return key;
  }

  private setOwner(key: string, file: NamedFile<Outline> | undefined): void {
    const old = this.owners.get(key)?.outline;
    if (old && !this.added.delete(old)) this.removed.add(old);
    if (file?.outline && !this.removed.delete(file.outline)) this.added.add(file.outline);
    if (file) this.owners.set(key, file);
    else this.owners.delete(key);
  }
}
