import type { CvSignals } from "../../engine/cv/jacks.ts";
import type { Command } from "../../engine/events/events.ts";
import { HALL_STEM } from "../../engine/host/master_stage.ts";
import type { Synth } from "../../engine/synth.ts";
import { SLACK_SECONDS } from "../../voices/key_timing.ts";

export type StereoBlock = readonly [left: Float32Array, right: Float32Array];

/** The mix, and the same frames of each part by itself. */
export interface StemsBlock {
  readonly mix: StereoBlock;
  readonly stems: readonly StereoBlock[];
  /** The hall's, if any part is sent to it. */
  readonly hall?: StereoBlock;
}

export interface TakeOptions {
  /** The longest that the sound may ring on, in seconds. */
  readonly tail: number;
  /** How many parts to give stems of. */
  readonly stems: number;
  /** Whether to give one of the hall. */
  readonly hall?: boolean;
  /** Gives the CV for the next so many frames. */
  readonly cv?: (frames: number) => CvSignals;
}

const BLOCK_FRAMES = 16_384;

/** −96 dBFS: anything quieter rounds to zero in a 16-bit file. */
const SILENCE = 2 ** -16;

/** Seconds of silence after which nothing can come back, being over the longest synced echo and BBD delay together. */
const LONGEST_GAP = 5;

/** A tail that is cut short fades over this many seconds, so that the file does not end in a click. */
const FADE = 0.02;

/** One offline run of a synth. Its output is moved earlier by the limiter's look-ahead, to line up with the source. */
export class Take {
  readonly rate: number;
  /** How many frames early a command is sent, so that an arpeggio's step knows of keys that are just behind it. */
  readonly lookAhead: number;
  private block: StemsBlock;

  constructor(readonly synth: Synth, private readonly options: TakeOptions) {
    this.rate = synth.rate;
    this.lookAhead = Math.ceil(SLACK_SECONDS * synth.rate);
    this.block = this.emptyBlock();
  }

  /** How many frames the synth has made. */
  get frame(): number {
    return this.synth.frame;
  }

  /** Runs up to a frame, handing over each block as it fills. `input` covers the frames from here to there. */
  *runUntil(end: number, input?: Float32Array): Generator<StemsBlock> {
    const start = this.frame;
    while (this.frame < end) {
      const at = this.frame % BLOCK_FRAMES;
      const length = Math.min(end - this.frame, BLOCK_FRAMES - at);
      const heard = input?.subarray(this.frame - start, this.frame - start + length);
      this.render(cut(this.block, at, at + length), heard);
      if (at + length === BLOCK_FRAMES) yield this.handOver();
    }
  }

  /** Runs up to `lookAhead` before a time, and schedules a command for that time. */
  *sendAt(seconds: number, command: Command): Generator<StemsBlock> {
    const frame = Math.round(seconds * this.rate);
    yield* this.runUntil(frame - this.lookAhead);
    this.synth.send({ ...command, frame });
  }

  /** Ends the take: runs on until mix and stems have died away, or for the whole tail, and drops the silence after. */
  *ringOut(): Generator<StemsBlock> {
    yield* this.runUntil(this.frame + this.synth.latency);
    if (this.frame % BLOCK_FRAMES > 0) yield this.handOver();

    const frames = Math.round(this.options.tail * this.rate);
    const fadeFrames = Math.min(frames, FADE * this.rate);
    let quiet: StemsBlock[] = [];
    for (let done = 0, lastSound = 0; done < frames && done - lastSound < LONGEST_GAP * this.rate;) {
      const length = Math.min(BLOCK_FRAMES, frames - done);
      const block = this.emptyBlock(length);
      this.render(block);
      const sides = [block.mix, ...block.stems, block.hall ?? []].flat();
      fadeOut(sides, frames - done, fadeFrames);
      const sounding = Math.max(...sides.map((side) => side.findLastIndex((level) => Math.abs(level) >= SILENCE))) + 1;
      if (sounding > 0) {
        yield* [...quiet, cut(block, 0, sounding)];
        quiet = [];
        lastSound = done + sounding;
      }
      if (sounding < length) quiet.push(cut(block, sounding));
      done += length;
    }
  }

  private render({ mix: [left, right], stems, hall }: StemsBlock, input?: Float32Array): void {
    const outputs = hall ? Object.assign([...stems], { [HALL_STEM]: hall }) : stems;
    this.synth.render(left, right, input, this.options.cv?.(left.length), outputs);
  }

  private emptyBlock(frames: number = BLOCK_FRAMES): StemsBlock {
    const stereo = (): StereoBlock => [new Float32Array(frames), new Float32Array(frames)];
    const { stems: length, hall } = this.options;
    return { mix: stereo(), stems: Array.from({ length }, stereo), ...hall && { hall: stereo() } };
  }

  private handOver(): StemsBlock {
    const filled = (this.frame - 1) % BLOCK_FRAMES + 1;
    const block = cut(this.block, this.frame <= BLOCK_FRAMES ? this.synth.latency : 0, filled);
    this.block = this.emptyBlock();
    return block;
  }
}

function cut({ mix, stems, hall }: StemsBlock, start: number, end?: number): StemsBlock {
  const cutBoth = ([left, right]: StereoBlock): StereoBlock => [left.subarray(start, end), right.subarray(start, end)];
  return { mix: cutBoth(mix), stems: stems.map(cutBoth), ...hall && { hall: cutBoth(hall) } };
}

/** Applies whatever part of a fade falls within a block that starts `remaining` frames before the end. */
function fadeOut(sides: readonly Float32Array[], remaining: number, fadeFrames: number): void {
  for (const side of sides) {
    for (let frame = Math.max(0, Math.ceil(remaining - fadeFrames)); frame < side.length; frame++) {
      side[frame] *= Math.sin(Math.PI / 2 * (remaining - frame - 1) / fadeFrames) ** 2;
    }
  }
}
