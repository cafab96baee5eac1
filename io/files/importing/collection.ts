/** The sounds that an import has found in its files, folders and archives, before any is added to a library. */
import { join } from "node:path";
import { InputError } from "../../../engine/errors/input_error.ts";
import type { Patch } from "../../../engine/patch/patch.ts";
import { Pacer } from "../../pacer.ts";
import { Refusal } from "../../refusal.ts";
import { asLatin1 } from "../byte_reader.ts";
import { exists, fileError, inputName, isStandardInput, readSmallFile, TEXT_FILE_LIMIT } from "../disk.ts";
import { counted, type Note } from "../dx7/findings.ts";
import { voiceFileStem } from "../dx7/voice_file.ts";
import { nameFromStem } from "../store/names.ts";
import { IMPORT_LIMITS, type ImportLimits, inMebibytes, pastLimit } from "./limits.ts";
import { looksLikeJson, readOwnPatch } from "./own_patch.ts";
import { findVoices } from "./voices.ts";
import { isZip, listZip, unzip, type ZipEntry } from "./zip.ts";

/** A DX7 voice's 155 bytes, or a patch of quadrature's own. */
export type Sound = Uint8Array | Patch;

export interface FoundBank {
  /** With the archives that it lies in, as if they were folders. */
  readonly file: string;
  /** Made from the file's. */
  readonly name: string;
  readonly sounds: readonly Sound[];
}

export interface FileNote extends Note {
  readonly file: string;
}

/** What macOS and version control leave among people's files. */
const CLUTTER = /(^|\/)(__MACOSX|\.git|\.DS_Store|\._[^/]*)(?=\/|$)/;

/** Old archives unpack to such names, which Deno lists with a stand-in and cannot open. */
const NOT_UTF_8 = "its name is not UTF-8; rename it, or import the zip archive that it came from";

export class Collection {
  readonly banks: FoundBank[] = [];
  readonly notes: FileNote[] = [];
  /** One copy of each voice, since a large archive has most of them many times. */
  private readonly voices = new Map<string, Uint8Array>();
  private readonly folders = new Set<string>();
  private readonly totals = { files: 0, bytes: 0, voices: 0 };
  private readonly pacer = new Pacer();

  constructor(private readonly limits: ImportLimits = IMPORT_LIMITS) {}

  /** Adds a file or an archive. `file` is what to call it. */
  async addBytes(bytes: Uint8Array, file: string): Promise<void> {
    const limit = isZip(bytes) ? this.limits.archiveBytes : this.limits.fileBytes;
    if (bytes.length > limit) throw pastLimit(file, `is larger than ${inMebibytes(limit)}`);
    this.count(file, 1, bytes.length);
    await this.read(bytes, file, 0);
  }

  /** Adds a file, an archive, a folder with all below it, or standard input for `-`. */
  async addPath(path: string): Promise<void> {
    const info = isStandardInput(path) ? undefined : await Deno.stat(path).catch((error) => {
      throw fileError(error, "read", path);
    });
    if (info?.isDirectory) return await this.addFolder(path);
    const limit = this.limits.archiveBytes;
    if (info && info.size > limit) throw pastLimit(path, `is larger than ${inMebibytes(limit)}`);
    await this.addBytes(await readSmallFile(path, limit), inputName(path));
  }

  private async addFolder(folder: string): Promise<void> {
    const real = await Deno.realPath(folder);
    if (this.folders.has(real)) return this.note(folder, "passed_over", "a folder that has been read already");
    this.folders.add(real);
    const entries = await Array.fromAsync(Deno.readDir(folder)).catch((error) => {
      throw fileError(error, "read", folder);
    });
    for (const name of entries.map(({ name }) => name).sort()) {
      const path = join(folder, name);
      if (CLUTTER.test(name)) this.note(path, "passed_over", "the system's own data");
      else if (name.includes("\ufffd") && !exists(path)) this.note(path, "left_out", NOT_UTF_8);
      else await this.unlessUnreadable(path, () => this.addFolderEntry(path));
    }
  }

  private async addFolderEntry(path: string): Promise<void> {
    const { isDirectory, isFile, size } = await Deno.stat(path);
    if (isDirectory) return await this.addFolder(path);
    // Reading a pipe or a device might never end.
    if (!isFile) return this.note(path, "passed_over", "neither a file nor a folder");
    const fits = this.fits(path, size);
    this.count(path, 1, fits ? size : 0);
    if (fits) await this.read(await Deno.readFile(path), path, 0);
  }

  private async read(bytes: Uint8Array, file: string, depth: number): Promise<void> {
    await this.pacer.pause();
    if (isZip(bytes)) return await this.readArchive(bytes, file, depth + 1);
    const stem = voiceFileStem(file);
    const { banks, notes } = await findVoices(bytes);
    if (banks.length === 0 && bytes.length <= TEXT_FILE_LIMIT && looksLikeJson(bytes, file)) {
      const read = readOwnPatch(bytes, nameFromStem(stem));
      if ("kind" in read) this.notes.push({ file, ...read });
      else this.banks.push({ file, name: read.name, sounds: [read] });
      return;
    }
    for (const note of notes) this.notes.push({ file, ...note });
    banks.forEach((voices, index) => {
      const name = nameFromStem(stem, banks.length > 1 ? ` ${index + 1}` : "");
      this.banks.push({ file, name, sounds: voices.map((voice) => this.shared(voice, file)) });
    });
  }

  private async readArchive(bytes: Uint8Array, file: string, depth: number): Promise<void> {
    const { nesting, files } = this.limits;
    if (depth > nesting) return this.note(file, "left_out", `an archive inside ${nesting} others; unpack it first`);
    const { entries, damaged } = listZip(bytes, files);
    if (damaged) this.note(file, "left_out", "the end of the archive, which is missing or damaged");
    else if (entries.length === 0) this.note(file, "passed_over", "an archive with no files");
    const pathOf = ({ path }: ZipEntry): string => `${file}/${path}`;
    const wanted = entries.filter(({ path }) => !CLUTTER.test(path));
    const clutter = entries.length - wanted.length;
    if (clutter > 0) {
      this.note(file, "passed_over", `the system's own data, such as __MACOSX (${counted(clutter, "file")})`);
    }
    const fitting = wanted.filter((entry) => this.fits(pathOf(entry), entry.size));
    // Entries can share their packed bytes, which take time to read even if nothing comes of them.
    this.count(file, entries.length, fitting.reduce((sum, { size, packed }) => sum + Math.max(size, packed.length), 0));
    for (const entry of fitting.sort((a, b) => a.path < b.path ? -1 : 1)) {
      await this.unlessUnreadable(pathOf(entry), async () => {
        const { bytes, intact } = unzip(entry);
        if (!intact) this.note(pathOf(entry), "mended", "the file is damaged in its archive, and was read as it is");
        await this.read(bytes, pathOf(entry), depth);
      });
    }
  }

  private shared(voice: Uint8Array, file: string): Uint8Array {
    const { voices, differentVoices } = this.limits;
    const key = asLatin1(voice);
    if (!this.voices.has(key)) this.voices.set(key, voice);
    if (++this.totals.voices > voices) throw pastLimit(file, `brings the count past ${counted(voices, "voice")}`);
    if (this.voices.size > differentVoices) {
      throw pastLimit(file, `brings the count past ${counted(differentVoices, "different voice")}`);
    }
    return this.voices.get(key)!;
  }

  /** A manual or a recording among the banks is no reason to refuse them. */
  private fits(path: string, size: number): boolean {
    const limit = /\.zip$/i.test(path) ? this.limits.archiveBytes : this.limits.fileBytes;
    if (size > limit) this.note(path, "left_out", `a file larger than ${inMebibytes(limit)}, the limit`);
    return size <= limit;
  }

  private count(file: string, files: number, bytes: number): void {
    const { limits, totals } = this;
    if ((totals.files += files) > limits.files) {
      throw pastLimit(file, `brings the count past ${counted(limits.files, "file")}`);
    }
    if ((totals.bytes += bytes) > limits.unpackedBytes) {
      throw pastLimit(file, `brings the unpacked size past ${inMebibytes(limits.unpackedBytes)}`);
    }
  }

  /** One file's trouble is a note, but a limit ends the import. */
  private async unlessUnreadable(path: string, read: () => Promise<void>): Promise<void> {
    try {
      await read();
    } catch (error) {
      const isTheFiles = error instanceof InputError ? !(error instanceof Refusal) : "code" in (error as Error);
      if (!isTheFiles) throw error;
      this.note(path, "left_out", fileError(error, "read", "it").message);
    }
  }

  private note(file: string, kind: Note["kind"], message: string): void {
    this.notes.push({ file, kind, message });
  }
}
