/** Checks a multi as users store and send it. */
import { isObject } from "../errors/checks.ts";
import { InputError } from "../errors/input_error.ts";
import { didYouMean, likelyMeant } from "../errors/nearest.ts";
import { HALL_PARAMETERS, PARAMETERS } from "../parameters/table.ts";
import { factoryPatch } from "../factory/mod.ts";
import { INIT, onlyPatchValues, type Params, parseLabel, parseParams, parsePatch, type Patch } from "../patch/patch.ts";
import { type Multi, MULTI_FORMAT, type MultiPart } from "./multi.ts";
import { MAX_PARTS, parsePartSettings, PART_FIELDS, type PartSettings } from "./part_settings.ts";

/** Gives the patch with a name, or throws an `InputError`. */
export type PatchFinder = (name: string) => Patch;

/** `warnings` is passed over, so that what `GET /api/multi` answers is a multi. */
const FIELDS = ["format", "name", "description", "tags", "params", "parts", "$schema", "warnings"];
const FIELDS_OF_A_PART = ["patch", "params", ...PART_FIELDS];
const HALL_IDS = HALL_PARAMETERS.map(({ id }) => id);

function refuseStrayFields(json: object, fields: readonly string[], owner: string): void {
  const field = Object.keys(json).find((name) => !fields.includes(name));
  if (field === undefined) return;
  const suggestion = likelyMeant(field, fields);
  const remedy = field.includes(".") && !suggestion
    ? `; a patch's parameters go inside its part's "params"`
    : didYouMean(suggestion, fields);
  throw new InputError(`${owner} has no field ${JSON.stringify(field.slice(0, 80))}${remedy}`, { field, suggestion });
}

/** Runs a check, and has its refusal say where the fault is: in words, and as the path to the field. */
function within<T>(words: string, path: string, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const field = error.details.field === undefined ? path : `${path}.${error.details.field}`;
    throw new InputError(`${words}: ${error.message}`, { ...error.details, field });
  }
}

/** Checks the part at an index, and names it in a refusal. */
export function inPart<T>(index: number, check: () => T): T {
  return within(`part ${index + 1}`, `parts[${index}]`, check);
}

function parsePatchOfPart(json: unknown, findPatch: PatchFinder): Patch {
  if (typeof json !== "string") return parsePatch(json);
  try {
    return findPatch(json);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message, { ...error.details, field: undefined }) : error;
  }
}

/** Checks parsed JSON and gives it as a part, with its `params` worked into its patch. */
export function parsePart(json: unknown, findPatch: PatchFinder = factoryPatch): MultiPart {
  if (!isObject(json)) throw new InputError(`a part is a JSON object, such as {"patch": "Solid bass", "channel": 1}`);
  refuseStrayFields(json, FIELDS_OF_A_PART, "a part");
  const patch = within(`"patch"`, "patch", () => parsePatchOfPart(json.patch ?? INIT, findPatch));
  const params = within(`"params"`, "params", () => parseParams(json.params ?? {}));
  const field = HALL_IDS.find((id) => id in params);
  if (field) throw new InputError(`${field} is shared by all parts; put it in the multi's own "params"`, { field });
  return {
    patch: { ...patch, params: onlyPatchValues({ ...patch.params, ...params }) },
    ...parsePartSettings(json),
  };
}

/** Checks the values of a multi's hall. */
export function parseHall(json: unknown): Params {
  if (!isObject(json)) throw new InputError(`it takes an object of ids and values, such as {"hall.decay": 2.5}`);
  const own = PARAMETERS.find(({ id, player }) => player && id in json)?.id;
  if (own) {
    throw new InputError(`${own} belongs to the player; put it under "player" in a setup, or use --set`, {
      field: own,
    });
  }
  refuseStrayFields(json, HALL_IDS, "the shared reverb");
  return parseParams(json);
}

/** Each jack has one part. */
export function refuseSharedJacks(parts: readonly Partial<PartSettings>[]): void {
  const owners = new Map<string, number>();
  parts.forEach(({ input, cv_knobs, cv_in = [], cv_out = [] }, index) => {
    const claims = [
      ...input ? [["input", "the audio input"]] : [],
      ...cv_knobs ? [["cv_knobs", "the CV for the knobs"]] : [],
      ...cv_in.map((pair) => ["cv_in", `CV input pair ${pair}`]),
      ...cv_out.map((pair) => ["cv_out", `CV output pair ${pair}`]),
    ];
    for (const [field, jack] of claims) {
      const owner = owners.get(jack) ?? index;
      owners.set(jack, owner);
      if (owner === index) continue;
      const message = `part ${index + 1}: "${field}" asks for ${jack}, which part ${
        owner + 1
      } has; give it to one of them`;
      throw new InputError(message, { field: `parts[${index}].${field}` });
    }
  });
}

export function refuseBadCount(parts: unknown): asserts parts is readonly unknown[] {
  if (Array.isArray(parts) && parts.length >= 1 && parts.length <= MAX_PARTS) return;
  const allowed = `a list of 1 to ${MAX_PARTS} parts, such as [{"patch": "Solid bass"}]`;
  throw new InputError(`a multi's "parts" must be ${allowed}`, { field: "parts", allowed });
}

/**
 * Checks parsed JSON and gives it as a multi in which each part has its whole patch. A refusal names the part and the
 * field. Without `findPatch`, a patch that is given by name must be one of the factory's.
 */
export function parseMulti(json: unknown, unnamed = "untitled", findPatch: PatchFinder = factoryPatch): Multi {
  if (!isObject(json)) throw new InputError(`a multi is a JSON object, such as {"parts": [{"patch": "Solid bass"}]}`);
  const label = parseLabel(json, "multi", MULTI_FORMAT, unnamed);
  const isPatch = !("parts" in json) && isObject(json.params) && !Object.keys(json.params)[0]?.startsWith("hall.");
  if (isPatch) throw new InputError(`this is a patch, not a multi, which has "parts"`, { field: "parts" });
  refuseStrayFields(json, FIELDS, "a multi");
  const params = within(`a multi's "params"`, "params", () => parseHall(json.params ?? {}));
  refuseBadCount(json.parts);
  const parts = json.parts.map((part, index) => inPart(index, () => parsePart(part, findPatch)));
  refuseSharedJacks(parts);
  return { format: MULTI_FORMAT, ...label, ...(Object.keys(params).length > 0 && { params }), parts };
}
