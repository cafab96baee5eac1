import { Envelope } from "../../../dsp/envelope";
import { div, mul, splat } from "../../../dsp/lanes";
import { MAX_TICK_SAMPLES, Timing } from "../../../dsp/timing";
import { Operator } from "./operator";
import { SILENCE } from "./sine_oscillator";
import { VoiceSource } from "./source";

/** In the order of the parameter's choices. */
export enum Algorithm {
  Chain,
  Parallel,
  Pair,
}

// Groups are rendered one after another, so they share their working space.
const modulation = memory.data(MAX_TICK_SAMPLES * 16, 16);

/** A carrier, and two modulators that each have an envelope. */
export class ThreeOperators implements VoiceSource {
  algorithm: Algorithm = Algorithm.Chain;
  readonly op1: Operator = new Operator();
  /** The levels of these two are in cycles of the phase that they bend, or an amplitude where `op2` is heard. */
  readonly op2: Operator = new Operator();
  readonly op3: Operator = new Operator();
  /** What the frequencies of fixed operators are multiplied by. */
  sweep: v128 = splat(1);
  readonly op2Envelope: Envelope;
  readonly op3Envelope: Envelope;

  constructor(private timing: Timing) {
    this.op2Envelope = new Envelope(timing.frameRate);
    this.op3Envelope = new Envelope(timing.frameRate);
  }

  /** The carrier has no envelope of its own, and so never ends. */
  sounding(): i32 {
    return -1;
  }

  ratio(): v128 {
    return this.op1.ratio;
  }

  level(): v128 {
    return this.op1.level.value;
  }

  mayHaveOffset(): bool {
    return !this.op2.silent || !this.op3.silent || this.op1.fedBack;
  }

  restart(mask: v128): void {
    this.op1.restart(mask);
    this.op2.restart(mask);
    this.op3.restart(mask);
  }

  /** See `Oscillators.startInQuadrature`. */
  takePhases(lane: i32, other: ThreeOperators, otherLane: i32): void {
    this.op1.takePhase(lane, other.op1, otherLane, true);
    this.op2.takePhase(lane, other.op2, otherLane, other.algorithm == Algorithm.Pair);
    this.op3.takePhase(lane, other.op3, otherLane, false);
  }

  strike(mask: v128, audible: v128): void {
    this.op2Envelope.strike(mask, audible);
    this.op3Envelope.strike(mask, audible);
  }

  takeLevels(mask: v128): void {
    this.op2.restrike(mask, this.op2Envelope);
    this.op3.restrike(mask, this.op3Envelope);
  }

  release(mask: v128): void {
    this.op2Envelope.release(mask);
    this.op3Envelope.release(mask);
  }

  stop(mask: v128): void {
    this.op2Envelope.stop(mask);
    this.op3Envelope.stop(mask);
  }

  follow(hz: v128, fresh: v128): bool {
    if (this.op1.fixed) this.fix(this.op1, hz);
    if (this.op2.fixed) this.fix(this.op2, hz);
    if (this.op3.fixed) this.fix(this.op3, hz);
    let moving = this.op1.follow(hz, splat(1), fresh, this.timing);
    if (this.op2.follow(hz, this.op2Envelope.value, fresh, this.timing)) moving = true;
    return this.op3.follow(hz, this.op3Envelope.value, fresh, this.timing) || moving;
  }

  tick(): void {
    this.op2Envelope.tick();
    this.op3Envelope.tick();
    if (!this.op1.unused) this.op1.tick(splat(1), this.timing);
    if (!this.op2.unused) this.op2.tick(this.op2Envelope.ahead, this.timing);
    if (!this.op3.unused) this.op3.tick(this.op3Envelope.ahead, this.timing);
  }

  renderFundamental(to: usize, volts: v128, samples: i32): void {
    this.op1.renderFundamental(to, volts, samples);
  }

  render(to: usize, samples: i32): void {
    let bend = this.op3.renderAdded(modulation, SILENCE, samples);
    if (this.algorithm == Algorithm.Chain) bend = this.op2.renderBent(modulation, bend, samples);
    if (this.algorithm == Algorithm.Parallel) bend = this.op2.renderAdded(modulation, bend, samples);
    if (this.op1.renderBent(to, bend, samples) == SILENCE) memory.fill(to, 0, samples * 16);
  }

  addUnharmonized(to: usize, samples: i32): void {
    if (this.algorithm == Algorithm.Pair) this.op2.renderAdded(to, to, samples);
  }

  advance(frames: i32, followed: bool): void {
    this.op2Envelope.advance(frames);
    this.op3Envelope.advance(frames);
    if (!followed) return;
    this.op1.level.advance(frames);
    this.op2.level.advance(frames);
    this.op3.level.advance(frames);
  }

  private fix(operator: Operator, noteHz: v128): void {
    operator.ratio = div(mul(operator.hertz, this.sweep), noteHz);
  }
}
