import { cosine, cosineOfPhase, PHASE_PER_CYCLE, QUARTER_CYCLE, sineOfPhase } from "../../../dsp/fast_math";
import { add, laneOf, mul, mulAdd, splat, STRIDE, withLane, write } from "../../../dsp/lanes";
import { Ramp } from "../../../dsp/ramp";
import { MAX_TICK_SAMPLES } from "../../../dsp/timing";

export const SILENCE = memory.data(MAX_TICK_SAMPLES * 16, 16);

/** The sine whose phase is `fromPeak` past its peak, and `bend` cycles more. */
export function bentSine(fromPeak: v128, bend: v128): v128 {
  return cosine(mulAdd(f32x4.convert_i32x4_s(fromPeak), splat(1 / PHASE_PER_CYCLE), bend));
}

/** What every operator has: a phase and a gain in each of four voices. */
export class SineOscillator {
  phase: v128 = i32x4.splat(0);
  increment: v128 = i32x4.splat(0);
  readonly gain: Ramp = new Ramp();
  /** As of the last tick. */
  silent: bool = true;

  /** Gives a lane the phase that `other` has in one of its own, or a quarter of a cycle more if it is to be `heard`. */
  takePhase(lane: i32, other: SineOscillator, otherLane: i32, heard: bool): void {
    // Phases are whole numbers, whose bits pass through an `f32` unchanged.
    const phase = i32x4.add(other.phase, i32x4.splat(heard ? QUARTER_CYCLE : 0));
    this.phase = withLane(this.phase, lane, laneOf(phase, otherLane));
  }

  /** Writes the sine that `renderSine` would bend next, `amplitude` high. */
  renderFundamental(output: usize, amplitude: v128, samples: i32): void {
    const increment = this.increment;
    let phase = this.phase;
    for (let sample = 0; sample < samples; sample++) {
      phase = i32x4.add(phase, increment);
      write(output, sample, mul(sineOfPhase(phase), amplitude));
    }
  }

  /** Moves on unheard, and gives `result`. */
  skip(result: usize, samples: i32): usize {
    this.phase = i32x4.add(this.phase, i32x4.mul(this.increment, i32x4.splat(samples)));
    return result;
  }

  /** Writes `base` plus the sine, its phase moved by `bend` cycles, and gives `output`. No sample waits on another. */
  renderSine(output: usize, base: usize, bend: usize, samples: i32): usize {
    const increment = this.increment, gainStep = this.gain.step;
    const quarter = i32x4.splat(QUARTER_CYCLE);
    let fromPeak = i32x4.sub(this.phase, quarter), gain = this.gain.value;
    const end = <usize> samples * STRIDE;
    if (bend != SILENCE) {
      for (let at: usize = 0; at < end; at += STRIDE) {
        fromPeak = i32x4.add(fromPeak, increment), gain = add(gain, gainStep);
        v128.store(output + at, mulAdd(bentSine(fromPeak, v128.load(bend + at)), gain, v128.load(base + at)));
      }
    } else {
      for (let at: usize = 0; at < end; at += STRIDE) {
        fromPeak = i32x4.add(fromPeak, increment), gain = add(gain, gainStep);
        v128.store(output + at, mulAdd(cosineOfPhase(fromPeak), gain, v128.load(base + at)));
      }
    }
    this.phase = i32x4.add(fromPeak, quarter);
    this.gain.value = gain;
    return output;
  }
}
