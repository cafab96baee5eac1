/** The audio input's own harmonizer, as an effect. It uses the first lane of the part that the voices use. */
import * as slot from "../../../../build/slots";
import { allocateLanes, maskOf, read, splat, STRIDE, write } from "../../../../dsp/lanes";
import { leftOf, readFrame, writeFrame } from "../../../../dsp/stereo";
import { MAX_OVERSAMPLING, MAX_TICK_SAMPLES, Timing } from "../../../../dsp/timing";
import { CARRIER_VOLTS } from "../../../../voices/kernel/oscillators";
import { Harmonizer, PEDAL_CEILING } from "../../../../voices/kernel/pll/harmonizer";
import { Preamp } from "../../../../voices/kernel/pll/preamp";
import { choice } from "../../controls/controls";
import { Matrix } from "../../controls/matrix";
import { configureHarmonizer } from "../../controls/pll_controls";
import { Effect, raisedRate } from "../../effects/effect";
import { Interval } from "../../effects/motion";
import { Conditioner } from "./conditioner";
import { PitchTracker } from "./pitch_tracker";

/** Keeps the aliases of A4 × 9 more than 80 dB down. */
const LOWEST_RATE: f32 = 88200;
/**
 * Like the pedal's, its level is fixed: as loud as a firm pluck that peaks at −7 dBFS, and as a voice after its pan.
 */
const OUTPUT_VOLTS: f32 = 0.15;
const FIRST_LANE: i32 = 1;

function lowestRate(busRate: f32): f32 {
  return min(LOWEST_RATE, busRate * <f32> MAX_OVERSAMPLING);
}

function followsFundamental(): bool {
  return choice(slot.PLL_SOURCE) == slot.PLL_SOURCE_FUNDAMENTAL;
}

export class InputPll extends Effect {
  /** Whether the gate was open when the tick began. While it is closed the loop gets no edges, and dives. */
  gateOpen: bool = false;

  private preamp: Preamp = new Preamp();
  private conditioner: Conditioner = new Conditioner();
  private tracker: PitchTracker;
  private harmonizer: Harmonizer;
  private volts: usize = allocateLanes(MAX_TICK_SAMPLES);

  private conditioned: bool = false;
  private listening: bool = false;
  /** `FIRST_LANE` from the first note on. */
  private running: i32 = 0;
  private samplesRendered: i32 = 0;

  constructor(busRate: f32) {
    super(busRate, lowestRate(busRate), slot.PLL_ON, slot.PLL_MIX);
    const timing = new Timing(busRate);
    timing.oversample(<i32> (raisedRate(busRate, lowestRate(busRate)) / busRate));
    this.harmonizer = new Harmonizer(timing, PEDAL_CEILING);
    this.tracker = new PitchTracker(timing.sampleRate);
  }

  /** Writes the `f32`s that the host shows, as for a voice. */
  report(to: usize): void {
    const harmonizer = this.harmonizer, hz = this.listening ? this.tracker.hz : 0;
    store<f32>(to + slot.REPORT_VCO * 4, this.running ? harmonizer.vcoHz(0) : 0);
    store<f32>(to + slot.REPORT_TARGET * 4, hz * leftOf(harmonizer.multiplier));
    store<f32>(to + slot.REPORT_LOCKED * 4, this.listening && harmonizer.isLocked(0) ? 1 : 0);
  }

  protected override needsRestart(): bool {
    return this.conditioned != followsFundamental();
  }

  protected tune(matrix: Matrix, interval: Interval): void {
    const harmonizer = this.harmonizer;
    harmonizer.advance(this.samplesRendered / this.oversampling);
    this.samplesRendered = 0;
    if (interval.fresh) this.conditioned = followsFundamental();

    const opened = this.gateOpen && !this.listening;
    this.listening = this.gateOpen;
    if (opened) {
      this.running = FIRST_LANE;
      this.tracker.clear();
    }
    const struck = this.conditioned ? this.tracker.decide() : opened;
    const hz = this.tracker.hz;
    const fresh = maskOf(opened || interval.fresh ? FIRST_LANE : 0);

    this.preamp.configure(matrix.lanes(slot.PLL_PREAMP), this.rate);
    this.preamp.clear(maskOf(opened ? 15 : 0));
    this.conditioner.tune(hz / this.rate, this.conditioned && struck);
    this.conditioner.amplitude = CARRIER_VOLTS * leftOf(this.preamp.gainAt(splat(hz)));
    configureHarmonizer(harmonizer, matrix);
    harmonizer.start = choice(slot.PLL_START);
    // For the cycle or two that it takes to name a note, the square plays alone and the loop hunts unheard.
    if (this.conditioned && hz == 0) harmonizer.mixer.multiplier.target = harmonizer.mixer.divider.target = splat(0);
    // A square that has stopped would hold the mixer in clipping, which hides the dive behind a thump.
    if (!this.listening) harmonizer.mixer.square.target = splat(0);
    harmonizer.tick(splat(hz), this.running, struck ? FIRST_LANE : 0, fresh);
  }

  protected process(dry: usize, wet: usize, samples: i32): void {
    const volts = this.volts;
    if (!this.listening) memory.fill(volts, 0, <usize> samples * STRIDE);
    else if (this.tracker.hz > 0) this.conditioner.render(volts, dry, samples);
    else this.amplify(dry, samples);
    if (this.listening && this.conditioned) {
      this.tracker.listen(dry, samples);
      this.conditioner.remember(dry, samples);
    }

    this.harmonizer.render(volts, samples);
    for (let sample = 0; sample < samples; sample++) {
      writeFrame(wet, sample, splat(leftOf(read(volts, sample)) * OUTPUT_VOLTS));
    }
    this.samplesRendered += samples;
  }

  protected clear(): void {
    this.harmonizer.advance(0);
    this.listening = false;
    this.running = this.samplesRendered = 0;
  }

  private amplify(dry: usize, samples: i32): void {
    for (let sample = 0; sample < samples; sample++) write(this.volts, sample, readFrame(dry, sample));
    this.preamp.render(this.volts, this.volts, 1, samples);
  }
}
