/** A folder of patches or multis, in which nothing that is saved over or deleted is lost. */
import { join } from "node:path";
import type { Label } from "../../../engine/patch/patch.ts";
import { Pacer } from "../../pacer.ts";
import { Refusal } from "../../refusal.ts";
import { fileError, TEXT_FILE_LIMIT } from "../disk.ts";
import { type DataFolder, formatJson, namesIn, unlessMissing, type Writer } from "./data_folder.ts";
import type { NamedCatalog, StoredKind } from "./named_catalog.ts";
import { type FolderContents, NamedFiles } from "./named_files.ts";
import { fileStem, nameKey, parseName, quoted } from "./names.ts";
import { type FileReader, readStoredFile, type StoredFile, withName } from "./stored_file.ts";
import { type Version, Versions } from "./versions.ts";

/** `count` is above 1 where the files before it are taken. */
function fileName(name: string, count: number): string {
  return `${fileStem(name)}${count > 1 ? ` ${count}` : ""}.json`;
}

function bytesOf({ file }: StoredFile<unknown>): Promise<Uint8Array> {
  return Deno.readFile(file).catch((error) => {
    throw new Refusal("storage", fileError(error, "read", file).message);
  });
}

/**
 * Every call looks at the disk afresh, so files that were dropped in, edited or written by another instance count at
 * once. A write has reached the disk when its promise resolves.
 */
export abstract class VersionedLibrary<T extends Label> {
  private readonly files: NamedFiles<T>;
  private readonly history: Versions;

  constructor(readonly folder: DataFolder, private readonly kind: StoredKind<T>) {
    this.files = new NamedFiles(folder.at(kind.plural), kind.reserved);
    this.history = new Versions(folder.at(kind.versionsFolder));
  }

  abstract read(): Promise<NamedCatalog<T>>;

  protected abstract reader(): Promise<FileReader<T>> | FileReader<T>;

  /** Where the user's files are. */
  get path(): string {
    return this.files.path;
  }

  async get(name: string): Promise<T> {
    return (await this.read()).get(name);
  }

  /** Text that changes when files are added in the usual places. It is far quicker to get than a `read`. */
  landmarks(): string {
    return this.landmarkPaths().map((path) => {
      try {
        return Deno.statSync(path).mtime?.getTime();
      } catch {
        return undefined;
      }
    }).join();
  }

  /** What had this name at the last `read`, if its file is unchanged. It looks at no other file. */
  stillNamed(name: string): Promise<T | undefined> {
    return this.files.stillNamed(name);
  }

  /** Stores one under its name, keeping what it replaces as a version. */
  async save(unchecked: T): Promise<T> {
    const value = { ...unchecked, name: parseName(unchecked.name) };
    const { reserved } = this.kind;
    if (nameKey(value.name) === reserved) {
      throw new Refusal("conflict", `"${reserved}" never changes; save under another name`, { field: "name" });
    }
    const bytes = this.encode(value);
    return await this.folder.takeTurn(async (writer) => {
      const old = (await this.read()).fileOf(value.name);
      if (old) await this.keepVersion(writer, old, bytes);
      await writer.write(old?.file ?? await this.freeFile(value.name), bytes);
      return value;
    });
  }

  /**
   * Where new ones would go and what their files would hold, for `Writer.writeNew` in the same turn. Their names
   * must be free. `subfolder` is a path of names, not of files.
   */
  async newFiles(added: readonly { value: T; subfolder?: readonly string[] }[]): Promise<Map<string, Uint8Array>> {
    const files = new Map<string, Uint8Array>();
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
      files.set(join(folder, file), this.encode(value));
      await pacer.pause();
    }
    return files;
  }

  /** Removes a file, keeping it as a version. */
  delete(name: string): Promise<void> {
    return this.folder.takeTurn(async (writer) => {
      const catalog = await this.read();
      const old = catalog.fileOf(name);
      if (!old) {
        const message = `${quoted(catalog.get(name).name)} is a factory ${this.kind.noun}, and cannot be deleted`;
        throw new Refusal("conflict", message);
      }
      await this.keepVersion(writer, old);
      // Otherwise a copy would take over the name and whatever refers to it, and lose its own.
      for (const copy of catalog.copiesOf(name)) {
        await writer.write(copy.file, withName(await bytesOf(copy), copy.name));
      }
      await writer.remove(old.file);
    });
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
    const catalog = await this.read();
    const deleted = [];
    for (const name of await this.history.names()) {
      const [last] = catalog.fileOf(name) ? [] : await this.history.list(name);
      if (last) deleted.push({ name, ...last });
    }
    return deleted.sort((a, b) => b.replaced.localeCompare(a.replaced));
  }

  protected landmarkPaths(): string[] {
    return [this.path];
  }

  protected async scan(): Promise<FolderContents<T>> {
    return await this.files.scan(await this.reader());
  }

  /** A file that would be too large to read back is refused. */
  private encode(value: T): Uint8Array {
    const bytes = new TextEncoder().encode(formatJson(this.kind.toJson(value)));
    if (bytes.length <= TEXT_FILE_LIMIT) return bytes;
    const cause = `the ${this.kind.noun}'s file would be larger than 1 MiB`;
    throw new Refusal("too_large", `${cause}; shorten its description or tags`);
  }

  private async keepVersion(writer: Writer, old: StoredFile<T>, replacement?: Uint8Array): Promise<void> {
    if (old.problem?.newer) throw new Refusal("conflict", old.problem.message, { field: "name" });
    const bytes = await bytesOf(old);
    const same = replacement?.length === bytes.length && replacement.every((byte, at) => byte === bytes[at]);
    if (!same) await this.history.keep(writer, old.name, bytes, old.file);
  }

  private async freeFile(name: string): Promise<string> {
    for (let count = 1;; count++) {
      const file = join(this.path, fileName(name, count));
      // Any other failure will be met again, and worded, by the write.
      if (!await unlessMissing(Deno.lstat(file)).catch(() => undefined)) return file;
    }
  }
}
