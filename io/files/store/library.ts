/** The patch library: the factory's patches and the user's files, with their versions and program numbers. */
import { join } from "node:path";
import { FACTORY_PATCHES } from "../../../engine/factory/mod.ts";
import { INIT, type Patch } from "../../../engine/patch/patch.ts";
import { DataFolder } from "./data_folder.ts";
import { NamedCatalog, type StoredKind } from "./named_catalog.ts";
import type { FolderContents } from "./named_files.ts";
import { nameKey } from "./names.ts";
import { SHELVING_READER } from "./patch_file.ts";
import { ProgramAssignments } from "./programs.ts";
import type { FileReader } from "./stored_file.ts";
import { VersionedLibrary } from "./versioned_library.ts";

/** Inside the folder of patches, with a folder in it for each bank. */
export const IMPORTED = "imported";
export const BANKS_FOLDER = "banks";

const PATCHES: StoredKind<Patch> = {
  noun: "patch",
  plural: "patches",
  versionsFolder: "versions",
  reserved: INIT.name,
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

/** The library at one moment. */
export class Catalog extends NamedCatalog<Patch> {
  /** In order of number. */
  readonly programs: readonly Program[];

  constructor(
    private readonly factory: readonly Patch[],
    found: FolderContents<Patch>,
    assigned: ReadonlyMap<number, string | null>,
    earlier?: Catalog,
  ) {
    super(PATCHES, factory, found, earlier);
    const isGivenUp = (program: number, name: string): boolean => assigned.get(program) === null && !!this.fileOf(name);
    const own = factory.map(({ name }, program) => [program, name] as const).filter((pair) => !isGivenUp(...pair));
    const given = [...assigned].filter((pair): pair is [number, string] => pair[1] !== null);
    this.programs = [...new Map([...own, ...given])]
      .map(([program, name]) => ({ program, name, assigned: !!assigned.get(program), patch: this.find(name) }))
      .sort((a, b) => a.program - b.program);
  }

  /** The factory's patches in their order, then the user's by name. */
  list(): PatchSummary[] {
    const programs = Map.groupBy(this.programs, ({ patch }) => patch);
    const factory = new Set(this.factory);
    return Array.from(this.byKey.values(), (patch) => ({
      name: patch.name,
      description: patch.description ?? "",
      tags: patch.tags ?? [],
      factory: factory.has(patch),
      programs: programs.get(patch)?.map(({ program }) => program) ?? [],
    }));
  }
}

/** The program numbers of a patch that is deleted wait for it to come back. */
export class PatchLibrary extends VersionedLibrary<Patch> {
  private readonly assignments: ProgramAssignments;
  private latest?: Catalog;

  constructor(folder: DataFolder = new DataFolder(), private readonly factory: readonly Patch[] = FACTORY_PATCHES) {
    super(folder, PATCHES);
    this.assignments = new ProgramAssignments(folder);
  }

  override async read(): Promise<Catalog> {
    const [{ files, problems }, programs] = await Promise.all([this.scan(), this.assignments.read()]);
    const found = { files, problems: [...problems, ...programs.problems] };
    return this.latest = new Catalog(this.factory, found, programs.assigned, this.latest);
  }

  /** Gives a program number to a patch, or with no name back to the factory. */
  async assign(program: number, name?: string): Promise<void> {
    await this.assignments.assign(program, name === undefined ? undefined : (await this.get(name)).name);
  }

  /** Leaves a patch of the user's with this number and no other, or with `null` none, not even a factory patch's. */
  async renumber(name: string, program: number | null): Promise<void> {
    const catalog = await this.read();
    const isIt = (other: { name: string }): boolean => nameKey(other.name) === nameKey(name);
    const home = this.factory.findIndex(isIt);
    const left = catalog.programs.filter((held) => isIt(held) && held.program !== program);
    const changed = Object.fromEntries(left.map((held) => [held.program, held.program === home ? null : undefined]));
    const given = program === null ? {} : { [program]: program === home ? undefined : catalog.get(name).name };
    await this.assignments.update({ ...changed, ...given });
  }

  /** Gives the numbers from `first` on to these names, and says which patches had them. */
  async assignRun(first: number, names: readonly string[], before?: Catalog): Promise<ProgramRun> {
    const { programs } = before ?? await this.read();
    await this.assignments.assignRun(first, names);
    const replaced = programs.filter(({ program, name }) => nameKey(names[program - first] ?? name) !== nameKey(name));
    return { first, count: names.length, replaced: replaced.map(({ program, name }) => ({ program, name })) };
  }

  /** An import writes its banks after its patches, and the program numbers last. */
  protected override landmarkPaths(): string[] {
    return [this.path, join(this.path, IMPORTED), this.folder.at(BANKS_FOLDER), this.assignments.path];
  }

  protected override reader(): FileReader<Patch> {
    return SHELVING_READER;
  }
}
