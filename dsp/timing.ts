import { CONTROL_SECONDS, smoothingPace } from "./smoother";
import { TICK_FRAMES } from "./tick";

export const MAX_OVERSAMPLING: i32 = 4;
export const MAX_TICK_SAMPLES: i32 = TICK_FRAMES * MAX_OVERSAMPLING;

/** The rates inside a voice. A frame is at the host's rate, and a sample at the oversampled one. */
export class Timing {
  oversampling: i32 = 1;
  sampleRate: f32 = 0;
  samplePeriod: f32 = 0;
  tickSamples: i32 = 0;
  /** Paces for a `Smoother` that steps once a frame, and once a sample. */
  readonly framePace: f32;
  samplePace: f32 = 0;

  constructor(public readonly frameRate: f32) {
    this.framePace = smoothingPace(CONTROL_SECONDS, frameRate);
    this.oversample(1);
  }

  oversample(factor: i32): void {
    this.oversampling = factor;
    this.sampleRate = this.frameRate * <f32> factor;
    this.samplePeriod = 1 / this.sampleRate;
    this.tickSamples = TICK_FRAMES * factor;
    this.samplePace = this.framePace / <f32> factor;
  }
}
