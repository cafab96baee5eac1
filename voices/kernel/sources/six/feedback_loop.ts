/**
 * The operators in an algorithm's feedback loop. Each of their samples waits on the one before, which would leave the
 * processor idle most of the time, so the loops of a part's voice groups are run together, a sample of each in turn.
 */
import { QUARTER_CYCLE } from "../../../../dsp/fast_math";
import { add, allocateLanes, mul, read, STRIDE, write } from "../../../../dsp/lanes";
import { Smoother } from "../../../../dsp/smoother";
import { MAX_TICK_SAMPLES, Timing } from "../../../../dsp/timing";
import { bentSine, SineOscillator } from "../sine_oscillator";

/** The loop's delay is part of the sound, so at a higher rate it reaches back to samples that are this far apart. */
const LOOP_RATE: f32 = 48000;
/** Two such samples, at 192 kHz oversampled four times. */
const HISTORY: i32 = 32;
const MOST_LOOPS: i32 = 4;
const MOST_OPERATORS: i32 = 3;

/** An operator's row of the working space, in vectors. Only the first of a loop uses the depth. */
enum At {
  FromPeak,
  Increment,
  Gain,
  GainStep,
  Depth,
  DepthStep,
  History,
  Output = History + HISTORY,
}

const ROW_BYTES: i32 = (At.Output + MAX_TICK_SAMPLES) * 16;
const LOOP_BYTES: i32 = MOST_OPERATORS * ROW_BYTES;
const workspace = memory.data(MOST_LOOPS * LOOP_BYTES, 16);
let joined: i32 = 0;

/** Moves a row on by one sample, which it writes `at` bytes into its output and also gives. */
function step(row: usize, at: usize, bend: v128): v128 {
  const fromPeak = i32x4.add(read(row, At.FromPeak), read(row, At.Increment));
  const gain = add(read(row, At.Gain), read(row, At.GainStep));
  const output = mul(bentSine(fromPeak, bend), gain);
  write(row, At.FromPeak, fromPeak);
  write(row, At.Gain, gain);
  write(row + at, At.Output, output);
  return output;
}

export class FeedbackLoop {
  /** Cycles of phase for the sum of the last operator's last two outputs. */
  readonly depth: Smoother = new Smoother();
  /** How many operators it goes through, each modulating the next. */
  length: i32 = 1;
  /** As of the last tick. While it is false, the operators need no loop. */
  closed: bool = false;

  /** Its place in the working space, from `join` to `leave`, or else 0. */
  private rows: usize = 0;
  /** The last operator's last outputs, oldest first. */
  private history: usize = allocateLanes(HISTORY);

  constructor(private timing: Timing) {}

  get hasJoined(): bool {
    return this.rows != 0;
  }

  /** The lanes of `mask` forget their past. */
  clear(mask: v128): void {
    const history = this.history;
    for (let index = 0; index < HISTORY; index++) write(history, index, v128.andnot(read(history, index), mask));
  }

  /** Takes a place in the next `run`. Each of its operators must then be given to `load`. */
  join(): void {
    const rows = workspace + <usize> (joined++ * LOOP_BYTES), reach = 2 * this.spacing;
    const past = this.outputOf(rows, this.length - 1) - <usize> reach * STRIDE;
    this.rows = rows;
    write(rows, At.Depth, this.depth.value);
    write(rows, At.DepthStep, this.depth.step);
    for (let index = 0; index < reach; index++) write(past, index, read(this.history, index));
  }

  load(place: i32, operator: SineOscillator): void {
    const row = this.rows + <usize> (place * ROW_BYTES);
    write(row, At.FromPeak, i32x4.sub(operator.phase, i32x4.splat(QUARTER_CYCLE)));
    write(row, At.Increment, operator.increment);
    write(row, At.Gain, operator.gain.value);
    write(row, At.GainStep, operator.gain.step);
  }

  /** Runs every loop that has joined. They must all have this one's length and rate. */
  run(samples: i32): void {
    const end = workspace + <usize> (joined * LOOP_BYTES);
    const last = <usize> ((this.length - 1) * ROW_BYTES), spacing = <usize> this.spacing * STRIDE;
    joined = 0;
    for (let at: usize = 0; at < <usize> samples * STRIDE; at += STRIDE) {
      for (let rows = workspace; rows < end; rows += LOOP_BYTES) {
        const newer = rows + last + at - spacing;
        const depth = add(read(rows, At.Depth), read(rows, At.DepthStep));
        write(rows, At.Depth, depth);
        const first = step(rows, at, mul(add(read(newer, At.Output), read(newer - spacing, At.Output)), depth));
        if (last == 0) continue;
        const second = step(rows + ROW_BYTES, at, first);
        if (last > <usize> ROW_BYTES) step(rows + 2 * ROW_BYTES, at, second);
      }
    }
  }

  /** After `run`: moves an operator on, and gives the buffer with its output. */
  unload(place: i32, operator: SineOscillator, samples: i32): usize {
    operator.gain.value = read(this.rows + <usize> (place * ROW_BYTES), At.Gain);
    return operator.skip(this.outputOf(this.rows, place), samples);
  }

  leave(samples: i32): void {
    const reach = 2 * this.spacing;
    const past = this.outputOf(this.rows, this.length - 1) + <usize> (samples - reach) * STRIDE;
    for (let index = 0; index < reach; index++) write(this.history, index, read(past, index));
    this.depth.value = read(this.rows, At.Depth);
    this.rows = 0;
  }

  /** In samples. */
  private get spacing(): i32 {
    return min(max(<i32> (this.timing.sampleRate / LOOP_RATE + 0.5), 1), HISTORY / 2);
  }

  private outputOf(rows: usize, place: i32): usize {
    return rows + <usize> (place * ROW_BYTES + At.Output * 16);
  }
}
