/** Streams the samples of a FLAC file, which libFLAC decodes a frame at a time. */
import { type AudioInput, cutOffWarning, type Decoding, endsEarly } from "../audio_input.ts";
import { type ByteReader, viewOf } from "../byte_reader.ts";
import { checkShape } from "../wav_decoding.ts";
import { crcTable, damaged, decodeWith } from "./codec.ts";
import { startsTrailingTag } from "./tags.ts";

const STREAM_INFO_BYTES = 34;
/** The signature, and the head and body of the first block of metadata. */
export const FLAC_HEADER_BYTES = 8 + STREAM_INFO_BYTES;
const IS_LAST_BLOCK = 0x80;
/** What a frame may hold beside its samples. */
const FRAME_OVERHEAD = 128;
const SPARE_BYTES = 262_144;
const CRC = crcTable(16, 0x8005);

export interface FlacStream {
  readonly rate: number;
  readonly channels: number;
  /** 0 if it was written to a pipe. */
  readonly frames: number;
  /** In bytes. */
  readonly largestFrame: number;
  /** Gives `undefined` for a frame that is damaged. */
  decode(frame: Uint8Array): Promise<Float32Array[] | undefined>;
}

/** `header` is the first `FLAC_HEADER_BYTES` of a file. */
export async function startFlac(header: Uint8Array, source: string): Promise<FlacStream> {
  if (header.length < FLAC_HEADER_BYTES) throw endsEarly(source);
  const view = viewOf(header.subarray(8));
  const packed = view.getUint32(10);
  const [rate, channels, bits] = [packed >>> 12, (packed >> 9 & 7) + 1, (packed >> 4 & 31) + 1];
  const frames = (packed & 15) * 2 ** 32 + view.getUint32(14);
  // The difference of two channels takes one bit more.
  const largestFrame = (view.getUint32(6) & 0xff_ffff) ||
    Math.ceil(view.getUint16(2) * channels * (bits + 1) / 8) + FRAME_OVERHEAD;
  checkShape({ rate, channels }, source);

  const { FLACDecoder } = await import("@wasm-audio-decoders/flac");
  const decoder = new FLACDecoder();
  await decoder.ready;
  // A frame with an unusual rate or depth refers to the header, so the decoder needs that too.
  const alone = header.slice(0, FLAC_HEADER_BYTES).with(4, IS_LAST_BLOCK);
  if (!await decodeWith(() => decoder.decodeFrames([alone]))) throw damaged(source, 0);
  const steps = 2 ** (bits - 1);
  async function decode(frame: Uint8Array): Promise<Float32Array[] | undefined> {
    const block = await decodeWith(() => decoder.decodeFrames([frame]));
    if (block?.length !== channels || block[0].length === 0) return undefined;
    // The decoder gives 1 for the highest sample, where a WAV file's is one step short of that.
    for (const samples of block) {
      for (let at = 0; at < samples.length; at++) samples[at] = Math.round(samples[at] * (steps - 1)) / steps;
    }
    return block;
  }
  return { rate, channels, frames, largestFrame, decode };
}

async function skipMetadata(bytes: ByteReader, source: string): Promise<void> {
  await bytes.skip(4);
  for (let isLast = false; !isLast;) {
    const head = await bytes.take(4);
    if (head.length < 4) throw endsEarly(source);
    isLast = head[0] >= IS_LAST_BLOCK;
    const size = viewOf(head).getUint32(0) & 0xff_ffff;
    const end = bytes.position + size;
    await bytes.skip(size);
    if (bytes.position < end) throw endsEarly(source);
  }
}

/**
 * A frame does not state its length. It ends where its checksum comes out right and the next one starts as it did, with
 * the same rate and depth, or where the sound ends. Gives `undefined` if that is nowhere within `most` bytes.
 */
function frameLength(bytes: Uint8Array, most: number): number | undefined {
  let crc = 0;
  for (let at = 1; at <= Math.min(bytes.length, most); at++) {
    crc = crc << 8 & 0xffff ^ CRC[crc >> 8 ^ bytes[at - 1]];
    if (crc !== 0) continue;
    const startsFrame = bytes[at] === 0xff && bytes[at + 1] === bytes[1] &&
      ((bytes[at + 2] ^ bytes[2]) & 15) === 0 && ((bytes[at + 3] ^ bytes[3]) & 15) === 0;
    if (startsFrame || at === bytes.length || startsTrailingTag(bytes.subarray(at))) return at;
  }
}

export async function decodeFlac({ bytes, source }: AudioInput): Promise<Decoding> {
  const { rate, channels, frames, largestFrame, decode } = await startFlac(await bytes.peek(FLAC_HEADER_BYTES), source);
  await skipMetadata(bytes, source);
  const warnings: string[] = [];
  async function* blocks(): AsyncGenerator<Float32Array[]> {
    const room = largestFrame + FRAME_OVERHEAD;
    let read = 0;
    let isWhole = true;
    while (true) {
      const ahead = await bytes.peek(room, SPARE_BYTES);
      if (ahead.length === 0 || startsTrailingTag(ahead)) break;
      const length = frameLength(ahead, largestFrame);
      // With no end in sight it may still be a whole last frame, with padding behind it.
      const block = await decode(ahead.subarray(0, length));
      if (block) yield block;
      read += block?.[0].length ?? 0;
      if (block && length) {
        await bytes.skip(length);
        continue;
      }
      if (frames > 0 && read >= frames) break;
      if (length || ahead.length === room) throw damaged(source, read / rate);
      isWhole = false;
      break;
    }
    if (read < frames || !isWhole) warnings.push(cutOffWarning(source, read / rate));
  }
  return { rate, channels, expectedFrames: frames || undefined, warnings, blocks };
}
