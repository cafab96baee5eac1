/** Adds a collection to a library, in one batch. */
import { InputError } from "../../../engine/errors/input_error.ts";
import { Pacer } from "../../pacer.ts";
import type { BankLibrary } from "../store/bank_library.ts";
import type { PatchLibrary, ProgramRun } from "../store/library.ts";
import { checkProgramRun } from "../store/programs.ts";
import { Additions, type ImportedBank } from "./additions.ts";
import type { Collection, FileNote } from "./collection.ts";

export interface ImportReport {
  /** How many patches are new. */
  readonly added: number;
  /** How many voices the library had already, or the import had more than once. */
  readonly existing: number;
  readonly banks: readonly ImportedBank[];
  readonly notes: readonly FileNote[];
  readonly programs?: ProgramRun;
}

export interface Libraries {
  readonly patches: PatchLibrary;
  readonly banks: BankLibrary;
}

const REASONS_GIVEN = 3;

/** The refusal of files that hold no sound. What was left out says more than what was passed over. */
function nothingFound(notes: readonly FileNote[]): InputError {
  const leftOut = notes.filter(({ kind }) => kind === "left_out");
  const reasons = (leftOut.length > 0 ? leftOut : notes).map(({ file, message }) => `${file}: ${message}`);
  const more = reasons.length > REASONS_GIVEN ? `; and ${reasons.length - REASONS_GIVEN} more` : "";
  const cause = reasons.slice(0, REASONS_GIVEN).join("; ") || "there are no files";
  return new InputError(`found nothing to import; ${cause}${more}`, { field: "file" });
}

/** It replaces no patch or bank. With `firstProgram`, all the voices take numbers from there on, in order. */
export async function importCollection(
  { banks: found, notes }: Collection,
  { patches, banks }: Libraries,
  firstProgram?: number,
): Promise<ImportReport> {
  if (found.length === 0) throw nothingFound(notes);
  const count = found.reduce((sum, { sounds }) => sum + sounds.length, 0);
  if (firstProgram !== undefined) checkProgramRun(firstProgram, count);
  const { catalog, added, imported } = await patches.folder.takeTurn(async (writer) => {
    const catalog = await patches.read();
    const additions = new Additions(catalog, await banks.read());
    const [imported, pacer] = [[] as ImportedBank[], new Pacer()];
    for (const bank of found) {
      imported.push(additions.add(bank));
      await pacer.pause();
    }
    await writer.writeNew(
      new Map([...await patches.newFiles(additions.patches), ...await banks.newFiles(additions.banks)]),
    );
    return { catalog, imported, added: additions.patches.length };
  });
  const report = { added, existing: count - added, banks: imported, notes };
  if (firstProgram === undefined) return report;
  const names = imported.flatMap(({ voices }) => voices.map(({ name }) => name));
  return { ...report, programs: await patches.assignRun(firstProgram, names, catalog) };
}
