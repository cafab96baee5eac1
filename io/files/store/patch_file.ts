/** One patch in one file. */
import { basename } from "node:path";
import { applyEdits, modify } from "jsonc-parser";
import { isObject } from "../../../engine/errors/checks.ts";
import { InputError } from "../../../engine/errors/input_error.ts";
import { parsePatch, type Patch, PATCH_FORMAT } from "../../../engine/patch/patch.ts";
import { Refusal } from "../../refusal.ts";
import { readSmallFile, TEXT_FILE_LIMIT } from "../disk.ts";
import { parseJson } from "../json.ts";
import { decodeText } from "../text.ts";
import { formatJson } from "./data_folder.ts";
import { type FileProblem } from "./document.ts";
import { nameFromStem, parseName } from "./names.ts";

/** What a file turned out to hold. Even one that cannot be loaded has a name to be refused by. */
export type PatchFile =
  & {
    readonly file: string;
    readonly name: string;
    /** The name that it gives itself, if another file has that one. */
    readonly copyOf?: string;
  }
  & ({ readonly patch: Patch; readonly problem?: never } | { readonly patch?: never; readonly problem: FileProblem });

/** A file's name without its folder and extension, fit to be a patch's. */
export function stemOf(file: string): string {
  return nameFromStem(basename(file).replace(/\.json$/i, "").normalize("NFC"));
}

/** Reads a patch file, which takes the file's own name if it gives none. Never throws. */
export async function inspectPatchFile(file: string): Promise<PatchFile> {
  let name = stemOf(file);
  let json: unknown;
  try {
    json = parseJson(await readSmallFile(file), file);
    if (isObject(json) && typeof json.name === "string") name = parseName(json.name);
    return { file, name, patch: { ...parsePatch(json, name), name } };
  } catch (error) {
    const cause = (error as Error).message;
    const newer = isObject(json) && typeof json.format === "number" && json.format > PATCH_FORMAT;
    return { file, name, problem: { file, message: json === undefined ? cause : `${file}: ${cause}`, newer } };
  }
}

/** Reads a patch file, or throws an `InputError` that names it. */
export async function readPatchFile(file: string): Promise<Patch> {
  const { patch, problem } = await inspectPatchFile(file);
  if (problem) throw new InputError(problem.message);
  return patch;
}

/** A patch file's text with another name in it, and its comments and layout as they were. */
export function withName(content: Uint8Array, name: string): string {
  const text = decodeText(content);
  return applyEdits(text, modify(text, ["name"], name, {}));
}

/** A patch's file, which is refused if it would be too large to read back. */
export function encodePatch({ format, name, description, tags, params }: Patch): Uint8Array {
  const bytes = new TextEncoder().encode(formatJson({ format, name, description, tags, params }));
  if (bytes.length > TEXT_FILE_LIMIT) {
    throw new Refusal("too_large", "the patch's file would be larger than 1 MiB; shorten its description or tags");
  }
  return bytes;
}
