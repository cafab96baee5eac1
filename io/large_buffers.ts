/** Moves and frees uploads, which are too large to copy or to leave for the garbage collector. */

/** A small array may be a slice of a pool that others use too. */
const SMALLEST_OWN = 65_536;

/** The transfer list that moves the bytes to another thread, after which they are empty here. */
export function transferOf({ buffer, length }: Uint8Array): ArrayBuffer[] {
  return length >= SMALLEST_OWN && buffer instanceof ArrayBuffer ? [buffer] : [];
}

/** Gives their memory back now. They must not be used again. */
export function release(bytes: Uint8Array): void {
  for (const buffer of transferOf(bytes)) buffer.transfer(0);
}
