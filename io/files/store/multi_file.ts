/** One multi in one file. */
import { isObject } from "../../../engine/errors/checks.ts";
import { type Multi, MULTI_FORMAT } from "../../../engine/multi/multi.ts";
import { parseMulti, type PatchFinder } from "../../../engine/multi/parse_multi.ts";
import { PATCH_READER } from "./patch_file.ts";
import { type FileReader, hasFormatAbove, readStoredFile } from "./stored_file.ts";

/** What each part gives as its patch, in JSON that has not been checked. */
export function patchesIn(json: unknown): unknown[] {
  return isObject(json) && Array.isArray(json.parts) ? json.parts.filter(isObject).map(({ patch }) => patch) : [];
}

export function patchNamesIn(json: unknown): string[] {
  return patchesIn(json).filter((patch) => typeof patch === "string");
}

export function multiReader(findPatch?: PatchFinder): FileReader<Multi> {
  return {
    parse: (json, unnamed) => parseMulti(json, unnamed, findPatch),
    isNewer: (json) => hasFormatAbove(json, MULTI_FORMAT) || patchesIn(json).some(PATCH_READER.isNewer),
    refersToOthers: (json) => patchesIn(json).some((patch) => typeof patch === "string"),
  };
}

/**
 * Reads a multi file, or throws an `InputError` that names it, the part and the field. Without `findPatch`, a patch that
 * is given by name must be one of the factory's.
 */
export function readMultiFile(file: string, findPatch?: PatchFinder): Promise<Multi> {
  return readStoredFile(file, multiReader(findPatch));
}
