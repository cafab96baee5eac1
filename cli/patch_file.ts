/** A file given as `--patch`: JSON, or DX7 voices of which `--voice` picks one. */
import { readableName } from "../engine/dx7/names.ts";
import { patchFromVoice } from "../engine/dx7/patches.ts";
import { InputError } from "../engine/errors/input_error.ts";
import { didYouMean, likelyMeant } from "../engine/errors/nearest.ts";
import { Status } from "../engine/midi/controllers.ts";
import { patchFromSysex } from "../engine/midi/sysex.ts";
import type { Patch } from "../engine/patch/patch.ts";
import { readSmallFile } from "../io/files/disk.ts";
import { counted, noteText } from "../io/files/dx7/findings.ts";
import { LARGEST_VOICE_FILE, readVoiceFile, voiceFileStem } from "../io/files/dx7/voice_file.ts";
import { nameKey, quoted } from "../io/files/store/names.ts";
import { PATCH_READER, readPatchFile } from "../io/files/store/patch_file.ts";
import { readStoredFile } from "../io/files/store/stored_file.ts";
import { UsageError } from "./command.ts";
import { warn } from "./terminal.ts";

export const VOICE_EXTENSION = /\.(syx|dx7)$/i;

/** For a sound that came from anywhere but a DX7 file. */
export function refuseVoice(voice: string | undefined): void {
  if (voice !== undefined) throw new UsageError("--voice picks from a DX7 file; name one with --patch FILE.syx");
}

/** A number wins over a name that is one. */
function pick(patches: readonly Patch[], voice: string, path: string): Patch {
  const isNumber = /^[+-]?\d+$/.test(voice.trim());
  const picked = (isNumber ? patches[Number(voice) - 1] : undefined) ??
    patches.find(({ name }) => nameKey(name) === nameKey(readableName(voice)));
  if (picked) return picked;
  const held = `${path} has ${counted(patches.length, "voice")}`;
  if (isNumber) throw new InputError(`${held}, counted from 1, so there is no voice ${voice}`);
  const names = patches.map(({ name }) => name);
  throw new InputError(`${held}, and none is called ${quoted(voice)}${didYouMean(likelyMeant(voice, names))}`);
}

export async function readPatchOrVoice(
  path: string,
  voice?: string,
  onSeveral?: (count: number) => void,
): Promise<Patch> {
  if (/\.json$/i.test(path)) {
    refuseVoice(voice);
    return await readPatchFile(path);
  }
  const bytes = await readSmallFile(path, LARGEST_VOICE_FILE);
  const { banks, notes } = readVoiceFile(bytes);
  if (banks.length > 0) {
    const voices = banks.flat();
    if (voices.length > 1) onSeveral?.(voices.length);
    const patch = pick(voices.map((bytes) => patchFromVoice(bytes, voiceFileStem(path))), voice ?? "1", path);
    for (const note of notes) {
      if (note.kind !== "passed_over") warn(`${path}: ${noteText(note)}`);
    }
    return patch;
  }
  const own = patchFromSysex(bytes);
  if (!own && (bytes[0] === Status.SYSEX || VOICE_EXTENSION.test(path))) {
    throw new InputError(`found no voice in ${path}: ${notes.map(({ message }) => message).join("; ")}`);
  }
  refuseVoice(voice);
  return own ?? await readStoredFile(path, PATCH_READER, bytes);
}
