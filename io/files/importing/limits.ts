/** How much one import takes. The largest public collection has about 13,000 files, and 40,000 different voices. */
import { Refusal } from "../../refusal.ts";
import { MEBIBYTE } from "../disk.ts";
import { LARGEST_VOICE_FILE } from "../dx7/voice_file.ts";

export interface ImportLimits {
  readonly fileBytes: number;
  readonly archiveBytes: number;
  /** All the files together, once they are unpacked. */
  readonly unpackedBytes: number;
  readonly files: number;
  /** How many archives may lie one inside another. */
  readonly nesting: number;
  /** With every repeat counted. */
  readonly voices: number;
  readonly differentVoices: number;
}

export const IMPORT_LIMITS: ImportLimits = {
  fileBytes: LARGEST_VOICE_FILE,
  archiveBytes: 256 * MEBIBYTE,
  unpackedBytes: 1024 * MEBIBYTE,
  files: 100_000,
  nesting: 4,
  voices: 2_000_000,
  differentVoices: 100_000,
};

export const inMebibytes = (bytes: number): string => `${(bytes / MEBIBYTE).toLocaleString("en")} MiB`;

/** `excess` is such as "has more than 100,000 files". */
export function pastLimit(path: string, excess: string): Refusal {
  return new Refusal("too_large", `${path} ${excess}, the limit for an import; import it in parts`);
}
