/** Streams the samples of an MP3 file, or one of MPEG's layer 1 or 2, which mpg123 decodes a frame at a time. */
import { InputError } from "../../../engine/errors/input_error.ts";
import { type AudioInput, cutOffWarning, type Decoding } from "../audio_input.ts";
import { mixToMono } from "../blocks.ts";
import { asLatin1, type ByteReader, viewOf } from "../byte_reader.ts";
import { CONVERSION_HINT } from "../wav_decoding.ts";
import { changesShape, damaged, decodeWith } from "./codec.ts";
import { skipTags, startsTrailingTag } from "./tags.ts";

/** In kbit/s, by layer and then by a header's index, from 1. */
const MPEG_1_BIT_RATES = [
  [32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
];
const LOW_BIT_RATES = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG_2_BIT_RATES = [
  [32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
  LOW_BIT_RATES,
  LOW_BIT_RATES,
];
const MPEG_1_RATES = [44_100, 48_000, 32_000];
/** By a header's version: 2.5, none, 2 and 1. */
const RATE_DIVISORS = [4, NaN, 2, 1];
const MONO = 3;

const LARGEST_FRAME = 2881;
/** Other bytes can look like a header, but hardly like this many frames in a row. */
const FRAMES_IN_A_RUN = 4;
const RUN_BYTES = FRAMES_IN_A_RUN * LARGEST_FRAME;
/** How far into a file the first frame may lie, and how much is searched at a time. */
const SEARCH_STEP = 16_384;
const SPARE_BYTES = 65_536;

interface Frame {
  readonly length: number;
  readonly rate: number;
  readonly channels: number;
  readonly samples: number;
}

function frameAt(bytes: Uint8Array, at: number): Frame | undefined {
  if (at + 4 > bytes.length || bytes[at] !== 0xff || bytes[at + 1] < 0xe0) return;
  const [divisor, layer] = [RATE_DIVISORS[bytes[at + 1] >> 3 & 3], 4 - (bytes[at + 1] >> 1 & 3)];
  const kbits = (divisor === 1 ? MPEG_1_BIT_RATES : MPEG_2_BIT_RATES)[layer - 1]?.[(bytes[at + 2] >> 4) - 1];
  const rate = MPEG_1_RATES[bytes[at + 2] >> 2 & 3] / divisor;
  if (!kbits || !rate) return;
  const samples = layer === 1 ? 384 : layer === 3 && divisor > 1 ? 576 : 1152;
  const slotBytes = layer === 1 ? 4 : 1;
  const slots = Math.floor(samples * kbits * 125 / slotBytes / rate) + (bytes[at + 2] >> 1 & 1);
  return { length: slots * slotBytes, rate, channels: bytes[at + 3] >> 6 === MONO ? 1 : 2, samples };
}

function startsRun(bytes: Uint8Array, start: number): boolean {
  const first = frameAt(bytes, start);
  for (let at = start, count = 0; first && count < FRAMES_IN_A_RUN; count++) {
    const frame = frameAt(bytes, at);
    // A very short file has too few frames.
    if (!frame) return start === 0 && count > 1 && (at >= bytes.length || startsTrailingTag(bytes.subarray(at)));
    if (frame.rate !== first.rate || frame.samples !== first.samples) return false;
    at += frame.length;
  }
  return first !== undefined;
}

/** How far ahead the next run of frames is, if it is within `SEARCH_STEP`. */
async function findRun(bytes: ByteReader): Promise<number | undefined> {
  const ahead = await bytes.peek(SEARCH_STEP + RUN_BYTES);
  for (let at = 0; at < Math.min(ahead.length, SEARCH_STEP); at++) if (startsRun(ahead, at)) return at;
}

export async function holdsMp3(bytes: ByteReader): Promise<boolean> {
  return await findRun(bytes) !== undefined;
}

/** Moves to the next run of frames. False if the file ends first. */
async function skipToRun(bytes: ByteReader): Promise<boolean> {
  await skipTags(bytes);
  while ((await bytes.peek(1)).length > 0) {
    const distance = await findRun(bytes);
    await bytes.skip(distance ?? SEARCH_STEP);
    if (distance !== undefined) return true;
  }
  return false;
}

/** Most encoders put the number of frames in a first one that has no sound. */
function statedFrames(frame: Uint8Array): number | undefined {
  const at = asLatin1(frame.subarray(0, 42)).search(/(Xing|Info)\0\0\0/);
  return at >= 0 && at + 12 <= frame.length && frame[at + 7] & 1 ? viewOf(frame).getUint32(at + 8) : undefined;
}

export async function decodeMp3({ bytes, source }: AudioInput): Promise<Decoding> {
  if (!await holdsMp3(bytes)) {
    const cause = "is cut off, is damaged, or has a free bit rate, which cannot be decoded";
    throw new InputError(`${source} ${cause}; ${CONVERSION_HINT}`);
  }
  await skipToRun(bytes);
  const start = await bytes.peek(LARGEST_FRAME);
  const { rate, channels, samples, length } = frameAt(start, 0)!;
  const stated = statedFrames(start.subarray(0, length));

  const { MPEGDecoder } = await import("mpg123-decoder");
  const decoder = new MPEGDecoder();
  await decoder.ready;
  const warnings: string[] = [];
  async function* blocks(): AsyncGenerator<Float32Array[]> {
    let [frames, read] = [0, 0];
    let isWhole = true;
    const gaps: number[] = [];
    while (true) {
      const ahead = await bytes.peek(LARGEST_FRAME, SPARE_BYTES);
      const frame = frameAt(ahead, 0);
      if (frame?.rate !== rate) {
        // Files that were joined have tags between them.
        const isTag = startsTrailingTag(ahead);
        if (!await skipToRun(bytes)) break;
        if (frameAt(await bytes.peek(4), 0)!.rate !== rate) throw changesShape(source, read / rate);
        if (!isTag) gaps.push(read / rate);
        continue;
      }
      isWhole = frame.length <= ahead.length;
      if (!isWhole) break;
      const body = await bytes.take(frame.length);
      const block = await decodeWith(() => decoder.decodeFrame(body));
      if (!block) throw damaged(source, read / rate);
      frames++;
      read += block[0].length;
      // The decoder gives two channels, whatever the file has.
      if (block[0].length > 0) yield channels === 1 ? [mixToMono(block)] : block;
    }
    if (gaps.length > 0) {
      const places = gaps.length > 1 ? `in ${gaps.length} places, from` : "at";
      warnings.push(`${source} is damaged ${places} ${gaps[0].toFixed(1)} s; left out what could not be read`);
    } else if (!isWhole || frames < (stated ?? 0)) warnings.push(cutOffWarning(source, read / rate));
  }
  return { rate, channels, expectedFrames: stated && stated * samples, isLossy: true, warnings, blocks };
}
