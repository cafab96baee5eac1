/** Reads, moves and frees uploads, which are too large to copy or to leave for the garbage collector. */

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

/**
 * Reads a request's body into one array, with no second copy. Gives `undefined`, and leaves the rest
 * unread, as soon as it passes `limit` bytes.
 */
export async function readAtMost(
  stream: ReadableStream<Uint8Array>,
  limit: number,
  expected = 0,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  let bytes = new Uint8Array(expected);
  let size = 0;
  for await (const chunk of stream.values({ preventCancel: true })) {
    const needed = size + chunk.length;
    if (needed > limit) return undefined;
    if (needed > bytes.length) bytes = new Uint8Array(bytes.buffer.transfer(Math.min(2 * needed, limit)));
    bytes.set(chunk, size);
    size = needed;
    release(chunk);
  }
  return bytes.subarray(0, size);
}
