/** The patches or the multis that there are, by name. A library gives a new catalog whenever they have changed. */
import { didYouMean, likelyMeant } from "../../../engine/errors/nearest.ts";
import type { Label } from "../../../engine/patch/patch.ts";
import { Refusal } from "../../refusal.ts";
import type { FileProblem } from "./document.ts";
import type { NamedFile } from "./file_names.ts";
import type { NamedFiles } from "./named_files.ts";
import { nameKey, quoted } from "./names.ts";

/** What sets the store of patches apart from that of multis. */
export interface StoredKind<T, Outline = T> {
  readonly noun: string;
  /** Also the name of its folder, and of the command that lists it. */
  readonly plural: string;
  readonly versionsFolder: string;
  /** A name that no file can have, in lower case. */
  readonly reserved?: string;
  /** Where in the data folder the outlines of a large library are kept between runs, if they are. */
  readonly index?: readonly string[];
  /** What its file holds. */
  toJson(value: T): unknown;
  /** As much of it as stays in memory. */
  outline(value: T): Outline;
}

export class NamedCatalog<T extends Label, Outline extends Label = T> {
  /** The files that were skipped. */
  readonly problems: readonly FileProblem[];
  /** How many files have been found and not yet read. The lists lack them. */
  readonly unread: number;
  private readonly factoryByKey: ReadonlyMap<string, T>;
  private readonly factoryOutlines = new Map<T, Outline>();
  private ordered?: readonly Outline[];

  constructor(
    private readonly kind: StoredKind<T, Outline>,
    factory: readonly T[],
    private readonly files: NamedFiles<T, Outline>,
    otherProblems: readonly FileProblem[] = [],
  ) {
    this.factoryByKey = new Map(factory.map((value) => [nameKey(value.name), value]));
    this.problems = [...files.problems, ...otherProblems];
    this.unread = files.unreadCount;
  }

  get size(): number {
    const { names } = this.files;
    return names.size + [...this.factoryByKey.keys()].filter((key) => !names.get(key)?.outline).length;
  }

  /** The factory's in their order, then the user's by name. It reads no file. */
  get outlines(): readonly Outline[] {
    if (this.ordered) return this.ordered;
    const first = new Set(this.factoryByKey.keys().map((key) => this.outlineOf(key)!));
    return this.ordered = [...first].concat(this.files.names.sorted().filter((outline) => !first.has(outline)));
  }

  /** The same in whole. Each file is read when its turn comes. */
  values(): IteratorObject<T> {
    return this.outlines.values().map(({ name }) => this.find(name)).filter((value) => value !== undefined);
  }

  outlineOf(name: string): Outline | undefined {
    const [own, factory] = [this.fileOf(name)?.outline, this.factoryByKey.get(nameKey(name))];
    if (own || !factory) return own;
    if (!this.factoryOutlines.has(factory)) this.factoryOutlines.set(factory, this.kind.outline(factory));
    return this.factoryOutlines.get(factory);
  }

  /** False for a file of the user's, even one that stands in front of one of the factory's. */
  isFactory(outline: Outline): boolean {
    const factory = this.factoryByKey.get(nameKey(outline.name));
    return factory !== undefined && this.factoryOutlines.get(factory) === outline;
  }

  has(name: string): boolean {
    return this.fileOf(name)?.outline !== undefined || this.factoryByKey.has(nameKey(name));
  }

  /** Whether a new one could not have this name without replacing or hiding another. */
  isTaken(name: string): boolean {
    const key = nameKey(name);
    return key === this.kind.reserved || this.factoryByKey.has(key) || this.fileOf(name) !== undefined;
  }

  /** It reads the file only if that is not in memory. */
  find(name: string): T | undefined {
    return this.files.load(name) ?? this.factoryByKey.get(nameKey(name));
  }

  /** The one with this name as its file is now, or a refusal that says why that was skipped or which name is nearest. */
  get(name: string): T {
    this.files.lookAt(name);
    const value = this.find(name);
    if (value) return value;
    const problem = this.fileOf(name)?.problem;
    if (problem) throw new Refusal("conflict", problem.message, { field: "name" });
    const { noun, plural } = this.kind;
    const suggestion = likelyMeant(name, this.outlines.map((known) => known.name));
    const hint = `${didYouMean(suggestion)} (quadrature ${plural} lists them all)`;
    throw new Refusal("missing", `no ${noun} is called ${quoted(name)}${hint}`, { field: "name", suggestion });
  }

  /** The user's file that has this name, whether or not it can be loaded. */
  fileOf(name: string): NamedFile<Outline> | undefined {
    return this.files.find(name);
  }
}
