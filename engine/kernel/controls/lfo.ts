import * as slot from "../../../build/slots";
import { sine, slowTriangle } from "../../../dsp/fast_math";
import { mulAdd, pick, scale, splat, sub } from "../../../dsp/lanes";
import { choice, setting } from "./controls";
import { Matrix } from "./matrix";
import { beatAt, beatsPerFrame } from "./timeline";

/** Scatters whole numbers evenly over −1..1, so that sample-and-hold needs no state but the count of its cycles. */
export function scatter(count: v128): v128 {
  let bits = i32x4.mul(count, i32x4.splat(0x2c1b3c6d));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 15)), i32x4.splat(0x297a2d39));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 13)), i32x4.splat(0x5bd1e995));
  return scale(f32x4.convert_i32x4_s(bits), 1.0 / 2147483648.0);
}

/** One of the two LFOs, in four lanes. It is read only at ticks. */
export class Lfo {
  private phase: v128 = splat(0);
  private count: v128;

  /** `offset` is how far its slots are from those of the first LFO. */
  constructor(public readonly offset: i32, private rate: f32, private seed: i32) {
    this.count = i32x4.splat(seed);
  }

  /** Starts a cycle in the lanes of `mask`, with a run of random steps that `random` chooses. */
  restart(mask: v128, random: v128): void {
    this.phase = v128.andnot(this.phase, mask);
    this.count = pick(mask, random, this.count);
  }

  /** Runs on for `frames`, at its rate or its note length. */
  advance(matrix: Matrix, frames: i32): void {
    const beats = setting(slot.LFO1_SYNC + this.offset);
    const speed = beats > 0
      ? splat(<f32> beatsPerFrame() / beats)
      : scale(matrix.lanes(slot.LFO1_RATE + this.offset), 1 / this.rate);
    const phase = mulAdd(speed, splat(<f32> frames), this.phase);
    const whole = f32x4.floor(phase);
    this.phase = sub(phase, whole);
    this.count = i32x4.add(this.count, i32x4.trunc_sat_f32x4_s(whole));
  }

  /** If it is synced, takes its phase from the song's position. */
  followSong(frame: f64): void {
    const beats = setting(slot.LFO1_SYNC + this.offset);
    if (beats == 0) return;
    const cycles = beatAt(frame) / beats;
    const whole = Math.floor(cycles);
    this.phase = splat(<f32> (cycles - whole));
    this.count = i32x4.splat(this.seed + <i32> whole);
  }

  /** −1 to 1. Every wave but sample-and-hold starts upwards. */
  get value(): v128 {
    const phase = this.phase;
    const wave = choice(slot.LFO1_WAVE + this.offset);
    if (wave == slot.LFO1_WAVE_SINE) return sine(phase);
    if (wave == slot.LFO1_WAVE_TRIANGLE) return slowTriangle(phase);
    if (wave == slot.LFO1_WAVE_SAW) return mulAdd(phase, splat(2), splat(-1));
    if (wave == slot.LFO1_WAVE_SQUARE) return pick(f32x4.lt(phase, splat(0.5)), splat(1), splat(-1));
    return scatter(this.count);
  }
}
