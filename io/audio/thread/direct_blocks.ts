import type { DirectLayout } from "../link/link.ts";

type Pair = [Float32Array, Float32Array];

/** The stereo output's two blocks come first. */
const FIRST_BLOCK = 2;
const NO_BLOCK = new Float32Array(0);

/** Finds the direct outputs among a device's blocks. It allocates nothing once it is built. */
export class DirectBlocks {
  /** As the synth takes them, with `undefined` for one that is not open. */
  readonly outputs: (Pair | undefined)[];
  private readonly pairs: readonly Pair[];

  constructor({ pairs, packed }: DirectLayout) {
    this.pairs = Array.from({ length: pairs }, () => [NO_BLOCK, NO_BLOCK]);
    this.outputs = this.pairs.map((pair) => packed ? pair : undefined);
  }

  /** Says that an output, counted from 0, leads somewhere from now on. */
  open(index: number): void {
    this.outputs[index] = this.pairs[index];
  }

  /** Call for each block, since a back end may hand over other arrays. */
  take(blocks: readonly Float32Array[]): void {
    for (let index = 0; index < this.outputs.length; index++) {
      const pair = this.outputs[index];
      if (!pair) continue;
      pair[0] = blocks[FIRST_BLOCK + 2 * index];
      pair[1] = blocks[FIRST_BLOCK + 2 * index + 1];
    }
  }
}
