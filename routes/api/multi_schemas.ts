/** The shapes of multis and their parts. */
import { z } from "zod";
import { MULTI_FORMAT } from "../../engine/multi/multi.ts";
import { parseMulti } from "../../engine/multi/parse_multi.ts";
import { MAX_PARTS, PART_LIMITS } from "../../engine/multi/part_settings.ts";
import { INIT } from "../../engine/patch/patch.ts";
import { ParamsSchema } from "../../instrument/settings/params_schema.ts";
import { CV_CHANNELS, NOTES } from "../../voices/key.ts";
import { Name, PATCH_FIELDS, PatchSchema } from "./schemas.ts";

const within = ([lowest, highest]: readonly number[]): z.ZodNumber => z.number().min(lowest).max(highest);
const whole = ([lowest, highest]: readonly number[]): z.ZodInt => z.int().min(lowest).max(highest);
const span = (ends: readonly number[]): z.ZodType<readonly [number, number], readonly [number, number]> =>
  z.array(whole(ends)).length(2) as z.ZodType as z.ZodType<readonly [number, number], readonly [number, number]>;
const Pairs = z.array(whole([1, CV_CHANNELS])).max(CV_CHANNELS).readonly();

const PartSettingsSchema = z.strictObject({
  channel: z.union([z.literal("all"), whole([1, 16])]).describe("The MIDI channel that it hears (all)."),
  keys: span([0, 127]).describe("The lowest and the highest that it plays (0 and 127)."),
  velocities: span([1, 127]).describe("The lowest and the highest that it plays (1 and 127)."),
  skip: z.array(whole([0, 127])).max(NOTES).readonly().describe("Keys within its range that it does not play (none)."),
  transpose: whole(PART_LIMITS.transpose).describe("In semitones (0)."),
  note: whole([0, 127]).nullable().describe("One pitch for every key, as for a drum (null)."),
  choke: whole(PART_LIMITS.choke).describe("A group in which a new note ends the others (0, none)."),
  level: within(PART_LIMITS.level).describe("In dB (0)."),
  pan: within(PART_LIMITS.pan).describe("A balance, which turns the far side down (0)."),
  send: within([0, 1]).describe("To the hall, after its level and pan (0)."),
  mute: z.boolean(),
  solo: z.boolean(),
  output: z.enum(["main", "direct"]).describe("direct is its own JACK ports or device channels (main)."),
  input: z.boolean().describe("Whether it has the audio input. A jack that no part has is part 1's."),
  cv_knobs: z.boolean().describe("Whether it has the CV inputs that move parameters."),
  cv_in: Pairs.describe("The pitch and gate inputs that play it."),
  cv_out: Pairs.describe("The pitch and gate outputs that its voices drive."),
});

export const Warnings = z.array(z.string()).describe("Each part that no key can reach, with the remedy.");
/** So that an answer can be sent back. */
export const IGNORED_WARNINGS = { warnings: z.array(z.string()).readonly().optional().describe("Ignored.") };

export const WholePartSchema = PartSettingsSchema.extend({ patch: PatchSchema });

/** The fields of a part as a client may send it. */
export const PART_INPUT_FIELDS = {
  patch: z.union([Name, z.strictObject(PATCH_FIELDS)]).optional().describe("A stored patch's name, or a whole patch."),
  params: ParamsSchema.optional().describe("Values on top of the patch."),
  ...PartSettingsSchema.partial().shape,
};

export const MultiSchema = z.strictObject({
  format: z.literal(MULTI_FORMAT),
  name: Name,
  description: z.string().optional(),
  tags: z.array(z.string()).readonly().optional(),
  params: z.record(z.string(), z.union([z.number(), z.boolean(), z.string()])).optional()
    .describe("The hall's, by id. One that is left out has its initial value."),
  parts: z.array(WholePartSchema.partial().required({ patch: true })).readonly(),
}).meta({ id: "Multi", description: "Up to 16 parts. A setting that is left out has its default." });

export const PlayingMultiSchema = MultiSchema.extend({ parts: z.array(WholePartSchema), warnings: Warnings })
  .meta({ id: "PlayingMulti" });

/** The engine checks first, because its refusals name the part and say what is wrong with a newer format. */
function checkedByEngine<Schema extends z.ZodType>(field: string, schema: Schema): Schema {
  return z.preprocess((value) => {
    // The OpenAPI generator tries null and undefined, and expects no exception.
    if (value != null) parseMulti({ parts: [{}], [field]: value }, undefined, () => INIT);
    return value;
  }, schema) as z.ZodType as Schema;
}

/** The fields of a multi as a client may send it. */
export const MULTI_FIELDS = {
  ...MultiSchema.shape,
  format: checkedByEngine("format", z.literal(MULTI_FORMAT)).optional(),
  name: Name.optional(),
  parts: checkedByEngine("parts", z.array(z.strictObject(PART_INPUT_FIELDS)).min(1).max(MAX_PARTS).readonly()),
  $schema: PATCH_FIELDS.$schema,
  ...IGNORED_WARNINGS,
};

export const MultiSummarySchema = z.strictObject({
  name: Name,
  description: z.string(),
  tags: z.array(z.string()),
  parts: z.int().describe("How many it has."),
  factory: z.boolean(),
});
