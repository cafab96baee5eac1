/** Reduces a note to its fundamental, at a steady level, so that the comparator sees one rising edge a cycle. */
import { splat, write } from "../../../../dsp/lanes";
import { leftOf, readFrame } from "../../../../dsp/stereo";

/** 1/Q. Two such stages take 35 dB off the second harmonic, and settle to about 1 % in `SETTLING_CYCLES`. */
const DAMPING: f64 = 1.0 / 5;
const SETTLING_CYCLES: i32 = 10;
/** The square of the faintest fundamental that is brought up to full level: −140 dBFS. */
const FAINTEST_POWER: f64 = 1e-14;
/** A power of two, and more than a cycle of the lowest note at the highest rate. */
const HISTORY_SAMPLES: i32 = 8192;

/** A state-variable filter with trapezoidal integrators. At its centre, `low` is `band` a quarter of a cycle late. */
class Resonator {
  low: f64 = 0;
  private bandState: f64 = 0;
  private lowState: f64 = 0;

  /** Gives `band`, whose gain at the centre is 1. `gain` is each integrator's, and `solver` closes their loop. */
  process(input: f64, gain: f64, solver: f64): f64 {
    const band = (this.bandState + gain * (DAMPING * input - this.lowState)) * solver;
    const low = this.lowState + gain * band;
    this.bandState = 2 * band - this.bandState;
    this.lowState = 2 * low - this.lowState;
    this.low = low;
    return band;
  }

  flush(): void {
    if (abs(this.bandState) < 1e-30) this.bandState = 0;
    if (abs(this.lowState) < 1e-30) this.lowState = 0;
  }

  clear(): void {
    this.bandState = this.lowState = 0;
  }
}

/**
 * A four-pole band-pass, which unlike a low-pass also rejects hum and leaves the fundamental in phase with the
 * string.
 */
export class Conditioner {
  /** The height of the output. */
  amplitude: f64 = 0;

  private first: Resonator = new Resonator();
  private second: Resonator = new Resonator();
  private gain: f64 = 0;
  private solver: f64 = 1;
  private history: StaticArray<f32> = new StaticArray<f32>(HISTORY_SAMPLES);
  private written: i32 = 0;

  /** Call at every tick, with the note in cycles a sample. */
  tune(frequency: f32, newNote: bool): void {
    // Oversampling leaves every note too far below the rate to need prewarping.
    const gain = Math.PI * frequency;
    this.gain = gain;
    this.solver = 1 / (1 + gain * (gain + DAMPING));
    if (newNote) this.settle(<i32> Mathf.round(1 / frequency));
    this.first.flush();
    this.second.flush();
  }

  /** Call with every sample of a note, as the left side of stereo frames, even before its pitch is known. */
  remember(input: usize, samples: i32): void {
    for (let sample = 0; sample < samples; sample++) {
      this.history[this.written + sample & HISTORY_SAMPLES - 1] = leftOf(readFrame(input, sample));
    }
    this.written = this.written + samples & HISTORY_SAMPLES - 1;
  }

  /** Reads the left side of stereo frames, and writes lanes. */
  render(output: usize, input: usize, samples: i32): void {
    for (let sample = 0; sample < samples; sample++) {
      const band = this.filter(leftOf(readFrame(input, sample))), low = this.second.low;
      // A sine and its cosine give the level at once, so this gain control has neither ripple nor lag.
      write(output, sample, splat(<f32> (this.amplitude * band / sqrt(band * band + low * low + FAINTEST_POWER))));
    }
  }

  private filter(input: f64): f64 {
    return this.second.process(this.first.process(input, this.gain, this.solver), this.gain, this.solver);
  }

  /**
   * Replays the last cycle until the filter is as it would be had the note always sounded, so its first edge is true.
   */
  private settle(period: i32): void {
    this.first.clear();
    this.second.clear();
    for (let cycle = 0; cycle < SETTLING_CYCLES; cycle++) {
      for (let age = period; age > 0; age--) this.filter(this.history[this.written - age & HISTORY_SAMPLES - 1]);
    }
  }
}
