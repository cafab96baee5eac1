import { MAX_PROGRAMS } from "../engine/events/events.ts";
import { counted, noteText } from "../io/files/dx7/findings.ts";
import type { ImportedBank } from "../io/files/importing/additions.ts";
import { Collection } from "../io/files/importing/collection.ts";
import { importCollection, type ImportReport } from "../io/files/importing/import.ts";
import { BankLibrary } from "../io/files/store/bank_library.ts";
import type { ProgramRun } from "../io/files/store/library.ts";
import { quoted } from "../io/files/store/names.ts";
import { defineCommand, numberOption } from "./command.ts";
import { libraryOf, SOUND_OPTIONS } from "./sound_options.ts";
import { printable } from "./terminal.ts";

function bankLine({ name, file, voices }: ImportedBank): string {
  const added = voices.filter(({ added }) => added).length;
  if (name === null) {
    return `${file}: ${added > 0 ? "added as" : "already in the library as"} ${quoted(voices[0].name)}`;
  }
  return `${file}: bank ${quoted(name)}, ${counted(voices.length, "voice")}, ${added} new`;
}

function programLines({ first, count, replaced }: ProgramRun): string[] {
  return [
    ...replaced.map(({ program, name }) => `Program ${program} no longer loads ${quoted(name)}.`),
    count === 1 ? `It is on program ${first}.` : `They are on programs ${first} to ${first + count - 1}.`,
  ];
}

function reportLines({ added, existing, banks, notes, programs }: ImportReport): string[] {
  const repeats = existing > 0 ? `; ${counted(existing, "was", "were")} there already` : "";
  return [
    ...banks.map(bankLine),
    ...notes.map((note) => `${note.file}: ${noteText(note)}`),
    `Added ${counted(added, "patch", "patches")} to the library${repeats}.`,
    ...programs ? programLines(programs) : [],
  ];
}

export const command = defineCommand({
  operands: ["PATH…"],
  options: {
    programs: { value: "N", help: "put the voices on the program numbers from N on, counted from 0" },
    json: { help: "print the report as JSON, as POST /api/import does" },
    data: SOUND_OPTIONS.data,
  },
  async run(options, paths): Promise<void> {
    const range = { min: 0, max: MAX_PROGRAMS - 1, whole: true };
    const first = options.programs === undefined ? undefined : numberOption("programs", options.programs, range);
    const collection = new Collection();
    for (const path of paths) await collection.addPath(path);
    const patches = libraryOf(options);
    const report = await importCollection(collection, { patches, banks: new BankLibrary(patches.folder) }, first);
    // This writes the index, so that the next start need not read what has come.
    await patches.read();
    console.log(options.json ? JSON.stringify(report, null, 2) : reportLines(report).map(printable).join("\n"));
  },
});
