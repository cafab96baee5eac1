/** Reads the DX7 voices in a file of any kind, going by its content and never by its name. */
import { basename } from "node:path";
import { InputError } from "../../../engine/errors/input_error.ts";
import { Status } from "../../../engine/midi/controllers.ts";
import { asLatin1 } from "../byte_reader.ts";
import { MEBIBYTE } from "../disk.ts";
import { kindOf } from "../file_kind.ts";
import { packSong } from "../midi_file.ts";
import { readDumps } from "./dumps.ts";
import { counted, Findings, type Note } from "./findings.ts";
import { readRawVoices } from "./raw_voices.ts";

/** Room for 131,072 packed voices. */
export const LARGEST_VOICE_FILE = 16 * MEBIBYTE;

/** Room for a zip archive's last record, with a comment or a modem's padding after it. */
const ZIP_END_BYTES = 1024;

export interface VoiceFile {
  /** In the file's order, with 1 to 32 voices each. A voice is 155 bytes, all in range. */
  readonly banks: readonly (readonly Uint8Array[])[];
  /** With no voices, they say why. */
  readonly notes: readonly Note[];
}

function nothingBut(message: string): VoiceFile {
  return { banks: [], notes: [{ kind: "passed_over", message }] };
}

/** A file's name without its folder and its extension. */
export function voiceFileStem(file: string): string {
  return basename(file).normalize("NFC").replace(/(?<=.)\.[a-z]\w{1,4}$/i, "");
}

/** The sysex of a MIDI file, with split messages joined. A damaged file may hold more than this finds. */
function sysexOfSong(bytes: Uint8Array): Uint8Array {
  try {
    // A sysex takes more room in a file than out of it.
    const joined = new Uint8Array(bytes.length);
    let length = 0;
    for (const { bytes: message } of packSong({ bytes, source: "the file", longestSeconds: Infinity }).messages) {
      if (message[0] !== Status.SYSEX) continue;
      joined.set(message, length);
      length += message.length;
    }
    return joined.subarray(0, length);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return new Uint8Array();
  }
}

function readSong(bytes: Uint8Array): VoiceFile {
  const [played, scanned] = [sysexOfSong(bytes), bytes].map((content) => {
    const findings = new Findings();
    readDumps(content, findings);
    return findings;
  });
  if (scanned.voiceCount > played.voiceCount) return scanned;
  const isTelling = played.banks.length > 0 || played.notes.some(({ kind }) => kind === "left_out");
  return isTelling ? played : nothingBut("a MIDI file with no DX7 dump");
}

/** A zip archive is known by its end, whatever comes before it. */
function wrappedArchive(bytes: Uint8Array): string | undefined {
  const end = asLatin1(bytes.subarray(-ZIP_END_BYTES));
  return end.includes("PK\x05\x06\0\0\0\0") ? "a self-extracting or wrapped ZIP archive" : undefined;
}

/** Never throws. */
export function readVoiceFile(bytes: Uint8Array): VoiceFile {
  if (bytes.length === 0) return nothingBut("an empty file");
  const kind = bytes[0] === Status.SYSEX ? undefined : kindOf(bytes) ?? wrappedArchive(bytes);
  if (kind === "a MIDI file") return readSong(bytes);
  if (kind?.endsWith("archive")) {
    return { banks: [], notes: [{ kind: "left_out", message: `${kind}; unpack it first` }] };
  }
  if (kind) return nothingBut(kind);

  const dumps = new Findings();
  const others = bytes.length - readDumps(bytes, dumps);
  if (dumps.banks.length > 0 && others > 0) dumps.note("passed_over", `${counted(others, "byte")} outside the sysex`);
  const isSysex = others < bytes.length / 2;
  if (isSysex && (dumps.voiceCount > 0 || dumps.hasOtherModel || dumps.hasShiftedVoice)) return dumps;
  // What looks like sysex may be there by chance, or have a header that is beyond mending.
  const raw = new Findings();
  readRawVoices(bytes, raw);
  if (raw.voiceCount > dumps.voiceCount) return raw;
  return isSysex || dumps.voiceCount > 0 ? dumps : nothingBut("a file with no DX7 voices");
}
