/** The patches or the multis that there are at one moment, by name. */
import { didYouMean, likelyMeant } from "../../../engine/errors/nearest.ts";
import type { Label } from "../../../engine/patch/patch.ts";
import { Refusal } from "../../refusal.ts";
import type { FileProblem } from "./document.ts";
import type { FolderContents } from "./named_files.ts";
import { nameKey, quoted } from "./names.ts";
import type { StoredFile } from "./stored_file.ts";

/** What sets the store of patches apart from that of multis. */
export interface StoredKind<T> {
  readonly noun: string;
  /** Also the name of its folder, and of the command that lists it. */
  readonly plural: string;
  readonly versionsFolder: string;
  /** A name that no file can have, in lower case. */
  readonly reserved?: string;
  /** What its file holds. */
  toJson(value: T): unknown;
}

function inOrder<T extends Label>(factory: readonly T[], files: FolderContents<T>["files"]): Map<string, T> {
  const own = [...files.values()].flatMap(({ value }) => value ? [value] : []);
  own.sort((a, b) => a.name.localeCompare(b.name));
  return new Map([...factory, ...own].map((value) => [nameKey(value.name), value]));
}

export class NamedCatalog<T extends Label> {
  /** The factory's in their order, then the user's by name. */
  protected readonly byKey: ReadonlyMap<string, T>;
  /** The files that were skipped. */
  readonly problems: readonly FileProblem[];
  private readonly files: ReadonlyMap<string, StoredFile<T>>;

  /** @param earlier One with the same factory, whose order serves again if no file has changed. */
  constructor(
    private readonly kind: StoredKind<T>,
    factory: readonly T[],
    { files, problems }: FolderContents<T>,
    earlier?: NamedCatalog<T>,
  ) {
    this.files = files;
    this.problems = problems;
    this.byKey = earlier?.files === files ? earlier.byKey : inOrder(factory, files);
  }

  get size(): number {
    return this.byKey.size;
  }

  /** The factory's in their order, then the user's by name. */
  values(): IteratorObject<T> {
    return this.byKey.values();
  }

  /** Whether a new one could not have this name without replacing or hiding another. */
  isTaken(name: string): boolean {
    return nameKey(name) === this.kind.reserved || this.find(name) !== undefined || this.fileOf(name) !== undefined;
  }

  find(name: string): T | undefined {
    return this.byKey.get(nameKey(name));
  }

  /** The one with this name, or a refusal that says why its file was skipped or which name is nearest. */
  get(name: string): T {
    const value = this.find(name);
    if (value) return value;
    const problem = this.fileOf(name)?.problem;
    if (problem) throw new Refusal("conflict", problem.message, { field: "name" });
    const { noun, plural } = this.kind;
    const suggestion = likelyMeant(name, Array.from(this.byKey.values(), (known) => known.name));
    const hint = `${didYouMean(suggestion)} (quadrature ${plural} lists them all)`;
    throw new Refusal("missing", `no ${noun} is called ${quoted(name)}${hint}`, { field: "name", suggestion });
  }

  /** The user's file that has this name, whether or not it can be loaded. */
  fileOf(name: string): StoredFile<T> | undefined {
    return this.files.get(nameKey(name));
  }

  /** The files that give this name too, and so go by others. */
  copiesOf(name: string): StoredFile<T>[] {
    return [...this.files.values()].filter(({ copyOf }) => copyOf !== undefined && nameKey(copyOf) === nameKey(name));
  }
}
