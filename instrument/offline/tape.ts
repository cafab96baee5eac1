import { CV_INPUTS, CV_OUTPUTS, type CvInput, type CvOutput, type CvSignals, isGate } from "../../engine/cv/jacks.ts";
import { type Block, joinBlocks } from "../../io/files/blocks.ts";

/** Plays blocks of recorded CV into a synth, and records the CV that comes out. */
export class Tape {
  private playing: Block = [];
  private position = 0;
  private recorded: Block[] = [];

  /** Both name the jack of each channel. A channel that is `null` is passed over. */
  constructor(private readonly inputs: readonly (CvInput | null)[], private readonly outputs: readonly CvOutput[]) {}

  /** Takes the next block, once the last has been played. After the last of all, the gates fall and the rest stays. */
  load(block: Block): void {
    this.playing = block;
    this.position = 0;
  }

  /** For the synth's next `frames` frames. */
  next(frames: number): CvSignals {
    const start = this.position;
    const outputs = this.outputs.map(() => new Float32Array(frames));
    this.position += frames;
    this.recorded.push(outputs);
    return {
      inputs: CV_INPUTS.map((input) => {
        const samples: Float32Array | undefined = this.playing[this.inputs.indexOf(input)];
        if (samples && start < samples.length) return samples.subarray(start, this.position);
        return samples && !isGate(input) ? new Float32Array(frames).fill(samples[samples.length - 1]) : undefined;
      }),
      outputs: outputs.length === 0 ? [] : CV_OUTPUTS.map((output) => outputs[this.outputs.indexOf(output)]),
    };
  }

  /** Hands over the oldest frames of the recording. */
  cut(frames: number): Block {
    const whole = joinBlocks(this.outputs.length === 0 ? [] : this.recorded, this.outputs.length);
    this.recorded = [whole.map((samples) => samples.subarray(frames))];
    return whole.map((samples) => samples.subarray(0, frames));
  }
}
