import * as slot from "../../../build/slots";
import { Envelope } from "../../../dsp/envelope";
import { add, greater, mul, pick, scale, splat, sub } from "../../../dsp/lanes";
import { TICK_FRAMES } from "../../../dsp/tick";
import { isOn } from "./controls";
import { isModulated, isSourceUsed, isUsed, Matrix } from "./matrix";

const SLOTS_APART: i32 = slot.ENV2_DELAY - slot.ENV1_DELAY;

/** An envelope for the matrix and the pitch, in each of four voices. It stands still while neither listens. */
export class FreeEnvelope {
  used: bool = false;
  private envelope: Envelope;
  private offset: i32;
  /** The lanes whose keys are down, and those of them that wait for their first attack. */
  private held: v128 = splat(0);
  private waiting: v128 = splat(0);
  /** In frames: since the key or the last attack, from the key to the first attack, and from one attack to the next. */
  private elapsed: v128 = splat(0);
  private delay: v128 = splat(0);
  private period: v128 = splat(0);
  private semitones: v128 = splat(0);

  /** `index` counts from 0. */
  constructor(private index: i32, private rate: f32) {
    this.envelope = new Envelope(rate);
    this.offset = index * SLOTS_APART;
  }

  get value(): v128 {
    return this.envelope.value;
  }

  /** As the tick ends, so that a note with no attack begins at the peak. */
  get pitch(): v128 {
    return this.used ? mul(this.envelope.ahead, this.semitones) : splat(0);
  }

  /** The lanes of `silent` start from 0, and the others from where they are. */
  strike(mask: v128, silent: v128): void {
    this.envelope.stop(silent);
    this.envelope.release(mask);
    this.held = v128.or(this.held, mask);
    this.waiting = v128.or(this.waiting, mask);
    this.elapsed = v128.andnot(this.elapsed, mask);
  }

  release(mask: v128): void {
    this.envelope.release(mask);
    this.held = v128.andnot(this.held, mask);
    this.waiting = v128.andnot(this.waiting, mask);
  }

  /** Call before `tick` when a parameter has changed. `older` are the lanes that were struck before this tick. */
  readUse(matrix: Matrix, older: v128): void {
    const wasUsed = this.used;
    this.used = isUsed(slot.ENV1_PITCH + this.offset) || isSourceUsed(slot.MOD1_SOURCE_ENV1 + this.index);
    if (this.used && !wasUsed) this.catchUp(matrix, older);
  }

  /** `stale` says that a parameter or a voice's input has changed. */
  tick(matrix: Matrix, stale: bool): void {
    if (stale || isModulated(slot.ENV1_DELAY + this.offset, slot.ENV1_PITCH + this.offset)) this.configure(matrix);
    const wait = pick(this.waiting, this.delay, this.period);
    const due = v128.and(isOn(slot.ENV1_LOOP + this.offset) ? this.held : this.waiting, f32x4.ge(this.elapsed, wait));
    if (v128.any_true(due)) {
      this.envelope.strike(due, splat(0));
      this.waiting = v128.andnot(this.waiting, due);
      // What it is late by is kept, so that a loop does not drift, unless the wait has just been cut short.
      const late = sub(this.elapsed, wait);
      this.elapsed = pick(due, v128.and(late, f32x4.lt(late, splat(<f32> TICK_FRAMES))), this.elapsed);
    }
    this.envelope.tick();
  }

  advance(frames: i32): void {
    this.envelope.advance(frames);
    this.elapsed = add(this.elapsed, splat(<f32> frames));
  }

  /** Notes that began while it stood still are past their attack. */
  private catchUp(matrix: Matrix, older: v128): void {
    this.configure(matrix);
    this.waiting = v128.andnot(this.waiting, older);
    this.envelope.strike(v128.and(this.held, older), splat(0));
    this.envelope.settle(older);
  }

  private configure(matrix: Matrix): void {
    const offset = this.offset;
    const attack = matrix.lanes(slot.ENV1_ATTACK + offset), decay = matrix.lanes(slot.ENV1_DECAY + offset);
    const sustain = matrix.lanes(slot.ENV1_SUSTAIN + offset), release = matrix.lanes(slot.ENV1_RELEASE + offset);
    this.envelope.configure(attack, decay, sustain, release);
    this.delay = scale(matrix.lanes(slot.ENV1_DELAY + offset), this.rate);
    this.period = greater(scale(add(attack, decay), this.rate), splat(2 * <f32> TICK_FRAMES));
    this.semitones = matrix.lanes(slot.ENV1_PITCH + offset);
  }
}
