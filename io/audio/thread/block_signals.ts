import { CV_INPUTS, CV_OUTPUTS, type CvSignals } from "../../../engine/cv/jacks.ts";
import type { CvWiring } from "../../cv/patchbay.ts";

type Blocks = readonly Float32Array[];

/** Finds the jacks among a device's blocks, where they come after the audio. It allocates nothing once it is built. */
export class BlockSignals implements CvSignals {
  readonly inputs: (Float32Array | undefined)[] = [];
  readonly outputs: (Float32Array | undefined)[] = [];
  /** For each block, the index of its jack. */
  private readonly inputJacks: readonly number[];
  private readonly outputJacks: readonly number[];

  /** Gives none for a device that carries no CV, so that the synth need not look. */
  static of(wiring: CvWiring): BlockSignals | undefined {
    return Object.keys({ ...wiring.inputs, ...wiring.outputs }).length > 0 ? new BlockSignals(wiring) : undefined;
  }

  private constructor({ inputs, outputs }: CvWiring) {
    this.inputJacks = Object.keys(inputs).map((jack) => (CV_INPUTS as readonly string[]).indexOf(jack));
    this.outputJacks = Object.keys(outputs).map((jack) => (CV_OUTPUTS as readonly string[]).indexOf(jack));
    if (this.inputJacks.length > 0) this.inputs = CV_INPUTS.map(() => undefined);
    if (this.outputJacks.length > 0) this.outputs = CV_OUTPUTS.map(() => undefined);
  }

  get inputCount(): number {
    return this.inputJacks.length;
  }

  /** Call for each block, since a back end may hand over other arrays. */
  take(outputs: Blocks, inputs: Blocks): void {
    place(outputs, this.outputJacks, this.outputs);
    place(inputs, this.inputJacks, this.inputs);
  }

  /** Puts every output at 0 V. */
  silence(): void {
    for (let jack = 0; jack < this.outputs.length; jack++) this.outputs[jack]?.fill(0);
  }
}

function place(blocks: Blocks, jacks: readonly number[], byJack: (Float32Array | undefined)[]): void {
  const first = blocks.length - jacks.length;
  for (let index = 0; index < jacks.length; index++) byJack[jacks[index]] = blocks[first + index];
}
