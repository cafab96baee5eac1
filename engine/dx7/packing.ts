/** A voice's 155 bytes, and the 128 that a bank packs them into. */
import { OPERATORS } from "./algorithms.ts";
import { NAME_BYTES, VOICE_BYTES } from "./voice.ts";

export const PACKED_BYTES = 128;

/** Where one of the 155 bytes lies among the 128. */
interface Field {
  readonly at: number;
  readonly shift: number;
  readonly mask: number;
}

const OPERATOR_BYTES = 17;
const VOICE_START = OPERATORS * OPERATOR_BYTES;

function bits(at: number, shift: number, width: number): Field {
  return { at, shift, mask: (1 << width) - 1 };
}

function wholeBytes(at: number, count: number): Field[] {
  return Array.from({ length: count }, (_, index) => bits(at + index, 0, 7));
}

function operatorFields(start: number): Field[] {
  return [
    ...wholeBytes(start, 11), // envelope, break point and depths
    bits(start + 11, 0, 2), // left curve
    bits(start + 11, 2, 2), // right curve
    bits(start + 12, 0, 3), // rate scaling
    bits(start + 13, 0, 2), // amp sensitivity
    bits(start + 13, 2, 3), // velocity
    bits(start + 14, 0, 7), // level
    bits(start + 15, 0, 1), // fixed
    bits(start + 15, 1, 5), // coarse
    bits(start + 16, 0, 7), // fine
    bits(start + 12, 3, 4), // detune
  ];
}

const FIELDS: readonly Field[] = [
  ...Array.from({ length: OPERATORS }, (_, index) => operatorFields(index * OPERATOR_BYTES)).flat(),
  ...wholeBytes(VOICE_START, 8), // pitch envelope
  bits(VOICE_START + 8, 0, 5), // algorithm
  bits(VOICE_START + 9, 0, 3), // feedback
  bits(VOICE_START + 9, 3, 1), // key sync
  ...wholeBytes(VOICE_START + 10, 4), // LFO speed, delay and depths
  bits(VOICE_START + 14, 0, 1), // LFO sync
  bits(VOICE_START + 14, 1, 3), // LFO wave
  bits(VOICE_START + 14, 4, 3), // pitch sensitivity
  ...wholeBytes(VOICE_START + 15, 1 + NAME_BYTES), // transpose and name
];

/** For each of the 128 bytes, the bits that mean something. */
export const USED_BITS: Readonly<Uint8Array> = FIELDS.reduce((used, { at, shift, mask }) => {
  used[at] |= mask << shift;
  return used;
}, new Uint8Array(PACKED_BYTES));

/** The 155 bytes of the packed voice at `start`. Unused bits are dropped, but a value may still be too high. */
export function unpackVoice(packed: ArrayLike<number>, start = 0): Uint8Array {
  const voice = new Uint8Array(VOICE_BYTES);
  for (let index = 0; index < VOICE_BYTES; index++) {
    const { at, shift, mask } = FIELDS[index];
    voice[index] = packed[start + at] >> shift & mask;
  }
  return voice;
}

export function packVoice(voice: ArrayLike<number>): Uint8Array {
  const packed = new Uint8Array(PACKED_BYTES);
  FIELDS.forEach(({ at, shift, mask }, index) => packed[at] |= (voice[index] & mask) << shift);
  return packed;
}
