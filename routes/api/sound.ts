/** The sound now playing, its knobs, and the unsaved sounds that it replaced. */
import { z } from "zod";
import { KNOB_NAMES, type KnobName } from "../../engine/parameters/knobs.ts";
import { PATCH_FORMAT } from "../../engine/patch/patch.ts";
import { ParamsSchema } from "../../instrument/settings/params_schema.ts";
import { DISPLACED_KEPT } from "../../instrument/sound/displaced.ts";
import { MAX_SECONDS_AHEAD } from "../../io/audio/link/event_writer.ts";
import { operation } from "../protocol/operation.ts";
import { MORPH, PATCH_FIELDS, PatchSchema, TIMING } from "./schemas.ts";

const Position = z.number().min(0).max(1);
const KnobsSchema = z.strictObject(
  Object.fromEntries(KNOB_NAMES.map((name) => [name, Position])) as Record<KnobName, typeof Position>,
);

export const get_patch = operation({
  route: "GET /api/patch",
  summary: "The sound now playing",
  description: "It has a value for every parameter. The player's are there too, though no load or save takes them.",
  output: PatchSchema,
  run: (_, { instrument }) => instrument.sound.playing,
});

export const put_patch = operation({
  route: "PUT /api/patch",
  summary: "Replace the sound",
  description: "A parameter that is left out takes its value in init. The player's parameters stay as they are.",
  input: z.strictObject({ ...PATCH_FIELDS, ...MORPH, ...TIMING }),
  example: { name: "Glass", params: { "op2.level": 0.5 } },
  output: PatchSchema,
  immediate: true,
  waits: ({ ramp }) => Boolean(ramp),
  run: ({ ramp, time, tag, $schema: _, name = "untitled", ...patch }, { instrument: { sound }, source }) =>
    sound.load({ format: PATCH_FORMAT, name, ...patch }, { ramp, time, tag, source }),
});

export const set = operation({
  route: "PATCH /api/patch",
  summary: "Change parameters",
  description:
    "They all change on one sample. The answer is the sound as it is now, before any ramp or time has passed.",
  input: z.strictObject({
    params: ParamsSchema,
    ramp: z.number().min(0).max(MAX_SECONDS_AHEAD).optional()
      .describe("Seconds to move there in, evenly along each knob's travel. A choice changes at once."),
    ...TIMING,
  }),
  example: { params: { "pll.on": true, "pll.multiplier": 3 } },
  output: PatchSchema,
  immediate: true,
  run: ({ params, ...options }, { instrument: { sound }, source }) => sound.set(params, { ...options, source }),
});

export const get_knobs = operation({
  route: "GET /api/knobs",
  summary: "Where the eight knobs would stand to give the sound",
  output: KnobsSchema,
  run: (_, { instrument }) => instrument.sound.knobs,
});

export const set_knobs = operation({
  route: "PATCH /api/knobs",
  summary: "Turn knobs",
  input: KnobsSchema.partial().extend({
    pickup: z.boolean().optional()
      .describe("Soft takeover, for real pots: a knob has no effect until it passes the value that the sound has."),
    ...TIMING,
  }),
  example: { fm1: 0.3 },
  output: KnobsSchema,
  immediate: true,
  run: ({ pickup, time, tag, ...positions }, { instrument: { sound }, source }) =>
    sound.turn(positions, { pickup, time, tag, source }),
});

export const get_displaced = operation({
  route: "GET /api/displaced",
  summary: `The last ${DISPLACED_KEPT} unsaved sounds that a load replaced, newest first`,
  output: z.array(z.strictObject({ number: z.int(), displaced: z.iso.datetime(), patch: PatchSchema })),
  run: (_, { instrument }) => instrument.displaced.sounds,
});

export const load_displaced = operation({
  route: "POST /api/displaced/:number/load",
  summary: "Bring a displaced sound back",
  input: z.strictObject({ number: z.int().min(1), ...TIMING }),
  output: PatchSchema,
  immediate: true,
  run: ({ number, ...when }, { instrument: { sound, displaced }, source }) =>
    sound.load(displaced.get(number), { ...when, source }),
});
