/** Patches: named sets of parameter values, as users store and send them. */
import { isObject } from "../errors/checks.ts";
import { InputError } from "../errors/input_error.ts";
import { didYouMean, likelyMeant } from "../errors/nearest.ts";
import { MACROS } from "../parameters/modulation_rows.ts";
import type { ParameterValue } from "../parameters/row.ts";
import { type Parameter, parameter, PARAMETERS } from "../parameters/table.ts";
import { fromStored, INIT_VALUES, toStored } from "../parameters/values.ts";

/** The newest patch format that this release reads, and the one that it writes. */
export const PATCH_FORMAT = 1;

/** Parameter values by id. */
export type Params = Readonly<Record<string, ParameterValue>>;

export interface Patch {
  readonly format: typeof PATCH_FORMAT;
  readonly name: string;
  readonly description?: string;
  readonly tags?: readonly string[];
  /** What it calls its macros, from the first. One that is left out or empty has no name. */
  readonly macros?: readonly string[];
  /** A parameter that is left out has its value in `init`. */
  readonly params: Params;
}

/** One sine wave, with all else off. */
export const INIT: Patch = {
  format: PATCH_FORMAT,
  name: "init",
  description: "One sine wave, with all else off: the place to start a sound from.",
  params: {},
};

const FIELDS = ["format", "name", "description", "tags", "macros", "params", "$schema"];

function refuse(field: string, allowed: string, kind = "patch"): never {
  throw new InputError(`a ${kind}'s "${field}" must be ${allowed}`, { field, allowed });
}

/** What a patch and a multi are known by. */
export type Label = Pick<Patch, "name" | "description" | "tags">;

/** Checks the format and the label of a `kind` of file, of which this release reads up to the `newest`. */
export function parseLabel(json: Record<string, unknown>, kind: string, newest: number, unnamed: string): Label {
  const { format = newest, name = unnamed, description, tags } = json;
  if (typeof format !== "number" || !Number.isInteger(format) || format < 1) {
    refuse("format", "a whole number from 1, without quotes", kind);
  }
  if (format > newest) {
    throw new InputError(
      `the ${kind} has format ${format}, from a newer release; this one reads format ${newest}, so upgrade quadrature`,
      { field: "format", allowed: String(newest) },
    );
  }
  if (typeof name !== "string" || name.trim() === "") refuse("name", "text that is not empty", kind);
  if (description !== undefined && typeof description !== "string") refuse("description", "text", kind);
  if (tags !== undefined && !(Array.isArray(tags) && tags.every((tag) => typeof tag === "string"))) {
    refuse("tags", "a list of words", kind);
  }
  return { name, ...(description !== undefined && { description }), ...(tags !== undefined && { tags }) };
}

/** What the panel has room for. */
export const LONGEST_MACRO_NAME = 24;

/** Checks the names of macros. It gives them trimmed and without empty ones at the end, or no field if none is left. */
export function parseMacros(json: unknown = []): Pick<Patch, "macros"> {
  const isName = (name: unknown): boolean =>
    typeof name === "string" && name.trim().length <= LONGEST_MACRO_NAME && !/\p{Cc}/u.test(name);
  if (!Array.isArray(json) || json.length > MACROS || !json.every(isName)) {
    refuse("macros", `a list of up to ${MACROS} names of up to ${LONGEST_MACRO_NAME} characters, such as ["Tone"]`);
  }
  const names: string[] = json.map((name) => name.trim());
  const macros = names.slice(0, names.findLastIndex((name) => name !== "") + 1);
  return macros.length > 0 ? { macros } : {};
}

export function withMacros({ macros: _, ...unnamed }: Patch, names: readonly string[]): Patch {
  return { ...unnamed, ...parseMacros(names) };
}

/** Checks every id and value. */
export function parseParams(params: unknown): Params {
  if (!isObject(params)) refuse("params", `an object of ids and values, such as {"op2.level": 0.5}`);
  // A plain loop, since a library may have tens of thousands of patches.
  const checked: Record<string, ParameterValue> = {};
  for (const id of Object.keys(params)) {
    const row = parameter(id);
    checked[row.id] = fromStored(row, toStored(row, params[id]));
  }
  return checked;
}

/** Checks parsed JSON and gives it as a patch. A missing `format` is taken as 1, and a missing name as `unnamed`. */
export function parsePatch(json: unknown, unnamed = "untitled"): Patch {
  if (!isObject(json)) throw new InputError(`a patch is a JSON object, such as {"name": "Glass", "params": {}}`);
  const label = parseLabel(json, "patch", PATCH_FORMAT, unnamed);
  if ("parts" in json) throw new InputError("this is a multi, not a patch; load it with --multi", { field: "parts" });
  const stray = Object.keys(json).find((field) => !FIELDS.includes(field));
  if (stray !== undefined) {
    const suggestion = stray.includes(".") ? "params" : likelyMeant(stray, FIELDS);
    const remedy = stray.includes(".") ? `; parameters go inside "params"` : didYouMean(suggestion, FIELDS);
    throw new InputError(`a patch has no field ${JSON.stringify(stray.slice(0, 80))}${remedy}`, {
      field: stray,
      suggestion,
    });
  }
  return { format: PATCH_FORMAT, ...label, ...parseMacros(json.macros), params: parseParams(json.params) };
}

/** Which parameters to list: those that make the sound, those that belong to the player, both, or the multi's. */
export type Owner = "patch" | "player" | "all" | "multi";

function belongsTo(owner: Owner, { player, multi }: Parameter): boolean {
  return multi ? owner === "multi" : owner === "all" || owner === (player ? "player" : "patch");
}

/** Names the engine's stored values. */
export function paramsFromValues(values: ArrayLike<number>, owner: Owner = "patch"): Params {
  const rows = PARAMETERS.filter((row) => belongsTo(owner, row));
  return Object.fromEntries(rows.map((row) => [row.id, fromStored(row, values[row.slot])]));
}

/** Leaves out the values that `init` has anyway, so that a file shows what makes its sound. */
export function withoutInitValues(params: Params): Params {
  return Object.fromEntries(
    Object.entries(params).filter(([id, value]) => {
      const row = parameter(id);
      return toStored(row, value) !== INIT_VALUES[row.slot];
    }),
  );
}

/** Leaves out what belongs to the player or the multi, which no patch holds. */
export function onlyPatchValues(params: Params): Params {
  return Object.fromEntries(Object.entries(params).filter(([id]) => belongsTo("patch", parameter(id))));
}

/** Every value that a patch holds, as `init` has it. */
export const INIT_PARAMS: Params = paramsFromValues(INIT_VALUES);

/** Whether two sets of values make the same sound, whatever they leave out and whatever the player's are. */
export function soundAlike(a: Params, b: Params): boolean {
  for (const id in INIT_PARAMS) if ((a[id] ?? INIT_PARAMS[id]) !== (b[id] ?? INIT_PARAMS[id])) return false;
  return true;
}

/** The same for two patches, which must also call their macros alike. */
export function patchesAlike(a: Pick<Patch, "params" | "macros">, b: Pick<Patch, "params" | "macros">): boolean {
  return JSON.stringify(a.macros ?? []) === JSON.stringify(b.macros ?? []) && soundAlike(a.params, b.params);
}
