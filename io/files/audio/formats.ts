/** Opens a sound file of any format that can be read. Its first bytes say which, and its name counts for nothing. */
import { InputError } from "../../../engine/errors/input_error.ts";
import {
  type AudioFormat,
  type AudioInput,
  type AudioReader,
  type Decoding,
  endsEarly,
  openAs,
  readAs,
  type Recording,
} from "../audio_input.ts";
import { kindOf, wrongKind } from "../file_kind.ts";
import { CONVERSION_HINT } from "../wav_decoding.ts";
import { decodeWav } from "../wav_reader.ts";
import { decodeAiff } from "./aiff.ts";
import { decodeFlac } from "./flac.ts";
import { decodeMp3, holdsMp3 } from "./mp3.ts";
import { decodeOgg } from "./ogg.ts";
import { skipTags } from "./tags.ts";

/** By what `kindOf` calls them. */
const FORMATS: Readonly<Record<string, AudioFormat>> = {
  "a WAV file": decodeWav,
  "an AIFF file": decodeAiff,
  "a FLAC file": decodeFlac,
  "an Ogg file": decodeOgg,
  "an MP3 file": decodeMp3,
};

async function decodeAny(input: AudioInput): Promise<Decoding> {
  const { bytes, source } = input;
  await skipTags(bytes);
  const start = (await bytes.peek(16)).slice();
  if (start.length === 0 && bytes.position > 0) throw endsEarly(source);
  const kind = kindOf(start);
  // An MP3 file has no header, and one that was cut from a stream starts anywhere in a frame.
  const mayBeCut = kind === undefined || kind === "a system exclusive dump";
  const format = mayBeCut && await holdsMp3(bytes) ? decodeMp3 : FORMATS[kind ?? ""];
  if (format) return await format(input);
  throw new InputError(`${source} ${wrongKind(start, "a WAV, AIFF, FLAC, MP3 or Ogg file")}; ${CONVERSION_HINT}`);
}

/** Reads as far as the first sample. `-` is standard input. Throws `InputError` for anything that it cannot play. */
export function openAudio(path: string): Promise<AudioReader> {
  return openAs(decodeAny, path);
}

/** Reads a whole WAV, AIFF, FLAC, MP3 or Ogg file into memory, as one array a channel. */
export function readAudio(path: string): Promise<Recording> {
  return readAs(decodeAny, path);
}
