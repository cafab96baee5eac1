/**
 * A feedback delay network of 16 channels, behind a diffuser of as many.
 *
 *     input ─► taps ─► mix ─► delays ─► mix ─► delays ─► + ─► mix ─┬─► left and right, a channel each
 *                                                        └─ low-passes ◄─ wavering delays ◄─┘
 */
import { addWeighted, BLOCK_BYTES, BLOCK_SAMPLES, blockAt, BlockLowPass } from "../block";
import { BlockDelay, blockDelayVectors, SHORTEST_MOVING_DELAY } from "../block_delay";
import { sine } from "../fast_math";
import { mixColumn, mixRow } from "../hadamard";
import { allocateLanes, differs, LANES, mulAdd, read, splat, STRIDE, sub, write } from "../lanes";
import { allocateLine } from "../line_memory";
import { CHANNELS, DELAYS, FIRST_DIFFUSER, Layout, LOOP, SECOND_DIFFUSER, shareOf, TAPS, waverOf } from "./layout";

/** Each of the loop's delays wavers at a rate of its own, from this up. */
const SLOWEST_HERTZ: f32 = 0.31;
const HERTZ_APART: f32 = 0.0413;
/** The two channels that are heard. */
const LEFT: i32 = 3;
const RIGHT: i32 = 12;

// A block for each channel. Reverbs run one after another, so they share their working space.
const SILENCE = memory.data(CHANNELS * <i32> BLOCK_BYTES, 16);
const rows = memory.data(CHANNELS * <i32> BLOCK_BYTES, 16);
const added = memory.data(CHANNELS * <i32> BLOCK_BYTES, 16);

/** The taps share two lines, left and right, so the other lines come this much earlier than their delays. */
const LINES_SAVED: i32 = CHANNELS - 2;

function fourOf(values: StaticArray<f32>, first: i32): v128 {
  return v128.load(changetype<usize>(values) + <usize> first * 4);
}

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

  /** Where the next block of the left, 0, or of the right is to be written. */
  inlet(side: i32): usize {
    return this.lines[side].inlet;
  }

  /** Where the block that `run` has made is, for a side. */
  outlet(side: i32): usize {
    return this.lineOf(LOOP * CHANNELS + (side ? RIGHT : LEFT)).at(BLOCK_SAMPLES);
  }

  /** By the end of the block, `next` has a share of `fade`, 0-1. */
  run(layout: Layout, next: Layout, fade: f32): void {
    this.lines[0].advance();
    this.lines[1].advance();
    this.pass(TAPS, SILENCE, layout, next, fade);
    this.pass(FIRST_DIFFUSER, SILENCE, layout, next, fade);
    this.waver();
    if (fade > 0) this.addLoop(SILENCE, next, fade, DELAYS);
    this.addLoop(fade > 0 ? added : SILENCE, layout, 1 - fade, 0);
    for (let channel = 0; channel < CHANNELS; channel++) {
      const lowPass = this.lowPasses[channel], pole = layout.poles[channel];
      lowPass.pole = pole + (next.poles[channel] - pole) * fade;
      lowPass.process(blockAt(added, channel), blockAt(added, channel));
    }
    this.pass(SECOND_DIFFUSER, added, layout, next, fade);
  }

  private lineOf(delay: i32): BlockDelay {
    return this.lines[delay < CHANNELS ? delay & 1 : delay - LINES_SAVED];
  }

  private read(delay: i32, layout: Layout): usize {
    return this.lineOf(delay).at(layout.delays[delay]);
  }

  /** Adds the outputs of a stage's delays to `base`, and mixes them into the delays of the next stage. */
  private pass(stage: i32, base: usize, layout: Layout, next: Layout, fade: f32): void {
    if (fade > 0) this.addMoving(stage, base, next, fade, DELAYS);
    if (fade > 0) base = added;
    const steady = fade == 0 && !this.hasNewGains(stage, layout);
    if (!steady) this.addMoving(stage, base, layout, 1 - fade, 0);
    for (let first = 0; first < CHANNELS; first += 4) {
      const delay = stage * CHANNELS + first, gains = steady ? fourOf(layout.gains, delay) : splat(0);
      const a = this.read(delay, layout), b = this.read(delay + 1, layout);
      const c = this.read(delay + 2, layout), d = this.read(delay + 3, layout);
      mixRow(blockAt(rows, first), blockAt(steady ? base : added, first), a, b, c, d, gains);
    }
    for (let column = 0; column < 4; column++) {
      const lines = this.lines, line = (stage + 1) * CHANNELS + column - LINES_SAVED;
      const a = lines[line], b = lines[line + 4], c = lines[line + 8], d = lines[line + 12];
      mixColumn(blockAt(rows, column), a.inlet, b.inlet, c.inlet, d.inlet);
      a.advance(), b.advance(), c.advance(), d.advance();
    }
  }

  private hasNewGains(stage: i32, layout: Layout): bool {
    for (let delay = stage * CHANNELS; delay < (stage + 1) * CHANNELS; delay += 4) {
      if (differs(fourOf(layout.gains, delay), fourOf(this.gains, delay))) return true;
    }
    return false;
  }

  /** Fills `added` with `base` plus a stage's delays, at gains that move. `kept` is where the layout's last gains are. */
  private addMoving(stage: i32, base: usize, layout: Layout, share: f32, kept: i32): void {
    for (let channel = 0; channel < CHANNELS; channel++) {
      const delay = stage * CHANNELS + channel, from = this.gains[kept + delay], to = layout.gains[delay] * share;
      addWeighted(blockAt(added, channel), blockAt(base, channel), this.read(delay, layout), from, to);
      this.gains[kept + delay] = to;
    }
  }

  /** The same for the loop's delays, which also waver. */
  private addLoop(base: usize, layout: Layout, share: f32, kept: i32): void {
    for (let channel = 0; channel < CHANNELS; channel++) {
      const delay = LOOP * CHANNELS + channel, from = this.gains[kept + delay], to = layout.gains[delay] * share;
      const start = layout.waver * load<f32>(this.startSwings + <usize> channel * 4);
      const end = layout.waver * load<f32>(this.endSwings + <usize> channel * 4);
      const line = this.lines[delay - LINES_SAVED];
      line.addBetween(blockAt(added, channel), blockAt(base, channel), layout.delays[delay], start, end, from, to);
      this.gains[kept + delay] = to;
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
