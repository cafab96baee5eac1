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

/** The chip's clock follows the tempo only this far, which bends what rings by 3.5 cents. Further takes a crossfade. */
const TEMPO_LEEWAY: f64 = 0.002;
/** Crossfades that came without a pause would bend the pitch after all. */
const CROSSFADE_GAP_SECONDS: f64 = 0.25;

export class Echo extends BucketBrigade {
  private sweep: Sweep = new Sweep();
  /** In beats a frame: the tempo that the echo is set to, and what that was at the last crossfade. */
  private tempo: f64 = 0;
  private settledTempo: f64 = 0;
  private secondsToWait: f64 = 0;

  constructor(rate: f32) {
    super(rate, LONGEST_SECONDS * (1 + SWING), slot.ECHO_ON, slot.ECHO_MIX, slot.ECHO_COMPANDER);
  }

  protected tune(matrix: Matrix, interval: Interval): void {
    this.sweep.advance(matrix.value(slot.ECHO_RATE), matrix.value(slot.ECHO_STEREO), interval);
    this.followTempo(interval);
    const time = this.time(matrix);
    const stages = max(CHIP_STAGES, 2 * LOWEST_CLOCK * time);
    const cutoff = cutoffFor(stages, time) * power(2, matrix.value(slot.ECHO_TONE));
    const seconds = mulAdd(this.sweep.sine, splat(time * SWING * matrix.value(slot.ECHO_DEPTH)), splat(time));
    this.setCircuit(seconds, cutoff, matrix.value(slot.ECHO_FEEDBACK), interval);
  }

  /** A change of the chip's clock retunes all that is in it, which a hand on the time wants and a new tempo does not. */
  private followTempo(interval: Interval): void {
    const tempo = beatsPerFrame();
    this.secondsToWait -= interval.seconds;
    if (interval.fresh || setting(slot.ECHO_SYNC) == 0) {
      this.tempo = this.settledTempo = tempo;
      this.secondsToWait = 0;
    } else if (abs(tempo - this.settledTempo) <= TEMPO_LEEWAY * tempo) {
      this.tempo = tempo;
    } else if (this.secondsToWait <= 0) {
      this.tempo = this.settledTempo = tempo;
      this.secondsToWait = CROSSFADE_GAP_SECONDS;
      this.crossfadeToNextDelay();
    }
  }

  /** A note length that does not fit is halved until it does, which keeps the repeats on the beat. */
  private time(matrix: Matrix): f32 {
    const beats = setting(slot.ECHO_SYNC);
    if (beats == 0 || this.tempo <= 0) return matrix.value(slot.ECHO_TIME);
    let seconds = <f64> beats / (this.tempo * this.rate);
    while (seconds > LONGEST_SECONDS) seconds /= 2;
    return <f32> seconds;
  }
}
