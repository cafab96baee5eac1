/** The settings that a setup holds because their sections say `inSetup`, beyond those that `Setup` lists itself. */
import { z } from "zod";
import { validate } from "../../io/validation.ts";
import type { Section } from "../settings/section.ts";
import { SECTIONS, type SettingsValues } from "../settings/sections.ts";

/** Setups have always had these, and reset any that they leave out. */
const LISTED = ["params", "channel", "held_notes", "tuning", "mappings"] as const;

type Sections = typeof SECTIONS;
type LeftOut<InSetup> = InSetup extends { except: readonly (infer Field extends string)[] } ? Field : never;
type Share<Value, Fields extends string> = [Fields] extends [never] ? Value : Omit<Value, Fields>;

type FurtherName = Exclude<
  { [Name in keyof Sections]: Sections[Name]["inSetup"] extends false ? never : Name }[keyof Sections],
  typeof LISTED[number]
>;

export type FurtherSettings = {
  readonly [Name in FurtherName]: Share<SettingsValues[Name], LeftOut<Sections[Name]["inSetup"]>>;
};

const sectionOf = (name: FurtherName): Section<unknown> => SECTIONS[name];

export const FURTHER_NAMES = (Object.keys(SECTIONS) as FurtherName[])
  .filter((name) => sectionOf(name).inSetup && !(LISTED as readonly string[]).includes(name));

function leftOut(name: FurtherName): readonly string[] {
  const { inSetup } = sectionOf(name);
  return typeof inSetup === "object" ? inSetup.except : [];
}

function schemaOf(name: FurtherName): z.ZodType {
  const { schema } = sectionOf(name);
  const fields = leftOut(name).map((field) => [field, true]);
  return fields.length === 0 ? schema : (schema as z.ZodObject).omit(Object.fromEntries(fields));
}

/** A schema for each, which lets it be left out. */
export const FURTHER_FIELDS = Object.fromEntries(FURTHER_NAMES.map((name) => [name, schemaOf(name).optional()])) as {
  -readonly [Name in FurtherName]: z.ZodOptional<z.ZodType<FurtherSettings[Name], FurtherSettings[Name]>>;
};

/** As much of these values as a setup holds. Other fields are left out. */
export function furtherSettingsOf(values: Partial<Record<FurtherName, unknown>>): Partial<FurtherSettings> {
  return Object.fromEntries(
    FURTHER_NAMES.filter((name) => values[name] !== undefined).map((name) => {
      const [value, omitted] = [values[name], leftOut(name)];
      if (omitted.length === 0) return [name, value];
      return [name, Object.fromEntries(Object.entries(value!).filter(([field]) => !omitted.includes(field)))];
    }),
  );
}

/** Checks those among a setup's fields, and gives each whole, with initial values for what it leaves out. */
export function parseFurtherSettings(json: Record<string, unknown>): Partial<FurtherSettings> {
  const given = Object.entries(validate(z.object(FURTHER_FIELDS), json)) as [FurtherName, unknown][];
  return furtherSettingsOf(Object.fromEntries(
    given.filter(([, value]) => value !== undefined).map(([name, value]) => {
      const { merge, initial } = sectionOf(name);
      return [name, merge ? merge(initial, value) : value];
    }),
  ));
}
