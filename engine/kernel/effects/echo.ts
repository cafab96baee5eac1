/** An analogue echo: the bucket brigade again, with long chips and a tempo. */
import * as slot from "../../../build/slots";
import { mulAdd, splat } from "../../../dsp/lanes";
import { setting } from "../controls/controls";
import { Matrix } from "../controls/matrix";
import { beatsPerFrame } from "../controls/timeline";
import { BucketBrigade, cutoffFor } from "./bucket_brigade";
import { Interval, power, Sweep } from "./motion";

/** One MN3005. Past 0.2 s, stages are added to keep the clock from falling under its rated lowest. */
const CHIP_STAGES: f32 = 4096;
const LOWEST_CLOCK: f32 = 10000;
/** Two bars at 116.5 bpm. No whole tempo puts a note length at this edge, where a wavering clock would flip it. */
const LONGEST_SECONDS: f32 = 4.12;
/** At full depth the clock wavers by this much of itself. */
const SWING: f32 = 0.01;

export class Echo extends BucketBrigade {
  private sweep: Sweep = new Sweep();

  constructor(rate: f32) {
    super(rate, LONGEST_SECONDS * (1 + SWING), slot.ECHO_ON, slot.ECHO_MIX, slot.ECHO_COMPANDER);
  }

  protected tune(matrix: Matrix, interval: Interval): void {
    this.sweep.advance(matrix.value(slot.ECHO_RATE), matrix.value(slot.ECHO_STEREO), interval);
    const time = this.time(matrix);
    const stages = max(CHIP_STAGES, 2 * LOWEST_CLOCK * time);
    const cutoff = cutoffFor(stages, time) * power(2, matrix.value(slot.ECHO_TONE));
    const seconds = mulAdd(this.sweep.sine, splat(time * SWING * matrix.value(slot.ECHO_DEPTH)), splat(time));
    this.setCircuit(seconds, cutoff, matrix.value(slot.ECHO_FEEDBACK), interval);
  }

  /** A note length that does not fit is halved until it does, which keeps the repeats on the beat. */
  private time(matrix: Matrix): f32 {
    const beats = setting(slot.ECHO_SYNC);
    if (beats == 0 || beatsPerFrame() <= 0) return matrix.value(slot.ECHO_TIME);
    let seconds = <f64> beats / (beatsPerFrame() * this.rate);
    while (seconds > LONGEST_SECONDS) seconds /= 2;
    return <f32> seconds;
  }
}
