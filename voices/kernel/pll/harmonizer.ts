/** The Schumann PLL from its comparator to its output, four times over. */
import { exp2, PI } from "../../../dsp/fast_math";
import { FirstOrder } from "../../../dsp/first_order";
import {
  add,
  div,
  greater,
  laneOf,
  LANES,
  lesser,
  mul,
  mulAdd,
  pick,
  read,
  scale,
  splat,
  sub,
  write,
} from "../../../dsp/lanes";
import { Smoother } from "../../../dsp/smoother";
import { StepTrain } from "../../../dsp/step_train";
import { MAX_TICK_SAMPLES, Timing } from "../../../dsp/timing";
import { Loop } from "./loop";
import { Mixer } from "./mixer";
import { VDD } from "./preamp";
import { shareAbove, SQUARE_HIGH } from "./state_shares";

/** In the order of the parameter's choices. */
export enum Start {
  Locked,
  Carry,
  Cold,
}

/** C10 alone, with C11, and with C12. */
const LOOP_FARADS: StaticArray<f32> = [0.47e-6, 2.67e-6, 33.47e-6];
const R14: f32 = 10e3;
const C13: f32 = 10e-9;
const DC_BLOCKER_HZ: f32 = 4;
/** Nothing sounds above this, nor above half the sample rate. */
const HIGHEST_HZ: f32 = 20000;

/** A loop needs room above its note to pull in, so a voice's VCO can always reach this far past it. */
const VOICE_HEADROOM: f32 = 1.5;
/** The headroom that leaves the VCO's ceiling to the lag knob alone. */
export const PEDAL_CEILING: f32 = 0;

export class Harmonizer {
  start: Start = Start.Locked;
  readonly mixer: Mixer = new Mixer();
  /** The master knob, 0-1. */
  readonly master: Smoother = new Smoother();
  /** The wave-shape knob, 0-1. */
  readonly waveShape: Smoother = new Smoother();
  /** Whole numbers. */
  multiplier: v128 = splat(1);
  divider: v128 = splat(2);
  /**
   * The peak that a note is expected to have at the comparator, which gives the square's width before it has sounded.
   */
  inputVolts: v128 = splat(VDD);

  private threshold: v128 = splat(0);
  private pedalTopHz: v128 = splat(1);
  private loopSeconds: v128 = splat(1);
  private responseShare: v128 = splat(1);
  /** How far each VCO's ceiling is above the pedal's. */
  private stretch: v128 = splat(1);

  /** What the mixer's shares were worked out for: the square's width, and the two counts as one number. */
  private duty: v128 = splat(0.5);
  private counts: v128 = splat(0);

  private loops: StaticArray<Loop> = new StaticArray<Loop>(LANES);
  /** The mixer level that each lane of the train stands at. */
  private levels: StaticArray<f32> = new StaticArray<f32>(LANES);
  private train: StepTrain = new StepTrain(MAX_TICK_SAMPLES);
  private tone: FirstOrder = new FirstOrder();
  private lastInput: v128 = splat(0);
  /** Bits by lane: the comparators that are high, the loops that run, and those that have played before. */
  private squares: i32 = 0;
  private running: i32 = 0;
  private charged: i32 = 0;
  /** Lanes that stay silent until their comparator first moves, since a stopped loop has only DC to give. */
  private waiting: i32 = 0;
  /** Samples since the tick began. */
  private position: i32 = 0;

  constructor(private timing: Timing, private headroom: f32 = VOICE_HEADROOM) {
    for (let lane = 0; lane < LANES; lane++) this.loops[lane] = new Loop();
  }

  /** The knobs are 0-1, and `speed` is the switch, 1-3. */
  configureLoop(trigger: v128, response: v128, loopTrack: v128, lag: v128, speed: i32): void {
    this.threshold = mulAdd(trigger, splat(-2 * VDD / 3), splat(VDD / 3));
    const ra = scale(exp2(scale(response, 7.643856)), 10e3);
    const rb = v128.and(scale(exp2(scale(loopTrack, 8.965784)), 1e3), f32x4.gt(loopTrack, splat(0)));
    this.loopSeconds = scale(add(ra, rb), LOOP_FARADS[speed - 1]);
    this.responseShare = div(ra, add(ra, rb));
    this.pedalTopHz = scale(exp2(scale(lag, -4)), 20000);
  }

  /**
   * `inputHz` is each lane's pitch, or 0 where it is not known, in which case a `locked` start is a `carry`.
   * Only the lanes in `running` are computed, and the others are frozen. Those in `struck` begin a note as `start`
   * says. The `fresh` lanes begin from silence, and take their settings at once.
   */
  tick(inputHz: v128, running: i32, struck: i32, fresh: v128): void {
    const timing = this.timing;
    const hz = lesser(inputHz, splat(HIGHEST_HZ));
    this.tickOutput(hz, fresh);
    const freshLanes = i32x4.bitmask(fresh);
    this.lastInput = v128.andnot(this.lastInput, fresh);
    this.squares = this.squares & ~freshLanes | i32x4.bitmask(f32x4.lt(this.threshold, splat(0))) & freshLanes;
    this.running = running;
    this.waiting = this.waiting & ~freshLanes | i32x4.bitmask(f32x4.eq(hz, splat(0))) & freshLanes;

    const stretch = greater(div(mul(hz, scale(this.multiplier, this.headroom)), this.pedalTopHz), splat(1));
    const top = scale(mul(this.pedalTopHz, stretch), 1 / timing.sampleRate);
    const stretched = div(stretch, this.stretch);
    this.stretch = stretch;
    for (let lane = 0; lane < LANES; lane++) {
      if (freshLanes >> lane & 1) this.levels[lane] = 0;
      const loop = this.loops[lane];
      const timeConstant = laneOf(this.loopSeconds, lane) * timing.sampleRate;
      loop.configure(laneOf(top, lane), laneOf(stretched, lane), timeConstant, laneOf(this.responseShare, lane));
      if (!(running >> lane & 1)) continue;
      loop.multiplier = <i32> laneOf(this.multiplier, lane);
      loop.divider = <i32> laneOf(this.divider, lane);
      if (struck >> lane & 1) this.begin(lane, laneOf(hz, lane));
      loop.plan(timing.tickSamples);
      this.step(lane, 0);
    }
  }

  /** Call when the tick ends, `frames` after it began. */
  advance(frames: i32): void {
    for (let lane = 0; lane < LANES; lane++) {
      if (this.running >> lane & 1) this.loops[lane].rebase(this.position);
    }
    this.position = 0;
    this.train.rebase();
    this.mixer.advance(frames);
    this.waveShape.advance(frames);
  }

  /** Turns the preamp's output, in volts, into the harmonizer's, where 1.0 is about as loud as a unit sine. */
  render(buffer: usize, samples: i32): void {
    this.compare(buffer, samples);
    this.position += samples;
    for (let lane = 0; lane < LANES; lane++) {
      if (this.running >> lane & 1) this.runLoop(lane, this.position);
    }
    this.train.render(buffer, samples);
    const tone = this.tone;
    const masterStep = this.master.step;
    let master = this.master.value;
    for (let sample = 0; sample < samples; sample++) {
      master = add(master, masterStep);
      write(buffer, sample, mul(tone.process(read(buffer, sample)), scale(master, VDD)));
    }
    this.master.value = master;
  }

  vcoHz(lane: i32): f32 {
    return <f32> this.loops[lane].frequency * this.timing.sampleRate;
  }

  isLocked(lane: i32): bool {
    return this.loops[lane].locked;
  }

  private tickOutput(hz: v128, fresh: v128): void {
    const timing = this.timing;
    // The mean is needed where the mix jumps. The DC blocker follows a knob that turns.
    const counts = mulAdd(this.multiplier, splat(10), this.divider);
    const renewed = v128.or(fresh, f32x4.ne(counts, this.counts));
    if (v128.any_true(renewed)) {
      const duty = shareAbove(div(this.threshold, greater(this.inputVolts, splat(1e-6))));
      this.duty = pick(renewed, duty, this.duty);
      this.counts = counts;
      this.mixer.shares.update(this.multiplier, this.divider, this.duty);
    }
    const highest = min(HIGHEST_HZ, timing.sampleRate / 2);
    this.mixer.tick(scale(hz, 1 / highest), this.multiplier, this.divider, fresh, timing.framePace);
    this.master.aim(timing.samplePace, fresh);
    this.waveShape.aim(timing.framePace, fresh);
    const rw = scale(mul(this.waveShape.value, this.waveShape.value), 250e3);
    this.tone.shelf(scale(rw, C13 * timing.sampleRate), scale(add(rw, splat(R14)), C13 * timing.sampleRate));
    this.tone.clear(fresh);
    this.train.leak = 2 * PI * DC_BLOCKER_HZ / timing.sampleRate;
    if (v128.any_true(fresh)) this.train.clear(fresh);
  }

  private begin(lane: i32, hz: f32): void {
    const carries = this.start == Start.Carry && (this.charged >> lane & 1) != 0;
    if (this.start == Start.Cold) this.loops[lane].discharge();
    else if (!carries && hz > 0) this.loops[lane].preset(<f64> hz / this.timing.sampleRate);
    this.charged |= 1 << lane;
  }

  /** Finds where the input crosses the threshold, between samples, and hands each crossing to its loop. */
  private compare(input: usize, samples: i32): void {
    const threshold = this.threshold;
    let last = this.lastInput;
    for (let sample = 0; sample < samples; sample++) {
      const volts = read(input, sample);
      const crossed = (i32x4.bitmask(f32x4.gt(volts, threshold)) ^ this.squares) & this.running;
      if (crossed) this.cross(crossed, this.position + sample, div(sub(threshold, last), sub(volts, last)));
      last = volts;
    }
    this.lastInput = last;
  }

  private cross(lanes: i32, sample: i32, fractions: v128): void {
    for (let lane = 0; lane < LANES; lane++) {
      if (!(lanes >> lane & 1)) continue;
      // A threshold that has just moved can be crossed by a signal that stands still.
      const fraction = laneOf(fractions, lane);
      const time = <f64> sample + (fraction > 0 ? min(fraction, 1) : 0);
      this.runLoop(lane, time);
      this.squares ^= 1 << lane;
      this.waiting &= ~(1 << lane);
      if (this.squares >> lane & 1) this.loops[lane].inputEdge(time);
      this.step(lane, time);
    }
  }

  private runLoop(lane: i32, until: f64): void {
    const loop = this.loops[lane];
    while (loop.nextEdge <= until) {
      const time = loop.nextEdge;
      loop.vcoEdge();
      this.step(lane, time);
    }
  }

  /** Brings a lane's output to the level that its three voices now give. */
  private step(lane: i32, time: f64): void {
    const level = this.mixer.level(lane, this.loops[lane].outputs | (this.squares >> lane & 1 ? SQUARE_HIGH : 0));
    const height = level - this.levels[lane];
    if (height == 0 || this.waiting >> lane & 1) return;
    this.levels[lane] = level;
    this.train.addStep(lane, time, height);
  }
}
