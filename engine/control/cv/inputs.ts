import { Kept } from "../../../voices/state_memory.ts";
import { CV_INPUTS, FULL_SCALE_VOLTS, GATE_OFF_VOLTS, GATE_ON_VOLTS, GRID_FRAMES, isGate } from "../../cv/jacks.ts";
import { clamp } from "../../parameters/values.ts";

export const INPUTS = CV_INPUTS.length;
/** A bit for each input that is on or off. */
export const GATE_BITS = CV_INPUTS.reduce((bits, input, index) => isGate(input) ? bits | 1 << index : bits, 0);

/** A float32 cannot hold 0.1, and exactly 1 V must not open a gate, so readings are whole microvolts. */
const STEPS_A_VOLT = 1e6;

/**
 * The voltage at each input: what its samples say, plus what an event has set. Sets of inputs are numbers with a bit
 * for each. Voltages go from call to call in arrays, where they cannot be boxed.
 */
export class Inputs extends Kept {
  readonly volts = new Float64Array(INPUTS);
  /** The gates that are on. */
  high = 0;
  /** The inputs whose voltage has changed, until the reader clears it. */
  moved = 0;
  /** The inputs that have samples. */
  plugged = 0;
  /** What events have set. Call `mix` after changing one. */
  readonly given: Float64Array = this.memory.array(Float64Array, INPUTS);
  /** The converter's errors. */
  readonly offsets = new Float64Array(INPUTS);
  readonly gains = new Float64Array(INPUTS).fill(1);

  private channels: readonly (Float32Array | undefined)[] = [];
  private readonly sampled = new Float64Array(INPUTS);
  /** The sample that `convert` last looked at, in volts. */
  private readonly reading = new Float64Array(1);

  /** Takes a block's samples. */
  connect(channels: readonly (Float32Array | undefined)[]): void {
    let plugged = 0;
    for (let input = 0; input < channels.length && input < INPUTS; input++) if (channels[input]) plugged |= 1 << input;
    const pulled = this.plugged & ~plugged;
    this.channels = channels;
    this.plugged = plugged;
    for (let input = 0; pulled >> input !== 0; input++) {
      if (!(pulled >> input & 1)) continue;
      this.sampled[input] = 0;
      this.mix(input);
    }
  }

  mix(input: number): void {
    const volts = clamp(this.sampled[input] + this.given[input], -FULL_SCALE_VOLTS, FULL_SCALE_VOLTS);
    if (volts === this.volts[input]) return;
    this.volts[input] = volts;
    this.moved |= 1 << input;
    if (volts > GATE_ON_VOLTS) this.high |= 1 << input & GATE_BITS;
    else if (volts < GATE_OFF_VOLTS) this.high &= ~(1 << input);
  }

  /** Reads one input at a position in the block. */
  read(input: number, position: number): void {
    if (!(this.plugged >> input & 1)) return;
    this.convert(input, position);
    this.sampled[input] = this.reading[0];
    this.mix(input);
  }

  /** Reads the gates that switch at this position and, if it is on the grid, every input. */
  readDue(position: number, onGrid: boolean): void {
    for (let input = 0; this.plugged >> input !== 0; input++) {
      const isGate = (this.plugged & GATE_BITS) >> input & 1;
      if (onGrid || isGate && this.switches(input, position)) this.read(input, position);
    }
  }

  /** The next position before `end` at which `readDue` has something new to read; else `end`. */
  nextChange(position: number, nextOnGrid: number, end: number): number {
    for (let input = 0; this.plugged >> input !== 0; input++) {
      if (!(this.plugged >> input & 1)) continue;
      for (let at = nextOnGrid; at < end; at += GRID_FRAMES) {
        this.convert(input, at);
        if (this.reading[0] !== this.sampled[input]) end = at;
      }
    }
    const gates = this.plugged & GATE_BITS;
    for (let input = 0; gates >> input !== 0; input++) {
      if (!(gates >> input & 1)) continue;
      const samples = this.channels[input]!;
      for (let at = position + 1; at < end; at++) {
        if (samples[at] !== samples[at - 1] && this.switches(input, at)) end = at;
      }
    }
    return end;
  }

  private switches(input: number, position: number): boolean {
    this.convert(input, position);
    const volts = this.reading[0] + this.given[input];
    return this.high >> input & 1 ? volts < GATE_OFF_VOLTS : volts > GATE_ON_VOLTS;
  }

  /** A sample that is no number leaves the voltage as it was. */
  private convert(input: number, position: number): void {
    const volts = (this.channels[input]![position] * FULL_SCALE_VOLTS - this.offsets[input]) / this.gains[input];
    // Adding 0 turns −0 into 0.
    this.reading[0] = Number.isFinite(volts)
      ? Math.round(volts * STEPS_A_VOLT) / STEPS_A_VOLT + 0
      : this.sampled[input];
  }
}
