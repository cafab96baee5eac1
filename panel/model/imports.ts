/** Adding DX7 files and archives to the library. */
import { signal } from "@preact/signals";
import { ApiError } from "../../routes/client/client.ts";
import type { ImportReport } from "../../routes/client/protocol.ts";
import { chosenBankName, loadPlace, refreshBanks, showBanks, singleVoices } from "./banks.ts";
import { FILES_TAKEN, misplaced, recognize, type Recognized } from "./file_kinds.ts";
import { attempt } from "./messages.ts";
import { client, roster } from "./service.ts";

/** What is being imported now. A file that has been sent cannot be stopped, but those after it can. */
export const importing = signal<{ readonly text: string; readonly stop?: () => void } | undefined>(undefined);
/** Of all the files that came together last. */
export const importReport = signal<ImportReport | undefined>(undefined);

async function whyRefused(file: File, error: unknown): Promise<string> {
  // Only now, since an import also finds voices in a MIDI file, and takes a patch.
  const recognized = await recognize(file).catch((): Recognized => ({}));
  const mistake = recognized.kind !== "patch" && misplaced(recognized, "voices");
  if (mistake) return `it ${mistake}`;
  if (!(error instanceof ApiError)) return "it could not be read, or sent to the service";
  return error.message.replace(/^found nothing to import; /, "").replace(`${file.name}: `, "");
}

/** A file that is refused becomes a note, so that it does not hold up the others. */
async function importOne(file: File): Promise<ImportReport> {
  try {
    return await client.importFile(file);
  } catch (error) {
    const message = await whyRefused(file, error);
    return { added: 0, existing: 0, banks: [], notes: [{ file: file.name, kind: "left_out", message }] };
  }
}

async function importEach(files: readonly File[]): Promise<ImportReport> {
  const reports: ImportReport[] = [];
  let stopped = false;
  for (const [index, file] of files.entries()) {
    if (stopped) break;
    const text = `Importing ${file.name}${files.length > 1 ? `, ${index + 1} of ${files.length}` : ""}…`;
    importing.value = { text, stop: index + 1 < files.length ? () => stopped = true : undefined };
    reports.push(await importOne(file));
  }
  importing.value = undefined;
  return {
    added: reports.reduce((sum, { added }) => sum + added, 0),
    existing: reports.reduce((sum, { existing }) => sum + existing, 0),
    banks: reports.flatMap(({ banks }) => banks),
    notes: reports.flatMap(({ notes }) => notes),
  };
}

/** Opens the first bank among the files, and loads its first voice into the part that is chosen now. */
export function importVoices(files: readonly File[]): Promise<void> {
  const id = roster.chosenId.value;
  return attempt(async () => {
    const report = await importEach(files);
    const first = report.banks.find(({ name }) => name !== null) ?? report.banks.at(0);
    if (!first && files.length === 1) {
      const advice = (await recognize(files[0])).what ? "" : `. ${FILES_TAKEN}`;
      throw new Error(`${files[0].name} was not imported: ${report.notes[0].message}${advice}`);
    }
    importReport.value = report;
    await refreshBanks();
    showBanks();
    if (!first) return;
    const alone = report.banks.flatMap(({ name, voices }) => name === null ? [voices[0].name] : []);
    singleVoices.value = [...new Set(alone)];
    chosenBankName.value = first.name;
    await loadPlace(first.voices.map(({ name }) => name), 0, id);
  });
}
