/** A DX7 file that was given where JSON belongs is told so, in place of a syntax error. */
import { InputError } from "../../../engine/errors/input_error.ts";
import { kindOf } from "../file_kind.ts";
import { parseJson } from "../json.ts";
import { readVoiceFile } from "./voice_file.ts";

/** As `parseJson`. `remedy` says how voices are imported from where the user is. */
export function parseJsonNotVoices(bytes: Uint8Array, source: string, remedy: string): unknown {
  try {
    return parseJson(bytes, source);
  } catch (error) {
    const { banks: [first], notes } = readVoiceFile(bytes);
    const kind = first ? `a DX7 ${first.length > 1 ? "bank" : "voice"}` : kindOf(bytes);
    if (first || kind === "a ZIP archive") {
      throw new InputError(`${source} is ${kind}, not JSON; ${remedy}`, { field: "file" });
    }
    const other = notes.find(({ kind }) => kind === "left_out");
    throw other ? new InputError(`${source} is not JSON; it holds ${other.message}`) : error;
  }
}
