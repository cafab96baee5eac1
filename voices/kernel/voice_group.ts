/** Four voices, one in each lane. */
import { Envelope } from "../../dsp/envelope";
import { exp2, fadeCurve } from "../../dsp/fast_math";
import {
  add,
  differs,
  div,
  greater,
  isZero,
  lesser,
  maskOf,
  mul,
  mulAdd,
  pick,
  scale,
  splat,
  sub,
} from "../../dsp/lanes";
import { TICK_FRAMES } from "../../dsp/tick";
import { Timing } from "../../dsp/timing";
import { Amplifier } from "./amplifier";
import { Filter } from "./filter";
import { Noise } from "./noise";
import { OffsetBlocker } from "./offset_blocker";
import { Oscillators } from "./oscillators";
import { Tail } from "./tail";

const SNAPSHOT_BYTES: i32 = 24576;
const snapshot = memory.data(SNAPSHOT_BYTES, 16);
const ahead = memory.data(TICK_FRAMES * 16, 16);

/**
 * Lanes are given as bits. Its owner changes settings, and starts and stops voices, only between `advance` and `tick`.
 * Everything that it and its parts hold is allocated by its constructor, in one run of memory that `fadeOut` copies.
 */
export class VoiceGroup {
  readonly timing: Timing;
  readonly oscillators: Oscillators;
  readonly noise: Noise;
  filterOn: bool = false;
  readonly filter: Filter = new Filter();
  readonly filterEnvelope: Envelope;
  readonly ampEnvelope: Envelope;
  readonly amplifier: Amplifier = new Amplifier();
  /** In semitones, where A4 is 69. */
  pitch: v128 = splat(69);
  glideSeconds: v128 = splat(0);
  /** The frequency that each voice has now. */
  hz: v128 = splat(440);
  /** The lanes that sound. */
  running: i32 = 0;
  /** Its owner sets this on changing a setting. It clears when all have arrived, and then only the envelopes are ticked. */
  unsettled: bool = true;

  /** From A4, as of the last tick. */
  private semitones: v128 = splat(0);
  /** What the free envelopes add to the pitch. */
  private swept: v128 = splat(0);
  private blocker: OffsetBlocker;
  /** Lanes that begin a note at the next tick, those that attack for it, and those that begin it from silence. */
  private struck: i32 = 0;
  private attacked: i32 = 0;
  private fresh: i32 = 0;
  /** The interval that a glide covers, and the part of it that is left. */
  private glideSemitones: v128 = splat(0);
  private glideLeft: v128 = splat(0);
  /** 0-1 through the fade that follows `crossfade`. */
  private presence: v128 = splat(1);
  /** The gain that this gives at the end of the tick. */
  private fadedIn: v128 = splat(1);
  private bytes: usize = 0;

  constructor(rate: f32, private tail: Tail) {
    const timing = new Timing(rate);
    this.timing = timing;
    this.oscillators = new Oscillators(timing);
    this.noise = new Noise(timing);
    this.filterEnvelope = new Envelope(rate);
    this.ampEnvelope = new Envelope(rate);
    this.blocker = new OffsetBlocker(rate);
    this.bytes = heap.alloc(0) - changetype<usize>(this);
    if (this.bytes > <usize> SNAPSHOT_BYTES) unreachable();
  }

  /** Begins a note from silence, fading out whatever the lanes were playing. */
  start(lanes: i32): void {
    this.stop(lanes);
    this.oscillators.restart(maskOf(lanes));
    this.noise.restart(maskOf(lanes));
    this.presence = pick(maskOf(lanes), splat(1), this.presence);
    this.fresh |= lanes;
    this.unsettled = true;
    this.running |= lanes;
    this.restrike(lanes);
  }

  /** Attacks again from the present level, with the oscillators running on. */
  restrike(lanes: i32): void {
    const mask = maskOf(lanes);
    const sounding = f32x4.gt(this.ampEnvelope.value, splat(0));
    this.ampEnvelope.strike(mask, sounding);
    this.filterEnvelope.strike(mask, sounding);
    this.noise.envelope.strike(mask, splat(0));
    this.oscillators.source.strike(mask, sounding);
    this.attacked |= lanes;
    this.slur(lanes);
  }

  /** Takes a new pitch as a new note, leaving the envelopes alone. */
  slur(lanes: i32): void {
    this.struck |= lanes;
  }

  /** Starts the lanes `semitones` away from their pitch, to which they then slide. */
  glide(lanes: i32, semitones: v128): void {
    this.glideSemitones = pick(maskOf(lanes), semitones, this.glideSemitones);
    this.glideLeft = pick(maskOf(lanes), splat(1), this.glideLeft);
    this.unsettled = true;
  }

  /** Moves the note by so many semitones, and with it the operators that are fixed. */
  sweep(semitones: v128): void {
    if (!differs(semitones, this.swept)) return;
    this.swept = semitones;
    this.oscillators.threeOperators.sweep = exp2(scale(semitones, 1.0 / 12));
    this.unsettled = true;
  }

  /** How far each lane still is from its pitch, in semitones. */
  get glideOffset(): v128 {
    return v128.and(mul(this.glideSemitones, this.glideLeft), f32x4.gt(this.glideSeconds, splat(0)));
  }

  release(lanes: i32): void {
    const mask = maskOf(lanes);
    this.ampEnvelope.release(mask);
    this.filterEnvelope.release(mask);
    this.noise.envelope.release(mask);
    this.oscillators.source.release(mask);
  }

  /** Ends the lanes within a few milliseconds, whatever their release. */
  stop(lanes: i32): void {
    this.fadeOut(lanes);
    this.stopAtOnce(lanes);
  }

  /** Call before changing what cannot be smoothed, such as a wave: the old sound fades out as the new one fades in. */
  crossfade(): void {
    this.fadeOut(this.running);
    this.fadeIn();
  }

  /** For a copy whose original goes on with the old sound: the lanes fade in, and the others end at once. */
  takeOver(lanes: i32): void {
    this.amplifier.mute(maskOf(~this.fresh));
    this.stopAtOnce(~lanes);
    this.fadeIn();
    this.changePatch();
  }

  /** Call after a crossfade. The new source begins the notes whose keys are down, and the others end. */
  changeSource(six: bool): void {
    this.stopAtOnce(~this.ampEnvelope.held);
    this.oscillators.useSource(six);
    this.beginSourceAgain();
  }

  /** Call after the crossfade to a new patch. Six operators attack again, or a struck sound would have died away. */
  changePatch(): void {
    if (this.oscillators.playsSix) this.beginSourceAgain();
  }

  tick(): void {
    const fresh = maskOf(this.fresh);
    if (this.attacked & ~this.fresh) this.takeLevels(maskOf(this.attacked & ~this.fresh));
    if (this.unsettled) this.unsettled = this.follow(fresh);
    this.oscillators.tick(this.hz, this.running, this.struck, fresh);
    this.blocker.tick(this.oscillators.source.mayHaveOffset(), fresh);
    if (this.noise.used) this.noise.tick();
    this.filterEnvelope.tick();
    if (this.filterOn) this.filter.tick(this.filterEnvelope, this.timing);
    this.ampEnvelope.tick();
    this.amplifier.tick(mul(this.ampEnvelope.ahead, this.fadedIn));
    this.fresh = this.struck = this.attacked = 0;
  }

  /** Adds up to a tick of frames to an `Amplifier`'s mix. */
  render(mix: usize, frames: i32): void {
    const voices = this.oscillators.render(frames);
    this.blocker.render(voices, frames);
    if (this.noise.used) this.noise.render(voices, frames);
    if (this.filterOn) this.filter.render(voices, frames);
    this.amplifier.render(mix, voices, frames);
  }

  /** Ends the tick, of which `frames` were rendered. */
  advance(frames: i32): void {
    if (this.unsettled) this.advanceSettings(frames);
    this.oscillators.advance(frames, this.unsettled);
    if (this.noise.used) this.noise.advance(frames, this.unsettled);
    this.filterEnvelope.advance(frames);
    this.ampEnvelope.advance(frames);
    this.running = this.ampEnvelope.running;
    let ended = this.running & ~this.oscillators.source.sounding();
    if (ended && this.noise.used) ended &= ~this.noise.envelope.raised;
    // The filter and the DC blocker may still ring, so they are not cut off.
    if (ended) this.ampEnvelope.fade(maskOf(ended), 1 - this.timing.framePace * <f32> frames);
  }

  private beginSourceAgain(): void {
    const source = this.oscillators.source, held = maskOf(this.ampEnvelope.held);
    source.stop(v128.or(held, maskOf(~this.running)));
    source.restart(held);
    source.strike(held, splat(0));
  }

  private fadeIn(): void {
    const lanes = this.running & ~this.fresh;
    this.presence = v128.andnot(this.presence, maskOf(lanes));
    this.fresh |= lanes;
    this.struck |= lanes;
    this.unsettled = true;
  }

  private takeLevels(restruck: v128): void {
    this.oscillators.source.takeLevels(restruck);
    this.amplifier.restrike(restruck, this.ampEnvelope);
  }

  /** Takes in the settings, and gives true while any is still on its way. */
  private follow(fresh: v128): bool {
    const glide = this.glideOffset;
    const semitones = sub(add(add(this.pitch, glide), this.swept), splat(69));
    if (differs(semitones, this.semitones)) this.hz = scale(exp2(scale(semitones, 1.0 / 12)), 440);
    this.semitones = semitones;
    this.fadedIn = fadeCurve(this.presenceAfter(TICK_FRAMES));
    let moving = !isZero(this.glideLeft) || differs(this.presence, splat(1));
    if (this.oscillators.follow(this.hz, fresh)) moving = true;
    if (this.noise.follow(fresh, maskOf(this.attacked))) moving = true;
    if (this.filterOn && this.filter.follow(this.filterEnvelope, scale(glide, 1.0 / 12), fresh, this.timing)) {
      moving = true;
    }
    return this.amplifier.follow(fresh, this.timing) || moving;
  }

  private advanceSettings(frames: i32): void {
    if (this.filterOn) this.filter.advanceSettings(frames);
    this.amplifier.advanceSettings(frames);
    const seconds = splat(<f32> frames / this.timing.frameRate);
    this.glideLeft = greater(sub(this.glideLeft, div(seconds, greater(this.glideSeconds, seconds))), splat(0));
    this.presence = this.presenceAfter(frames);
  }

  private stopAtOnce(lanes: i32): void {
    const mask = maskOf(lanes);
    this.ampEnvelope.stop(mask);
    this.filterEnvelope.stop(mask);
    this.noise.envelope.stop(mask);
    this.oscillators.source.stop(mask);
    this.running &= ~lanes;
  }

  private presenceAfter(frames: i32): v128 {
    return lesser(mulAdd(splat(<f32> frames), splat(1 / <f32> this.tail.frames), this.presence), splat(1));
  }

  /** Plays the lanes on into the tail, with their present settings, and then turns the clock back. */
  private fadeOut(lanes: i32): void {
    // A fresh lane has not sounded yet.
    const heard = lanes & this.running & ~this.fresh;
    if (!heard) return;
    const mask = maskOf(heard);
    const bytes = this.bytes;
    memory.copy(snapshot, changetype<usize>(this), bytes);
    this.stopAtOnce(~heard);
    this.amplifier.mute(v128.not(mask));
    for (let offset = 0; offset < this.tail.frames; offset += TICK_FRAMES) {
      memory.fill(ahead, 0, TICK_FRAMES * 16);
      this.tick();
      this.render(ahead, TICK_FRAMES);
      this.advance(TICK_FRAMES);
      this.tail.add(offset, ahead);
    }
    memory.copy(changetype<usize>(this), snapshot, bytes);
    this.amplifier.mute(mask);
  }
}
