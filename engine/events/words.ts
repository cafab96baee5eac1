/** Seven-bit bytes, four to a field of a record. That is as many as V8 passes about without allocating. */
export const WORD_BYTES = 4;

/** The three words that hold twelve bytes from `start`. Past the end, they hold zeros. */
export function threeWords(bytes: ArrayLike<number>, start: number): number[] {
  return [0, 1, 2].map((word) => {
    const at = start + word * WORD_BYTES;
    return bytes[at] | bytes[at + 1] << 7 | bytes[at + 2] << 14 | bytes[at + 3] << 21;
  });
}

/** One byte of the words that begin at `start`. */
export function byteOfWords(words: ArrayLike<number>, start: number, index: number): number {
  return words[start + (index >> 2)] >> 7 * (index & 3) & 0x7f;
}
