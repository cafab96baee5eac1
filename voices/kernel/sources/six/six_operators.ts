import { exp2, log2 } from "../../../../dsp/fast_math";
import { add, clamp, differs, greater, lesser, maskOf, mul, mulAdd, scale, splat } from "../../../../dsp/lanes";
import { MAX_TICK_SAMPLES, Timing } from "../../../../dsp/timing";
import { SILENCE, SineOscillator } from "../sine_oscillator";
import { DxOperator, incrementOf } from "./dx_operator";
import { FeedbackLoop } from "./feedback_loop";
import { LfoDepths } from "./lfo_depths";
import { PitchEnvelope } from "./pitch_envelope";
import { FULL_LEVEL, LEVELS_AN_OCTAVE } from "./scaling";
import { VoiceSource } from "../source";

export const OPERATORS: i32 = 6;
/** What a carrier's trim must include. With `CARRIER_VOLTS` it is the sixteenth that Dexed gives. */
export const CARRIER_GAIN: f32 = 0.25;
/** A released voice ends when its carriers are under this level, 96 dB below the output's full scale. */
export const ENDING_LEVEL: f32 = 512;
const BUFFER_BYTES: i32 = MAX_TICK_SAMPLES * 16;

// Groups are rendered one after another, so they share their working space.
const outputs = memory.data(OPERATORS * BUFFER_BYTES, 16);
/** By operator: the buffer that bends it. */
const bends = new StaticArray<usize>(OPERATORS);

/** The voice of a DX7. Operators are counted from 0 here, and a set of them has a bit for each. */
export class SixOperators implements VoiceSource {
  readonly operators: StaticArray<DxOperator> = new StaticArray<DxOperator>(OPERATORS);
  /** By operator: the set that it modulates, which is empty for a carrier. */
  readonly targets: StaticArray<i32> = new StaticArray<i32>(OPERATORS);
  carriers: i32 = 1;
  /** The operator that the feedback enters. The loop goes down from it. */
  loopStart: i32 = 0;
  readonly loop: FeedbackLoop;
  readonly pitchEnvelope: PitchEnvelope;
  readonly depths: LfoDepths = new LfoDepths();
  keySync: bool = true;
  /** What the pitch wheel multiplies fixed frequencies by. */
  bend: v128 = splat(1);
  /** The fundamental as a multiple of the note. */
  fundamentalRatio: v128 = splat(1);

  private fundamental: SineOscillator = new SineOscillator();
  /** The carriers' gains together, up to 1, at the end of the tick. */
  loudness: v128 = splat(0);
  private hz: v128 = splat(0);
  /** How far the pitch envelope and the LFO have moved the pitch: in octaves, and as a factor. */
  private octaves: v128 = splat(0);
  private shift: v128 = splat(1);
  private gate: v128 = splat(0);
  /** The lanes that have begun from silence since the last tick. */
  private restarted: v128 = splat(0);

  constructor(private timing: Timing) {
    this.loop = new FeedbackLoop(timing);
    this.pitchEnvelope = new PitchEnvelope(timing.frameRate);
    for (let index = 0; index < OPERATORS; index++) this.operators[index] = new DxOperator(timing);
  }

  sounding(): i32 {
    if (i32x4.all_true(this.gate)) return -1;
    let highest = splat(0);
    for (let rest = this.carriers; rest; rest &= rest - 1) {
      const carrier = this.operators[ctz(rest)], envelope = carrier.envelope;
      const unmuted = f32x4.gt(carrier.trim.target, splat(0));
      highest = greater(highest, v128.and(greater(envelope.value, envelope.target), unmuted));
    }
    return i32x4.bitmask(v128.or(this.gate, f32x4.gt(highest, splat(ENDING_LEVEL))));
  }

  ratio(): v128 {
    return mul(this.fundamentalRatio, this.shift);
  }

  /** That of one full carrier. */
  level(): v128 {
    return splat(2 * CARRIER_GAIN);
  }

  /** An operator's gain on the scale of its envelope, 0-1. */
  heardLevel(index: i32): v128 {
    const gain = scale(this.operators[index].gain.value, this.targets[index] ? 0.5 : 0.5 / CARRIER_GAIN);
    return clamp(mulAdd(log2(greater(gain, splat(1e-9))), splat(LEVELS_AN_OCTAVE / FULL_LEVEL), splat(1)), 0, 1);
  }

  mayHaveOffset(): bool {
    return true;
  }

  restart(mask: v128): void {
    this.restarted = v128.or(this.restarted, mask);
  }

  /** See `Oscillators.startInQuadrature`. It takes the place of key sync. */
  takePhases(lane: i32, other: SixOperators, otherLane: i32): void {
    this.restarted = v128.andnot(this.restarted, maskOf(1 << lane));
    this.loop.clear(maskOf(1 << lane));
    this.fundamental.takePhase(lane, other.fundamental, otherLane, true);
    for (let index = 0; index < OPERATORS; index++) {
      this.operators[index].takePhase(lane, other.operators[index], otherLane, (other.carriers >> index & 1) != 0);
    }
  }

  strike(mask: v128, audible: v128): void {
    this.gate = v128.or(this.gate, mask);
    this.pitchEnvelope.strike(mask);
    for (let index = 0; index < OPERATORS; index++) {
      this.operators[index].envelope.strike(mask);
      this.operators[index].ease(v128.and(mask, audible));
    }
  }

  /** Its envelopes hold their whole levels, velocity included, so there is nothing more to take. */
  takeLevels(_mask: v128): void {}

  release(mask: v128): void {
    this.gate = v128.andnot(this.gate, mask);
    this.pitchEnvelope.release(mask);
    for (let index = 0; index < OPERATORS; index++) this.operators[index].envelope.release(mask);
  }

  stop(mask: v128): void {
    this.gate = v128.andnot(this.gate, mask);
    for (let index = 0; index < OPERATORS; index++) this.operators[index].envelope.stop(mask);
  }

  follow(hz: v128, fresh: v128): bool {
    if (v128.any_true(this.restarted)) this.rewind();
    let moving = this.depths.follow(this.timing.framePace, fresh);
    const tremolo = this.depths.tremolo;
    for (let index = 0; index < OPERATORS; index++) if (this.operators[index].follow(fresh, tremolo)) moving = true;
    this.hz = hz;
    this.tune();
    this.loop.depth.aim(this.timing.samplePace, this.loopIsSilent ? i32x4.splat(-1) : fresh);
    return moving || this.loop.depth.moving;
  }

  tick(): void {
    const octaves = add(this.pitchEnvelope.octaves, this.depths.vibrato);
    if (differs(octaves, this.octaves)) {
      this.octaves = octaves;
      this.shift = exp2(octaves);
      this.tune();
    }
    const tremolo = this.depths.tremolo, share = splat(1 / <f32> this.timing.tickSamples);
    let loudness = splat(0);
    for (let index = 0; index < OPERATORS; index++) {
      const gain = this.operators[index].tick(tremolo, share);
      if (this.carriers >> index & 1) loudness = add(loudness, gain);
    }
    this.loudness = lesser(loudness, splat(1));
    this.loop.closed = !this.loop.depth.silent && !this.loopIsSilent;
  }

  renderFundamental(to: usize, volts: v128, samples: i32): void {
    this.fundamental.renderFundamental(to, volts, samples);
  }

  /** Gives its feedback loop, if it has one, a place in the next `FeedbackLoop.run`. */
  joinLoop(): bool {
    const loop = this.loop;
    if (!loop.closed) return false;
    loop.join();
    for (let place = 0; place < loop.length; place++) loop.load(place, this.operators[this.loopStart - place]);
    return true;
  }

  render(to: usize, samples: i32): void {
    const loop = this.loop;
    if (!loop.hasJoined && this.joinLoop()) loop.run(samples);
    for (let index = 0; index < OPERATORS; index++) bends[index] = SILENCE;
    let heard = SILENCE, waiting = (1 << OPERATORS) - 1;
    // Nothing outside a loop modulates it, so it can come first.
    for (let place = 0; loop.closed && place < loop.length; place++) {
      const index = this.loopStart - place;
      heard = this.send(index, loop.unload(place, this.operators[index], samples), heard);
      waiting &= ~(1 << index);
    }
    for (let index = OPERATORS - 1; index >= 0; index--) {
      if (!(waiting >> index & 1)) continue;
      const operator = this.operators[index], targets = this.targets[index];
      // An operator that shares a target with another has no second target, so the first one's bend is all there is.
      const base = targets ? bends[ctz(targets)] : heard;
      const output = targets ? outputs + <usize> (index * BUFFER_BYTES) : to;
      const sum = operator.silent
        ? operator.skip(base, samples)
        : operator.renderSine(output, base, bends[index], samples);
      heard = this.send(index, sum, heard);
    }
    if (heard != to) memory.copy(to, heard, samples * 16);
    if (loop.closed) loop.leave(samples);
    this.fundamental.skip(SILENCE, samples);
  }

  addUnharmonized(_to: usize, _samples: i32): void {}

  advance(frames: i32, followed: bool): void {
    this.pitchEnvelope.advance(frames);
    for (let index = 0; index < OPERATORS; index++) {
      const operator = this.operators[index];
      if (!operator.envelope.resting) operator.envelope.advance(frames);
      if (followed) operator.advanceSettings(frames);
    }
    if (followed) this.depths.advanceSettings(frames);
  }

  /** The operator that the feedback comes from. */
  get loopEnd(): i32 {
    return this.loopStart - this.loop.length + 1;
  }

  private get loopIsSilent(): bool {
    return this.operators[this.loopEnd].silent;
  }

  /** Hands an operator's output to those that it modulates. Gives the buffer with the carriers so far. */
  private send(index: i32, output: usize, heard: usize): usize {
    const targets = this.targets[index];
    for (let rest = targets; rest; rest &= rest - 1) bends[ctz(rest)] = output;
    return targets ? heard : output;
  }

  private tune(): void {
    const period = this.timing.samplePeriod;
    const note = scale(mul(this.hz, this.shift), period), hertz = scale(this.bend, period);
    for (let index = 0; index < OPERATORS; index++) this.operators[index].tune(note, hertz);
    this.fundamental.increment = incrementOf(lesser(mul(note, this.fundamentalRatio), splat(0.49)));
  }

  /** Only at a tick is it known whether the new notes' patch has key sync. */
  private rewind(): void {
    const mask = this.restarted;
    this.restarted = splat(0);
    this.loop.clear(mask);
    this.fundamental.phase = v128.andnot(this.fundamental.phase, mask);
    for (let index = 0; this.keySync && index < OPERATORS; index++) {
      this.operators[index].phase = v128.andnot(this.operators[index].phase, mask);
    }
  }
}
