/** DX7 files made from the format's description alone, with none of the program's code and nobody's voices. */
import { Buffer } from "node:buffer";
import { crc32, deflateRawSync } from "node:zlib";

// deno-fmt-ignore
const OPERATOR_TOPS = [99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 99, 3, 3, 7, 3, 7, 99, 1, 31, 99, 14];
// deno-fmt-ignore
const VOICE_TOPS = [99, 99, 99, 99, 99, 99, 99, 99, 31, 7, 1, 99, 99, 99, 99, 1, 5, 7, 48];
/** The highest value of each byte ahead of the name. */
export const TOPS: readonly number[] = [...Array(6).fill(OPERATOR_TOPS).flat(), ...VOICE_TOPS];

type Bytes = ArrayLike<number> & Iterable<number>;

export function joined(...pieces: readonly (Bytes | string)[]): Uint8Array<ArrayBuffer> {
  const buffers = pieces.map((piece) =>
    typeof piece === "string" ? Buffer.from(piece, "latin1") : Uint8Array.from(piece)
  );
  return new Uint8Array(Buffer.concat(buffers));
}

/** Whole numbers below a bound, the same for the same seed. */
export function seeded(seed: number): (bound: number) => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound) => {
    state = state + 0x6d2b79f5 | 0;
    const mixed = Math.imul(state ^ state >>> 15, state | 1);
    return ((mixed ^ mixed >>> 14) >>> 0) % bound;
  };
}

/** 155 bytes, with values all over their ranges. */
export function madeVoice(seed: number, name = `VOICE ${seed}`): Uint8Array<ArrayBuffer> {
  const random = seeded(seed);
  return joined(TOPS.map((top) => random(top + 1)), name.padEnd(10).slice(0, 10));
}

export function madeVoices(count = 32, first = 1): Uint8Array<ArrayBuffer>[] {
  return Array.from({ length: count }, (_, index) => madeVoice(first + index));
}

export function packed(voice: Uint8Array): Uint8Array<ArrayBuffer> {
  const operators = [0, 21, 42, 63, 84, 105].flatMap((start) => {
    const [left, right, rate, amp, velocity, level, fixed, coarse, fine, detune] = voice.subarray(start + 11);
    const shared = [left + 4 * right, rate + 8 * detune, amp + 4 * velocity, level, fixed + 2 * coarse, fine];
    return [...voice.subarray(start, start + 11), ...shared];
  });
  const [feedback, keySync, lfoSync, wave, sensitivity] = [135, 136, 141, 142, 143].map((at) => voice[at]);
  const lfo = [...voice.subarray(137, 141), lfoSync + 2 * wave + 16 * sensitivity];
  return joined(operators, voice.subarray(126, 135), [feedback + 8 * keySync], lfo, voice.subarray(144));
}

export function yamahaDump(format: number, data: Bytes, channel = 1): Uint8Array<ArrayBuffer> {
  const sum = [...data].reduce((sum, byte) => sum + byte, 0);
  const header = [0xf0, 0x43, channel - 1, format, Math.floor(data.length / 128), data.length % 128];
  return joined(header, data, [(128 - sum % 128) % 128, 0xf7]);
}

export const voiceFile = (voice: Uint8Array, channel = 1): Uint8Array<ArrayBuffer> => yamahaDump(0, voice, channel);

export function bankFile(voices: readonly Uint8Array[] = madeVoices(), channel = 1): Uint8Array<ArrayBuffer> {
  return yamahaDump(9, joined(...voices.map(packed)), channel);
}

export interface ZipFile {
  readonly path: string;
  readonly bytes: Bytes | string;
  /** 0 is stored, and 8, without it, deflated. Any other is stored under that number. */
  readonly method?: number;
  readonly flags?: number;
  /** In place of the true one. */
  readonly size?: number;
}

function littleEndian(width: 2 | 4, ...numbers: number[]): number[] {
  return numbers.flatMap((number) => Array.from({ length: width }, (_, byte) => number >>> 8 * byte & 0xff));
}

export function zipOf(files: readonly ZipFile[]): Uint8Array<ArrayBuffer> {
  const [bodies, listing]: Uint8Array[][] = [[], []];
  let offset = 0;
  for (const { path, bytes, method = 8, flags = 0, size = bytes.length } of files) {
    const content = joined(bytes);
    const data = method === 8 ? deflateRawSync(content) : content;
    const fields = [
      ...littleEndian(2, 20, flags, method, 0, 33),
      ...littleEndian(4, crc32(content), data.length, size),
      ...littleEndian(2, path.length, 0),
    ];
    listing.push(joined("PK\x01\x02\x14\x00", fields, littleEndian(2, 0, 0, 0), littleEndian(4, 0, offset), path));
    bodies.push(joined("PK\x03\x04", fields, path, data));
    offset += bodies.at(-1)!.length;
  }
  const list = Buffer.concat(listing);
  const count = Math.min(files.length, 0xffff);
  const end = joined("PK\x05\x06", littleEndian(2, 0, 0, count, count), littleEndian(4, list.length, offset), [0, 0]);
  return new Uint8Array(Buffer.concat([Buffer.concat(bodies), list, end]));
}
