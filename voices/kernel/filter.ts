import { Envelope } from "../../dsp/envelope";
import { exp2, tanPi } from "../../dsp/fast_math";
import { add, clamp, differs, div, flushTiny, mul, mulAdd, read, scale, splat, sub, write } from "../../dsp/lanes";
import { Ramp } from "../../dsp/ramp";
import { Smoother } from "../../dsp/smoother";
import { TICK_FRAMES } from "../../dsp/tick";
import { Timing } from "../../dsp/timing";

/** In the order of the parameter's choices. */
enum FilterMode {
  LowPass,
  BandPass,
  HighPass,
}

/** 1/Q for a resonance of 0-1: from a Butterworth response to a Q five octaves higher. */
export function dampingOf(resonance: v128): v128 {
  return exp2(mulAdd(resonance, splat(-5), splat(0.5)));
}

/**
 * A two-pole state-variable filter with trapezoidal integrators, in Andrew Simper's form. Each sample's update of its
 * state is a contraction, and so is any blend of two updates, so it stays stable however fast it is swept.
 */
export class Filter {
  mode: FilterMode = FilterMode.LowPass;
  /** log₂ of the cutoff in Hz once any glide has ended, and how far it follows the pitch until then. */
  cutoff: v128 = splat(0);
  keyTrack: v128 = splat(0);
  readonly envelopeOctaves: Smoother = new Smoother();
  readonly damping: Smoother = new Smoother();

  /** log₂ of the cutoff in Hz, before the envelope. */
  private octaves: Smoother = new Smoother();
  /** How much of the band-pass state is kept, how the two states feed each other, and how the input reaches the low. */
  private keep: Ramp = new Ramp();
  private cross: Ramp = new Ramp();
  private through: Ramp = new Ramp();
  private sweeping: bool = false;
  /** The last setting, and the integrators' gain and the loop's that it gave. */
  private tunedOctaves: v128 = splat(NaN);
  private tunedDamping: v128 = splat(NaN);
  private gain: v128 = splat(0);
  private loop: v128 = splat(0);
  private bandState: v128 = splat(0);
  private lowState: v128 = splat(0);

  /** Takes in its settings, and gives true while any is still on its way. The `fresh` lanes discharge and jump. */
  follow(envelope: Envelope, glideOctaves: v128, fresh: v128, timing: Timing): bool {
    this.octaves.target = mulAdd(this.keyTrack, glideOctaves, this.cutoff);
    this.octaves.aim(timing.framePace, fresh);
    this.envelopeOctaves.aim(timing.framePace, fresh);
    this.damping.aim(timing.framePace, fresh);
    if (v128.any_true(fresh)) {
      this.tune(mulAdd(this.envelopeOctaves.value, envelope.value, this.octaves.value), fresh, timing);
      this.bandState = v128.andnot(this.bandState, fresh);
      this.lowState = v128.andnot(this.lowState, fresh);
    }
    return this.octaves.moving || this.envelopeOctaves.moving || this.damping.moving;
  }

  tick(envelope: Envelope, timing: Timing): void {
    const octaves = mulAdd(this.envelopeOctaves.ahead, envelope.ahead, this.octaves.ahead);
    if (this.sweeping || this.isOutOfTune(octaves)) this.tune(octaves, splat(0), timing);
    this.bandState = flushTiny(this.bandState);
    this.lowState = flushTiny(this.lowState);
  }

  advanceSettings(frames: i32): void {
    this.octaves.advance(frames);
    this.envelopeOctaves.advance(frames);
  }

  render(buffer: usize, frames: i32): void {
    const mode = this.mode, sweeping = this.sweeping || this.damping.moving;
    const keepStep = this.keep.step, crossStep = this.cross.step, throughStep = this.through.step;
    const dampingStep = this.damping.step;
    let keep = this.keep.value, cross = this.cross.value, through = this.through.value;
    let damping = this.damping.value;
    let bandState = this.bandState, lowState = this.lowState;
    for (let frame = 0; frame < frames; frame++) {
      if (sweeping) {
        keep = add(keep, keepStep), cross = add(cross, crossStep), through = add(through, throughStep);
        damping = add(damping, dampingStep);
      }
      const input = read(buffer, frame);
      const drive = sub(input, lowState);
      const nextBand = mulAdd(drive, cross, mul(bandState, keep));
      const nextLow = mulAdd(drive, through, mulAdd(bandState, cross, lowState));
      // An integrator's output lies midway between its two states.
      let output = scale(add(lowState, nextLow), 0.5);
      if (mode != FilterMode.LowPass) {
        const band = scale(add(bandState, nextBand), 0.5);
        output = mode == FilterMode.BandPass ? band : sub(input, mulAdd(band, damping, output));
      }
      write(buffer, frame, output);
      bandState = nextBand;
      lowState = nextLow;
    }
    this.keep.value = keep;
    this.cross.value = cross;
    this.through.value = through;
    this.damping.value = damping;
    this.bandState = bandState;
    this.lowState = lowState;
  }

  private isOutOfTune(octaves: v128): bool {
    return differs(octaves, this.tunedOctaves) || differs(this.damping.ahead, this.tunedDamping);
  }

  /** Heads for a cutoff at the end of the tick. The lanes of `atOnce` are put there now. */
  private tune(octaves: v128, atOnce: v128, timing: Timing): void {
    if (this.isOutOfTune(octaves)) {
      const damping = this.damping.ahead;
      this.tunedOctaves = octaves, this.tunedDamping = damping;
      this.gain = tanPi(clamp(scale(exp2(octaves), 1 / timing.frameRate), 5e-5, 0.47));
      this.loop = div(splat(2), mulAdd(this.gain, add(this.gain, damping), splat(1)));
    }
    const cross = mul(this.loop, this.gain);
    head(this.keep, sub(this.loop, splat(1)), atOnce);
    head(this.cross, cross, atOnce);
    head(this.through, mul(cross, this.gain), atOnce);
    this.sweeping = !(this.keep.steady && this.cross.steady && this.through.steady);
  }
}

function head(coefficient: Ramp, end: v128, atOnce: v128): void {
  coefficient.jump(end, atOnce);
  coefficient.aim(end, TICK_FRAMES);
}
