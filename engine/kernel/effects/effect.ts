/** What every effect on the bus has in common: the footswitch, the mix, and sleeping through silence. */
import { fadeCurve } from "../../../dsp/fast_math";
import { add, clamp, greater, isZero, mul, mulAdd, splat, sub } from "../../../dsp/lanes";
import { allocateFrames, frameAt, leadingSilence, leftOf, readFrame, writeFrame } from "../../../dsp/stereo";
import { TICK_FRAMES } from "../../../dsp/tick";
import { isOn } from "../controls/controls";
import { Matrix } from "../controls/matrix";
import { Fader, Interval } from "./motion";

const SWITCH_SECONDS: f32 = 0.015;
/** All Sound Off fades an effect out this fast, and keeps it out until the voices have faded too. */
const SILENCE_FADE_SECONDS: f32 = 0.005;
const SILENCE_HOLD_SECONDS: f64 = 0.01;
/** A tail has ended when it stays under this, which is less than a step of 24-bit audio. */
const INAUDIBLE: f32 = 1e-7;

/** The `lowestRate` of a linear effect, which makes no harmonics to alias. */
export const ANY_RATE: f32 = 0;

/** The bus's rate, doubled until it is `lowestRate` or more. */
export function raisedRate(busRate: f32, lowestRate: f32): f32 {
  return busRate < lowestRate ? raisedRate(2 * busRate, lowestRate) : busRate;
}

enum State {
  Off,
  /** Switched on, with nothing inside it and nothing coming in. */
  Asleep,
  Awake,
}

/**
 * An effect extends this with `tune`, `process` and `clear`, and takes a line in `mod.ts`. It is switched
 * without a click, and none of its code runs while it is off or silent.
 */
export abstract class Effect {
  readonly oversampling: i32;
  /** The slot of its `place`. */
  placeSlot: i32 = 0;
  /** While this is set it is bypassed, so that it can change its place unheard. */
  moving: bool = false;
  /** Samples a second inside this effect. */
  protected readonly rate: f32;
  /** How long the effect can stay quiet and still have sound to come. */
  protected memorySeconds: f32 = 0.02;
  /** For a delay or a feedback loop, which would otherwise replay the edge at which it was switched on. */
  protected fadesInput: bool = false;
  /** False for an effect on a send, which gives only its wet signal. */
  protected passesDry: bool = true;

  private state: State = State.Off;
  private interval: Interval;
  private matrix: Matrix | null = null;
  private wet: usize;
  private mix: Fader = new Fader();
  /** From 0, switched out, to 1. */
  private presence: f32 = 0;
  private presenceStep: f32 = 0;
  /** It was moving at the last tick, and has kept its tail. */
  private moved: bool = false;
  private heldOutSeconds: f64 = 0;
  private quietSeconds: f64 = 0;
  private dryPeak: v128 = splat(0);
  private wetPeak: v128 = splat(0);

  /** The effect is oversampled until it runs at `lowestRate` or more. */
  constructor(busRate: f32, lowestRate: f32, private onSlot: i32, private mixSlot: i32) {
    const rate = raisedRate(busRate, lowestRate);
    const oversampling = <i32> (rate / busRate);
    this.oversampling = oversampling;
    this.rate = rate;
    this.interval = new Interval(oversampling);
    this.wet = allocateFrames(TICK_FRAMES * oversampling);
  }

  placedBy(placeSlot: i32): Effect {
    this.placeSlot = placeSlot;
    return this;
  }

  /** Reads the controls and flushes denormals, at every tick while there is sound. */
  protected abstract tune(matrix: Matrix, interval: Interval): void;

  /** Writes the wet signal for up to a tick of stereo frames. With `fadesInput`, `dry` and `wet` may be one buffer. */
  protected abstract process(dry: usize, wet: usize, frames: i32): void;

  /** Forgets all sound. */
  protected abstract clear(): void;

  /** True when a choice has changed that cannot glide. The effect fades out, is tuned `fresh`, and fades back in. */
  protected needsRestart(): bool {
    return false;
  }

  protected isSwitchedOn(): bool {
    return isOn(this.onSlot);
  }

  protected wetShare(matrix: Matrix): f32 {
    return matrix.value(this.mixSlot);
  }

  get off(): bool {
    return this.state == State.Off;
  }

  get dormant(): bool {
    return this.off && this.heldOutSeconds <= 0 && !this.isSwitchedOn();
  }

  get awake(): bool {
    return this.state == State.Awake;
  }

  get asleep(): bool {
    return this.state == State.Asleep;
  }

  /** True while it changes the sound. */
  get heard(): bool {
    return this.awake && (this.presence > 0 || this.presenceStep > 0);
  }

  /** `seconds` have passed since the last tick. `idle` says that no sound has been arriving. */
  tick(matrix: Matrix, seconds: f64, idle: bool): void {
    this.matrix = matrix;
    if (!this.off) this.interval.seconds += seconds;
    const heldOut = this.heldOutSeconds > 0;
    if (heldOut) this.heldOutSeconds -= seconds;
    const switchedOn = !heldOut && this.isSwitchedOn(), wanted = switchedOn && !this.moving;
    // A tail outlasts a move, except in an oversampled effect, whose filters are free to move only once it is off.
    const keepsTail = this.moving && switchedOn && this.oversampling == 1;

    if (this.awake) this.watchTail(seconds);
    if (this.awake && this.presence == 0 && this.presenceStep < 0 && !keepsTail && !this.moved) this.stop();
    this.moved = keepsTail;
    if (this.state == State.Asleep && !wanted) this.state = State.Off;
    if (this.off && wanted) {
      this.state = idle ? State.Asleep : State.Awake;
      this.presence = 0;
    }
    if (!this.awake) return;

    this.readControls();
    const fadeSeconds = heldOut ? SILENCE_FADE_SECONDS : SWITCH_SECONDS;
    this.presenceStep = <f32> (wanted && !this.needsRestart() ? 1 : -1) / (fadeSeconds * this.rate);
  }

  /** Works in place on up to a tick of stereo frames. */
  render(buffer: usize, frames: i32): void {
    if (this.off) return;
    if (this.state == State.Asleep) {
      // Waking on the first frame of sound, not at the edge of a block, keeps the output the same for any block size.
      const silent = leadingSilence(buffer, frames);
      if (silent == frames) return;
      buffer = frameAt(buffer, silent);
      frames -= silent;
      this.state = State.Awake;
      this.presence = 1;
      this.presenceStep = 0;
      this.readControls();
    }
    const fading = this.presence < 1 || this.presenceStep < 0;
    if (fading && this.fadesInput) this.fadeInput(buffer, frames);
    this.process(fading && this.fadesInput ? this.wet : buffer, this.wet, frames);
    if (!this.passesDry) this.dropDry(buffer, frames);
    this.mixInto(buffer, frames, fading);
  }

  /** A control has changed. Only an effect that holds a chain of its own needs to know. */
  noteChange(): void {}

  /** All Sound Off. */
  silence(): void {
    this.heldOutSeconds = SILENCE_HOLD_SECONDS;
  }

  /** Switches off at once. */
  stop(): void {
    if (this.awake) this.clear();
    this.state = State.Off;
    this.interval.fresh = true;
    this.quietSeconds = 0;
  }

  private readControls(): void {
    const matrix = changetype<Matrix>(this.matrix);
    const interval = this.interval;
    this.mix.follow(this.wetShare(matrix), interval);
    this.tune(matrix, interval);
    interval.fresh = false;
    interval.seconds = 0;
  }

  private watchTail(seconds: f64): void {
    const quiet = isZero(this.dryPeak) && !v128.any_true(f32x4.gt(this.wetPeak, splat(INAUDIBLE)));
    this.dryPeak = this.wetPeak = splat(0);
    this.quietSeconds = quiet ? this.quietSeconds + seconds : 0;
    if (this.quietSeconds <= this.memorySeconds) return;
    this.stop();
    this.state = State.Asleep;
  }

  private fadeInput(buffer: usize, frames: i32): void {
    let presence = splat(this.presence);
    for (let frame = 0; frame < frames; frame++) {
      presence = clamp(add(presence, splat(this.presenceStep)), 0, 1);
      writeFrame(this.wet, frame, mul(readFrame(buffer, frame), fadeCurve(presence)));
    }
  }

  private dropDry(buffer: usize, frames: i32): void {
    for (let frame = 0; frame < frames; frame++) {
      this.dryPeak = greater(this.dryPeak, f32x4.abs(readFrame(buffer, frame)));
      writeFrame(buffer, frame, splat(0));
    }
  }

  private mixInto(buffer: usize, frames: i32, fading: bool): void {
    const wetBuffer = this.wet, mixStep = this.mix.step, presenceStep = splat(this.presenceStep);
    let mix = this.mix.value, presence = splat(this.presence), dryPeak = this.dryPeak, wetPeak = this.wetPeak;
    for (let frame = 0; frame < frames; frame++) {
      mix = add(mix, mixStep);
      let share = mix;
      if (fading) {
        presence = clamp(add(presence, presenceStep), 0, 1);
        share = mul(mix, fadeCurve(presence));
      }
      const dry = readFrame(buffer, frame), wet = readFrame(wetBuffer, frame);
      dryPeak = greater(dryPeak, f32x4.abs(dry));
      wetPeak = greater(wetPeak, f32x4.abs(wet));
      writeFrame(buffer, frame, mulAdd(dry, sub(splat(1), share), mul(wet, share)));
    }
    this.mix.value = mix, this.presence = leftOf(presence), this.dryPeak = dryPeak, this.wetPeak = wetPeak;
  }
}
