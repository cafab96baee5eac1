import type { Kernel } from "./kernel.ts";
import { BLOCK_FRAMES, HALL_OUTPUT, HANDLES, MIX, OUTPUTS } from "./layout.ts";

/** Left and right. */
export type Stereo = readonly [Float32Array, Float32Array];
/** Where the hall's own output is among the parts'. */
export const HALL_STEM: number = HALL_OUTPUT - 1;
/** The parts' own outputs, from the first, with `undefined` for one that leads nowhere. */
export type PartOutputs = readonly (Stereo | undefined)[];

/** A bit for each of the kernel's outputs that leads somewhere. */
export function wiredOutputs(outputs: PartOutputs): number {
  let wired = MIX;
  for (let index = 0; index < outputs.length && index < OUTPUTS - 1; index++) if (outputs[index]) wired |= 2 << index;
  return wired;
}

/** A buffer's first 1, 2, 4… frames, made once since taking a `subarray` for each block would allocate. */
function beginningsOf(samples: Float32Array): Float32Array[] {
  return Array.from({ length: Math.log2(BLOCK_FRAMES) + 1 }, (_, power) => samples.subarray(0, 2 ** power));
}

function copy(beginnings: Float32Array[], target: Float32Array, offset: number, frames: number): void {
  const samples = beginnings[32 - Math.clz32(frames - 1)];
  if (samples.length === frames) return target.set(samples, offset);
  for (let frame = 0; frame < frames; frame++) target[offset + frame] = samples[frame];
}

/** Where sound enters and leaves the kernel: the audio input, and each output after its limiter. */
export class MasterStage {
  /** Peak levels of the mix, left and right. */
  readonly meters: Float32Array;
  private readonly input: Float32Array;
  /** Left and then right, of each output. */
  private readonly sides: Float32Array[][];

  constructor(readonly kernel: Kernel) {
    this.meters = kernel.floats("meters", 2, HANDLES);
    this.input = kernel.floats("input", BLOCK_FRAMES);
    this.sides = Array.from(
      { length: 2 * OUTPUTS },
      (_, side) => beginningsOf(kernel.floats("outputBlocks", BLOCK_FRAMES, side)),
    );
  }

  /** Hands the kernel a block's input: from 1 to `BLOCK_FRAMES` frames, at `offset` in the buffer. */
  begin(input: Float32Array, offset: number, frames: number): void {
    if (input.length === frames) return this.input.set(input);
    for (let frame = 0; frame < frames; frame++) this.input[frame] = input[offset + frame];
  }

  /** Takes the block that the kernel has rendered. */
  finish(left: Float32Array, right: Float32Array, outputs: PartOutputs, offset: number, frames: number): void {
    const { sides } = this;
    copy(sides[0], left, offset, frames);
    copy(sides[1], right, offset, frames);
    for (let output = 1; output <= outputs.length && output < OUTPUTS; output++) {
      const stereo = outputs[output - 1];
      if (!stereo) continue;
      copy(sides[2 * output], stereo[0], offset, frames);
      copy(sides[2 * output + 1], stereo[1], offset, frames);
    }
  }
}
