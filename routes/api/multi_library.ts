/** Stored multis and their versions. */
import { z } from "zod";
import { InputError } from "../../engine/errors/input_error.ts";
import { compactMulti, type Multi } from "../../engine/multi/multi.ts";
import { parseMulti } from "../../engine/multi/parse_multi.ts";
import type { WholeMulti } from "../../instrument/sound/current_multi.ts";
import { patchNamesIn } from "../../io/files/store/multi_file.ts";
import { operation } from "../protocol/operation.ts";
import { type Playing, playingMulti } from "../protocol/state.ts";
import { MULTI_FIELDS, MultiSchema, MultiSummarySchema, PlayingMultiSchema } from "./multi_schemas.ts";
import { DONE, Done, Name, Named, NamedVersion, Renamed, TIMING, VersionSchema } from "./schemas.ts";

export const list_multis = operation({
  route: "GET /api/multis",
  summary: "The multis: the factory's, then the user's by name",
  output: z.array(MultiSummarySchema),
  run: async (_, { instrument }) => (await instrument.multis.refresh()).list(),
});

export const read_multi = operation({
  route: "GET /api/multis/:name",
  summary: "A stored multi",
  input: Named,
  output: MultiSchema,
  run: ({ name }, { instrument }) => instrument.multis.get(name),
});

export const save_multi = operation({
  route: "PUT /api/multis/:name",
  summary: "Store a multi, or the one now playing",
  description: "It holds each part's whole patch. What it replaces is kept as a version.",
  input: z.strictObject({
    ...MULTI_FIELDS,
    name: Name,
    parts: MULTI_FIELDS.parts.optional().describe("Without it, the multi now playing is saved, and takes the name."),
    taken_from: Name.optional()
      .describe(
        "With parts that were read from the multi now playing: its name then. If it still plays, it takes the new name.",
      ),
  }),
  example: { name: "Layer", parts: [{ patch: "Tine piano" }, { patch: "Warm pad", level: -9 }] },
  output: MultiSchema,
  async run({ taken_from, ...json }, { instrument: { multi, multis, patches } }): Promise<Multi> {
    if (json.parts === undefined) {
      if (json.params) throw new InputError(`"params" can be stored only with "parts"`, { field: "params" });
      return await multi.save(json);
    }
    const catalog = await patches.lookFor(patchNamesIn(json));
    const given = compactMulti(parseMulti(json, undefined, (name) => catalog.get(name)));
    return await (taken_from ? multi.saveEarlier(given, taken_from) : multis.save(given));
  },
});

export const delete_multi = operation({
  route: "DELETE /api/multis/:name",
  summary: "Delete a multi, keeping it as a version",
  input: Named,
  output: Done,
  run: ({ name }, { instrument }) => instrument.multis.delete(name).then(() => DONE),
});

export const rename_multi = operation({
  route: "POST /api/multis/:name/rename",
  summary: "Give a multi another name",
  description: "Its versions go with it, and so do the set list's entries that name it.",
  input: Renamed,
  output: MultiSchema,
  run: ({ name, to }, { instrument }) => instrument.renames.multi(name, to),
});

export const load_multi = operation({
  route: "POST /api/multis/:name/load",
  summary: "Play a stored multi",
  input: Named.extend(TIMING),
  output: PlayingMultiSchema,
  async run({ name, ...when }, { instrument, source }): Promise<Playing<WholeMulti>> {
    await instrument.multi.load(await instrument.multis.get(name), { ...when, source });
    return playingMulti(instrument);
  },
});

export const list_multi_versions = operation({
  route: "GET /api/multis/:name/versions",
  summary: "What a multi was before it was overwritten or deleted, newest first",
  input: Named,
  output: z.array(VersionSchema),
  run: ({ name }, { instrument }) => instrument.multis.library.versions(name),
});

export const read_multi_version = operation({
  route: "GET /api/multis/:name/versions/:version",
  summary: "An earlier version of a multi",
  input: NamedVersion,
  output: MultiSchema,
  run: ({ name, version }, { instrument }) => instrument.multis.library.version(name, version),
});

export const restore_multi_version = operation({
  route: "POST /api/multis/:name/versions/:version/restore",
  summary: "Store an earlier version of a multi again",
  input: NamedVersion,
  output: MultiSchema,
  run: async ({ name, version }, { instrument: { multis } }) =>
    multis.save(await multis.library.version(name, version)),
});
