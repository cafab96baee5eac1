// deno-lint-ignore-file no-control-regex
import { asLatin1 } from "./byte_reader.ts";

const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^(RIF[FX]|RF64|BW64)....WAVE/s, "a WAV file"],
  [/^MThd|^RIFF....RMID/s, "a MIDI file"],
  [/^SMF2CLIP/, "a MIDI 2.0 clip"],
  [/^fLaC/, "a FLAC file"],
  [/^OggS/, "an Ogg file"],
  [/^ID3|^\xff[\xe2\xe3\xf2\xf3\xfa\xfb]/, "an MP3 file"],
  [/^FORM....AIF[FC]/s, "an AIFF file"],
  [/^caff/, "a CAF file"],
  [/^....ftyp/s, "an MP4 or M4A file"],
  [/^riff\x2e\x91/, "a Wave64 file"],
  [/^wvpk/, "a WavPack file"],
  [/^\.snd/, "an AU file"],
  [/^\xf0/, "a system exclusive dump"],
  [/^PK\x03\x04/, "a ZIP archive"],
  [/^\x1f\x8b/, "a gzip archive"],
  [/^BZh\d1AY&SY/, "a bzip2 archive"],
  [/^\xfd7zXZ\0/, "an xz archive"],
  [/^\x28\xb5\x2f\xfd/, "a Zstandard archive"],
  [/^Rar!\x1a/, "a RAR archive"],
  [/^7z\xbc\xaf/, "a 7-Zip archive"],
  [/^..-lh\d-/s, "an LHA archive"],
  [/^(SIT!|StuffIt)/, "a StuffIt archive"],
  [/^\x89PNG|^\xff\xd8\xff|^GIF8[79]a|^RIFF....WEBP/s, "a picture"],
  [/^%PDF-/, "a PDF document"],
  [/^\s*<(!doctype|html)/i, "a web page"],
];

/** Such as "a FLAC file", if the first bytes tell. */
export function kindOf(start: Uint8Array): string | undefined {
  const signature = asLatin1(start.subarray(0, 16));
  return SIGNATURES.find(([pattern]) => pattern.test(signature))?.[1];
}

/** Says what a file is instead of what was `wanted`, as in "is a FLAC file, not a WAV file". */
export function wrongKind(start: Uint8Array, wanted: string): string {
  if (start.length === 0) return `is empty, not ${wanted}`;
  const kind = kindOf(start);
  return kind && kind !== wanted ? `is ${kind}, not ${wanted}` : `is not ${wanted}`;
}
