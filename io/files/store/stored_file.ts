/** One patch or multi in one file. */
import { basename } from "node:path";
import { applyEdits, type JSONPath, modify } from "jsonc-parser";
import { isObject } from "../../../engine/errors/checks.ts";
import { InputError } from "../../../engine/errors/input_error.ts";
import type { Label } from "../../../engine/patch/patch.ts";
import { readSmallFile, TEXT_FILE_LIMIT, tooLarge } from "../disk.ts";
import { parseJsonNotVoices } from "../dx7/mistaken_for_json.ts";
import { formatJson } from "../json.ts";
import { decodeText } from "../text.ts";
import type { FileProblem } from "./document.ts";
import { nameFromStem, parseName } from "./names.ts";

/** How the JSON of one kind of file is read. */
export interface FileReader<T extends Label> {
  /** Checks it, or throws an `InputError`. */
  parse(json: unknown, unnamed: string): T;
  /** Whether a newer release wrote it. */
  isNewer(json: unknown): boolean;
  /** Whether what it means can change while the file does not. */
  refersToOthers?(json: unknown): boolean;
}

/** What a file turned out to hold. Even one that cannot be loaded has a name to be refused by. */
export type StoredFile<T> =
  & {
    readonly file: string;
    readonly name: string;
    readonly refersToOthers?: boolean;
  }
  & ({ readonly value: T; readonly problem?: never } | { readonly value?: never; readonly problem: FileProblem });

/** A file's name without its folder and extension, fit to be the name of what it holds. */
export function stemOf(file: string): string {
  return nameFromStem(basename(file).replace(/\.json$/i, "").normalize("NFC"));
}

export function hasFormatAbove(json: unknown, newest: number): boolean {
  return isObject(json) && typeof json.format === "number" && json.format > newest;
}

/** The JSON of a file that is just as the store wrote it, and so needs none of `parseJson`'s slow care. */
function parseAsWritten(content: Uint8Array): unknown {
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(content);
    const json: unknown = JSON.parse(text);
    return formatJson(json) === text ? json : undefined;
  } catch {
    return undefined;
  }
}

/** Reads a file's content, which takes the file's own name if it gives none. Never throws. */
export function inspectContent<T extends Label>(
  file: string,
  reader: FileReader<T>,
  content: Uint8Array,
): StoredFile<T> {
  let name = stemOf(file);
  let json: unknown;
  let refersToOthers: boolean | undefined;
  try {
    if (content.length > TEXT_FILE_LIMIT) throw tooLarge(file, TEXT_FILE_LIMIT);
    json = parseAsWritten(content) ?? parseJsonNotVoices(content, file, `add it with "quadrature import"`);
    refersToOthers = reader.refersToOthers?.(json);
    if (isObject(json) && typeof json.name === "string") name = parseName(json.name);
    return { file, name, refersToOthers, value: Object.assign(reader.parse(json, name), { name }) };
  } catch (error) {
    const cause = (error as Error).message;
    const message = json === undefined ? cause : `${file}: ${cause}`;
    return { file, name, refersToOthers, problem: { file, message, newer: reader.isNewer(json) } };
  }
}

/** Reads a file, or throws an `InputError` that names it. */
export async function readStoredFile<T extends Label>(
  file: string,
  reader: FileReader<T>,
  bytes?: Uint8Array,
): Promise<T> {
  const { value, problem } = inspectContent(file, reader, bytes ?? await readSmallFile(file));
  if (problem) throw new InputError(problem.message);
  return value;
}

/** A file's text with another name at each of these places, and its comments and layout as they were. */
export function withName(content: Uint8Array, name: string, places: readonly JSONPath[] = [["name"]]): string {
  return places.reduce((text, place) => applyEdits(text, modify(text, place, name, {})), decodeText(content));
}
