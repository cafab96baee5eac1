/** Patches as a file or message that a DX7 accepts. */
import { InputError } from "../errors/input_error.ts";
import type { Patch } from "../patch/patch.ts";
import { BANK_VOICES, bankDump, voiceDump } from "./dumps.ts";
import { lossesOf } from "./losses.ts";
import { voiceFromPatch } from "./patches.ts";

export interface Export {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** A sentence for each patch that has more than a DX7 can hold. */
  readonly warnings: readonly string[];
}

function warningsOf(patches: readonly Patch[]): string[] {
  const warnings = patches.flatMap((patch) => {
    const losses = lossesOf(patch);
    return losses.length === 0 ? [] : `${JSON.stringify(patch.name)}: a DX7 cannot hold ${losses.join("; ")}`;
  });
  return [...new Set(warnings)];
}

export function exportVoice(patch: Patch, channel = 1): Export {
  return { bytes: voiceDump(voiceFromPatch(patch), channel), warnings: warningsOf([patch]) };
}

/** The places after the last patch get the init voice. */
export function exportBank(patches: readonly Patch[], channel = 1): Export {
  if (patches.length > BANK_VOICES) {
    const message = `a bank holds ${BANK_VOICES} voices, not ${patches.length}; export the others as another bank`;
    throw new InputError(message, { field: "patches", allowed: `1 to ${BANK_VOICES} names` });
  }
  return { bytes: bankDump(patches.map(voiceFromPatch), channel), warnings: warningsOf(patches) };
}
