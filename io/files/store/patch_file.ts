/** One patch in one file. */
import { type Params, parsePatch, type Patch, PATCH_FORMAT } from "../../../engine/patch/patch.ts";
import { type FileReader, hasFormatAbove, readStoredFile } from "./stored_file.ts";

export const PATCH_READER: FileReader<Patch> = {
  parse: parsePatch,
  isNewer: (json) => hasFormatAbove(json, PATCH_FORMAT),
};

/**
 * The same patch, with its values kept as text and parsed whenever they are asked for. As an object, those of a DX7
 * voice take five times the memory, and a library may have tens of thousands.
 */
export function shelved({ params, ...label }: Patch): Patch {
  const text = JSON.stringify(params);
  return {
    ...label,
    get params(): Params {
      return JSON.parse(text);
    },
  };
}

export const SHELVING_READER: FileReader<Patch> = {
  ...PATCH_READER,
  parse: (json, unnamed) => shelved(parsePatch(json, unnamed)),
};

/** Reads a patch file, or throws an `InputError` that names it. */
export function readPatchFile(file: string): Promise<Patch> {
  return readStoredFile(file, PATCH_READER);
}
