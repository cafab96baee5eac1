import { InputError } from "../../engine/errors/input_error.ts";
import { type AudioInput, cutOffWarning, type Decoding, endsEarly, readAs, type Recording } from "./audio_input.ts";
import { asLatin1, type ByteReader, viewOf } from "./byte_reader.ts";
import { wrongKind } from "./file_kind.ts";
import { CONVERSION_HINT, parseFormatChunk, type SampleLayout } from "./wav_decoding.ts";
import { lengthBeforeTrailer, LONGEST_TRAILER } from "./wav_trailer.ts";

const LARGEST_FILE = 2 ** 32;
const BLOCK_FRAMES = 16_384;

/** Programs writing to a pipe claim a size near 2 or 4 GiB, since they cannot go back to correct it. */
const isPlaceholder = (size: number): boolean => (size >= 0x7fff_0000 && size <= 2 ** 31) || size >= 0xffff_0000;

/** Fewer stray bytes than this after the samples are padding, not a recording that outran its header. */
const LEAST_OVERRUN = 4096;

interface Header {
  readonly layout: SampleLayout;
  readonly littleEndian: boolean;
  /** Bytes of samples according to the header; infinite when it does not say. */
  readonly dataSize: number;
  /** Where the file ends according to the header. */
  readonly riffEnd: number;
}

/**
 * Streams the samples of a WAV file or pipe: RIFF, RIFX or RF64, holding integer, float, A-law or µ-law samples. It
 * believes the samples over the header, so it also reads what a recorder leaves when it is killed.
 */
export async function decodeWav({ source, bytes, size }: AudioInput): Promise<Decoding> {
  if (size > LARGEST_FILE && size < Infinity) throw tooLarge(source);
  return new WavSamples(source, bytes, await readHeader(bytes, source), size);
}

class WavSamples implements Decoding {
  readonly rate: number;
  readonly channels: number;
  readonly expectedFrames: number | undefined;
  readonly warnings: string[] = [];

  constructor(
    private readonly source: string,
    private readonly bytes: ByteReader,
    private readonly header: Header,
    fileSize: number,
  ) {
    ({ rate: this.rate, channels: this.channels } = header.layout);
    const size = Math.min(header.dataSize || Infinity, fileSize - bytes.position);
    this.expectedFrames = size === Infinity ? undefined : Math.floor(size / header.layout.frameBytes);
  }

  async *blocks(): AsyncGenerator<Float32Array[]> {
    const { bytes, source, header: { layout, dataSize } } = this;
    const start = bytes.position;
    const seconds = (): number => (bytes.position - start) / layout.frameBytes / layout.rate;
    yield* this.blocksUntil(start + dataSize - (dataSize % layout.frameBytes || 0));
    if (dataSize === Infinity) return;
    if (start + dataSize - bytes.position >= layout.frameBytes) {
      this.warnings.push(cutOffWarning(source, seconds()));
    } else if (await this.samplesGoOn()) {
      yield* this.blocksUntil(Infinity);
      this.warnings.push(`${source} holds more than its header says; read all ${seconds().toFixed(1)} s`);
    }
  }

  private async *blocksUntil(end: number): AsyncGenerator<Float32Array[]> {
    const { bytes, header: { layout: { frameBytes, decode } } } = this;
    const blockBytes = BLOCK_FRAMES * frameBytes;
    while (true) {
      const wanted = Math.min(end - bytes.position, blockBytes + LONGEST_TRAILER);
      const ahead = await bytes.peek(wanted);
      if (ahead.length < wanted) end = this.endOfSamples(ahead);
      const block = await bytes.take(Math.min(end - bytes.position, blockBytes));
      if (block.length < frameBytes) return;
      if (bytes.position > LARGEST_FILE) throw tooLarge(this.source);
      yield decode(block);
    }
  }

  /** Where the samples stop, given all that is left of a stream that ends sooner than its header says. */
  private endOfSamples(last: Uint8Array): number {
    const length = lengthBeforeTrailer(last, this.header.littleEndian);
    const end = this.bytes.position + length;
    // A pad byte is dropped with any part of a frame, but in 8-bit mono it would be a whole one, at full scale.
    const padded = this.header.layout.frameBytes === 1 && end % 2 === 0 && last[length - 1] === 0;
    return padded ? end - 1 : end;
  }

  /** Whether the header is stale: never filled in, or last updated some time before the recorder stopped. */
  private async samplesGoOn(): Promise<boolean> {
    const { dataSize, riffEnd, littleEndian } = this.header;
    const next = await this.bytes.peek(LEAST_OVERRUN);
    if (next.length === 0 || startsMetadata(next) || startsMetadata(next.subarray(1))) return false;
    if (dataSize === 0) return true;
    if (next.length < LEAST_OVERRUN) return false;
    // Where the file's own size was brought up to date, what follows may still be a very large chunk, or zeros.
    const room = riffEnd - this.bytes.position;
    const pad = dataSize % 2;
    const isChunk = /^[\w ]{4}/.test(asLatin1(next.subarray(pad, pad + 4))) &&
      8 + viewOf(next).getUint32(pad + 4, littleEndian) <= room;
    return room <= 1 || (!isChunk && next.some((byte) => byte !== 0));
  }
}

/** Reads a whole WAV file into memory, as one array a channel. */
export function readWav(path: string): Promise<Recording> {
  return readAs(decodeWav, path);
}

async function readHeader(bytes: ByteReader, source: string): Promise<Header> {
  const start = await bytes.peek(16);
  const container = /^(RIF[FX]|RF64|BW64)....WAVE/s.exec(asLatin1(start))?.[1];
  if (!container) throw new InputError(`${source} ${wrongKind(start, "a WAV file")}; ${CONVERSION_HINT}`);
  const littleEndian = container !== "RIFX";
  const riffEnd = 8 + viewOf(await bytes.take(12)).getUint32(4, littleEndian);

  let layout: SampleLayout | undefined;
  let longDataSize = Infinity;
  for (let head = await bytes.take(8); head.length === 8; head = await bytes.take(8)) {
    const id = asLatin1(head.subarray(0, 4));
    const size = viewOf(head).getUint32(4, littleEndian);
    if (id === "data") {
      if (!layout) throw new InputError(`${source} has no format chunk before its samples; ${CONVERSION_HINT}`);
      return { layout, littleEndian, riffEnd, dataSize: isPlaceholder(size) ? longDataSize : size };
    }
    const body = await bytes.peek(Math.min(size, 40));
    if (id === "fmt ") layout = parseFormatChunk(body, littleEndian, source);
    if (id === "ds64" && body.length >= 16) longDataSize = Number(viewOf(body).getBigUint64(8, true));
    await bytes.skip(size);
    if (bytes.position > LARGEST_FILE) throw tooLarge(source);
    // An odd-sized chunk should be followed by a pad byte, which some writers forget.
    if (size % 2 === 1 && !/^\w[\w ]{3}/.test(asLatin1(await bytes.peek(4)))) await bytes.skip(1);
  }
  throw endsEarly(source);
}

/** Whether these bytes open a chunk of under 16 MiB, or a tag that a music player has appended. */
function startsMetadata(bytes: Uint8Array): boolean {
  return /^([a-z_][\w ]{3}...\0|ID3|TAG|APETAGEX)/is.test(asLatin1(bytes.subarray(0, 8)));
}

function tooLarge(source: string): InputError {
  return new InputError(`${source} is larger than 4 GiB, the limit for a WAV file; split it`);
}
