/** A bucket-brigade delay: compressor, low-pass, chip, low-pass and expander, with feedback around them all. */
import { fadeCurve, tanPi } from "../../../dsp/fast_math";
import { blend, mulAdd, splat } from "../../../dsp/lanes";
import { softLimit } from "../../../dsp/saturation";
import { leftOf, readFrame, rightOf, writeFrame } from "../../../dsp/stereo";
import { fixedFrames, SHORTEST_DELAY, StereoDelay } from "../../../dsp/stereo_delay";
import { lowPassDelay, lowPassScale, StereoLowPass } from "../../../dsp/stereo_low_pass";
import { TICK_FRAMES } from "../../../dsp/tick";
import { isOn } from "../controls/controls";
import { BucketClock, FASTEST_REPLAY } from "./bucket_clock";
import { Compander } from "./compander";
import { ANY_RATE, Effect } from "./effect";
import { Coefficient, Fader, Interval, Knob } from "./motion";

const HIGHEST_CUTOFF: f32 = 20000;
const CROSSFADE_SECONDS: f32 = 0.03;

/** The filters' cutoff for a chip of so many stages at its longest delay: a third of its clock. */
export function cutoffFor(stages: f32, seconds: f32): f32 {
  return stages / (2 * seconds) / 3;
}

/** Where one side reads. It glides along parabolas through the clock's delays, so that the pitch has no steps. */
class Tap {
  /** In `fixedFrames`. */
  delay: i64 = 0;
  slope: i64 = 0;
  bend: i64 = 0;
  private clock: BucketClock;

  constructor(longestFrames: i32) {
    this.clock = new BucketClock(longestFrames);
  }

  /** `elsewhere` is the part of the delay that the filters provide. Returns the frames that the line must. */
  aim(passed: i32, delay: f64, elsewhere: f64, fresh: bool): f64 {
    if (fresh) this.clock.start(delay);
    const frames = max(this.clock.run(passed, delay) - elsewhere, SHORTEST_DELAY + 0.01);
    const target = fixedFrames(frames);
    if (fresh) this.delay = target, this.slope = 0;
    // Ends the tick at the slope that would coast to the target in another half.
    const slope = (target - this.delay - this.slope * (TICK_FRAMES - 1) / 2) / TICK_FRAMES;
    this.bend = (slope - this.slope) / TICK_FRAMES;
    return frames;
  }
}

/** The circuit that the `bbd` and `echo` effects share. Their `tune` calls `setCircuit`. */
export abstract class BucketBrigade extends Effect {
  private line: StereoDelay;
  private left: Tap;
  private right: Tap;
  private compander: Compander;
  private companding: bool = false;
  private inputFilter: StereoLowPass = new StereoLowPass();
  private outputFilter: StereoLowPass = new StereoLowPass();
  /** Follows the cutoff's period, to which the filters' own delay is proportional. */
  private periodKnob: Knob = new Knob();
  private g: Coefficient = new Coefficient();
  private feedback: Fader = new Fader();
  private passedFrames: i32 = 0;
  private seconds: v128 = splat(0);
  /** The delay has been cut by more than the clock can follow at once. The old one stands while the effect fades. */
  private cutShort: bool = false;
  private jumping: bool = false;
  /** Where the two sides read before the last jump, and how much is still heard from there. */
  private oldLeftDelay: i64 = 0;
  private oldRightDelay: i64 = 0;
  private oldShare: f32 = 0;

  constructor(rate: f32, longestSeconds: f32, onSlot: i32, mixSlot: i32, private companderSlot: i32) {
    super(rate, ANY_RATE, onSlot, mixSlot);
    const longestFrames = <i32> (longestSeconds * rate) + 2 * TICK_FRAMES;
    this.line = new StereoDelay(longestFrames);
    this.left = new Tap(longestFrames);
    this.right = new Tap(longestFrames);
    this.compander = new Compander(rate);
    this.fadesInput = true;
  }

  protected override needsRestart(): bool {
    return this.cutShort || this.companding != isOn(this.companderSlot);
  }

  /** Has the next `setCircuit` go straight to its delay, as if to a second chip, so that what rings keeps its pitch. */
  protected crossfadeToNextDelay(): void {
    this.jumping = true;
    this.oldLeftDelay = this.left.delay, this.oldRightDelay = this.right.delay;
    this.oldShare = 1;
  }

  /** `seconds` is each side's delay from input to output, the filters' included, were the clock to stay as it is. */
  protected setCircuit(seconds: v128, cutoff: f32, feedback: f32, interval: Interval): void {
    const fresh = interval.fresh || this.jumping;
    this.jumping = false;
    if (interval.fresh) {
      this.oldShare = 0;
      this.companding = isOn(this.companderSlot);
      // A copied part is not given what its line holds.
      this.line.clear();
    }
    this.cutShort = !fresh && <f32> FASTEST_REPLAY * leftOf(seconds) < 0.999 * leftOf(this.seconds);
    if (this.cutShort) seconds = this.seconds;
    this.seconds = seconds;
    const period = this.periodKnob.follow(this.rate / min(cutoff, min(HIGHEST_CUTOFF, 0.45 * this.rate)), interval);
    const g = tanPi(splat(1 / period));
    this.g.reach(g, interval);
    this.feedback.follow(feedback, interval);

    const inFilters: f32 = 2 * lowPassDelay(leftOf(g));
    const left = this.left.aim(this.passedFrames, <f64> leftOf(seconds) * this.rate, inFilters, fresh);
    const right = this.right.aim(this.passedFrames, <f64> rightOf(seconds) * this.rate, inFilters, fresh);
    this.passedFrames = 0;
    this.memorySeconds = (<f32> max(left, right) + 2 * inFilters) / this.rate + 0.02;

    this.inputFilter.flush();
    this.outputFilter.flush();
    this.compander.flush();
  }

  protected process(dry: usize, wet: usize, frames: i32): void {
    const line = this.line, left = this.left, right = this.right, companding = this.companding;
    const inputFilter = this.inputFilter, outputFilter = this.outputFilter, compander = this.compander;
    let leftDelay = left.delay, leftSlope = left.slope, rightDelay = right.delay, rightSlope = right.slope;
    const leftBend = left.bend, rightBend = right.bend;
    const sweeping = !this.g.steady, looped = !this.feedback.silent, crossfading = this.oldShare > 0;
    let g = this.g.value, scale = lowPassScale(g);
    for (let frame = 0; frame < frames; frame++) {
      if (sweeping) scale = lowPassScale(g = this.g.next());
      let delayed = line.read(leftDelay += leftSlope += leftBend, rightDelay += rightSlope += rightBend);
      if (crossfading) delayed = this.withOldDelay(delayed);
      let output = outputFilter.process(delayed, g, scale);
      if (companding) output = compander.expand(output);
      let input = readFrame(dry, frame);
      if (looped) input = mulAdd(softLimit(output), this.feedback.next(), input);
      if (companding) input = compander.compress(input);
      line.write(inputFilter.process(input, g, scale));
      writeFrame(wet, frame, output);
    }
    left.delay = leftDelay, left.slope = leftSlope, right.delay = rightDelay, right.slope = rightSlope;
    this.passedFrames += frames;
  }

  private withOldDelay(delayed: v128): v128 {
    this.oldShare = max(this.oldShare - 1 / (CROSSFADE_SECONDS * this.rate), 0);
    if (this.oldShare == 0) return delayed;
    return blend(delayed, this.line.read(this.oldLeftDelay, this.oldRightDelay), fadeCurve(splat(this.oldShare)));
  }

  protected clear(): void {
    this.line.clear();
    this.inputFilter.clear();
    this.outputFilter.clear();
    this.compander.clear();
    this.passedFrames = 0;
  }
}
