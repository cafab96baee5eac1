/** DX7 files and archives in, voices and banks out, and the banks that were imported. */
import { z } from "zod";
import { BANK_VOICES } from "../../engine/dx7/dumps.ts";
import { type Export, exportBank, exportVoice } from "../../engine/dx7/export.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import type { LiveInstrument } from "../../instrument/instrument.ts";
import { asLatin1 } from "../../io/files/byte_reader.ts";
import { NOTE_KINDS } from "../../io/files/dx7/findings.ts";
import type { ImportReport } from "../../io/files/importing/import.ts";
import { IMPORT_LIMITS } from "../../io/files/importing/limits.ts";
import { patchesOfBank } from "../../io/files/store/bank_library.ts";
import { fileStem } from "../../io/files/store/names.ts";
import { download, operation } from "../protocol/operation.ts";
import { DONE, Done, File, Name, Named, PART, Program, warningsHeader } from "./schemas.ts";

const SYSEX = "application/octet-stream";

const ProgramRunSchema = z.strictObject({
  first: Program,
  count: z.int(),
  replaced: z.array(z.strictObject({ program: Program, name: Name }))
    .describe("The patches that had some of these numbers. They stay in the library."),
});

const BankSchema = z.strictObject({ name: Name, patches: z.array(Name).describe("In the bank's order.") });

/** Every DX7 dump has a zero byte, and so has every zip archive. `curl -d` takes them out. */
function refuseStripped(file: Uint8Array): void {
  if (!["\xf0C", "PK"].includes(asLatin1(file.subarray(0, 2))) || file.includes(0)) return;
  throw new InputError("the file has lost its zero bytes; with curl, send it by --data-binary, not -d", {
    field: "file",
  });
}

export const import_file = operation({
  route: "POST /api/import",
  summary: "Add a DX7 file, a zip archive or a JSON patch to the library",
  description: "It overwrites nothing, and a sound that the library has, under any name, is not added again.",
  input: z.strictObject({
    file: File,
    name: z.string().min(1).max(1000).optional().describe("The file's name, from which a bank takes its own."),
    programs: Program.optional().describe("Puts the voices on the program numbers from this one on, in order."),
  }),
  upload: { mediaType: SYSEX, limit: IMPORT_LIMITS.archiveBytes },
  output: z.strictObject({
    added: z.int().describe("How many patches are new."),
    existing: z.int().describe("How many voices the library had already, or the file had more than once."),
    banks: z.array(z.strictObject({
      name: Name.nullable().describe("Its name among the banks; null for a sound that came alone."),
      file: z.string(),
      voices: z.array(z.strictObject({ name: Name, added: z.boolean() }))
        .describe("In the bank's order, by their names in the library."),
    })),
    notes: z.array(z.strictObject({ file: z.string(), kind: z.enum(NOTE_KINDS), message: z.string() })),
    programs: ProgramRunSchema.optional(),
  }),
  run({ file, ...options }, { instrument }): Promise<ImportReport> {
    refuseStripped(file);
    return instrument.imports.add(file, options);
  },
});

const ExportInput = z.strictObject({
  ...PART,
  patch: Name.optional().describe("A stored patch, as one voice."),
  patches: z.array(Name).min(1).max(BANK_VOICES).optional().describe("Stored patches, as a bank."),
  bank: Name.optional().describe("A bank that was imported."),
  channel: z.int().min(1).max(16).default(1).describe("The channel on which the DX7 receives."),
});

async function exportOf(
  { channel, ...choice }: z.output<typeof ExportInput>,
  { multi, patches: library, imports }: LiveInstrument,
): Promise<Export & { name: string }> {
  const [, second] = Object.keys(choice);
  if (second) throw new InputError(`give only one of "part", "patch", "patches" and "bank"`, { field: second });
  const { part, patch, patches, bank } = choice;
  if (bank !== undefined) {
    const stored = await imports.banks.get(bank);
    return { name: stored.name, ...exportBank(patchesOfBank(stored, await library.lookFor(stored.patches)), channel) };
  }
  if (patches) {
    const catalog = await library.lookFor(patches);
    return { name: "Bank", ...exportBank(patches.map((name) => catalog.get(name)), channel) };
  }
  const sound = patch === undefined ? multi.part(part).sound.patch : await library.get(patch);
  return { name: sound.name, ...exportVoice(sound, channel) };
}

export const export_dx7 = download({
  route: "POST /api/export",
  summary: "A voice or a bank as a DX7's sysex",
  description: "Without a name, it is the sound now playing. A bank is filled up with init voices. " +
    "What a DX7 cannot hold is in the Quadrature-Warnings header, as a JSON list.",
  input: ExportInput,
  mediaType: SYSEX,
  async run(input, { instrument }): Promise<Response> {
    const { name, bytes, warnings } = await exportOf(input, instrument);
    const stem = fileStem(name);
    const encoded = encodeURIComponent(stem).replace(/['()]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
    // `curl -OJ` reads only the plain name.
    const disposition = `attachment; filename="${stem.replace(/[^ -~]/g, "_")}.syx"; filename*=UTF-8''${encoded}.syx`;
    return new Response(bytes, {
      headers: { "Content-Type": SYSEX, "Content-Disposition": disposition, ...warningsHeader(warnings) },
    });
  },
});

export const list_banks = operation({
  route: "GET /api/banks",
  summary: "The banks that were imported, by name",
  output: z.array(BankSchema),
  run: async (_, { instrument }) => (await instrument.imports.readBanks()).list(),
});

export const read_bank = operation({
  route: "GET /api/banks/:name",
  summary: "The patches of one bank",
  input: Named,
  output: BankSchema,
  run: ({ name }, { instrument }) =>
    instrument.imports.banks.get(name).then(({ name, patches }) => ({ name, patches })),
});

export const delete_bank = operation({
  route: "DELETE /api/banks/:name",
  summary: "Forget a bank; its patches stay",
  input: Named,
  output: Done,
  run: ({ name }, { instrument }) => instrument.imports.banks.delete(name).then(() => DONE),
});

export const assign_bank = operation({
  route: "POST /api/banks/:name/programs",
  summary: "Put a bank's voices on consecutive program numbers",
  input: Named.extend({ first: Program }),
  output: ProgramRunSchema,
  run: ({ name, first }, { instrument }) => instrument.imports.assignBank(name, first),
});
