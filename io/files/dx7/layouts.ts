/** The two ways that a file holds a voice, and how to tell one from other bytes when nothing else does. */
import { OPERATORS } from "../../../engine/dx7/algorithms.ts";
import { PACKED_BYTES, unpackVoice, USED_BITS } from "../../../engine/dx7/packing.ts";
import { highestByte, NAME_BYTES, VOICE_BYTES, VOICE_PARAMETERS } from "../../../engine/dx7/voice.ts";

export interface Layout {
  readonly size: number;
  /** For each byte, the bits that mean something. */
  readonly usedBits: Readonly<Uint8Array>;
  /** A copy as 155 bytes of seven bits, whose values may still be too high. */
  voiceAt(bytes: Uint8Array, start: number): Uint8Array;
}

export const PACKED: Layout = { size: PACKED_BYTES, usedBits: USED_BITS, voiceAt: unpackVoice };

export const UNPACKED: Layout = {
  size: VOICE_BYTES,
  usedBits: new Uint8Array(VOICE_BYTES).fill(0x7f),
  voiceAt: (bytes, start) => Uint8Array.from(bytes.subarray(start, start + VOICE_BYTES), (byte) => byte & 0x7f),
};

/** For each of the 155 bytes but the name's. */
export const HIGHEST_BYTES: Readonly<Uint8Array> = Uint8Array.from(VOICE_PARAMETERS, highestByte);

const placesOf = (id: RegExp): number[] => VOICE_PARAMETERS.flatMap((row, at) => id.test(row.id) ? at : []);
const RATES = placesOf(/^dx\d\.rate\d$/);
const LEVELS = placesOf(/^dx\d\.level$/);

/** Text has at least 14 faults as a packed voice and 45 as an unpacked one, and noise has more. */
const FAULTS_OF_A_DAMAGED_VOICE = 8;

const isPrintable = (byte: number): boolean => (byte & 0x7f) >= 0x20;
const isText = (byte: number): boolean => byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d);

/** How many of a voice's first `count` bytes have bits that mean nothing. It stops counting once past `enough`. */
export function strayBytes(layout: Layout, bytes: Uint8Array, start: number, count = layout.size, enough = 0): number {
  let stray = 0;
  for (let at = 0; at < count && stray <= enough; at++) if (bytes[start + at] & ~layout.usedBits[at]) stray++;
  return stray;
}

export function valuesTooHigh(voice: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < HIGHEST_BYTES.length; at++) if (voice[at] > HIGHEST_BYTES[at]) count++;
  return count;
}

/** The voice at `start`, unless over `allowed` of its bytes have stray bits or values, or it could be text. */
function voiceWithin(allowed: number, layout: Layout, bytes: Uint8Array, start: number): Uint8Array | undefined {
  if (start < 0 || start + layout.size > bytes.length) return undefined;
  const stray = strayBytes(layout, bytes, start, layout.size - NAME_BYTES, allowed);
  if (stray > allowed || bytes.subarray(start, start + layout.size).every(isText)) return undefined;
  const voice = layout.voiceAt(bytes, start);
  return stray + valuesTooHigh(voice) <= allowed ? voice : undefined;
}

const movingStages = (voice: Uint8Array): number => RATES.filter((at) => voice[at] > 0).length;

/** True only of a flawless voice with a name and a sound: enough to find voices by. */
export function isSurelyVoice(layout: Layout, bytes: Uint8Array, start: number): boolean {
  // The name goes first, since it rules out a run of zeros at once.
  for (let at = layout.size - NAME_BYTES; at < layout.size; at++) if (!isPrintable(bytes[start + at])) return false;
  const voice = voiceWithin(0, layout, bytes, start);
  return voice !== undefined && movingStages(voice) >= 3 * OPERATORS && LEVELS.some((at) => voice[at] > 0);
}

/** Enough for bytes that lie where a voice is expected. */
export function isLikelyVoice(layout: Layout, bytes: Uint8Array, start: number): boolean {
  const voice = voiceWithin(FAULTS_OF_A_DAMAGED_VOICE, layout, bytes, start);
  return voice !== undefined && movingStages(voice) >= OPERATORS;
}
