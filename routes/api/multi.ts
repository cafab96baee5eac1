/** The multi now playing, its parts, the unsaved multis that it replaced, and the set list. */
import { z } from "zod";
import { MAX_ENTRIES } from "../../engine/events/events.ts";
import type { MultiPart } from "../../engine/multi/multi.ts";
import { inPart, parseMulti, parsePart } from "../../engine/multi/parse_multi.ts";
import { parsePartSettings, PART_LISTS, withItem } from "../../engine/multi/part_settings.ts";
import type { LiveInstrument } from "../../instrument/instrument.ts";
import type { DescribedSetList } from "../../instrument/playing/set_list.ts";
import { checkEntry, type Entry, EntryFields, SetListChannel } from "../../instrument/settings/set_list.ts";
import type { WholeMulti, WholePart } from "../../instrument/sound/current_multi.ts";
import { DISPLACED_KEPT } from "../../instrument/sound/displaced.ts";
import { patchNamesIn } from "../../io/files/store/multi_file.ts";
import { operation } from "../protocol/operation.ts";
import { type Playing, playingMulti } from "../protocol/state.ts";
import {
  IGNORED_WARNINGS,
  MULTI_FIELDS,
  MultiSchema,
  PART_INPUT_FIELDS,
  PlayingMultiSchema,
  Warnings,
  WholePartSchema,
} from "./multi_schemas.ts";
import { PartNumber, RAMP, Row, TIMING } from "./schemas.ts";

const Numbered = z.strictObject({ part: PartNumber.describe("Counted from 1.") });
const PartSchema = WholePartSchema.extend({ ...Numbered.shape, warnings: Warnings }).meta({ id: "Part" });
const BY_ROW = { row: Row.optional().describe("One of the socket state's multi.rows. It overrides the number.") };
const PartInput = Numbered.extend({ ...PART_INPUT_FIELDS, ...IGNORED_WARNINGS, ...TIMING });

type EntryInput = z.input<typeof EntryFields> & { missing?: boolean; row?: string };
type PlayingPart = Playing<WholePart> & { readonly part: number };

const SetListSchema = z.strictObject({
  channel: SetListChannel,
  entries: z.array(EntryFields.extend({
    missing: z.boolean().describe("True while nothing in the library has the name. Stepping skips it."),
    row: Row,
  })),
  position: z.int().nullable().describe("The entry last loaded, counted from 1."),
}).meta({ id: "SetList" });

function playingPart({ multi, partWarnings }: LiveInstrument, part: number): PlayingPart {
  const { settings, sound } = multi.part(part);
  return { part, ...settings, patch: sound.patch, warnings: partWarnings };
}

/** Only a patch that is given by name waits for a look at the library. */
async function readPart({ patches }: LiveInstrument, part: number, fields: { patch?: unknown }): Promise<MultiPart> {
  const catalog = typeof fields.patch === "string" ? await patches.lookFor([fields.patch]) : patches.catalog;
  return inPart(part - 1, () => parsePart(fields, (name) => catalog.get(name)));
}

export const get_multi = operation({
  route: "GET /api/multi",
  summary: "The multi now playing",
  description: "A lone patch is a multi of one part, which hears everything.",
  output: PlayingMultiSchema,
  run: (_, { instrument }) => playingMulti(instrument),
});

export const put_multi = operation({
  route: "PUT /api/multi",
  summary: "Replace all the parts",
  description: "The old sounds ring out, and a part that stays the same plays on. A bad multi changes nothing.",
  input: z.strictObject({ ...MULTI_FIELDS, ...TIMING }),
  example: { name: "Split", parts: [{ patch: "Solid bass", keys: [0, 54] }, { patch: "Tine piano", keys: [55, 127] }] },
  output: PlayingMultiSchema,
  async run({ time, beat, tag, ...json }, { instrument, source }): Promise<Playing<WholeMulti>> {
    const catalog = await instrument.patches.lookFor(patchNamesIn(json));
    await instrument.multi.load(parseMulti(json, undefined, (name) => catalog.get(name)), { time, beat, tag, source });
    return playingMulti(instrument);
  },
});

export const set_hall = operation({
  route: "PATCH /api/multi",
  summary: "Change the hall that the parts share",
  description: "GET /api/params?of=multi lists its parameters.",
  input: z.strictObject({ params: MultiSchema.shape.params.unwrap(), ...RAMP, ...TIMING }),
  example: { params: { "hall.decay": 4 } },
  output: PlayingMultiSchema,
  immediate: true,
  run: ({ params, ...options }, { instrument, source }) =>
    instrument.multi.setHall(params, { ...options, source }).then(() => playingMulti(instrument)),
});

export const add_part = operation({
  route: "POST /api/multi/parts",
  summary: "Add a part after the others",
  description: "Without a patch it has init.",
  input: z.strictObject(PART_INPUT_FIELDS),
  example: { patch: "Warm pad", channel: 2, level: -6 },
  output: PartSchema,
  async run(fields, { instrument, instrument: { multi } }): Promise<PlayingPart> {
    return playingPart(instrument, await multi.add(await readPart(instrument, multi.parts.length + 1, fields)));
  },
});

export const get_part = operation({
  route: "GET /api/multi/parts/:part",
  summary: "One part",
  input: Numbered,
  output: PartSchema,
  run: ({ part }, { instrument }) => playingPart(instrument, part),
});

export const set_part = operation({
  route: "PATCH /api/multi/parts/:part",
  summary: "Change some of a part",
  description: "It all changes on one sample. A jack is taken from the part that had it.",
  input: PartInput.extend(BY_ROW),
  example: { part: 1, level: -3, pan: 0.5 },
  output: PartSchema,
  immediate: true,
  waits: ({ patch }) => patch !== undefined,
  async run(input, { instrument, source }): Promise<PlayingPart> {
    const { part: number, row, patch: given, params, time, beat, tag, ...fields } = input;
    const part = row === undefined ? number : instrument.partRows.numberOf(row);
    const settings = inPart(part - 1, () => parsePartSettings(fields));
    const patch = given === undefined ? undefined : (await readPart(instrument, part, { patch: given })).patch;
    return playingPart(
      instrument,
      await instrument.multi.change(part, { settings, patch, params }, { time, beat, tag, source }),
    );
  },
});

export const set_part_item = operation({
  route: "PUT /api/multi/parts/:part/:list/:item",
  summary: "Put one skipped key or CV pair in a part's list, or take it out",
  input: Numbered.extend({ ...BY_ROW, list: z.enum(PART_LISTS), item: z.int(), on: z.boolean() }),
  example: { part: 1, list: "skip", item: 42, on: true },
  output: PartSchema,
  async run({ part, row, list, item, on }, { instrument, source }): Promise<PlayingPart> {
    const number = await instrument.multi.adjust(
      () => row === undefined ? part : instrument.partRows.numberOf(row),
      (settings) => parsePartSettings(withItem(settings, list, item, on)),
      { source },
    );
    return playingPart(instrument, number);
  },
});

export const put_part = operation({
  route: "PUT /api/multi/parts/:part",
  summary: "Replace a part",
  description: "What is left out takes its default.",
  input: PartInput,
  example: { part: 1, patch: "Solid bass", keys: [0, 54] },
  output: PartSchema,
  async run({ part, time, beat, tag, warnings: _, ...fields }, { instrument, source }): Promise<PlayingPart> {
    const next = await readPart(instrument, part, fields);
    return playingPart(instrument, await instrument.multi.replace(part, next, { time, beat, tag, source }));
  },
});

export const delete_part = operation({
  route: "DELETE /api/multi/parts/:part",
  summary: "Remove a part",
  description: "Its sound rings out, and the parts after it move up a number. The last one cannot be removed.",
  input: Numbered.extend(BY_ROW),
  output: PlayingMultiSchema,
  run: ({ part, row }, { instrument, instrument: { multi, partRows } }) =>
    multi.remove(row === undefined ? part : () => partRows.numberOf(row)).then(() => playingMulti(instrument)),
});

export const get_displaced_multis = operation({
  route: "GET /api/displaced_multis",
  summary: `The last ${DISPLACED_KEPT} unsaved multis that a load replaced, newest first`,
  output: z.array(z.strictObject({ number: z.int(), displaced: z.iso.datetime(), multi: MultiSchema })),
  run: (_, { instrument }) => instrument.displacedMultis.entries,
});

export const load_displaced_multi = operation({
  route: "POST /api/displaced_multis/:number/load",
  summary: "Bring a displaced multi back",
  input: z.strictObject({ number: z.int().min(1), ...TIMING }),
  output: PlayingMultiSchema,
  run: ({ number, ...when }, { instrument, source }) =>
    instrument.multi.load(instrument.displacedMultis.get(number), { ...when, source }).then(() =>
      playingMulti(instrument)
    ),
});

export const get_set_list = operation({
  route: "GET /api/set_list",
  summary: "The set list",
  output: SetListSchema,
  run: (_, { instrument }) => instrument.setList.described,
});

export const put_set_list = operation({
  route: "PUT /api/set_list",
  summary: "Replace the set list",
  description: "It loads nothing, and the position stays with its entry. An entry may name what is not yet stored.",
  input: z.strictObject({
    channel: SetListChannel.default(null),
    entries: z.array(
      z.preprocess(
        checkEntry,
        EntryFields.extend({
          missing: z.boolean().optional().describe("Ignored."),
          row: Row.optional().describe("Ignored."),
        }),
      ) as z.ZodType<EntryInput, EntryInput>,
    ).max(MAX_ENTRIES).readonly(),
    position: z.int().nullable().optional().describe("Ignored."),
  }),
  example: { channel: 16, entries: [{ patch: "Tine piano" }, { patch: "Warm pad" }] },
  output: SetListSchema,
  async run({ channel, entries }, { instrument: { setList, patches, multis } }): Promise<DescribedSetList> {
    await patches.glance();
    await multis.glance();
    await setList.replace({ channel, entries: entries.map(({ missing: _, row: _row, ...entry }) => entry as Entry) });
    return setList.described;
  },
});

export const set_set_list = operation({
  route: "PATCH /api/set_list",
  summary: "Change the set list's channel, and leave its entries",
  input: z.strictObject({ channel: SetListChannel }),
  example: { channel: 15 },
  output: SetListSchema,
  run: ({ channel }, { instrument: { setList } }) => setList.setChannel(channel).then(() => setList.described),
});

export const add_entry = operation({
  route: "POST /api/set_list/entries",
  summary: "Add an entry after the others",
  input: EntryFields,
  example: { patch: "Solid bass" },
  output: SetListSchema,
  async run(entry, { instrument: { setList, patches, multis } }): Promise<DescribedSetList> {
    checkEntry(entry);
    await (entry.patch === undefined ? multis : patches).glance();
    await setList.add(entry as Entry);
    return setList.described;
  },
});

export const move_entry = operation({
  route: "POST /api/set_list/entries/:row/move",
  summary: "Move one entry",
  input: z.strictObject({
    row: Row,
    by: z.int().min(-MAX_ENTRIES).max(MAX_ENTRIES).describe("Places towards the end. It stops at either end."),
  }),
  output: SetListSchema,
  run: ({ row, by }, { instrument: { setList } }) => setList.move(row, by).then(() => setList.described),
});

export const delete_entry = operation({
  route: "DELETE /api/set_list/entries/:row",
  summary: "Remove one entry",
  input: z.strictObject({ row: Row }),
  output: SetListSchema,
  run: ({ row }, { instrument: { setList } }) => setList.remove(row).then(() => setList.described),
});

export const load_entry = operation({
  route: "POST /api/set_list/entries/:row/load",
  summary: "Load one entry, wherever it now stands",
  input: z.strictObject({ row: Row }),
  output: SetListSchema,
  run: ({ row }, { instrument: { setList }, source }) => setList.goToRow(row, { source }).then(() => setList.described),
});

export const go_to_entry = operation({
  route: "POST /api/set_list/go",
  summary: "Load an entry of the set list",
  description: "A step stops at either end of the list.",
  input: z.strictObject({
    entry: z.union([z.enum(["next", "previous"]), z.int().min(1).max(MAX_ENTRIES)]).describe("Counted from 1."),
    ...TIMING,
  }),
  example: { entry: "next" },
  output: SetListSchema,
  run: ({ entry, ...when }, { instrument: { setList }, source }) =>
    setList.goTo(entry, { ...when, source }).then(() => setList.described),
});
