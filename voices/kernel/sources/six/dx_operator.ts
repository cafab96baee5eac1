import { exp2, PHASE_PER_CYCLE } from "../../../../dsp/fast_math";
import { blend, lesser, mul, mulAdd, pick, scale, splat, sub } from "../../../../dsp/lanes";
import { Smoother } from "../../../../dsp/smoother";
import { TICK_FRAMES } from "../../../../dsp/tick";
import { Timing } from "../../../../dsp/timing";
import { SineOscillator } from "../sine_oscillator";
import { LevelEnvelope } from "./level_envelope";
import { LEVELS_AN_OCTAVE } from "./scaling";

/** At this level the gain is 1. */
const UNITY_OCTAVES: f32 = 14;
/** 87 dB under full scale. An operator that is no louder in any lane is skipped. */
const SILENT_LEVEL: f32 = 128;
/** Less is what rounding leaves of a fall to zero. */
const LEAST_GAIN: f32 = 1e-6;
/** How long the gain takes to follow its envelope closely again, after a jump in that. */
const EASING_SECONDS: f32 = 0.04;

/** The step of a phase that moves by `cycles` a sample. Past the Nyquist frequency it folds back, as a DX7's does. */
export function incrementOf(cycles: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(scale(sub(cycles, f32x4.nearest(cycles)), PHASE_PER_CYCLE));
}

function gainAt(level: v128): v128 {
  const gain = exp2(mulAdd(level, splat(1 / LEVELS_AN_OCTAVE), splat(-UNITY_OCTAVES)));
  return v128.and(gain, f32x4.gt(level, splat(SILENT_LEVEL)));
}

/** The share of its level that an operator keeps under a tremolo of 0-1. */
function keptBy(tremolo: v128): v128 {
  return mulAdd(exp2(scale(tremolo, 4.48 * <f32> Math.LOG2E)), splat(-0.01185), splat(1));
}

/** One of the six operators, in four voices. */
export class DxOperator extends SineOscillator {
  readonly envelope: LevelEnvelope;
  /** A multiple of the note's frequency or, if `fixed`, hertz. */
  readonly frequency: Smoother = new Smoother();
  fixed: bool = false;
  /** What the switch, the knobs and the matrix multiply its gain by. */
  readonly trim: Smoother = new Smoother();

  private ampSensitivity: f32 = 0;
  /** The part of the way to its envelope that the gain covers in a tick. It is 1 except after a jump. */
  private closeness: v128 = splat(1);
  private easing: bool = false;

  constructor(private timing: Timing) {
    super();
    this.envelope = new LevelEnvelope(timing.frameRate);
  }

  /** The lanes of `mask` make their next change of gain gently, since it comes in the middle of a wave. */
  ease(mask: v128): void {
    if (!v128.any_true(mask)) return;
    this.closeness = pick(
      mask,
      lesser(this.closeness, splat(this.timing.framePace * <f32> TICK_FRAMES)),
      this.closeness,
    );
    this.easing = true;
  }

  /** `share` is 0-1. */
  setAmpSensitivity(share: f32): void {
    if (share != this.ampSensitivity) this.ease(i32x4.splat(-1));
    this.ampSensitivity = share;
  }

  /** Takes in its settings, and gives true while any is on its way. The `fresh` lanes take their gain at once. */
  follow(fresh: v128, tremolo: v128): bool {
    this.trim.aim(this.timing.framePace, fresh);
    this.frequency.aim(this.timing.framePace, fresh);
    if (v128.any_true(fresh)) {
      this.closeness = pick(fresh, splat(1), this.closeness);
      this.gain.jump(mul(gainAt(this.dipped(this.envelope.value, tremolo)), this.trim.value), fresh);
    }
    return this.trim.moving || this.frequency.moving;
  }

  advanceSettings(frames: i32): void {
    this.trim.advance(frames);
    this.frequency.advance(frames);
  }

  /** `note` is the cycles a sample of a ratio of 1, and `hertz` those of a fixed frequency of 1. */
  tune(note: v128, hertz: v128): void {
    this.increment = incrementOf(mul(this.frequency.value, this.fixed ? hertz : note));
  }

  /** Gives the gain at the end of the tick. `tremolo` is 0-1, and `share` is the part of a tick that a sample takes. */
  tick(tremolo: v128, share: v128): v128 {
    const envelope = this.envelope, ramp = this.gain;
    envelope.tick();
    let gain = mul(gainAt(this.dipped(envelope.ahead, tremolo)), this.trim.ahead);
    if (this.easing) gain = this.eased(gain);
    // `Ramp.aim` does more than this, which is slow for six ramps that are nearly always moving.
    const start = v128.and(ramp.value, f32x4.gt(ramp.value, splat(LEAST_GAIN)));
    ramp.value = start;
    ramp.step = mul(sub(gain, start), share);
    this.silent = !v128.any_true(v128.or(gain, start));
    return gain;
  }

  private dipped(level: v128, tremolo: v128): v128 {
    return this.ampSensitivity > 0 ? mul(level, keptBy(scale(tremolo, this.ampSensitivity))) : level;
  }

  private eased(gain: v128): v128 {
    const closeness = this.closeness, close = f32x4.eq(closeness, splat(1));
    // It grows by the same factor at each tick, and so stays small while the jump is still large.
    const growth = -Mathf.log2(this.timing.framePace * <f32> TICK_FRAMES) / (EASING_SECONDS * this.timing.frameRate);
    this.closeness = lesser(mul(closeness, exp2(splat(growth * <f32> TICK_FRAMES))), splat(1));
    this.easing = !i32x4.all_true(close);
    return pick(close, gain, blend(this.gain.value, gain, closeness));
  }
}
