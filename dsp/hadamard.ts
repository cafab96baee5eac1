/** A Hadamard matrix on 16 blocks, as four rows and then four columns. Apart from its gain, it keeps their energy. */
import { BLOCK_BYTES } from "./block";
import { add, mulAdd, STRIDE, sub } from "./lanes";

export const HADAMARD_GAIN: f32 = 4;

const ROW_BYTES: usize = 4 * BLOCK_BYTES;

/** Fills a row of four blocks from the four of `base`, plus blocks `a` to `d` at four gains. */
export function mixRow(row: usize, base: usize, a: usize, b: usize, c: usize, d: usize, gains: v128): void {
  const gainA = v128.shuffle<f32>(gains, gains, 0, 0, 0, 0), gainB = v128.shuffle<f32>(gains, gains, 1, 1, 1, 1);
  const gainC = v128.shuffle<f32>(gains, gains, 2, 2, 2, 2), gainD = v128.shuffle<f32>(gains, gains, 3, 3, 3, 3);
  for (let at: usize = 0; at < BLOCK_BYTES; at += STRIDE) {
    const w = mulAdd(v128.load(a + at), gainA, v128.load(base + at));
    const x = mulAdd(v128.load(b + at), gainB, v128.load(base + at, BLOCK_BYTES));
    const y = mulAdd(v128.load(c + at), gainC, v128.load(base + at, 2 * BLOCK_BYTES));
    const z = mulAdd(v128.load(d + at), gainD, v128.load(base + at, 3 * BLOCK_BYTES));
    const sum = add(w, x), difference = sub(w, x), otherSum = add(y, z), otherDifference = sub(y, z);
    v128.store(row + at, add(sum, otherSum));
    v128.store(row + at, add(difference, otherDifference), BLOCK_BYTES);
    v128.store(row + at, sub(sum, otherSum), 2 * BLOCK_BYTES);
    v128.store(row + at, sub(difference, otherDifference), 3 * BLOCK_BYTES);
  }
}

/** Fills blocks `a` to `d` from a column of the four rows, given by its block in the first. */
export function mixColumn(column: usize, a: usize, b: usize, c: usize, d: usize): void {
  for (let at: usize = 0; at < BLOCK_BYTES; at += STRIDE) {
    const w = v128.load(column + at), x = v128.load(column + at, ROW_BYTES);
    const y = v128.load(column + at, 2 * ROW_BYTES), z = v128.load(column + at, 3 * ROW_BYTES);
    const sum = add(w, x), difference = sub(w, x), otherSum = add(y, z), otherDifference = sub(y, z);
    v128.store(a + at, add(sum, otherSum));
    v128.store(b + at, add(difference, otherDifference));
    v128.store(c + at, sub(sum, otherSum));
    v128.store(d + at, sub(difference, otherDifference));
  }
}
