/** The patch library: the factory's patches and the user's files, with their versions and program numbers. */
import { FACTORY_PATCHES } from "../../../engine/factory/mod.ts";
import { INIT, type Patch } from "../../../engine/patch/patch.ts";
import { DataFolder } from "./data_folder.ts";
import { NamedCatalog, type StoredKind } from "./named_catalog.ts";
import type { NamedFiles } from "./named_files.ts";
import { nameKey } from "./names.ts";
import { PATCH_READER } from "./patch_file.ts";
import { outlineOfPatch, type PatchOutline } from "./patch_outline.ts";
import { type Assignments, ProgramAssignments } from "./programs.ts";
import { Search } from "./search.ts";
import type { FileReader } from "./stored_file.ts";
import { type Renaming, VersionedLibrary } from "./versioned_library.ts";

/** Inside the folder of patches, with a folder in it for each bank. */
export const IMPORTED = "imported";
export const BANKS_FOLDER = "banks";

const PATCHES: StoredKind<Patch, PatchOutline> = {
  noun: "patch",
  plural: "patches",
  versionsFolder: "versions",
  reserved: INIT.name,
  index: ["cache", "patches.index"],
  outline: outlineOfPatch,
  toJson: ({ format, name, description, tags, macros, params }) => ({
    format,
    name,
    description,
    tags,
    macros,
    params,
  }),
};

/** A patch as the library lists it. */
export interface PatchSummary {
  readonly name: string;
  readonly description: string;
  readonly tags: readonly string[];
  /** False for a file of the user's, even one that stands in front of a factory patch with its name. */
  readonly factory: boolean;
  /** The program numbers that load it, counted from 0 as on the wire. */
  readonly programs: readonly number[];
}

export interface Program {
  readonly program: number;
  readonly name: string;
  /** False for a factory patch at its own number. */
  readonly assigned: boolean;
  /** Absent while no patch has the name. */
  readonly patch?: Patch;
}

/** Program numbers that were assigned in one step. */
export interface ProgramRun {
  readonly first: number;
  readonly count: number;
  /** The patches that had some of them. They stay in the library. */
  readonly replaced: readonly Pick<Program, "program" | "name">[];
}

export class Catalog extends NamedCatalog<Patch, PatchOutline> {
  readonly search: Search<PatchOutline, PatchSummary> = new Search(this);
  /** The name on each program number, in order of number. */
  readonly numbers: readonly Omit<Program, "patch">[];
  private loaded?: readonly Program[];
  private numbersByKey?: ReadonlyMap<string, readonly Omit<Program, "patch">[]>;

  constructor(factory: readonly Patch[], files: NamedFiles<Patch, PatchOutline>, { assigned, problems }: Assignments) {
    super(PATCHES, factory, files, problems);
    const isGivenUp = (program: number, name: string): boolean => assigned.get(program) === null && !!this.fileOf(name);
    const own = factory.map(({ name }, program) => [program, name] as const).filter((pair) => !isGivenUp(...pair));
    const given = [...assigned].filter((pair): pair is [number, string] => pair[1] !== null);
    this.numbers = [...new Map([...own, ...given])]
      .map(([program, name]) => ({ program, name, assigned: !!assigned.get(program) }))
      .sort((a, b) => a.program - b.program);
  }

  /** The same with their patches, which are read for it. */
  get programs(): readonly Program[] {
    return this.loaded ??= this.numbers.map((number) => ({ ...number, patch: this.find(number.name) }));
  }

  summaryOf(outline: PatchOutline): PatchSummary {
    const { name, description = "", tags = [] } = outline;
    return { name, description, tags, factory: this.isFactory(outline), programs: this.numbersOf(name) };
  }

  /** The factory's patches in their order, then the user's by name. */
  list(): PatchSummary[] {
    return this.outlines.map((outline) => this.summaryOf(outline));
  }

  /** Those of these names that a patch has, each once. */
  listNamed(names: readonly string[]): PatchSummary[] {
    const outlines = new Set(names.flatMap((name) => this.outlineOf(name) ?? []));
    return Array.from(outlines, (outline) => this.summaryOf(outline));
  }

  numbersOf(name: string): number[] {
    this.numbersByKey ??= Map.groupBy(this.numbers, ({ name }) => nameKey(name));
    return this.numbersByKey.get(nameKey(name))?.map(({ program }) => program) ?? [];
  }
}

/** The program numbers of a patch that is deleted wait for it to come back. */
export class PatchLibrary extends VersionedLibrary<Patch, PatchOutline, Catalog> {
  private readonly assignments: ProgramAssignments;

  constructor(folder: DataFolder = new DataFolder(), private readonly factory: readonly Patch[] = FACTORY_PATCHES) {
    super(folder, PATCHES);
    this.assignments = new ProgramAssignments(folder);
  }

  /** It looks at the files of the numbered patches too, since a program change cannot wait for that. */
  override async glance(): Promise<Catalog> {
    const { numbers } = await super.glance();
    if (this.isLarge) { for (const { name } of numbers) if (this.files.find(name)) this.files.lookAt(name); }
    return this.catalog;
  }

  /** Its program numbers go with it, even one that it had by standing in front of a factory patch. */
  override rename(name: string, typed: string, renaming: Renaming): Promise<Patch> {
    const follow = async (from: string, to: string): Promise<void> => {
      await this.assignments.assignAll((await this.glance()).numbersOf(from), to);
      await renaming.follow(from, to);
    };
    return super.rename(name, typed, { ...renaming, follow });
  }

  /** Gives a program number to a patch, or with no name back to the factory. */
  async assign(program: number, name?: string): Promise<void> {
    await this.assignments.assign(program, name === undefined ? undefined : (await this.get(name)).name);
  }

  /** Leaves a patch of the user's with this number and no other, or with `null` none, not even a factory patch's. */
  async renumber(name: string, program: number | null): Promise<void> {
    const catalog = await this.lookFor(name);
    const isIt = (other: { name: string }): boolean => nameKey(other.name) === nameKey(name);
    const home = this.factory.findIndex(isIt);
    const left = catalog.numbers.filter((held) => isIt(held) && held.program !== program);
    const changed = Object.fromEntries(left.map((held) => [held.program, held.program === home ? null : undefined]));
    const given = program === null ? {} : { [program]: program === home ? undefined : catalog.get(name).name };
    await this.assignments.update({ ...changed, ...given });
  }

  /** Gives the numbers from `first` on to these names, and says which patches had them. */
  async assignRun(first: number, names: readonly string[], before?: Catalog): Promise<ProgramRun> {
    const { numbers } = before ?? await this.glance();
    await this.assignments.assignRun(first, names);
    const replaced = numbers.filter(({ program, name }) => nameKey(names[program - first] ?? name) !== nameKey(name));
    return { first, count: names.length, replaced: replaced.map(({ program, name }) => ({ program, name })) };
  }

  protected override async lookAtOthers(): Promise<unknown> {
    await this.assignments.refresh();
    return this.assignments.latest;
  }

  protected override newCatalog(): Catalog {
    return new Catalog(this.factory, this.files, this.assignments.latest);
  }

  protected override reader(): FileReader<Patch> {
    return PATCH_READER;
  }
}
