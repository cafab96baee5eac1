/** One patch in one file. */
import { parsePatch, type Patch, PATCH_FORMAT } from "../../../engine/patch/patch.ts";
import { type FileReader, hasFormatAbove, readStoredFile } from "./stored_file.ts";

export const PATCH_READER: FileReader<Patch> = {
  parse: parsePatch,
  isNewer: (json) => hasFormatAbove(json, PATCH_FORMAT),
};

/** Reads a patch file, or throws an `InputError` that names it. */
export function readPatchFile(file: string): Promise<Patch> {
  return readStoredFile(file, PATCH_READER);
}
