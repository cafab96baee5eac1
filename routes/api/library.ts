/** Stored patches, their versions and their program numbers. */
import { z } from "zod";
import { hallWarnings } from "../../engine/multi/warnings.ts";
import { onlyPatchValues, type Patch, PATCH_FORMAT } from "../../engine/patch/patch.ts";
import { ParamsSchema } from "../../instrument/settings/params_schema.ts";
import type { Multis } from "../../instrument/sound/multis.ts";
import type { Patches } from "../../instrument/sound/patches.ts";
import type { Catalog } from "../../io/files/store/library.ts";
import { operation } from "../protocol/operation.ts";
import {
  DONE,
  Done,
  MORPH,
  Name,
  Named,
  NamedVersion,
  PART,
  PATCH_FIELDS,
  PatchSchema,
  PatchSummarySchema,
  Program,
  Renamed,
  TIMING,
  VersionSchema,
} from "./schemas.ts";

const FolderSchema = z.strictObject({
  folder: z.string(),
  skipped: z.array(z.strictObject({
    file: z.string(),
    message: z.string(),
    newer: z.boolean().describe("True if a newer release wrote it."),
  })),
  deleted: z.array(VersionSchema.extend({ name: Name })),
});

async function describeFolder(watched: Patches | Multis): Promise<z.output<typeof FolderSchema>> {
  const { problems } = await watched.refresh();
  return { folder: watched.library.path, skipped: [...problems], deleted: await watched.library.deleted() };
}

const ProgramsSchema = z.array(z.strictObject({
  program: Program,
  name: Name,
  assigned: z.boolean().describe("False for a factory patch at its own number."),
  missing: z.boolean().describe("True while no patch has the name."),
}));
type Programs = z.output<typeof ProgramsSchema>;

function programsOf(catalog: Catalog): Programs {
  return catalog.numbers.map((number) => ({ ...number, missing: !catalog.has(number.name) }));
}

export const list_patches = operation({
  route: "GET /api/patches",
  summary: "The library: the factory's patches, then the user's by name",
  output: z.array(PatchSummarySchema),
  run: async (_, { instrument }) => (await instrument.patches.refresh()).list(),
});

export const read_patch = operation({
  route: "GET /api/patches/:name",
  summary: "A stored patch",
  input: Named,
  output: PatchSchema,
  run: ({ name }, { instrument }) => instrument.patches.get(name),
});

export const save = operation({
  route: "PUT /api/patches/:name",
  summary: "Store a patch, or the sound now playing",
  description: "The answer comes once it is on the disk. What it replaces is kept as a version.",
  input: z.strictObject({
    ...PATCH_FIELDS,
    name: Name,
    params: ParamsSchema.optional().describe("Without it, the sound now playing is saved, and takes the name."),
    program: Program.nullable().optional()
      .describe("Its one program number from now on, or null for none. Without it, the name keeps those that it has."),
    taken_from: Name.optional()
      .describe(
        "With params that were read from the part: its sound's name then. If that still plays, it takes the new name.",
      ),
    ...PART,
  }),
  example: { name: "Glass", description: "Bright and brittle", params: { "op2.level": 0.5 } },
  output: PatchSchema,
  warnings: ({ params }) => hallWarnings(params),
  async run(
    { params, part, program, taken_from, $schema: _, ...label },
    { instrument, instrument: { multi, patches } },
  ): Promise<Patch> {
    for (const warning of hallWarnings(params)) instrument.warn(warning);
    const given = params && { format: PATCH_FORMAT, ...label, params: onlyPatchValues(params) } as const;
    const saved = await (!given
      ? multi.part(part).sound.save(label)
      : taken_from
      ? multi.part(part).sound.saveEarlier(given, taken_from)
      : patches.save(given));
    if (program !== undefined) {
      await patches.library.renumber(saved.name, program).then(() =>
        patches.glance()
      );
    }
    return saved;
  },
});

export const delete_patch = operation({
  route: "DELETE /api/patches/:name",
  summary: "Delete a patch, keeping it as a version",
  input: Named,
  output: Done,
  run: ({ name }, { instrument }) => instrument.patches.delete(name).then(() => DONE),
});

export const rename_patch = operation({
  route: "POST /api/patches/:name/rename",
  summary: "Give a patch another name",
  description:
    "Its versions and program numbers go with it. So do the banks, multis and set list entries that name it.",
  input: Renamed,
  output: PatchSchema,
  run: ({ name, to }, { instrument }) => instrument.renames.patch(name, to),
});

export const load = operation({
  route: "POST /api/patches/:name/load",
  summary: "Play a stored patch",
  input: Named.extend({ ...PART, ...MORPH, ...TIMING }),
  output: PatchSchema,
  async run({ name, part, ...when }, { instrument: { multi, patches }, source }): Promise<Patch> {
    const patch = await patches.get(name);
    return await multi.part(part).sound.load(patch, { ...when, source });
  },
});

export const list_versions = operation({
  route: "GET /api/patches/:name/versions",
  summary: "What a patch was before it was overwritten or deleted, newest first",
  input: Named,
  output: z.array(VersionSchema),
  run: ({ name }, { instrument }) => instrument.patches.library.versions(name),
});

export const read_version = operation({
  route: "GET /api/patches/:name/versions/:version",
  summary: "An earlier version of a patch",
  input: NamedVersion,
  output: PatchSchema,
  run: ({ name, version }, { instrument }) => instrument.patches.library.version(name, version),
});

export const restore_version = operation({
  route: "POST /api/patches/:name/versions/:version/restore",
  summary: "Store an earlier version again",
  input: NamedVersion,
  output: PatchSchema,
  run: async ({ name, version }, { instrument: { patches } }) =>
    patches.save(await patches.library.version(name, version)),
});

export const get_library = operation({
  route: "GET /api/library",
  summary: "The folders of patches, multis and banks, the files that were skipped and those that were deleted",
  output: FolderSchema.extend({ multis: FolderSchema, banks: FolderSchema.omit({ deleted: true }) }),
  run: async (_, { instrument: { patches, multis, imports } }) => ({
    ...await describeFolder(patches),
    multis: await describeFolder(multis),
    banks: { folder: imports.banks.path, skipped: (await imports.readBanks()).problems },
  }),
});

export const list_programs = operation({
  route: "GET /api/programs",
  summary: "What each program change loads",
  output: ProgramsSchema,
  run: async (_, { instrument }) => programsOf(await instrument.patches.glance()),
});

export const assign_program = operation({
  route: "PUT /api/programs/:program",
  summary: "Give a program number to a patch",
  input: Named.extend({ program: Program }),
  example: { program: 100, name: "init" },
  output: ProgramsSchema,
  run: ({ program, name }, { instrument: { patches } }) =>
    patches.assign(program, name).then(() => programsOf(patches.catalog)),
});

export const clear_program = operation({
  route: "DELETE /api/programs/:program",
  summary: "Take a program number back; a factory patch that had it has it again",
  input: z.strictObject({ program: Program }),
  output: ProgramsSchema,
  run: ({ program }, { instrument: { patches } }) => patches.assign(program).then(() => programsOf(patches.catalog)),
});
