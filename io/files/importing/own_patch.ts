/** A patch of quadrature's own among the files of an import. */
import { isObject } from "../../../engine/errors/checks.ts";
import { InputError } from "../../../engine/errors/input_error.ts";
import { isPatchDump, patchFromSysex } from "../../../engine/midi/sysex.ts";
import { onlyPatchValues, parsePatch, type Patch } from "../../../engine/patch/patch.ts";
import type { Note } from "../dx7/findings.ts";
import { parseJson } from "../json.ts";
import { parseName } from "../store/names.ts";
import { decodeText } from "../text.ts";

/** Whether a file is meant as JSON, bare or in quadrature's sysex. An RTF readme starts with a brace too. */
export function looksLikeJson(bytes: Uint8Array, file: string): boolean {
  return isPatchDump(bytes) || /\.json$/i.test(file) || /^\s*(\/[/*][^]*)?\{\s*("|\/[/*])/.test(decodeText(bytes));
}

/** The patch, or why there is none. */
export function readOwnPatch(bytes: Uint8Array, unnamed: string): Patch | Note {
  try {
    const json = patchFromSysex(bytes) ?? parseJson(bytes, "the JSON");
    if (!isObject(json) || !["params", "parts", "patch"].some((field) => field in json)) {
      return { kind: "passed_over", message: "JSON that is not a patch" };
    }
    if ("parts" in json || "patch" in json) return { kind: "left_out", message: "a multi or a setup, not a patch" };
    const patch = parsePatch(json, unnamed);
    return { ...patch, name: parseName(patch.name), params: onlyPatchValues(patch.params) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { kind: "left_out", message: error.message };
  }
}
