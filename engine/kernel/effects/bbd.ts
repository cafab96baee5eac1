/** Flanger, chorus and vibrato: one bucket-brigade chip a side, with an LFO on the period of its clock. */
import * as slot from "../../../build/slots";
import { blend, mulAdd, splat } from "../../../dsp/lanes";
import { choice, setting } from "../controls/controls";
import { Matrix } from "../controls/matrix";
import { BucketBrigade, cutoffFor } from "./bucket_brigade";
import { Interval, Knob, Sweep } from "./motion";

/** At full depth the delay swings this much of itself either way. */
const SWING: f32 = 0.9;

export class Bbd extends BucketBrigade {
  private sweep: Sweep = new Sweep();
  private depthKnob: Knob = new Knob();
  private waveKnob: Knob = new Knob();

  constructor(rate: f32) {
    super(rate, slot.MAXIMUMS[slot.BBD_DELAY] * (1 + SWING), slot.BBD_ON, slot.BBD_MIX, slot.BBD_COMPANDER);
  }

  protected tune(matrix: Matrix, interval: Interval): void {
    this.sweep.advance(matrix.value(slot.BBD_RATE), matrix.value(slot.BBD_STEREO), interval);
    const angular = this.waveKnob.follow(choice(slot.BBD_WAVE) == slot.BBD_WAVE_TRIANGLE ? 1 : 0, interval);
    const wave = blend(this.sweep.sine, this.sweep.triangle, splat(angular));
    const delay = matrix.value(slot.BBD_DELAY);
    const swing = delay * SWING * this.depthKnob.follow(matrix.value(slot.BBD_DEPTH), interval);
    const cutoff = cutoffFor(setting(slot.BBD_STAGES), delay + swing);
    this.setCircuit(mulAdd(wave, splat(swing), splat(delay)), cutoff, matrix.value(slot.BBD_FEEDBACK), interval);
  }
}
