import { Envelope } from "../../dsp/envelope";
import { sine } from "../../dsp/fast_math";
import { add, greater, mul, mulAdd, read, scale, splat, sub, write } from "../../dsp/lanes";
import { Ramp } from "../../dsp/ramp";
import { Smoother } from "../../dsp/smoother";
import { TICK_FRAMES } from "../../dsp/tick";
import { Timing } from "../../dsp/timing";

/** The gain of one side, for a pan that is `toward` it by 0-1: midway between the linear and constant-power laws. */
function sideGain(toward: v128): v128 {
  return f32x4.sqrt(greater(mul(toward, sine(scale(toward, 0.25))), splat(0)));
}

/** Left and right of the first two voices, and of the last two. */
function lowerPairs(left: v128, right: v128): v128 {
  return v128.shuffle<f32>(left, right, 0, 4, 1, 5);
}

function upperPairs(left: v128, right: v128): v128 {
  return v128.shuffle<f32>(left, right, 2, 6, 3, 7);
}

/** Level and pan of four voices. */
export class Amplifier {
  private leftLevel: Smoother = new Smoother();
  private rightLevel: Smoother = new Smoother();
  private left: Ramp = new Ramp();
  private right: Ramp = new Ramp();

  /** `pan` runs from 0 at the left to 1 at the right, and the centre is 4.5 dB down. */
  configure(gain: v128, pan: v128): void {
    this.leftLevel.target = mul(gain, sideGain(sub(splat(1), pan)));
    this.rightLevel.target = mul(gain, sideGain(pan));
  }

  /** Takes the level of a new note in the lanes of `mask`, which go on from what is heard. */
  restrike(mask: v128, envelope: Envelope): void {
    const left = this.leftLevel, right = this.rightLevel;
    const factor = envelope.trade(mask, add(left.value, right.value), add(left.target, right.target));
    left.value = mul(left.value, factor);
    right.value = mul(right.value, factor);
  }

  /** Takes in its settings, and gives true while they are still on their way. The `fresh` lanes rise from silence. */
  follow(fresh: v128, timing: Timing): bool {
    this.leftLevel.aim(timing.framePace, fresh);
    this.rightLevel.aim(timing.framePace, fresh);
    this.mute(fresh);
    return this.leftLevel.moving || this.rightLevel.moving;
  }

  /** `envelope` is its value at the end of the tick. */
  tick(envelope: v128): void {
    this.left.aim(mul(this.leftLevel.ahead, envelope), TICK_FRAMES);
    this.right.aim(mul(this.rightLevel.ahead, envelope), TICK_FRAMES);
  }

  /** Drops the lanes of `mask` to silence. Call it between ticks. */
  mute(mask: v128): void {
    this.left.jump(splat(0), mask);
    this.right.jump(splat(0), mask);
  }

  advanceSettings(frames: i32): void {
    this.leftLevel.advance(frames);
    this.rightLevel.advance(frames);
  }

  /** Adds the voices to `mix`, whose vectors each hold two stereo frames that `foldPair` will make one. */
  render(mix: usize, voices: usize, frames: i32): void {
    const lowerStep = lowerPairs(this.left.step, this.right.step);
    const upperStep = upperPairs(this.left.step, this.right.step);
    let lower = lowerPairs(this.left.value, this.right.value);
    let upper = upperPairs(this.left.value, this.right.value);
    for (let frame = 0; frame < frames; frame++) {
      lower = add(lower, lowerStep);
      upper = add(upper, upperStep);
      const voice = read(voices, frame);
      const sum = mulAdd(lowerPairs(voice, voice), lower, read(mix, frame));
      write(mix, frame, mulAdd(upperPairs(voice, voice), upper, sum));
    }
    this.left.value = v128.shuffle<f32>(lower, upper, 0, 2, 4, 6);
    this.right.value = v128.shuffle<f32>(lower, upper, 1, 3, 5, 7);
  }
}
