/** Reads the DX7 voices in a file of any kind, going by its content and never by its name. */
import { Status } from "../../../engine/midi/controllers.ts";
import { MEBIBYTE } from "../disk.ts";
import { kindOf } from "../file_kind.ts";
import { readDumps } from "./dumps.ts";
import { counted, Findings, type Note } from "./findings.ts";
import { readRawVoices } from "./raw_voices.ts";

/** Room for 131,072 packed voices. */
export const LARGEST_VOICE_FILE = 16 * MEBIBYTE;

export interface VoiceFile {
  /** In the file's order, with 1 to 32 voices each. A voice is 155 bytes, all in range. */
  readonly banks: readonly (readonly Uint8Array[])[];
  /** With no voices, they say why. */
  readonly notes: readonly Note[];
}

function nothingBut(message: string): VoiceFile {
  return { banks: [], notes: [{ kind: "passed_over", message }] };
}

/** Never throws. */
export function readVoiceFile(bytes: Uint8Array): VoiceFile {
  if (bytes.length === 0) return nothingBut("an empty file");
  const isSysex = bytes[0] === Status.SYSEX;
  const kind = isSysex ? undefined : kindOf(bytes);
  const isSong = kind === "a MIDI file";
  if (kind && !isSong) return nothingBut(kind);

  const dumps = new Findings();
  const others = bytes.length - readDumps(bytes, dumps);
  if (dumps.banks.length > 0) {
    if (others > 0 && !isSong) dumps.note("passed_over", `${counted(others, "byte")} outside the sysex`);
    return dumps;
  }
  // In other files, what looks like a short message is there by chance.
  const mostlySysex = others < bytes.length / 2;
  if (mostlySysex || (isSong && dumps.notes.some(({ kind }) => kind === "left_out"))) return dumps;
  if (isSong) return nothingBut("a MIDI file with no DX7 dump");
  const raw = new Findings();
  readRawVoices(bytes, raw);
  return raw.banks.length > 0 ? raw : nothingBut("a file with no DX7 voices");
}
