/** The settings, the tuning, and the setup that holds both with the sound. */
import { z } from "zod";
import { InputError } from "../../engine/errors/input_error.ts";
import type { LiveInstrument } from "../../instrument/instrument.ts";
import { GENERAL_NAMES, type GeneralSettings, SECTIONS } from "../../instrument/settings/sections.ts";
import { ScalaSchema } from "../../instrument/settings/tuning.ts";
import { FURTHER_FIELDS } from "../../instrument/setup/further_settings.ts";
import { parseSetup } from "../../instrument/setup/parse_setup.ts";
import { SETUP_FORMAT } from "../../instrument/setup/setup.ts";
import { TEXT_FILE_LIMIT } from "../../io/files/disk.ts";
import { type ScalaTexts, scalaTuning } from "../../io/files/scala.ts";
import { decodeText } from "../../io/files/text.ts";
import { operation } from "../protocol/operation.ts";
import { type DescribedTuning, tuningOf } from "../protocol/state.ts";
import { MULTI_FIELDS, MultiSchema } from "./multi_schemas.ts";
import { File, PART, PATCH_FIELDS, PatchSchema } from "./schemas.ts";

const SettingsSchema = z.strictObject(
  Object.fromEntries(GENERAL_NAMES.map((name) => [name, SECTIONS[name].schema])) as {
    -readonly [Name in keyof GeneralSettings]: z.ZodType<GeneralSettings[Name], GeneralSettings[Name]>;
  },
);

const Frequencies = z.array(z.number()).describe("In Hz, for each of the 128 keys; 0 for a silent one.");
const ScalaKind = z.enum(["scl", "kbm"]);

const TuningSchema = ScalaSchema.extend({
  description: z.string(),
  reference: z.strictObject({ note: z.number(), hz: z.number() }).optional()
    .describe("The key that the keyboard mapping tunes from, and its frequency."),
  frequencies: Frequencies,
}).meta({ id: "Tuning" });

const PitchesSchema = z.strictObject({
  frequencies: Frequencies,
  retuned: z.boolean().describe("Whether sysex has moved any key, on any channel, from the stored tuning."),
}).meta({ id: "Pitches" });

/** A newer format is refused as that, and not for the fields that came with it. */
const SetupFormat = z.preprocess((format) => {
  if (typeof format === "number") parseSetup({ format, patch: { params: {} } });
  return format;
}, z.int()) as z.ZodType<number, number>;

const SETUP_FIELDS = {
  format: SetupFormat.optional(),
  patch: z.strictObject(PATCH_FIELDS).optional().describe("It must be there unless a multi is."),
  multi: z.strictObject(MULTI_FIELDS).optional().describe("It is played in place of the patch."),
  held_notes: SECTIONS.held_notes.schema.optional(),
  player: SECTIONS.params.schema.optional(),
  channel: SECTIONS.channel.schema.optional(),
  tuning: ScalaSchema.optional(),
  mappings: SECTIONS.mappings.schema.optional(),
  ...FURTHER_FIELDS,
};

const SetupSchema = z.strictObject({ ...SETUP_FIELDS, patch: PatchSchema, multi: MultiSchema.optional() }).meta({
  id: "Setup",
});

function isEqualTemperament(frequencies: readonly number[]): boolean {
  return scalaTuning({}).every((hz, key) => Math.abs(frequencies[key] / hz - 1) < 1e-9);
}

async function retune(
  instrument: LiveInstrument,
  change: (tuning: ScalaTexts) => ScalaTexts,
): Promise<DescribedTuning> {
  await instrument.settings.update(({ tuning }) => ({ tuning: change(tuning) }));
  return tuningOf(instrument);
}

export const get_settings = operation({
  route: "GET /api/settings",
  summary: "The settings",
  output: SettingsSchema.meta({ id: "Settings" }),
  run: (_, { instrument }) => instrument.settings.general,
});

export const set_settings = operation({
  route: "PATCH /api/settings",
  summary: "Change settings",
  description: "The answer comes once they are on the disk and in force.",
  input: SettingsSchema.partial(),
  example: { channel: 2, ports: { "Midi Through Port-0": false } },
  output: get_settings.output as z.ZodType<GeneralSettings>,
  run: (change, { instrument: { settings } }) => settings.update(change).then(() => settings.general),
});

export const get_tuning = operation({
  route: "GET /api/tuning",
  summary: "The Scala tuning",
  output: TuningSchema,
  run: (_, { instrument }) => tuningOf(instrument),
});

export const put_tuning = operation({
  route: "PUT /api/tuning",
  summary: "Replace the tuning",
  description: "Only scl and kbm set it; the other fields are taken so that an answer can be sent back. " +
    "A bad file is refused with its line, and the old tuning stays.",
  input: TuningSchema.partial(),
  example: { scl: "Just pentatonic\n5\n9/8\n5/4\n3/2\n5/3\n2/1\n" },
  output: TuningSchema,
  run({ scl, kbm, frequencies }, { instrument }): Promise<DescribedTuning> {
    // Passing over them would put equal temperament in place of both the old tuning and the one that was meant.
    if (frequencies && (scl ?? kbm) === undefined && !isEqualTemperament(frequencies)) {
      const message = `frequencies can only be read; give the tuning as "scl", the text of a Scala scale`;
      throw new InputError(message, { field: "frequencies" });
    }
    return retune(instrument, () => ({ scl, kbm }));
  },
});

export const put_tuning_file = operation({
  route: "PUT /api/tuning/:kind",
  summary: "Replace the scale or the keyboard mapping with a file, keeping the other",
  input: z.strictObject({ kind: ScalaKind, file: File }),
  upload: { mediaType: "text/plain", limit: TEXT_FILE_LIMIT },
  output: TuningSchema,
  run: ({ kind, file }, { instrument }) => retune(instrument, (tuning) => ({ ...tuning, [kind]: decodeText(file) })),
});

export const delete_tuning = operation({
  route: "DELETE /api/tuning",
  summary: "Go back to equal temperament",
  output: TuningSchema,
  run: (_, { instrument }) => retune(instrument, () => ({})),
});

export const delete_tuning_file = operation({
  route: "DELETE /api/tuning/:kind",
  summary: "Remove the scale or the keyboard mapping, keeping the other",
  input: z.strictObject({ kind: ScalaKind }),
  example: { kind: "kbm" },
  output: TuningSchema,
  run: ({ kind }, { instrument }) => retune(instrument, ({ [kind]: _, ...other }) => other),
});

export const get_pitches = operation({
  route: "GET /api/pitches",
  summary: "The tuning in force: the stored one, with what sysex has changed",
  description: "It is that of the part's channel, before any transposition or bend.",
  input: z.strictObject(PART),
  output: PitchesSchema,
  run: ({ part }, { instrument: { midiState, multi } }) => midiState.pitchesOf(multi.part(part).sound.number),
});

export const reset_pitches = operation({
  route: "DELETE /api/pitches",
  summary: "Undo what sysex has changed in the tuning",
  output: PitchesSchema,
  run: (_, { instrument: { midiState } }) => midiState.undoRetuning().then(() => midiState.pitchesOf(1)),
});

export const get_setup = operation({
  route: "GET /api/setup",
  summary: "The setup file: the sound with its tuning, controllers, and MIDI and CV routing",
  description: "Keep it beside a DAW project, and give it to --setup to play or render the same sound again.",
  output: SetupSchema,
  run: (_, { instrument }) => ({ format: SETUP_FORMAT, ...instrument.setup }),
});

export const put_setup = operation({
  route: "PUT /api/setup",
  summary: "Load a setup file",
  description: "It replaces every part, the player's parameters, the channel, held_notes, the tuning and the learned " +
    "controllers. Any other setting that it leaves out stays as it is.",
  input: z.strictObject(SETUP_FIELDS),
  example: { patch: { name: "Glass", params: { "op2.level": 0.5 } }, channel: 1 },
  output: SetupSchema,
  run: (setup, { instrument }) =>
    instrument.loadSetup(parseSetup(setup)).then(() => ({ format: SETUP_FORMAT, ...instrument.setup })),
});
