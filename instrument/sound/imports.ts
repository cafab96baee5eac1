/** Brings DX7 files, archives and patches into a running instrument's library, and keeps their banks. */
import { Collection } from "../../io/files/importing/collection.ts";
import { importCollection, type ImportReport } from "../../io/files/importing/import.ts";
import { type BankCatalog, BankLibrary } from "../../io/files/store/bank_library.ts";
import type { ProgramRun } from "../../io/files/store/library.ts";
import { Turns } from "../../io/turns.ts";
import type { InstrumentContext } from "../context/context.ts";
import type { Patches } from "./patches.ts";
import { SkippedFiles } from "./skipped_files.ts";

export interface ImportOptions {
  /** The file's name, from which a bank takes its own. */
  readonly name?: string;
  /** The first of the program numbers that the voices take, in order. */
  readonly programs?: number;
}

export class Imports {
  readonly banks: BankLibrary;
  /** One at a time, since an archive takes much memory while it is read. */
  private readonly turns = new Turns();
  private readonly skipped: SkippedFiles;

  constructor(context: InstrumentContext, private readonly patches: Patches) {
    this.banks = new BankLibrary(patches.library.folder);
    this.skipped = new SkippedFiles(context);
  }

  /** Nothing watches the banks' folder, so this is when the files that are skipped there are reported. */
  async readBanks(): Promise<BankCatalog> {
    const catalog = await this.banks.read();
    this.skipped.report(catalog.problems);
    return catalog;
  }

  /** `bytes` are a file's, or a sysex message's. If they hold no sound, that is an `InputError` which says why. */
  add(bytes: Uint8Array, { name = "Import", programs }: ImportOptions = {}): Promise<ImportReport> {
    return this.turns.take(async () => {
      const collection = new Collection();
      await collection.addBytes(bytes, name);
      const report = await importCollection(collection, { patches: this.patches.library, banks: this.banks }, programs);
      await this.patches.refresh();
      return report;
    });
  }

  /** Puts a stored bank on the program numbers from `first` on. */
  async assignBank(name: string, first: number): Promise<ProgramRun> {
    const run = await this.patches.library.assignRun(first, (await this.banks.get(name)).patches);
    await this.patches.glance();
    return run;
  }
}
