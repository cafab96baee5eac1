/** The sysex messages that hold one voice or a bank of 32. */
import { Status } from "../midi/controllers.ts";
import { bytesFromName } from "./names.ts";
import { PACKED_BYTES, packVoice } from "./packing.ts";
import { voiceFromParams } from "./voice.ts";

export const YAMAHA = 0x43;
export const BANK_VOICES = 32;
export const BANK_BYTES: number = BANK_VOICES * PACKED_BYTES;

/** A dump's fourth byte. */
export const Format = { VOICE: 0, BANK: 9 } as const;

/** F0, the maker, the channel, the format and two bytes of length. */
export const HEADER_BYTES = 6;

/** One sine wave. It fills the places of a bank that have no voice. */
export const INIT_VOICE: Readonly<Uint8Array> = voiceFromParams({}, bytesFromName("INIT VOICE"));

/** The negated sum, in seven bits. */
export function checksum(data: Iterable<number>): number {
  let sum = 0;
  for (const byte of data) sum += byte;
  return -sum & 0x7f;
}

function dump(format: number, data: Uint8Array, channel: number): Uint8Array<ArrayBuffer> {
  const header = [Status.SYSEX, YAMAHA, channel - 1, format, data.length >> 7, data.length & 0x7f];
  return Uint8Array.from([...header, ...data, checksum(data), Status.END_OF_SYSEX]);
}

/** `voice` is 155 bytes, and `channel` 1 to 16. */
export function voiceDump(voice: ArrayLike<number>, channel = 1): Uint8Array<ArrayBuffer> {
  return dump(Format.VOICE, Uint8Array.from(voice), channel);
}

/** Takes up to 32 voices of 155 bytes each. */
export function bankDump(voices: readonly ArrayLike<number>[], channel = 1): Uint8Array<ArrayBuffer> {
  if (voices.length > BANK_VOICES) throw new RangeError(`a bank holds ${BANK_VOICES} voices, not ${voices.length}`);
  const data = new Uint8Array(BANK_BYTES);
  for (let place = 0; place < BANK_VOICES; place++) {
    data.set(packVoice(voices[place] ?? INIT_VOICE), place * PACKED_BYTES);
  }
  return dump(Format.BANK, data, channel);
}
