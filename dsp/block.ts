/** Short runs of one signal, with four successive samples in a vector. They suit delays that are longer than a block. */
import { add, flushTiny, mulAdd, read, scale, splat, STRIDE, sub, write } from "./lanes";

export const BLOCK_SAMPLES: i32 = 32;
export const BLOCK_VECTORS: i32 = BLOCK_SAMPLES / 4;
export const BLOCK_BYTES: usize = <usize> BLOCK_VECTORS * STRIDE;

/** One of several blocks that lie end to end. */
export function blockAt(blocks: usize, index: i32): usize {
  return blocks + <usize> index * BLOCK_BYTES;
}

/** How far through a block each of its first four samples is, and how much further each of the next four. */
export function firstShares(): v128 {
  return scale(f32x4(1, 2, 3, 4), 1.0 / <f32> BLOCK_SAMPLES);
}
export const SHARE_A_VECTOR: f32 = 1.0 / <f32> BLOCK_VECTORS;

/** Mixes four blocks, `apart` bytes from one another, so that each holds a sum of all with other signs. */
function mixFour(first: usize, apart: usize): void {
  for (let at = first; at < first + BLOCK_BYTES; at += STRIDE) {
    const a = v128.load(at), b = v128.load(at + apart), c = v128.load(at + 2 * apart), d = v128.load(at + 3 * apart);
    const sum = add(a, b), difference = sub(a, b), otherSum = add(c, d), otherDifference = sub(c, d);
    v128.store(at, add(sum, otherSum));
    v128.store(at + apart, add(difference, otherDifference));
    v128.store(at + 2 * apart, sub(sum, otherSum));
    v128.store(at + 3 * apart, sub(difference, otherDifference));
  }
}

export const HADAMARD_GAIN: f32 = 4;

/** A Hadamard matrix on 16 blocks, in place. Apart from its gain, it keeps their energy. */
export function hadamard(blocks: usize): void {
  for (let row = 0; row < 4; row++) mixFour(blockAt(blocks, 4 * row), BLOCK_BYTES);
  for (let column = 0; column < 4; column++) mixFour(blockAt(blocks, column), 4 * BLOCK_BYTES);
}

/** A one-pole low-pass with a gain of 1 at 0 Hz. It works out four samples at once, from the powers of its pole. */
export class BlockLowPass {
  private powers: v128 = splat(0);
  private last: v128 = splat(0);

  setPole(pole: f32): void {
    const square = pole * pole;
    this.powers = f32x4(pole, square, square * pole, square * square);
  }

  /** `from` and `to` may be one block. */
  process(from: usize, to: usize): void {
    const powers = this.powers, zero = splat(0);
    const pole = v128.shuffle<f32>(powers, powers, 0, 0, 0, 0), square = v128.shuffle<f32>(powers, powers, 1, 1, 1, 1);
    let last = this.last;
    for (let vector = 0; vector < BLOCK_VECTORS; vector++) {
      const input = read(from, vector);
      const fed = mulAdd(f32x4.neg(pole), input, input);
      const pairs = mulAdd(v128.shuffle<f32>(zero, fed, 3, 4, 5, 6), pole, fed);
      const output = mulAdd(last, powers, mulAdd(v128.shuffle<f32>(zero, pairs, 2, 3, 4, 5), square, pairs));
      last = v128.shuffle<f32>(output, output, 3, 3, 3, 3);
      write(to, vector, flushTiny(output));
    }
    this.last = flushTiny(last);
  }

  clear(): void {
    this.last = splat(0);
  }
}
