/** The oversampled half of four voices: the source, harmonizers, sub pulse and extra oscillator. */
import { Decimator } from "../../dsp/half_band";
import { add, blend, mul, read, splat, write } from "../../dsp/lanes";
import { Ramp } from "../../dsp/ramp";
import { Smoother } from "../../dsp/smoother";
import { MAX_TICK_SAMPLES, Timing } from "../../dsp/timing";
import { Harmonizer } from "./pll/harmonizer";
import { Preamp } from "./pll/preamp";
import { Operator, Wave } from "./sources/operator";
import { SixOperators } from "./sources/six/six_operators";
import { VoiceSource } from "./sources/source";
import { ThreeOperators } from "./sources/three_operators";

/** A full-level carrier, in volts: −12 dBFS at the output, and a firm note from a guitar at the PLL's input. */
export const CARRIER_VOLTS: f32 = 0.25;

// Groups are rendered one after another, so they share their working space.
const harmony = memory.data(MAX_TICK_SAMPLES * 16, 16);
const sum = memory.data(MAX_TICK_SAMPLES * 16, 16);

export class Oscillators {
  readonly threeOperators: ThreeOperators;
  readonly sixOperators: SixOperators;
  /** The one that plays. */
  source: VoiceSource;
  playsSix: bool = false;
  readonly sub: Operator = new Operator();
  readonly extra: Operator = new Operator();

  pllOn: bool = false;
  /** Whether the loop gets the modulated carrier through the preamp, or its fundamental alone. */
  pllHearsCarrier: bool = false;
  readonly pllMix: Smoother = new Smoother();
  readonly preamp: Preamp = new Preamp();
  readonly harmonizer: Harmonizer;

  /** Six operators have their own envelopes, which the PLL's squares would otherwise ignore. */
  private harmonyGain: Ramp = new Ramp();
  private fromFourTimes: Decimator = new Decimator(4, 0.25);
  private fromTwice: Decimator = new Decimator(8, 0.04);

  constructor(private timing: Timing) {
    const threeOperators = new ThreeOperators(timing);
    this.threeOperators = threeOperators;
    this.sixOperators = new SixOperators(timing);
    this.source = threeOperators;
    this.harmonizer = new Harmonizer(timing);
    this.sub.wave = Wave.Pulse;
    this.sub.ratio = splat(0.5);
  }

  /** What the source's own envelopes leave of the level, 0-1, at the end of the tick. */
  get envelope(): v128 {
    return this.playsSix ? this.sixOperators.loudness : splat(1);
  }

  useSource(six: bool): void {
    this.playsSix = six;
    if (six) this.source = this.sixOperators;
    else this.source = this.threeOperators;
  }

  restart(mask: v128): void {
    this.source.restart(mask);
    this.sub.restart(mask);
    this.extra.restart(mask);
  }

  /**
   * Call after `restart`. A lane's modulators take the phases of a lane of `other`, and all that is heard starts a quarter
   * of a cycle ahead of it, and with that every sideband. So the two notes can neither cancel nor double each other.
   */
  startInQuadrature(lane: i32, other: Oscillators, otherLane: i32): void {
    if (other.playsSix) this.sixOperators.takePhases(lane, other.sixOperators, otherLane);
    else this.threeOperators.takePhases(lane, other.threeOperators, otherLane);
    this.sub.takePhase(lane, other.sub, otherLane, true);
    this.extra.takePhase(lane, other.extra, otherLane, true);
  }

  /** Takes in the settings, and gives true while any is still on its way. */
  follow(hz: v128, fresh: v128): bool {
    const timing = this.timing;
    // What `envelope` is as a note begins.
    const start = splat(this.playsSix ? 0 : 1);
    let moving = this.source.follow(hz, fresh);
    if (this.sub.follow(hz, start, fresh, timing)) moving = true;
    if (this.extra.follow(hz, start, fresh, timing)) moving = true;
    if (!this.pllOn) return moving;

    const volts = mul(this.preamp.gainAt(mul(hz, this.source.ratio())), splat(CARRIER_VOLTS));
    this.harmonizer.inputVolts = this.pllHearsCarrier ? mul(volts, this.source.level()) : volts;
    this.harmonyGain.jump(start, fresh);
    this.pllMix.aim(timing.samplePace, fresh);
    return moving || this.pllMix.moving;
  }

  /** `running`, `struck` and `fresh` are as `Harmonizer.tick` takes them. */
  tick(hz: v128, running: i32, struck: i32, fresh: v128): void {
    const timing = this.timing;
    this.source.tick();
    if (!this.sub.unused) this.sub.tick(this.envelope, timing);
    if (!this.extra.unused) this.extra.tick(this.envelope, timing);
    if (timing.oversampling > 2) this.fromFourTimes.clear(fresh);
    if (timing.oversampling > 1) this.fromTwice.clear(fresh);
    if (!this.pllOn) return;
    if (this.playsSix) this.harmonyGain.aim(this.envelope, timing.tickSamples);
    if (this.pllHearsCarrier) this.preamp.clear(fresh);
    this.harmonizer.tick(mul(hz, this.source.ratio()), running, struck, fresh);
  }

  /** Ends the tick. `followed` says that it began with `follow`. */
  advance(frames: i32, followed: bool): void {
    this.source.advance(frames, followed);
    if (this.pllOn) this.harmonizer.advance(frames);
    if (!followed) return;
    this.sub.level.advance(frames);
    this.extra.level.advance(frames);
  }

  /** Gives a buffer of `frames` vectors at the host's rate, which the caller may change. */
  render(frames: i32): usize {
    const oversampling = this.timing.oversampling;
    const samples = frames * oversampling;
    const source = this.source;
    if (this.pllOn && !this.pllHearsCarrier) source.renderFundamental(harmony, this.harmonizer.inputVolts, samples);
    source.render(sum, samples);
    if (this.pllOn) this.harmonize(samples);
    source.addUnharmonized(sum, samples);
    this.sub.renderAdded(sum, sum, samples);
    this.extra.renderAdded(sum, sum, samples);
    if (oversampling > 2) this.fromFourTimes.render(sum, frames * 2);
    if (oversampling > 1) this.fromTwice.render(sum, frames);
    return sum;
  }

  private shapeHarmony(samples: i32): void {
    const gain = this.harmonyGain;
    for (let sample = 0; sample < samples; sample++) write(harmony, sample, mul(read(harmony, sample), gain.next()));
  }

  private harmonize(samples: i32): void {
    if (this.pllHearsCarrier) this.preamp.render(harmony, sum, CARRIER_VOLTS, samples);
    this.harmonizer.render(harmony, samples);
    if (this.playsSix) this.shapeHarmony(samples);
    const mixStep = this.pllMix.step;
    let mix = this.pllMix.value;
    for (let sample = 0; sample < samples; sample++) {
      mix = add(mix, mixStep);
      write(sum, sample, blend(read(sum, sample), read(harmony, sample), mix));
    }
    this.pllMix.value = mix;
  }
}
