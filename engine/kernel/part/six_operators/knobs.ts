/** What the knobs do to a six-operator voice, relative to its patch. Sets of operators have a bit for each, from 0. */
import * as slot from "../../../../build/slots";
import { exp2 } from "../../../../dsp/fast_math";
import { add, div, mul, mulAdd, pick, scale, splat } from "../../../../dsp/lanes";
import { Matrix } from "../../controls/matrix";

/** At the top of its knob a stage has this rate, or one this much slower than its own if that is less. */
const SLOW_RATE: f32 = 32;
const LEAST_SLOWING: f32 = 10;
/** A rate's speed doubles in 4 · 64/41 steps. */
const OCTAVES_A_RATE: f32 = 41.0 / 256;

export class Knobs {
  /** The operators that colour the sound, dealt in turn to two sets. If there is only one, both have it. */
  private odd: i32 = 0;
  private even: i32 = 0;

  constructor(private matrix: Matrix) {}

  /** Those are the modulators. A voice with fewer than two, such as an organ, adds all its carriers but the first. */
  choose(audible: i32, carriers: i32): void {
    const heard = audible & carriers;
    let chosen = audible & ~carriers;
    if (popcnt(chosen) < 2) chosen |= heard & heard - 1;
    let odd = 0;
    for (let rest = chosen, count = 0; rest; rest &= rest - 1) if (count++ % 2 == 0) odd |= rest & -rest;
    this.odd = odd;
    this.even = chosen == odd ? chosen : chosen & ~odd;
  }

  /** From 0 to 4 times a modulator's depth for each knob. A carrier has the root of that, as it is heard directly. */
  gainOf(operator: i32, isCarrier: bool): v128 {
    let gain = splat(1);
    if ((this.odd | this.even) >> operator & 1) gain = add(gain, this.matrix.lanes(slot.DX_BRIGHTNESS));
    if (this.even >> operator & 1) gain = mulAdd(gain, this.matrix.lanes(slot.DX_EDGE), gain);
    return isCarrier ? gain : mul(gain, gain);
  }

  ratioOf(operator: i32): v128 {
    const first = this.odd >> operator & 1 ? this.factor(slot.DX_RATIO1) : splat(1);
    return this.even >> operator & 1 ? mul(first, this.factor(slot.DX_RATIO2)) : first;
  }

  /** What the knob in `parameter` multiplies the time of a stage by. At its bottom, any rate is as quick as 99. */
  stretchOf(parameter: i32, rate: f32): v128 {
    const turn = this.matrix.lanes(parameter);
    const reach = pick(f32x4.lt(turn, splat(0)), splat(99 - rate), splat(max(rate - SLOW_RATE, LEAST_SLOWING)));
    return exp2(scale(mul(turn, reach), OCTAVES_A_RATE));
  }

  private factor(parameter: i32): v128 {
    const steps = f32x4.nearest(this.matrix.lanes(parameter));
    const factor = mulAdd(f32x4.abs(steps), splat(0.5), splat(1));
    return pick(f32x4.lt(steps, splat(0)), div(splat(1), factor), factor);
  }
}
