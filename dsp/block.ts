/** Short runs of one signal, with four successive samples in a vector. They suit delays that are longer than a block. */
import { add, flushTiny, isZero, mul, mulAdd, scale, splat, STRIDE } from "./lanes";

export const BLOCK_SAMPLES: i32 = 64;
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

/** Writes `base` plus a block, whose gain goes in a straight line `from` one value `to` another. */
export function addWeighted(output: usize, base: usize, block: usize, from: f32, to: f32): void {
  const step = splat((to - from) * SHARE_A_VECTOR);
  let gain = mulAdd(firstShares(), splat(to - from), splat(from));
  for (let at: usize = 0; at < BLOCK_BYTES; at += STRIDE) {
    v128.store(output + at, mulAdd(v128.load(block + at), gain, v128.load(base + at)));
    gain = add(gain, step);
  }
}

/** A one-pole low-pass with a gain of 1 at 0 Hz. It works out four samples at once, from the powers of its pole. */
export class BlockLowPass {
  pole: f32 = 0;
  /** Its last four samples. */
  private last: v128 = splat(0);

  /** `from` and `to` may be one block. */
  process(from: usize, to: usize): void {
    const pole = splat(this.pole), square = mul(pole, pole), share = splat(1 - this.pole), zero = splat(0);
    const firstTwo = v128.shuffle<f32>(pole, square, 0, 4, 1, 5);
    const powers = v128.shuffle<f32>(firstTwo, mul(firstTwo, square), 0, 1, 4, 5);
    let last = this.last;
    for (let at: usize = 0; at < BLOCK_BYTES; at += STRIDE) {
      const fed = mul(v128.load(from + at), share);
      const pairs = mulAdd(v128.shuffle<f32>(zero, fed, 3, 4, 5, 6), pole, fed);
      const fours = mulAdd(v128.shuffle<f32>(zero, pairs, 2, 3, 4, 5), square, pairs);
      last = mulAdd(v128.shuffle<f32>(last, last, 3, 3, 3, 3), powers, fours);
      v128.store(to + at, last);
    }
    this.last = flushTiny(last);
    // A signal that has become tiny is flushed too, so that a loop through here never reaches denormals.
    for (let at: usize = isZero(this.last) ? 0 : BLOCK_BYTES; at < BLOCK_BYTES; at += STRIDE) {
      v128.store(to + at, flushTiny(v128.load(to + at)));
    }
  }

  clear(): void {
    this.last = splat(0);
  }
}
