/** The sound now playing, its knobs, and the unsaved sounds that it replaced. */
import { z } from "zod";
import { hallWarnings } from "../../engine/multi/warnings.ts";
import { KNOB_NAMES, type KnobName } from "../../engine/parameters/knobs.ts";
import { MACROS } from "../../engine/parameters/modulation_rows.ts";
import { parseMacros, type Patch, PATCH_FORMAT } from "../../engine/patch/patch.ts";
import { ParamsSchema } from "../../instrument/settings/params_schema.ts";
import { DISPLACED_KEPT } from "../../instrument/sound/displaced.ts";
import { operation } from "../protocol/operation.ts";
import { MacroNames, MORPH, PART, PATCH_FIELDS, PatchSchema, RAMP, TIMING } from "./schemas.ts";

const Position = z.number().min(0).max(1);
const KnobsSchema = z.strictObject(
  Object.fromEntries(KNOB_NAMES.map((name) => [name, Position])) as Record<KnobName, typeof Position>,
);

export const get_patch = operation({
  route: "GET /api/patch",
  summary: "The sound now playing",
  description: "It has a value for every parameter. The player's are there too, though no load or save takes them.",
  input: z.strictObject(PART),
  output: PatchSchema,
  run: ({ part }, { instrument: { multi } }) => multi.part(part).sound.playing,
});

export const put_patch = operation({
  route: "PUT /api/patch",
  summary: "Replace the sound",
  description: "A parameter that is left out takes its value in init. The player's parameters stay as they are. " +
    "So do the hall's, and the Quadrature-Warnings header says so.",
  input: z.strictObject({ ...PATCH_FIELDS, ...PART, ...MORPH, ...TIMING }),
  example: { name: "Glass", params: { "op2.level": 0.5 } },
  output: PatchSchema,
  immediate: true,
  waits: ({ ramp, ramp_beats }) => Boolean(ramp || ramp_beats),
  warnings: ({ params }) => hallWarnings(params),
  run(
    { part, ramp, ramp_beats, time, beat, tag, $schema: _, name = "untitled", ...patch },
    { instrument: { multi }, source },
  ): Promise<Patch> {
    const when = { ramp, ramp_beats, time, beat, tag, source };
    return multi.part(part).sound.load({ format: PATCH_FORMAT, name, ...patch }, when);
  },
});

export const set = operation({
  route: "PATCH /api/patch",
  summary: "Change parameters",
  description:
    "They all change on one sample. The answer is the sound as it is now, before any ramp or time has passed.",
  input: z.strictObject({
    params: ParamsSchema,
    ...RAMP,
    ...PART,
    ...TIMING,
  }),
  example: { params: { "pll.on": true, "pll.multiplier": 3 } },
  output: PatchSchema,
  immediate: true,
  sets: ({ params }) => Object.keys(params),
  run: ({ params, part, ...options }, { instrument: { multi }, source }) =>
    multi.part(part).sound.set(params, { ...options, source }),
});

export const name_macros = operation({
  route: "PUT /api/macros",
  summary: "Name the sound's macros",
  description: "The names are saved with the patch. The values are the parameters macro1.value to macro4.value.",
  input: z.strictObject({ names: MacroNames, ...PART }),
  example: { names: ["Tone", "Space"] },
  output: PatchSchema,
  run: ({ names, part }, { instrument: { multi } }) => multi.nameMacros(part, names),
});

export const name_macro = operation({
  route: "PUT /api/macros/:macro",
  summary: "Name one macro, and leave the others",
  input: z.strictObject({ macro: z.int().min(1).max(MACROS), name: z.string(), ...PART }),
  example: { macro: 2, name: "Space" },
  output: PatchSchema,
  run({ macro, name, part }, { instrument: { multi } }): Patch {
    const { macros = [] } = multi.part(part).sound.heading;
    const names = Array.from({ length: MACROS }, (_, index) => index + 1 === macro ? name : macros[index] ?? "");
    return multi.nameMacros(part, parseMacros(names).macros ?? []);
  },
});

export const get_knobs = operation({
  route: "GET /api/knobs",
  summary: "Where the eight knobs would stand to give the sound",
  input: z.strictObject(PART),
  output: KnobsSchema,
  run: ({ part }, { instrument: { multi } }) => multi.part(part).sound.knobs,
});

export const set_knobs = operation({
  route: "PATCH /api/knobs",
  summary: "Turn knobs",
  input: KnobsSchema.partial().extend({
    pickup: z.boolean().optional()
      .describe("Soft takeover, for real pots: a knob has no effect until it passes the value that the sound has."),
    ...PART,
    ...TIMING,
  }),
  example: { fm1: 0.3 },
  output: KnobsSchema,
  immediate: true,
  run: ({ part, pickup, time, beat, tag, ...positions }, { instrument: { multi }, source }) =>
    multi.part(part).sound.turn(positions, { pickup, time, beat, tag, source }),
});

export const get_displaced = operation({
  route: "GET /api/displaced",
  summary: `The last ${DISPLACED_KEPT} unsaved sounds that a load replaced, newest first`,
  output: z.array(z.strictObject({ number: z.int(), displaced: z.iso.datetime(), patch: PatchSchema })),
  run: (_, { instrument }) => instrument.displaced.entries,
});

export const load_displaced = operation({
  route: "POST /api/displaced/:number/load",
  summary: "Bring a displaced sound back",
  input: z.strictObject({ number: z.int().min(1), ...PART, ...TIMING }),
  output: PatchSchema,
  immediate: true,
  run: ({ number, part, ...when }, { instrument: { multi, displaced }, source }) =>
    multi.part(part).sound.load(displaced.get(number), { ...when, source }),
});
