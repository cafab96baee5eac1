/** A folder of patches or multis, in which nothing that is saved over or deleted is lost. */
import { dirname, join } from "node:path";
import type { JSONPath } from "jsonc-parser";
import type { Label } from "../../../engine/patch/patch.ts";
import { Pacer } from "../../pacer.ts";
import { Refusal } from "../../refusal.ts";
import { fileError, TEXT_FILE_LIMIT } from "../disk.ts";
import { formatJson } from "../json.ts";
import { type DataFolder, namesIn, unlessMissing, type Writer } from "./data_folder.ts";
import type { NamedFile } from "./file_names.ts";
import type { NamedCatalog, StoredKind } from "./named_catalog.ts";
import { NamedLibrary } from "./named_library.ts";
import { fileStem, nameKey, parseName, quoted } from "./names.ts";
import { readStoredFile, withName } from "./stored_file.ts";
import { type Version, Versions } from "./versions.ts";

/** `count` is above 1 where the files before it are taken. */
function fileName(name: string, count: number): string {
  return `${fileStem(name)}${count > 1 ? ` ${count}` : ""}.json`;
}

function bytesOf({ file }: NamedFile<unknown>): Promise<Uint8Array> {
  return Deno.readFile(file).catch((error) => {
    throw new Refusal("storage", fileError(error, "read", file).message);
  });
}

export interface Renaming {
  /** Changes what refers to it. */
  follow(from: string, to: string): Promise<void>;
  /** True to take back a rename, since the earlier name may have been one of the factory's. */
  readonly mayHideFactory?: boolean;
}

/** A write has reached the disk when its promise resolves. */
export abstract class VersionedLibrary<
  T extends Label,
  Outline extends Label = T,
  Catalog extends NamedCatalog<T, Outline> = NamedCatalog<T, Outline>,
> extends NamedLibrary<T, Outline, Catalog> {
  private readonly history: Versions;

  constructor(folder: DataFolder, kind: StoredKind<T, Outline>) {
    super(folder, kind);
    this.history = new Versions(folder.at(kind.versionsFolder));
  }

  /** Stores one under its name, keeping what it replaces as a version. */
  async save(unchecked: T): Promise<T> {
    const value = { ...unchecked, name: parseName(unchecked.name) };
    const { reserved } = this.kind;
    if (nameKey(value.name) === reserved) {
      throw new Refusal("conflict", `"${reserved}" never changes; save under another name`, { field: "name" });
    }
    const bytes = this.encode(value);
    await this.useIndex();
    return await this.folder.takeTurn(async (writer) => {
      const old = (await this.lookAt(value.name)).fileOf(value.name);
      if (old) await this.keepVersion(writer, old, bytes);
      // One that is brought back is as private as it was when it was deleted.
      const original = old?.file ?? await this.history.newestFile(value.name).catch(() => undefined);
      await this.write(writer, old?.file ?? await this.freeFile(this.path, value.name), bytes, original);
      return value;
    });
  }

  /**
   * Where new ones would go and how to make their content, for `Writer.writeNew` in the same turn. Their names
   * must be free. `subfolder` is a path of names, not of files.
   */
  async newFiles(
    added: readonly { value: T; subfolder?: readonly string[] }[],
  ): Promise<Map<string, () => Uint8Array>> {
    const files = new Map<string, () => Uint8Array>();
    const taken = new Map<string, Set<string>>();
    const listed = new Set<string>();
    const pacer = new Pacer();
    for (const { value, subfolder = [] } of added) {
      const folder = join(this.path, ...subfolder.map(fileStem));
      // Two folders that differ only in case may be one.
      const names = taken.get(nameKey(folder)) ?? new Set<string>();
      if (!listed.has(folder)) { for (const name of await namesIn(folder).catch(() => [])) names.add(nameKey(name)); }
      listed.add(folder);
      let count = 1;
      while (names.has(nameKey(fileName(value.name, count)))) count++;
      const file = fileName(value.name, count);
      taken.set(nameKey(folder), names.add(nameKey(file)));
      const path = join(folder, file);
      files.set(path, () => {
        // A getter in it is asked once.
        const whole = { ...value };
        const bytes = this.encode(whole);
        if (this.kind.index) this.files.expect(path, whole, bytes);
        return bytes;
      });
      await pacer.pause();
    }
    return files;
  }

  /** Removes a file, keeping it as a version. */
  delete(name: string): Promise<void> {
    return this.folder.takeTurn(async (writer) => {
      const old = await this.ownFile(name, "deleted");
      await this.keepVersion(writer, old);
      await this.remove(writer, old);
    });
  }

  /**
   * Gives one another name, with its versions. While `follow` changes what refers to it, it has both names, so that a
   * crash at any moment leaves nothing missing.
   */
  async rename(name: string, typed: string, { follow, mayHideFactory }: Renaming): Promise<T> {
    const to = parseName(typed);
    await this.lookFor(to);
    const { old, bytes, inPlace } = await this.folder.takeTurn(async (writer) => {
      const old = await this.ownFile(name, "renamed");
      if (old.problem) throw new Refusal("conflict", old.problem.message, { field: "name" });
      const isRespelled = nameKey(to) === nameKey(old.name);
      const catalog = await this.lookAt(to);
      if (!isRespelled && (mayHideFactory ? catalog.fileOf(to) : catalog.isTaken(to))) {
        const message = `another ${this.kind.noun} is called ${quoted(to)} already; choose another name`;
        throw new Refusal("conflict", message, { field: "to" });
      }
      const bytes = await bytesOf(old);
      // A link must go on pointing to the file that it shares.
      const inPlace = isRespelled || (await Deno.lstat(old.file)).isSymlink;
      if (inPlace) await this.nameCopies(writer, old);
      const file = inPlace ? old.file : await this.freeFile(dirname(old.file), to);
      await this.write(writer, file, withName(bytes, to), old.file);
      return { old, bytes, inPlace };
    });
    await follow(old.name, to);
    await this.folder.takeTurn(async (writer) => {
      const left = inPlace ? undefined : (await this.lookAt(old.name)).fileOf(old.name);
      if (left?.file === old.file) {
        // It is kept only if it has been saved over in the meantime.
        await this.keepVersion(writer, left, bytes);
        await this.remove(writer, left);
      }
      await this.history.move(writer, old.name, to);
    });
    return await this.get(to);
  }

  /** The earlier versions under a name, whose file may have been deleted, newest first. */
  async versions(name: string): Promise<Version[]> {
    const versions = await this.history.list(name);
    if (versions.length === 0) await this.get(name);
    return versions;
  }

  async version(name: string, version: number): Promise<T> {
    const numbers = (await this.versions(name)).map((kept) => kept.version);
    if (!numbers.includes(version)) {
      const allowed = numbers.join(", ") || "none";
      const message = `${quoted(name)} has no version ${version}; it has ${allowed}`;
      throw new Refusal("missing", message, { field: "version", allowed });
    }
    const value = await readStoredFile(this.history.fileOf(name, version), await this.reader());
    return nameKey(value.name) === nameKey(name) ? value : { ...value, name };
  }

  /** The names that have versions but no file, each with its last version, newest first. */
  async deleted(): Promise<(Version & { name: string })[]> {
    const catalog = await this.glance();
    const deleted = [];
    for (const name of await this.history.names()) {
      const [last] = catalog.fileOf(name) ? [] : await this.history.list(name);
      if (last) deleted.push({ name, ...last });
    }
    return deleted.sort((a, b) => b.replaced.localeCompare(a.replaced));
  }

  /** Writes `name` at each of the places that `placesIn` finds in one of the files. */
  protected async replaceNames(name: string, placesIn: (file: NamedFile<Outline>) => JSONPath[]): Promise<void> {
    await this.folder.takeTurn(async (writer) => {
      await this.read();
      for (const file of this.files.all) {
        const places = placesIn(file);
        if (places.length > 0) await this.write(writer, file.file, withName(await bytesOf(file), name, places));
      }
    });
  }

  private async ownFile(name: string, fate: string): Promise<NamedFile<Outline>> {
    const catalog = await this.lookFor(name);
    const own = catalog.fileOf(name);
    if (own) return own;
    const message = `${quoted(catalog.get(name).name)} is a factory ${this.kind.noun}, and cannot be ${fate}`;
    throw new Refusal("conflict", message);
  }

  private write(writer: Writer, file: string, content: Uint8Array | string, original?: string): Promise<void> {
    return this.files.follow(file, () => writer.write(file, content, original));
  }

  private async remove(writer: Writer, old: NamedFile<Outline>): Promise<void> {
    await this.nameCopies(writer, old);
    await this.files.follow(old.file, () => writer.remove(old.file));
  }

  /** For a file that gives up its name. Otherwise a copy would take that over, with whatever refers to it. */
  private async nameCopies(writer: Writer, { name }: NamedFile<Outline>): Promise<void> {
    for (const copy of this.files.names.copiesOf(name)) {
      await this.write(writer, copy.file, withName(await bytesOf(copy), copy.name));
    }
  }

  /** A file that would be too large to read back is refused. */
  private encode(value: T): Uint8Array {
    const bytes = new TextEncoder().encode(formatJson(this.kind.toJson(value)));
    if (bytes.length <= TEXT_FILE_LIMIT) return bytes;
    const cause = `the ${this.kind.noun}'s file would be larger than 1 MiB`;
    throw new Refusal("too_large", `${cause}; shorten its description or tags`);
  }

  private async keepVersion(writer: Writer, old: NamedFile<Outline>, replacement?: Uint8Array): Promise<void> {
    if (old.problem?.newer) throw new Refusal("conflict", old.problem.message, { field: "name" });
    const bytes = await bytesOf(old);
    const same = replacement?.length === bytes.length && replacement.every((byte, at) => byte === bytes[at]);
    if (!same) await this.history.keep(writer, old.name, bytes, old.file);
  }

  private async freeFile(folder: string, name: string): Promise<string> {
    for (let count = 1;; count++) {
      const file = join(folder, fileName(name, count));
      // Any other failure will be met again, and worded, by the write.
      if (!await unlessMissing(Deno.lstat(file)).catch(() => undefined)) return file;
    }
  }
}
