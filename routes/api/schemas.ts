/** Shapes that several groups of routes share. */
import { Buffer } from "node:buffer";
import { z } from "zod";
import { MAX_PROGRAMS } from "../../engine/events/events.ts";
import { MAX_PARTS } from "../../engine/multi/part_settings.ts";
import { asciiJson } from "../../engine/patch/ascii_json.ts";
import { MACROS } from "../../engine/parameters/modulation_rows.ts";
import { parseMacros, parsePatch, PATCH_FORMAT } from "../../engine/patch/patch.ts";
import { ParamsSchema } from "../../instrument/settings/params_schema.ts";
import { MAX_SECONDS_AHEAD } from "../../io/audio/link/event_writer.ts";
import { LONGEST_NAME } from "../../io/files/store/names.ts";

export const Name = z.string().describe(
  `Any text of up to ${LONGEST_NAME} characters. Case does not tell names apart.`,
);

export const Tag = z.string().min(1).max(100);

/** The most that a length or a delay in beats may be: an hour at the highest `master.tempo`. */
const MOST_BEATS = 24_000;
export const Beats = z.number().min(0).max(MOST_BEATS);

/** The fields that put a request on the audio clock, or on a beat. */
export const TIMING = {
  time: z.number().min(0).optional()
    .describe("When, in seconds on the audio clock, up to an hour ahead. Without it, or if it has passed, now."),
  beat: z.number().min(0).optional()
    .describe("In place of a time: a beat as GET /api/clock counts them, whatever the tempo does meanwhile."),
  tag: Tag.optional().describe("A name to cancel it by."),
};

export const Row = z.string().max(40).describe("Names the row wherever it moves, until the service stops.");

export const PartNumber = z.int().min(1).max(MAX_PARTS);

/** Says whose sound a request is about. */
export const PART = {
  part: PartNumber.optional().describe(
    "Counted from 1. Without it, part 1. Over HTTP it may be in the URL, as ?part=2.",
  ),
};

export const Program = z.int().min(0).max(MAX_PROGRAMS - 1).describe("From 0, as on the wire: 128 × bank + program.");

export const Named = z.strictObject({ name: Name });
export const Renamed = Named.extend({ to: Name.describe("A name that no other has.") });
export const PatchSummarySchema = z.strictObject({
  name: Name,
  description: z.string(),
  tags: z.array(z.string()),
  factory: z.boolean(),
  programs: z.array(Program),
});
export const VersionSchema = z.strictObject({ version: z.int().min(1), replaced: z.iso.datetime() });
export const NamedVersion = Named.extend({ version: VersionSchema.shape.version });

/** Makes a change of values gradual. */
export const RAMP = {
  ramp: z.number().min(0).max(MAX_SECONDS_AHEAD).optional()
    .describe("Seconds to move there in, evenly along each knob's travel. A choice changes at once."),
  ramp_beats: Beats.optional().describe("In place of ramp, in beats."),
};

/** Makes a load gradual. */
export const MORPH = {
  ...RAMP,
  ramp: RAMP.ramp.describe(
    "Seconds to morph there in. Switches and choices change at once, and the sound keeps its name.",
  ),
};

/** The engine words the refusal of a newer format. */
const Format = z.preprocess(
  (format) => typeof format === "number" ? parsePatch({ format, params: {} }).format : format,
  z.literal(PATCH_FORMAT),
);

/** The engine checks and tidies them. */
export const MacroNames = z.preprocess(
  (names) => names == null ? names : parseMacros(names).macros ?? [],
  z.array(z.string()).max(MACROS).readonly(),
).describe("What the patch calls its macros, from the first.") as z.ZodType<readonly string[], readonly string[]>;

export const PatchSchema = z.strictObject({
  format: z.literal(PATCH_FORMAT),
  name: Name,
  description: z.string().optional(),
  tags: z.array(z.string()).readonly().optional(),
  macros: MacroNames.optional(),
  params: ParamsSchema,
}).meta({ id: "Patch", description: "A sound. A parameter that is left out has its value in init." });

/** The fields of a patch as a client may send it. */
export const PATCH_FIELDS = {
  ...PatchSchema.shape,
  format: Format.optional(),
  name: Name.optional(),
  $schema: z.string().optional().describe("Ignored."),
};

/** The body of an upload. */
export const File = z.preprocess(
  (file) => typeof file === "string" && /^[\w+/]*={0,2}$/.test(file) ? Buffer.from(file, "base64") : file,
  z.instanceof(Uint8Array),
) as z.ZodType<Uint8Array, string>;

/** The header that carries an answer's warnings: a JSON list, escaped to ASCII. */
export function warningsHeader(warnings: readonly string[]): Record<string, string> {
  return { "Quadrature-Warnings": asciiJson(warnings) };
}

export const Done = z.strictObject({ ok: z.literal(true) });
export const DONE = { ok: true } as const;
export type Done = typeof DONE;

export const Problems = z.array(z.string()).describe("What is wrong just now, each with its remedy.");

export const MidiStatusSchema = z.object({
  inputs: z.array(z.object({
    name: z.string(),
    kind: z.enum(["hardware", "software", "virtual", "jack"]),
    enabled: z.boolean(),
    open: z.boolean(),
  })),
  outputs: z.array(z.string()),
  problems: Problems,
}).meta({ id: "MidiStatus" });
