/** The reverb that the parts share. It runs on ticks of its own, and not at all while it is silent. */
import * as slot from "../../../build/slots";
import { greater, isZero, splat } from "../../../dsp/lanes";
import { allocateFrames, FRAME_BYTES, frameAt, readFrame } from "../../../dsp/stereo";
import { TICK_FRAMES } from "../../../dsp/tick";
import { setting } from "../controls/controls";
import { Matrix, Routes } from "../controls/matrix";
import { gainOfDecibels } from "../effects/motion";
import { Reverb } from "../effects/reverb";

/** The player's volume comes after it, so that turning it down reaches what still rings. */
class HallReverb extends Reverb {
  constructor(rate: f32) {
    super(rate, slot.HALL_ON - slot.REVERB_ON);
    this.passesDry = false;
  }

  protected override wetShare(_matrix: Matrix): f32 {
    return setting(slot.HALL_MIX) * gainOfDecibels(setting(slot.MASTER_VOLUME));
  }
}

export class Hall {
  /** Nothing modulates it. */
  readonly routes: Routes = new Routes();
  controlsChanged: bool = true;
  /** A span of stereo frames: the sum of the sends, and after `render` the hall's sound. */
  readonly sound: usize = allocateFrames(slot.BLOCK_FRAMES + 2);
  peak: v128 = splat(0);

  private reverb: HallReverb;
  private matrix: Matrix = new Matrix();
  /** Whether anything has been sent in this span, and whether the last frame before it was silent. */
  private fed: bool = false;
  private idle: bool = true;

  constructor(private rate: f32) {
    this.reverb = new HallReverb(rate);
  }

  /** False if `render` would do nothing. */
  get busy(): bool {
    return this.fed || this.controlsChanged || !this.idle || !(this.reverb.asleep || this.reverb.dormant);
  }

  /** Gives the span that a send adds to. */
  inlet(frames: i32): usize {
    if (!this.fed) memory.fill(this.sound, 0, <usize> frames * FRAME_BYTES);
    this.fed = true;
    return this.sound;
  }

  /** All Sound Off. */
  silence(): void {
    if (this.reverb.awake) this.reverb.silence();
  }

  /** Call after the parts, with any part's controls. Gives false if it has made no sound. */
  render(clock: f64, frames: i32): bool {
    const reverb = this.reverb, sound = this.inlet(frames);
    if (this.controlsChanged && !reverb.awake) reverb.tick(this.matrix, 0, this.idle);
    let peak = splat(0);
    for (let done = 0; done < frames;) {
      const position = <i32> (<i64> clock + done & TICK_FRAMES - 1), count = min(frames - done, TICK_FRAMES - position);
      const span = frameAt(sound, done);
      if (position == 0) reverb.tick(this.matrix, <f64> TICK_FRAMES / this.rate, this.idle);
      this.idle = isZero(readFrame(span, count - 1));
      reverb.render(span, count);
      if (reverb.off) memory.fill(span, 0, <usize> count * FRAME_BYTES);
      for (let frame = 0; frame < count; frame++) peak = greater(peak, f32x4.abs(readFrame(span, frame)));
      done += count;
    }
    this.peak = peak;
    this.fed = this.controlsChanged = false;
    return !isZero(peak);
  }
}
