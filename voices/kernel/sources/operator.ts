import { fedBackPulse, fedBackSaw, fedBackTriangle, pulse, saw, triangle } from "../../../dsp/band_limited";
import { Envelope } from "../../../dsp/envelope";
import { PHASE_PER_CYCLE, sine } from "../../../dsp/fast_math";
import {
  add,
  clamp,
  differs,
  greater,
  isZero,
  lesser,
  mul,
  mulAdd,
  read,
  scale,
  splat,
  sub,
  write,
} from "../../../dsp/lanes";
import { Smoother } from "../../../dsp/smoother";
import { Timing } from "../../../dsp/timing";
import { SILENCE, SineOscillator } from "./sine_oscillator";

/** In the order of the parameters' choices. */
export enum Wave {
  Sine,
  Triangle,
  Saw,
  Pulse,
}

/** Full feedback is a quarter of a cycle, about where a sine has become a saw and before it turns to noise. */
const FEEDBACK_CYCLES: f32 = 0.25;
/** In cycles a sample: the most that the plain saw, pulse and triangle are band-limited for. */
const PLAIN_WIDTH: f32 = 0.25;

function cyclesOf(phase: v128): v128 {
  return scale(f32x4.convert_i32x4_s(phase), 1 / PHASE_PER_CYCLE);
}

/** One oscillator in each of four voices, whose phase another can modulate. */
export class Operator extends SineOscillator {
  wave: Wave = Wave.Sine;
  /** Frequency as a multiple of the note's. */
  ratio: v128 = splat(1);
  /** While this is set it has the frequency in `hertz`, and `ratio` follows from that. */
  fixed: bool = false;
  hertz: v128 = splat(440);
  readonly level: Smoother = new Smoother();
  readonly feedback: Smoother = new Smoother();
  /** The part of a cycle for which `Wave.Pulse` is high. */
  readonly duty: Smoother = new Smoother();
  /** Silent and staying so. Callers skip `tick` then, since the call alone costs a plain voice about 2 %. */
  unused: bool = true;
  fedBack: bool = false;

  /** Cycles a sample, and how much of the level that leaves. */
  private cycles: v128 = splat(-1);
  private audible: v128 = splat(0);
  /** The gain at the end of the tick, were the envelope full. */
  private peak: v128 = splat(0);
  private lastBend: v128 = splat(0);
  private lastOutput: v128 = splat(0);
  private olderOutput: v128 = splat(0);

  constructor() {
    super();
    this.duty.target = splat(0.5);
  }

  /** Starts the lanes of `mask` from the rising zero crossing. */
  restart(mask: v128): void {
    this.phase = v128.andnot(this.phase, mask);
    this.lastBend = v128.andnot(this.lastBend, mask);
    this.lastOutput = v128.andnot(this.lastOutput, mask);
    this.olderOutput = v128.andnot(this.olderOutput, mask);
  }

  /** Takes the level of a new note in the lanes of `mask`, which go on from what is heard. */
  restrike(mask: v128, envelope: Envelope): void {
    const level = this.level;
    level.value = mul(level.value, envelope.trade(mask, level.value, level.target));
  }

  /**
   * Takes in its settings, the `fresh` lanes at once, and gives true while any is still on its way. `envelope` is as the
   * tick begins.
   */
  follow(noteHz: v128, envelope: v128, fresh: v128, timing: Timing): bool {
    const cycles = scale(mul(noteHz, this.ratio), timing.samplePeriod);
    if (differs(cycles, this.cycles)) this.retune(cycles);
    // Only its phase runs on, so that it comes back in step with the others.
    this.unused = this.silent && this.level.silent && isZero(this.level.target);
    if (this.unused) return false;
    this.level.aim(timing.framePace, fresh);
    this.gain.jump(mul(mul(this.level.value, envelope), this.audible), fresh);
    this.peak = mul(this.level.ahead, this.audible);
    const unheard = this.silent ? i32x4.splat(-1) : fresh;
    if (this.fedBack || !isZero(this.feedback.target)) {
      this.feedback.aim(timing.samplePace, unheard);
      this.fedBack = !this.feedback.silent;
    }
    const pulsing = this.wave == Wave.Pulse;
    if (pulsing) this.duty.aim(timing.samplePace, unheard);
    return this.level.moving || this.feedback.moving || pulsing && this.duty.moving;
  }

  /** `envelope` is its value at the end of the tick. Call it unless `unused`. */
  tick(envelope: v128, timing: Timing): void {
    this.gain.aim(mul(this.peak, envelope), timing.tickSamples);
    this.silent = this.gain.silent;
  }

  /**
   * Gives the buffer that holds this operator, with its phase moved by `input`, in cycles. That is `output`, or `SILENCE`
   * while the operator is silent.
   */
  renderBent(output: usize, input: usize, samples: i32): usize {
    if (this.silent) return this.skip(SILENCE, samples);
    if (input == SILENCE) return this.renderAdded(output, input, samples);
    if (!this.plain) return this.renderShaped(output, SILENCE, input, samples);
    return this.renderSine(output, SILENCE, input, samples);
  }

  /** Gives the buffer that holds `input` plus this operator. That is `output`, or `input` itself while it is silent. */
  renderAdded(output: usize, input: usize, samples: i32): usize {
    if (this.silent) return this.skip(input, samples);
    if (!this.plain) return this.renderShaped(output, input, SILENCE, samples);
    return this.renderSine(output, input, SILENCE, samples);
  }

  /** Near the Nyquist frequency it fades out, where it would otherwise fold back. */
  private retune(cycles: v128): void {
    this.cycles = cycles;
    this.increment = i32x4.trunc_sat_f32x4_s(f32x4.nearest(scale(lesser(cycles, splat(0.5)), PHASE_PER_CYCLE)));
    this.audible = clamp(scale(sub(splat(0.5), cycles), 25), 0, 1);
  }

  private get plain(): bool {
    return this.wave == Wave.Sine && !this.fedBack;
  }

  private renderShaped(output: usize, base: usize, bend: usize, samples: i32): usize {
    const wave = this.wave;
    if (wave != Wave.Sine && (this.fedBack || v128.any_true(f32x4.gt(this.cycles, splat(PLAIN_WIDTH))))) {
      return this.renderSloped(output, base, bend, samples);
    }
    const increment = this.increment;
    const fedBack = this.fedBack;
    let phase = this.phase;
    let gain = this.gain.value;
    let feedback = this.feedback.value;
    let duty = this.duty.value;
    let lastBend = this.lastBend;
    let last = this.lastOutput;
    let older = this.olderOutput;
    for (let sample = 0; sample < samples; sample++) {
      phase = i32x4.add(phase, increment);
      gain = add(gain, this.gain.step);
      feedback = add(feedback, this.feedback.step);
      duty = add(duty, this.duty.step);
      const bent = read(bend, sample);
      let cycles = add(cyclesOf(phase), bent);
      // The mean of two samples stops the loop from oscillating at the Nyquist frequency.
      if (fedBack) cycles = mulAdd(add(last, older), scale(feedback, FEEDBACK_CYCLES / 2), cycles);
      older = last;
      if (wave == Wave.Sine) {
        last = sine(cycles);
      } else {
        // Edges are smoothed for the speed at which the modulated phase really passes them.
        const width = clamp(f32x4.abs(add(cyclesOf(increment), sub(bent, lastBend))), 1e-6, PLAIN_WIDTH);
        if (wave == Wave.Saw) last = saw(cycles, width);
        else last = wave == Wave.Triangle ? triangle(cycles, width) : pulse(cycles, width, duty);
      }
      lastBend = bent;
      write(output, sample, mulAdd(last, gain, read(base, sample)));
    }
    this.phase = phase;
    this.gain.value = gain;
    this.feedback.value = feedback;
    this.duty.value = duty;
    this.lastBend = lastBend;
    this.lastOutput = last;
    this.olderOutput = older;
    return output;
  }

  /** The waves with edges, when they are fed back or very high. */
  private renderSloped(output: usize, base: usize, bend: usize, samples: i32): usize {
    const wave = this.wave;
    const increment = this.increment;
    // A lane that is not high itself must sound as it would without its neighbour.
    const widest = greater(cyclesOf(increment), splat(PLAIN_WIDTH));
    let phase = this.phase;
    let feedback = this.feedback.value;
    let duty = this.duty.value;
    let lastBend = this.lastBend;
    for (let sample = 0; sample < samples; sample++) {
      phase = i32x4.add(phase, increment);
      feedback = add(feedback, this.feedback.step);
      duty = add(duty, this.duty.step);
      const bent = read(bend, sample);
      const cycles = add(cyclesOf(phase), bent);
      const width = lesser(greater(f32x4.abs(add(cyclesOf(increment), sub(bent, lastBend))), splat(1e-6)), widest);
      const depth = scale(feedback, FEEDBACK_CYCLES);
      let level: v128;
      if (wave == Wave.Saw) level = fedBackSaw(cycles, width, depth);
      else if (wave == Wave.Triangle) level = fedBackTriangle(cycles, width, depth);
      else level = fedBackPulse(cycles, width, duty, depth);
      lastBend = bent;
      write(output, sample, mulAdd(level, this.gain.next(), read(base, sample)));
    }
    this.phase = phase;
    this.feedback.value = feedback;
    this.duty.value = duty;
    this.lastBend = lastBend;
    return output;
  }
}
