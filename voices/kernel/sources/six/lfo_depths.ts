import { greater, mul, scale, splat } from "../../../../dsp/lanes";
import { Smoother } from "../../../../dsp/smoother";

/** What the shared LFO and the controllers do to four voices. Of the offers for pitch or for level, the largest wins. */
export class LfoDepths {
  /** In octaves each way: the patch's vibrato, which waits for the delay, and the controllers'. */
  ownVibrato: v128 = splat(0);
  playedVibrato: v128 = splat(0);
  /** 0-1: the same for tremolo, and how far the bias holds the operators down. */
  readonly ownTremolo: Smoother = new Smoother();
  readonly playedTremolo: Smoother = new Smoother();
  readonly bias: Smoother = new Smoother();

  private wave: f32 = 0;
  private fade: f32 = 0;

  /** The LFO's value, and how far its delay has let it in. Both are 0-1. */
  takeLfo(wave: f32, fade: f32): void {
    this.wave = wave;
    this.fade = fade;
  }

  /** In octaves. */
  get vibrato(): v128 {
    return scale(greater(scale(this.ownVibrato, this.fade), this.playedVibrato), 2 * this.wave - 1);
  }

  /** 0-1. */
  get tremolo(): v128 {
    const depth = greater(scale(this.ownTremolo.value, this.fade), this.playedTremolo.value);
    return greater(mul(depth, splat(1 - this.wave)), this.bias.value);
  }

  /** Gives true while any depth is on its way. */
  follow(pace: f32, fresh: v128): bool {
    this.ownTremolo.aim(pace, fresh);
    this.playedTremolo.aim(pace, fresh);
    this.bias.aim(pace, fresh);
    return this.ownTremolo.moving || this.playedTremolo.moving || this.bias.moving;
  }

  advanceSettings(frames: i32): void {
    this.ownTremolo.advance(frames);
    this.playedTremolo.advance(frames);
    this.bias.advance(frames);
  }
}
