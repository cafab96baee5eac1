import type { CvSignals } from "../../engine/cv/jacks.ts";
import { Synth } from "../../engine/synth.ts";

export type StereoBlock = readonly [left: Float32Array, right: Float32Array];

const BLOCK_FRAMES = 16_384;

/** −96 dBFS: anything quieter rounds to zero in a 16-bit file. */
const SILENCE = 2 ** -16;

/** Seconds of silence after which nothing can come back, being over the longest synced echo and BBD delay together. */
const LONGEST_GAP = 5;

/** A tail that is cut short fades over this many seconds, so that the file does not end in a click. */
const FADE = 0.02;

/** One offline run of a synth. Its output is moved earlier by the limiter's look-ahead, to line up with the source. */
export class Take {
  readonly synth: Synth;
  private block = emptyBlock();

  /**
   * @param tail The longest that the sound may ring on, in seconds.
   * @param cv Gives the CV for the next so many frames.
   */
  constructor(
    readonly rate: number,
    private readonly tail: number,
    private readonly cv?: (frames: number) => CvSignals,
  ) {
    this.synth = new Synth({ rate });
  }

  /** How many frames the synth has made. */
  get frame(): number {
    return this.synth.frame;
  }

  /** Runs up to a frame, handing over each block as it fills. `input` covers the frames from here to there. */
  *runUntil(end: number, input?: Float32Array): Generator<StereoBlock> {
    const start = this.frame;
    while (this.frame < end) {
      const at = this.frame % BLOCK_FRAMES;
      const length = Math.min(end - this.frame, BLOCK_FRAMES - at);
      const [left, right] = cut(this.block, at, at + length);
      const heard = input?.subarray(this.frame - start, this.frame - start + length);
      this.synth.render(left, right, heard, this.cv?.(length));
      if (at + length === BLOCK_FRAMES) yield this.handOver();
    }
  }

  /** Ends the take: runs on until the sound has died away, or for the whole tail, and drops the silence after it. */
  *ringOut(): Generator<StereoBlock> {
    yield* this.runUntil(this.frame + this.synth.latency);
    if (this.frame % BLOCK_FRAMES > 0) yield this.handOver();

    const frames = Math.round(this.tail * this.rate);
    const fadeFrames = Math.min(frames, FADE * this.rate);
    let quiet: StereoBlock[] = [];
    for (let done = 0, lastSound = 0; done < frames && done - lastSound < LONGEST_GAP * this.rate;) {
      const block = emptyBlock(Math.min(BLOCK_FRAMES, frames - done));
      this.synth.render(...block, undefined, this.cv?.(block[0].length));
      fadeOut(block, frames - done, fadeFrames);
      const sounding = Math.max(...block.map((side) => side.findLastIndex((level) => Math.abs(level) >= SILENCE))) + 1;
      if (sounding > 0) {
        yield* [...quiet, cut(block, 0, sounding)];
        quiet = [];
        lastSound = done + sounding;
      }
      if (sounding < block[0].length) quiet.push(cut(block, sounding));
      done += block[0].length;
    }
  }

  private handOver(): StereoBlock {
    const filled = (this.frame - 1) % BLOCK_FRAMES + 1;
    const block = cut(this.block, this.frame <= BLOCK_FRAMES ? this.synth.latency : 0, filled);
    this.block = emptyBlock();
    return block;
  }
}

function emptyBlock(frames = BLOCK_FRAMES): StereoBlock {
  return [new Float32Array(frames), new Float32Array(frames)];
}

function cut([left, right]: StereoBlock, start: number, end?: number): StereoBlock {
  return [left.subarray(start, end), right.subarray(start, end)];
}

/** Applies whatever part of a fade falls within a block that starts `remaining` frames before the end. */
function fadeOut(block: StereoBlock, remaining: number, fadeFrames: number): void {
  for (const side of block) {
    for (let frame = Math.max(0, Math.ceil(remaining - fadeFrames)); frame < side.length; frame++) {
      side[frame] *= Math.sin(Math.PI / 2 * (remaining - frame - 1) / fadeFrames) ** 2;
    }
  }
}
