/** The audio input's noise gate. */
import { PI } from "../../../../dsp/fast_math";
import { scale, splat } from "../../../../dsp/lanes";
import { leftOf, readFrame, writeFrame } from "../../../../dsp/stereo";
import { TICK_FRAMES } from "../../../../dsp/tick";

const ATTACK_SECONDS: f32 = 0.001;
/** Takes the corners off the envelope, which would click. */
const ROUNDING_SECONDS: f32 = 0.0005;
/** Longer than an effect takes to fade out, so that switching one off does not let a burst of hum through it. */
const STEP_ASIDE_SECONDS: f32 = 0.05;
const SHORTEST_RELEASE_SECONDS: f32 = 0.01;
/** Longer than a cycle of a five-string bass's lowest note. */
const HOLD_SECONDS: f32 = 0.035;
/** It closes 3 dB under the level at which it opens. */
const HYSTERESIS: f32 = 0.7071;
/** An interface's DC offset must not hold it open. */
const DETECTOR_CORNER_HZ: f32 = 10;
/** A release is the time to fall 60 dB, and ends at −100 dB. */
const RELEASE_NEPERS: f32 = <f32> (3 * Math.LN10);
const SHUT_GAIN: f32 = 1e-5;

/** Listens ahead of the harmonizer, whose output is as loud for hum as for a note, and acts after it. */
export class Gate {
  /** The peak level that opens it. */
  threshold: f32 = 0;
  /** Without this it only listens, and its gain goes to 1. */
  mutes: bool = false;

  private gains: StaticArray<f32> = new StaticArray<f32>(TICK_FRAMES);
  private envelope: f32 = 0;
  private gain: f32 = 0;
  /** The gain ahead of the harmonizer: 0 while shut, which lets it sleep, and then a fade for its resampler's sake. */
  private admitted: f32 = 0;
  /** The part of the envelope that a release takes off in each frame. */
  private fall: f32 = 0;
  private heldFrames: i32 = 0;
  private offset: f32 = 0;

  constructor(private rate: f32) {}

  set releaseSeconds(seconds: f32) {
    this.fall = -Mathf.expm1(-RELEASE_NEPERS / (max(seconds, SHORTEST_RELEASE_SECONDS) * this.rate));
  }

  /** A note is sounding at the input. */
  get open(): bool {
    return this.heldFrames > 0;
  }

  /** Its release has ended. */
  get shut(): bool {
    return this.gain == 0;
  }

  get transparent(): bool {
    return !this.mutes && this.gain == 1 && this.admitted == 1;
  }

  /** Skips any fade, for when there is nothing to hear. */
  settle(): void {
    this.envelope = this.gain = this.admitted = this.mutes ? 0 : 1;
    this.offset = 0;
    this.heldFrames = 0;
  }

  /** Call at every tick. */
  flush(): void {
    if (abs(this.offset) < 1e-15) this.offset = 0;
  }

  /** Works out the gain for up to a tick of frames, and silences those at which it is shut. */
  listen(buffer: usize, frames: i32): void {
    const rate = this.rate, mutes = this.mutes;
    const rise: f32 = 1 / ((mutes ? ATTACK_SECONDS : STEP_ASIDE_SECONDS) * rate);
    const offsetPace: f32 = 2 * PI * DETECTOR_CORNER_HZ / rate;
    const rounding: f32 = 1 / (ROUNDING_SECONDS * rate);
    let envelope = this.envelope, gain = this.gain, held = this.heldFrames, offset = this.offset;
    for (let frame = 0; frame < frames; frame++) {
      const sample = leftOf(readFrame(buffer, frame));
      offset += (sample - offset) * offsetPace;
      // The second alone would stay up for a while after a note that stops dead.
      const level = min(abs(sample), abs(sample - offset));
      if (level > (held ? HYSTERESIS * this.threshold : this.threshold)) held = <i32> (HOLD_SECONDS * rate);
      else if (held) held--;
      if (held || !mutes) envelope = min<f32>(envelope + rise, 1);
      else envelope = envelope > SHUT_GAIN ? envelope - envelope * this.fall : 0;
      gain = abs(envelope - gain) < SHUT_GAIN ? envelope : gain + (envelope - gain) * rounding;
      this.gains[frame] = gain;
      this.admitted = gain == 0 ? 0 : min<f32>(this.admitted + rise, 1);
      writeFrame(buffer, frame, splat(sample * this.admitted));
    }
    this.envelope = envelope, this.gain = gain, this.heldFrames = held, this.offset = offset;
  }

  /** Fades the frames that it last listened to. */
  apply(buffer: usize, frames: i32): void {
    for (let frame = 0; frame < frames; frame++) {
      writeFrame(buffer, frame, scale(readFrame(buffer, frame), this.gains[frame]));
    }
  }
}
