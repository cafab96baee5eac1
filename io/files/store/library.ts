/** The patch library: the factory's patches and the user's files, with their versions and program numbers. */
import { join } from "node:path";
import { didYouMean, likelyMeant } from "../../../engine/errors/nearest.ts";
import { FACTORY_PATCHES } from "../../../engine/patch/factory/mod.ts";
import { INIT, type Patch } from "../../../engine/patch/patch.ts";
import { Refusal } from "../../refusal.ts";
import { fileError } from "../disk.ts";
import { DataFolder, unlessMissing, type Writer } from "./data_folder.ts";
import type { FileProblem } from "./document.ts";
import { fileStem, nameKey, parseName, quoted } from "./names.ts";
import { encodePatch, type PatchFile, readPatchFile, withName } from "./patch_file.ts";
import { PatchFolder } from "./patch_folder.ts";
import { ProgramAssignments } from "./programs.ts";
import { type Version, Versions } from "./versions.ts";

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

/** The library at one moment. */
export class Catalog {
  private readonly patches = new Map<string, Patch>();
  /** In order of number. */
  readonly programs: readonly Program[];

  constructor(
    private readonly factory: readonly Patch[],
    private readonly files: ReadonlyMap<string, PatchFile>,
    assigned: ReadonlyMap<number, string>,
    /** The files that were skipped. */
    readonly problems: readonly FileProblem[],
  ) {
    const own = [...files.values()].flatMap(({ patch }) => patch ?? []).sort((a, b) => a.name.localeCompare(b.name));
    for (const patch of [...factory, ...own]) this.patches.set(nameKey(patch.name), patch);
    this.programs = [...new Map([...factory.map(({ name }) => name).entries(), ...assigned])]
      .map(([program, name]) => ({ program, name, assigned: assigned.has(program), patch: this.find(name) }))
      .sort((a, b) => a.program - b.program);
  }

  get size(): number {
    return this.patches.size;
  }

  /** The factory's patches in their order, then the user's by name. */
  list(): PatchSummary[] {
    const programs = Map.groupBy(this.programs, ({ patch }) => patch);
    return Array.from(this.patches.values(), (patch) => ({
      name: patch.name,
      description: patch.description ?? "",
      tags: patch.tags ?? [],
      factory: this.factory.includes(patch),
      programs: programs.get(patch)?.map(({ program }) => program) ?? [],
    }));
  }

  find(name: string): Patch | undefined {
    return this.patches.get(nameKey(name));
  }

  /** The patch with this name, or a refusal that says why its file was skipped or which name is nearest. */
  get(name: string): Patch {
    const patch = this.find(name);
    if (patch) return patch;
    const problem = this.fileOf(name)?.problem;
    if (problem) throw new Refusal("conflict", problem.message, { field: "name" });
    const suggestion = likelyMeant(name, Array.from(this.patches.values(), (known) => known.name));
    const hint = `${didYouMean(suggestion)} (quadrature patches lists them all)`;
    throw new Refusal("missing", `no patch is called ${quoted(name)}${hint}`, { field: "name", suggestion });
  }

  /** The user's file that has this name, whether or not it can be loaded. */
  fileOf(name: string): PatchFile | undefined {
    return this.files.get(nameKey(name));
  }

  /** The files that give this name too, and so go by others. */
  copiesOf(name: string): PatchFile[] {
    return [...this.files.values()].filter(({ copyOf }) => copyOf !== undefined && nameKey(copyOf) === nameKey(name));
  }
}

function bytesOf({ file }: PatchFile): Promise<Uint8Array> {
  return Deno.readFile(file).catch((error) => {
    throw new Refusal("storage", fileError(error, "read", file).message);
  });
}

/**
 * Every call looks at the disk afresh, so files that were dropped in, edited or written by another instance count at
 * once. A write has reached the disk when its promise resolves.
 */
export class PatchLibrary {
  private readonly patchFolder: PatchFolder;
  private readonly history: Versions;
  private readonly assignments: ProgramAssignments;

  constructor(
    readonly folder: DataFolder = new DataFolder(),
    private readonly factory: readonly Patch[] = FACTORY_PATCHES,
  ) {
    this.patchFolder = new PatchFolder(folder.at("patches"));
    this.history = new Versions(folder);
    this.assignments = new ProgramAssignments(folder);
  }

  /** Where the user's patch files are. */
  get path(): string {
    return this.patchFolder.path;
  }

  async read(): Promise<Catalog> {
    const [found, programs] = await Promise.all([this.patchFolder.scan(), this.assignments.read()]);
    return new Catalog(this.factory, found.files, programs.assigned, [...found.problems, ...programs.problems]);
  }

  async get(name: string): Promise<Patch> {
    return (await this.read()).get(name);
  }

  /** Stores a patch under its name, keeping what it replaces as a version. */
  async save(unchecked: Patch): Promise<Patch> {
    const patch = { ...unchecked, name: parseName(unchecked.name) };
    if (nameKey(patch.name) === INIT.name) {
      throw new Refusal("conflict", `"init" never changes; save under another name`, { field: "name" });
    }
    const bytes = encodePatch(patch);
    return await this.folder.takeTurn(async (writer) => {
      const old = (await this.read()).fileOf(patch.name);
      if (old) await this.keepVersion(writer, old, bytes);
      await writer.write(old?.file ?? await this.freeFile(patch.name), bytes);
      return patch;
    });
  }

  /** Removes a patch's file, keeping it as a version. Its program numbers wait for it to come back. */
  delete(name: string): Promise<void> {
    return this.folder.takeTurn(async (writer) => {
      const catalog = await this.read();
      const old = catalog.fileOf(name);
      if (!old) {
        throw new Refusal("conflict", `${quoted(catalog.get(name).name)} is a factory patch, and cannot be deleted`);
      }
      await this.keepVersion(writer, old);
      // Otherwise a copy would take over the name and its program numbers, and lose its own.
      for (const copy of catalog.copiesOf(name)) {
        await writer.write(copy.file, withName(await bytesOf(copy), copy.name));
      }
      await writer.remove(old.file);
    });
  }

  /** The earlier versions of a patch, which may have been deleted, newest first. */
  async versions(name: string): Promise<Version[]> {
    const versions = await this.history.list(name);
    if (versions.length === 0) await this.get(name);
    return versions;
  }

  async version(name: string, version: number): Promise<Patch> {
    const numbers = (await this.versions(name)).map((kept) => kept.version);
    if (!numbers.includes(version)) {
      const allowed = numbers.join(", ") || "none";
      const message = `${quoted(name)} has no version ${version}; it has ${allowed}`;
      throw new Refusal("missing", message, { field: "version", allowed });
    }
    const patch = await readPatchFile(this.history.fileOf(name, version));
    return nameKey(patch.name) === nameKey(name) ? patch : { ...patch, name };
  }

  /** The patches that have versions but no file, each with its last version, newest first. */
  async deleted(): Promise<(Version & { name: string })[]> {
    const catalog = await this.read();
    const deleted = [];
    for (const name of await this.history.names()) {
      const [last] = catalog.fileOf(name) ? [] : await this.history.list(name);
      if (last) deleted.push({ name, ...last });
    }
    return deleted.sort((a, b) => b.replaced.localeCompare(a.replaced));
  }

  /** Gives a program number to a patch, or with no name back to the factory. */
  async assign(program: number, name?: string): Promise<void> {
    await this.assignments.assign(program, name === undefined ? undefined : (await this.get(name)).name);
  }

  private async keepVersion(writer: Writer, old: PatchFile, replacement?: Uint8Array): Promise<void> {
    if (old.problem?.newer) throw new Refusal("conflict", old.problem.message, { field: "name" });
    const bytes = await bytesOf(old);
    const same = replacement?.length === bytes.length && replacement.every((byte, at) => byte === bytes[at]);
    if (!same) await this.history.keep(writer, old.name, bytes);
  }

  private async freeFile(name: string): Promise<string> {
    for (let count = 1;; count++) {
      const file = join(this.path, `${fileStem(name)}${count > 1 ? ` ${count}` : ""}.json`);
      // Any other failure will be met again, and worded, by the write.
      if (!await unlessMissing(Deno.lstat(file)).catch(() => undefined)) return file;
    }
  }
}
