import type { Kernel } from "./kernel.ts";
import { BLOCK_FRAMES } from "./layout.ts";

/** A buffer's first 1, 2, 4… frames, made once since taking a `subarray` for each block would allocate. */
function beginningsOf(samples: Float32Array): Float32Array[] {
  return Array.from({ length: Math.log2(BLOCK_FRAMES) + 1 }, (_, power) => samples.subarray(0, 2 ** power));
}

function copy(beginnings: Float32Array[], target: Float32Array, offset: number, frames: number): void {
  const samples = beginnings[32 - Math.clz32(frames - 1)];
  if (samples.length === frames) return target.set(samples, offset);
  for (let frame = 0; frame < frames; frame++) target[offset + frame] = samples[frame];
}

/** Where sound enters and leaves the kernel: the audio input, and the output after the volume and the limiter. */
export class MasterStage {
  /** Peak levels of left, right and the input. */
  readonly meters: Float32Array;
  private readonly input: Float32Array;
  private readonly left: Float32Array[];
  private readonly right: Float32Array[];

  constructor(readonly kernel: Kernel) {
    this.meters = kernel.floats("meters", 3);
    this.input = kernel.floats("input", BLOCK_FRAMES);
    this.left = beginningsOf(kernel.floats("left", BLOCK_FRAMES));
    this.right = beginningsOf(kernel.floats("right", BLOCK_FRAMES));
  }

  /** Renders from 1 to `BLOCK_FRAMES` frames, at `offset` in the buffers. */
  render(
    left: Float32Array,
    right: Float32Array,
    input: Float32Array | undefined,
    offset: number,
    frames: number,
  ): void {
    for (let frame = 0; input && frame < frames; frame++) this.input[frame] = input[offset + frame];
    this.kernel.call.render(frames, input ? 1 : 0);
    copy(this.left, left, offset, frames);
    copy(this.right, right, offset, frames);
  }
}
