/** Checks JSON against a zod schema, and words the first fault as the rest of the program does. */
import { z } from "zod";
import { isObject } from "../engine/errors/checks.ts";
import { InputError } from "../engine/errors/input_error.ts";
import { didYouMean, likelyMeant } from "../engine/errors/nearest.ts";

type Schema = z.core.$ZodType;

const MOST_FIELDS_LISTED = 12;
/** Of a longer list, every so-manyth item is tried first. A prime, so that it keeps step with no pattern. */
const SAMPLE_STEP = 251;

/** The schema that says what a value looks like, under any that make it optional or convert it. */
export function coreOf(schema: Schema): Schema {
  if (schema instanceof z.ZodPipe) return coreOf(schema.in instanceof z.ZodTransform ? schema.out : schema.in);
  const wraps = schema instanceof z.ZodOptional || schema instanceof z.ZodDefault || schema instanceof z.ZodNullable ||
    schema instanceof z.ZodReadonly;
  return wraps ? coreOf(schema.unwrap()) : schema;
}

function schemaAt(schema: Schema, [step, ...rest]: readonly PropertyKey[]): Schema {
  const core = coreOf(schema);
  if (step === undefined) return core;
  if (core instanceof z.ZodObject) return schemaAt(core.shape[String(step)], rest);
  if (core instanceof z.ZodArray) return schemaAt(core.element, rest);
  return core instanceof z.ZodRecord ? schemaAt(core.valueType, rest) : core;
}

function describeNumber(schema: z.ZodNumber): string {
  const { minimum, exclusiveMinimum, maximum, type } = z.toJSONSchema(schema);
  const top = maximum === undefined || maximum === Number.MAX_SAFE_INTEGER ? "" : ` to ${maximum}`;
  const kind = type === "integer" ? "a whole number" : "a number";
  if (exclusiveMinimum !== undefined) return `${kind} above ${exclusiveMinimum}${top && ` and up${top}`}`;
  return minimum === undefined || minimum === Number.MIN_SAFE_INTEGER ? kind : `${kind} from ${minimum}${top}`;
}

function describeAllowed(schema: Schema): string {
  const core = coreOf(schema);
  if (core instanceof z.ZodNumber) return describeNumber(core);
  if (core instanceof z.ZodBoolean) return "true or false";
  if (core instanceof z.ZodCustom) return "a file in base64";
  if (core instanceof z.ZodEnum) return core.options.join(", ");
  if (core instanceof z.ZodLiteral) return Array.from(core.values, (value) => JSON.stringify(value)).join(", ");
  if (core instanceof z.ZodUnion) return core.options.map(describeAllowed).join(" or ");
  if (core instanceof z.ZodString) {
    return core.maxLength ? `text of ${core.minLength ?? 0} to ${core.maxLength} characters` : "text";
  }
  if (core instanceof z.ZodArray) {
    const { minItems = 0, maxItems } = z.toJSONSchema(core, { unrepresentable: "any" });
    const size = maxItems ? ` of ${minItems} to ${maxItems}` : minItems ? ` of ${minItems} or more` : "";
    return `a list${size}, each ${describeAllowed(core.element)}`;
  }
  const fields = core instanceof z.ZodObject ? Object.keys(core.shape) : [];
  const listed = fields.length > MOST_FIELDS_LISTED ? [...fields.slice(0, 2), "and so on"] : fields;
  return fields.length > 0 ? `an object with ${listed.join(", ")}` : "an object";
}

/** Such as `notes[2].velocity`. */
function fieldName(path: readonly PropertyKey[]): string {
  return path.map((step) => typeof step === "number" ? `[${step}]` : `.${String(step).slice(0, 200)}`).join("").replace(
    /^\./,
    "",
  );
}

function shown(value: unknown): string {
  const text = typeof value === "number" ? String(value) : JSON.stringify(value);
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}

function unknownField(path: readonly PropertyKey[], key: string, known: readonly string[]): InputError {
  const field = fieldName([...path, key.slice(0, 80)]);
  const suggestion = key.includes(".") && known.includes("params") ? "params" : likelyMeant(key, known);
  const remedy = key.includes(".") && suggestion === "params"
    ? `; parameters go inside "params"`
    : didYouMean(suggestion, known);
  return new InputError(`unknown field ${shown(field)}${remedy}`, { field, allowed: known.join(", "), suggestion });
}

/**
 * zod describes every fault, which takes half a gigabyte for a megabyte of them. This ends each long list or record at
 * the first fault that a sample finds. Gives `json` itself if there is none.
 */
function cutShort(schema: Schema, json: unknown): unknown {
  if (typeof json !== "object") return json;
  const core = coreOf(schema);
  const lengthToFault = (items: readonly unknown[], item: Schema): number | undefined => {
    for (let at = SAMPLE_STEP; at < items.length; at += SAMPLE_STEP) {
      if (!z.safeParse(item, items[at]).success) return at + 1;
    }
  };
  if (core instanceof z.ZodArray && Array.isArray(json)) {
    const length = lengthToFault(json, core.element);
    return length ? json.slice(0, length) : json;
  }
  if (!isObject(json)) return json;
  if (core instanceof z.ZodRecord) {
    const length = lengthToFault(Object.values(json), core.valueType);
    return length ? Object.fromEntries(Object.keys(json).slice(0, length).map((name) => [name, json[name]])) : json;
  }
  let result = json;
  for (const name in core instanceof z.ZodObject ? core.shape : {}) {
    const cut = cutShort((core as z.ZodObject).shape[name], json[name]);
    if (!Object.is(cut, json[name])) result = { ...result, [name]: cut };
  }
  return result;
}

/** Gives the checked value, or throws an `InputError` with the field, what it takes and the nearest known name. */
export function validate<S extends z.ZodType>(schema: S, json: unknown): z.output<S> {
  const cut = cutShort(schema, json);
  const trial = schema.safeParse(cut);
  // A schema may mend its items before it checks them, and then nothing must be left out.
  const result = trial.success && cut !== json ? schema.safeParse(json) : trial;
  if (result.success) return result.data;
  // A mistyped name also makes the right one seem to be missing, and is the fault worth telling.
  const { issues } = result.error;
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const expected = schemaAt(schema, issue.path);
  if (issue.code === "unrecognized_keys") {
    throw unknownField(issue.path, issue.keys[0], expected instanceof z.ZodObject ? Object.keys(expected.shape) : []);
  }
  if (issue.code === "invalid_key") {
    const field = fieldName(issue.path.slice(0, -1));
    const allowed = describeAllowed((schemaAt(schema, issue.path.slice(0, -1)) as z.ZodRecord).keyType);
    const message = `${shown(issue.path.at(-1))} cannot be a name in ${field}: it takes ${allowed}`;
    throw new InputError(message, { field, allowed });
  }
  const field = fieldName(issue.path) || undefined;
  const value = issue.path.reduce((parent, step) => (parent as Record<PropertyKey, unknown>)?.[step], json);
  const allowed = describeAllowed(expected);
  const suggestion = expected instanceof z.ZodEnum && typeof value === "string"
    ? likelyMeant(value, expected.options.map(String))
    : undefined;
  const fault = value === undefined ? "is missing" : `cannot be ${shown(value)}`;
  throw new InputError(`${field ?? "the value"} ${fault}: it takes ${allowed}`, { field, allowed, suggestion });
}
