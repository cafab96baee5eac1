/** Streams the samples of an AIFF or AIFF-C file that is not compressed. */
import { InputError } from "../../../engine/errors/input_error.ts";
import { type AudioInput, cutOffWarning, type Decoding, endsEarly } from "../audio_input.ts";
import { asLatin1, type ByteReader, viewOf } from "../byte_reader.ts";
import {
  checkShape,
  CONVERSION_HINT,
  interleaved,
  SAMPLE_READERS,
  type SampleLayout,
  type SampleReader,
} from "../wav_decoding.ts";
import { FORMAT_TAG } from "../wav_encoding.ts";

const BLOCK_FRAMES = 16_384;

/** A program that writes to a pipe cannot go back to give the size. ffmpeg leaves 0, and SoX a size just over this. */
const isPlaceholder = (size: number): boolean => size === 0 || (size >= 0x7f00_0000 && size < 0x7f00_1000);

interface Encoding {
  /** By bytes a sample. */
  readonly readers: Readonly<Record<number, SampleReader>>;
  /** In place of the width that the file states. */
  readonly width?: number;
  readonly littleEndian?: boolean;
}

const SIGNED = { ...SAMPLE_READERS[FORMAT_TAG.pcm], 1: (view: DataView, at: number) => view.getInt8(at) / 128 };

/** By AIFF-C's name for it, in lower case. */
const ENCODINGS = new Map<string, Encoding>([
  ["none", { readers: SIGNED }],
  ["twos", { readers: SIGNED }],
  ["sowt", { readers: SIGNED, littleEndian: true }],
  ["in24", { readers: SIGNED, width: 3 }],
  ["in32", { readers: SIGNED, width: 4 }],
  ["42ni", { readers: SIGNED, width: 3, littleEndian: true }],
  ["23ni", { readers: SIGNED, width: 4, littleEndian: true }],
  ["raw ", { readers: SAMPLE_READERS[FORMAT_TAG.pcm], width: 1 }],
  ["fl32", { readers: SAMPLE_READERS[FORMAT_TAG.float], width: 4 }],
  ["fl64", { readers: SAMPLE_READERS[FORMAT_TAG.float], width: 8 }],
  ["alaw", { readers: SAMPLE_READERS[FORMAT_TAG.aLaw], width: 1 }],
  ["ulaw", { readers: SAMPLE_READERS[FORMAT_TAG.muLaw], width: 1 }],
]);

interface Common {
  readonly layout: SampleLayout;
  readonly frames: number;
}

function parseCommonChunk(body: Uint8Array, isAiffC: boolean, source: string): Common {
  if (body.length < (isAiffC ? 22 : 18)) throw endsEarly(source);
  const view = viewOf(body);
  const [channels, frames, bits] = [view.getUint16(0), view.getUint32(2), view.getUint16(6)];
  // An 80-bit float. The first Macs ran at 22,254.5 Hz, which no WAV file can state.
  const rate = Math.round(view.getUint32(10) * 2 ** (view.getUint16(8) - 16_383 - 31));
  const name = isAiffC ? asLatin1(body.subarray(18, 22)) : "NONE";
  const encoding = ENCODINGS.get(name.toLowerCase());
  if (!encoding) {
    const shown = name.replace(/[^ -~]/g, "?");
    throw new InputError(`${source} holds "${shown}" audio, which cannot be decoded; ${CONVERSION_HINT}`);
  }
  checkShape({ rate, channels }, source);
  const { readers, width = Math.ceil(bits / 8), littleEndian = false } = encoding;
  if (!readers[width]) {
    throw new InputError(`${source} holds ${bits}-bit samples, which cannot be decoded; ${CONVERSION_HINT}`);
  }
  return { layout: interleaved({ rate, channels }, width, readers[width], littleEndian), frames };
}

/** `size` is that of the whole sound chunk, at whose start `bytes` stands. */
async function findSound(
  { bytes, source, readFrom }: AudioInput,
): Promise<Common & { bytes: ByteReader; size: number }> {
  const isAiffC = asLatin1(await bytes.take(12)).endsWith("AIFC");
  let common: Common | undefined;
  let passed: { position: number; size: number } | undefined;
  for (let head = await bytes.take(8); head.length === 8; head = await bytes.take(8)) {
    const [id, size] = [asLatin1(head.subarray(0, 4)), viewOf(head).getUint32(4)];
    if (id === "COMM") common = parseCommonChunk(await bytes.peek(Math.min(size, 22)), isAiffC, source);
    if (id === "SSND") {
      if (common) return { ...common, bytes, size };
      if (!readFrom) throw new InputError(`${source} gives its format after its samples; read it from a file`);
      passed = { position: bytes.position, size };
    }
    if (common && passed) return { ...common, bytes: await readFrom!(passed.position), size: passed.size };
    await bytes.skip(size + size % 2);
  }
  throw passed ? new InputError(`${source} has no format chunk; copy or export it again`) : endsEarly(source);
}

export async function decodeAiff(input: AudioInput): Promise<Decoding> {
  const { source } = input;
  const { layout: { rate, channels, frameBytes, decode }, frames, bytes, size } = await findSound(input);
  const head = await bytes.take(8);
  if (head.length < 8) throw endsEarly(source);
  const offset = viewOf(head).getUint32(0);
  await bytes.skip(offset);

  // A recorder that is killed leaves the header as it was before the first sample.
  const isUnfinished = frames === 0 && size === 8 + offset && !/^[\w (][\w )]{3}\0/.test(asLatin1(await bytes.peek(5)));
  const stated = isPlaceholder(size) || isUnfinished
    ? Infinity
    : frames || Math.floor((size - 8 - offset) / frameBytes);
  const expectedFrames = Math.min(stated, Math.floor((input.size - bytes.position) / frameBytes));
  const warnings: string[] = [];
  async function* blocks(): AsyncGenerator<Float32Array[]> {
    let read = 0;
    while (read < stated) {
      const block = decode(await bytes.take(Math.min(stated - read, BLOCK_FRAMES) * frameBytes));
      if (block[0].length === 0) break;
      read += block[0].length;
      yield block;
    }
    if (read < stated && stated < Infinity) warnings.push(cutOffWarning(source, read / rate));
    if (isUnfinished && read > 0) {
      warnings.push(`${source} holds more than its header says; read all ${(read / rate).toFixed(1)} s`);
    }
  }
  return { rate, channels, expectedFrames: expectedFrames < Infinity ? expectedFrames : undefined, warnings, blocks };
}
