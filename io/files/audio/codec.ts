/** What the WebAssembly decoders share. They pass over damage in silence, so the readers find each frame themselves. */
import { InputError } from "../../../engine/errors/input_error.ts";

export interface Decoded {
  readonly channelData: Float32Array[];
  readonly errors: readonly unknown[];
}

/**
 * Runs a decoder, and gives `undefined` if it finds a fault. The decoders print their faults, and mpg123's then tries
 * again for ever, so printing is made to throw. They do all their work before they return, even those that give a promise.
 */
export async function decodeWith(decode: () => Decoded | Promise<Decoded>): Promise<Float32Array[] | undefined> {
  function runQuietly(): Decoded | Promise<Decoded> {
    const { error } = console;
    console.error = (message) => {
      throw new Error(message);
    };
    try {
      return decode();
    } finally {
      console.error = error;
    }
  }
  try {
    const { channelData, errors } = await runQuietly();
    return errors.length === 0 ? channelData : undefined;
  } catch {
    return undefined;
  }
}

export function damaged(source: string, seconds: number): InputError {
  const remedy = "copy it again, or save what is left with: ffmpeg -i IN OUT.wav";
  return new InputError(`${source} is damaged at ${seconds.toFixed(1)} s; ${remedy}`);
}

export function changesShape(source: string, seconds: number): InputError {
  const remedy = "split it there, or convert it with: ffmpeg -i IN OUT.wav";
  return new InputError(`${source} changes its rate or channels at ${seconds.toFixed(1)} s; ${remedy}`);
}

/** The table for a CRC of so many bits that takes each byte's highest bit first. */
export function crcTable(bits: 16 | 32, polynomial: number): Uint32Array {
  return Uint32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = crc << 1 ^ (crc < 0 ? polynomial << 32 - bits : 0);
    return crc >>> 32 - bits;
  });
}
