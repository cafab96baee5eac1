/** Setup files: a patch or a multi with all else that decides how a song sounds, to keep beside a DAW project. */
import { InputError } from "../../engine/errors/input_error.ts";
import { compactMulti } from "../../engine/multi/multi.ts";
import { readSmallFile } from "../../io/files/disk.ts";
import { parseJson } from "../../io/files/json.ts";
import { type Setup, SETUP_FORMAT } from "./setup.ts";

/** The text of a setup file. */
export function formatSetup({ patch, multi, held_notes, ...settings }: Setup): string {
  // Left out where they can be, so that a release without multis reads the file too.
  const sound = { ...multi ? { multi: compactMulti(multi) } : { patch }, ...held_notes === "keep" && { held_notes } };
  return JSON.stringify({ format: SETUP_FORMAT, ...sound, ...settings }, null, 2) + "\n";
}

/** Reads a setup file, or throws `InputError` with its path and the cause. */
export async function readSetupFile(path: string): Promise<Setup> {
  const json = parseJson(await readSmallFile(path), path);
  // The settings' schemas take a while to load, and most commands need none.
  const { parseSetup } = await import("./parse_setup.ts");
  try {
    return parseSetup(json);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`, error.details) : error;
  }
}
