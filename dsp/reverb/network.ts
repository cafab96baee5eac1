/**
 * A feedback delay network of 16 channels, behind a diffuser of as many.
 *
 *     input ─► taps ─► mix ─► delays ─► mix ─► delays ─► + ─► mix ─┬─► left and right, a channel each
 *                                                        └─ low-passes ◄─ wavering delays ◄─┘
 */
import { BLOCK_BYTES, BLOCK_SAMPLES, blockAt, BlockLowPass, hadamard } from "../block";
import { BlockDelay, blockDelayVectors, SHORTEST_MOVING_DELAY } from "../block_delay";
import { sine } from "../fast_math";
import { allocateLanes, LANES, mulAdd, read, splat, STRIDE, sub, write } from "../lanes";
import { allocateLine } from "../line_memory";
import { CHANNELS, DELAYS, FIRST_DIFFUSER, Layout, LOOP, SECOND_DIFFUSER, shareOf, TAPS, waverOf } from "./layout";

/** Each of the loop's delays wavers at a rate of its own, from this up. */
const SLOWEST_HERTZ: f32 = 0.31;
const HERTZ_APART: f32 = 0.0413;
/** The two channels that are heard. */
const LEFT: i32 = 3;
const RIGHT: i32 = 12;

// Reverbs run one after another, so they share their working space. It is all zeros between blocks.
const channels = memory.data(CHANNELS * <i32> BLOCK_BYTES, 16);

/** The taps share two lines, left and right, so the other lines come this much earlier than their delays. */
const LINES_SAVED: i32 = CHANNELS - 2;

export class Network {
  private lines: StaticArray<BlockDelay> = new StaticArray<BlockDelay>(DELAYS - LINES_SAVED);
  private lowPasses: StaticArray<BlockLowPass> = new StaticArray<BlockLowPass>(CHANNELS);
  /** By channel: the phase of its wavering in cycles, and its sine as the block starts and as it ends. */
  private phases: usize = allocateLanes(CHANNELS / LANES);
  private startSwings: usize = allocateLanes(CHANNELS / LANES);
  private endSwings: usize = allocateLanes(CHANNELS / LANES);
  /** By delay: its gain at the end of the last block, in the layout that is heard and in the one that it fades to. */
  private gains: StaticArray<f32> = new StaticArray<f32>(2 * DELAYS);

  constructor(private rate: f32, longestMean: f32, longestPredelay: f32) {
    const lines = this.lines, longest = new StaticArray<i32>(lines.length);
    let vectors = 0;
    for (let line = 0; line < lines.length; line++) {
      const seconds = line < 2 ? longestPredelay + longestMean : shareOf(line + LINES_SAVED) * longestMean;
      longest[line] = <i32> ((seconds + 2 * waverOf(longestMean)) * rate) + SHORTEST_MOVING_DELAY;
      vectors += blockDelayVectors(longest[line]);
    }
    for (let line = 0, at = allocateLine(vectors); line < lines.length; line++) {
      lines[line] = new BlockDelay(at, longest[line]);
      at += <usize> blockDelayVectors(longest[line]) * STRIDE;
    }
    for (let channel = 0; channel < CHANNELS; channel++) this.lowPasses[channel] = new BlockLowPass();
  }

  /** Forgets all sound, and starts with the gains of a layout. */
  clear(layout: Layout): void {
    for (let line = 0; line < this.lines.length; line++) this.lines[line].clear();
    for (let channel = 0; channel < CHANNELS; channel++) {
      this.lowPasses[channel].clear();
      store<f32>(this.phases + <usize> channel * 4, <f32> channel * 0.382);
    }
    for (let delay = 0; delay < DELAYS; delay++) {
      this.gains[delay] = layout.gains[delay], this.gains[DELAYS + delay] = 0;
    }
    this.waver();
  }

  /** Call when a fade has ended, and its second layout has become the first. */
  endFade(): void {
    for (let delay = 0; delay < DELAYS; delay++) {
      this.gains[delay] = this.gains[DELAYS + delay];
      this.gains[DELAYS + delay] = 0;
    }
  }

  /** Replaces two blocks, left and right, with their reverb. By the end, `next` has a share of `fade`, 0-1. */
  run(sides: usize, layout: Layout, next: Layout, fade: f32): void {
    this.lines[0].take(sides);
    this.lines[1].take(blockAt(sides, 1));
    this.addStage(TAPS, layout, next, fade);
    this.mixInto(FIRST_DIFFUSER);
    this.addStage(FIRST_DIFFUSER, layout, next, fade);
    this.mixInto(SECOND_DIFFUSER);

    this.waver();
    this.addLoop(layout, 1 - fade, 0);
    if (fade > 0) this.addLoop(next, fade, DELAYS);
    for (let channel = 0; channel < CHANNELS; channel++) {
      const lowPass = this.lowPasses[channel], pole = layout.poles[channel];
      lowPass.setPole(pole + (next.poles[channel] - pole) * fade);
      lowPass.process(blockAt(channels, channel), blockAt(channels, channel));
    }
    this.addStage(SECOND_DIFFUSER, layout, next, fade);
    hadamard(channels);
    memory.copy(sides, blockAt(channels, LEFT), BLOCK_BYTES);
    memory.copy(blockAt(sides, 1), blockAt(channels, RIGHT), BLOCK_BYTES);
    this.writeStage(LOOP);
  }

  private lineOf(delay: i32): BlockDelay {
    return this.lines[delay < CHANNELS ? delay & 1 : delay - LINES_SAVED];
  }

  private mixInto(stage: i32): void {
    hadamard(channels);
    this.writeStage(stage);
  }

  private writeStage(stage: i32): void {
    for (let channel = 0; channel < CHANNELS; channel++) {
      this.lineOf(stage * CHANNELS + channel).take(blockAt(channels, channel));
    }
  }

  private addStage(stage: i32, layout: Layout, next: Layout, fade: f32): void {
    this.addDelays(stage, layout, 1 - fade, 0);
    if (fade > 0) this.addDelays(stage, next, fade, DELAYS);
  }

  /** `kept` is where the layout's last gains are. */
  private addDelays(stage: i32, layout: Layout, share: f32, kept: i32): void {
    for (let channel = 0; channel < CHANNELS; channel++) {
      const delay = stage * CHANNELS + channel, gain = layout.gains[delay] * share;
      this.lineOf(delay).add(blockAt(channels, channel), layout.readingDelay(delay), this.gains[kept + delay], gain);
      this.gains[kept + delay] = gain;
    }
  }

  private addLoop(layout: Layout, share: f32, kept: i32): void {
    for (let channel = 0; channel < CHANNELS; channel++) {
      const delay = LOOP * CHANNELS + channel, gain = layout.gains[delay] * share;
      const start = layout.waver * load<f32>(this.startSwings + <usize> channel * 4);
      const end = layout.waver * load<f32>(this.endSwings + <usize> channel * 4);
      const block = blockAt(channels, channel);
      this.lineOf(delay).addMoving(block, layout.lengths[delay], start, end, this.gains[kept + delay], gain);
      this.gains[kept + delay] = gain;
    }
  }

  private waver(): void {
    for (let group = 0; group < CHANNELS / LANES; group++) {
      const ranks = mulAdd(f32x4(0, 1, 2, 3), splat(<f32> LANES), splat(<f32> group));
      const hertz = mulAdd(ranks, splat(HERTZ_APART), splat(SLOWEST_HERTZ));
      const phases = mulAdd(hertz, splat(<f32> BLOCK_SAMPLES / this.rate), read(this.phases, group));
      write(this.phases, group, sub(phases, f32x4.nearest(phases)));
      write(this.startSwings, group, read(this.endSwings, group));
      write(this.endSwings, group, sine(phases));
    }
  }
}
