/** A group of four voices together with its modulation. */
import * as slot from "../../../build/slots";
import { add, clamp, laneOf, LANES, maskOf, mul, scale, splat, sub, write } from "../../../dsp/lanes";
import { FULL_LEVEL } from "../../../voices/kernel/sources/six/scaling";
import { OPERATORS } from "../../../voices/kernel/sources/six/six_operators";
import { Tail } from "../../../voices/kernel/tail";
import { VoiceGroup } from "../../../voices/kernel/voice_group";
import { isOn, setting } from "../controls/controls";
import { DxLfo } from "../controls/dx_lfo";
import { FreeEnvelope } from "../controls/free_envelope";
import { Lfo } from "../controls/lfo";
import { hasRoutes, isSourceUsed, Matrix } from "../controls/matrix";
import { inputLanes } from "../controls/voice_inputs";
import { OPERATOR_SLOTS } from "./six_operators/operator_controls";
import { VoiceControls } from "./voice_controls";

export const SECOND_LFO: i32 = slot.LFO2_WAVE - slot.LFO1_WAVE;

/** 2 dB. A repeat that lowers the level by less takes its key's voice, as any other does. */
const HEARD_DROP: f32 = 1.26;
/** The level of six operators is known, but not what it was at its peak. That is taken to be at least this. */
const LEAST_SIX_OPERATOR_PEAK: f32 = 0.25;

export class ModulatedGroup {
  readonly group: VoiceGroup;
  readonly matrix: Matrix;
  /** Set when a parameter or one of its voices' inputs has changed. */
  stale: bool = true;
  /** Set when a parameter has. What is not in use need not be looked at again until then. */
  edited: bool = true;
  private controls: VoiceControls;
  private lfo1: Lfo;
  private lfo2: Lfo;
  private env1: FreeEnvelope;
  private env2: FreeEnvelope;
  /** Whether either of those two is in use. */
  private hasEnvelopes: bool = false;
  /** The lanes that have been struck since the last tick. */
  private struck: i32 = 0;

  /** `first` is the number of its first voice. */
  constructor(rate: f32, tail: Tail, private first: i32) {
    const group = new VoiceGroup(rate, tail);
    const matrix = new Matrix();
    this.group = group;
    this.matrix = matrix;
    this.controls = new VoiceControls(group, matrix, first);
    this.lfo1 = new Lfo(0, rate, 0);
    this.lfo2 = new Lfo(SECOND_LFO, rate, 0);
    this.env1 = new FreeEnvelope(0, rate);
    this.env2 = new FreeEnvelope(1, rate);
  }

  /** Call between ticks, when the host has written the voices' inputs. */
  play(gesture: i32, lanes: i32): void {
    const group = this.group;
    this.stale = true;
    if (gesture >= slot.GESTURE_RELEASE) {
      this.env1.release(maskOf(lanes));
      this.env2.release(maskOf(lanes));
    }
    if (gesture == slot.GESTURE_RELEASE) return group.release(lanes);
    if (gesture == slot.GESTURE_STOP) return group.stop(lanes);

    const running = gesture == slot.GESTURE_START ? 0 : lanes & group.running;
    // A voice that has died away under a key or a pedal has no level to attack from.
    const sounding = gesture == slot.GESTURE_SLUR ? running : running & group.ampEnvelope.raised;
    const silent = lanes & ~sounding;
    // A voice that is itself gliding goes on from where it has got to.
    const goesOn = v128.and(maskOf(running), f32x4.eq(this.input(slot.VOICE_ORIGIN_NAMED), splat(0)));
    const origin = add(this.input(slot.VOICE_ORIGIN), v128.and(group.glideOffset, goesOn));
    group.start(silent);
    if (gesture == slot.GESTURE_SLUR) group.slur(sounding);
    else group.restrike(sounding);
    group.glide(lanes, sub(origin, this.input(slot.VOICE_PITCH)));

    const attacked = maskOf(gesture == slot.GESTURE_SLUR ? silent : lanes);
    const random = this.input(slot.VOICE_RANDOM);
    this.lfo1.restart(attacked, random);
    this.lfo2.restart(attacked, v128.not(random));
    this.struck |= i32x4.bitmask(attacked);
    this.env1.strike(attacked, maskOf(silent));
    this.env2.strike(attacked, maskOf(silent));
  }

  /** Whether a lane is plainly louder now than a new note at `velocity`, 0-1, would be at its peak. */
  outweighs(lane: i32, velocity: f32, isFingered: bool): bool {
    // Two note-ons with no note-off between them ask a sustained note to change its level.
    if (isFingered && setting(slot.AMP_SUSTAIN) > 0) return false;
    const hasSix = this.group.oscillators.playsSix;
    const level = min<f32>(laneOf(this.loudness, lane) / (hasSix ? LEAST_SIX_OPERATOR_PEAK : 1), 1);
    const earlier = laneOf(this.input(slot.VOICE_VELOCITY), lane);
    // The square law, as the amplifier has it. It stands in for the curve of six operators too.
    const touch: f32 = hasSix && this.carriersHeedVelocity ? 1 : setting(slot.AMP_VELOCITY);
    return level * (1 - touch + touch * earlier * earlier) > HEARD_DROP * (1 - touch + touch * velocity * velocity);
  }

  /** For a sound that rings out after a change of patch. */
  leave(): void {
    this.controls.sixOperators.leave();
    this.stale = true;
  }

  /** The first two LFOs are the shared ones, for voices that do not run their own. */
  tick(lfo1: Lfo, lfo2: Lfo, dxLfo: DxLfo): void {
    if (hasRoutes()) this.readSources(lfo1, lfo2);
    const moved = hasRoutes() && this.matrix.evaluate();
    if (this.edited) this.readUses();
    if (this.stale || moved) this.controls.apply(this.stale);
    if (this.edited || this.hasEnvelopes) this.tickEnvelopes();
    this.stale = this.edited = false;
    this.struck = 0;
    const oscillators = this.group.oscillators;
    if (oscillators.playsSix) oscillators.sixOperators.depths.takeLfo(dxLfo.wave, dxLfo.fade);
    this.group.tick();
  }

  advance(frames: i32): void {
    this.group.advance(frames);
    if (this.hasEnvelopes) this.advanceEnvelopes(frames);
    if (isOn(slot.LFO1_RETRIGGER)) this.lfo1.advance(this.matrix, frames);
    if (isOn(slot.LFO2_RETRIGGER)) this.lfo2.advance(this.matrix, frames);
  }

  /** Writes the `f32`s that the host shows for one voice. */
  report(lane: i32, to: usize): void {
    const group = this.group;
    const oscillators = group.oscillators;
    const harmonizer = oscillators.harmonizer;
    const harmonizing = oscillators.pllOn && (group.running >> lane & 1) != 0;
    const target = mul(mul(group.hz, oscillators.source.ratio()), harmonizer.multiplier);
    store<f32>(to + slot.REPORT_LEVEL * 4, laneOf(this.loudness, lane));
    store<f32>(to + slot.REPORT_HZ * 4, laneOf(group.hz, lane));
    store<f32>(to + slot.REPORT_VCO * 4, harmonizing ? harmonizer.vcoHz(lane) : 0);
    store<f32>(to + slot.REPORT_TARGET * 4, harmonizing ? laneOf(target, lane) : 0);
    store<f32>(to + slot.REPORT_LOCKED * 4, harmonizing && harmonizer.isLocked(lane) ? 1 : 0);
  }

  /** Raises an `f32` for each of six operators to its level in any voice that sounds. */
  reportOperators(to: usize): void {
    const oscillators = this.group.oscillators;
    for (let index = 0; oscillators.playsSix && index < OPERATORS; index++) {
      const at = to + <usize> index * 4,
        levels = v128.and(oscillators.sixOperators.heardLevel(index), maskOf(this.group.running));
      for (let lane = 0; lane < LANES; lane++) store<f32>(at, max(load<f32>(at), laneOf(levels, lane)));
    }
  }

  private readUses(): void {
    this.controls.readUses();
    this.env1.readUse(this.matrix, maskOf(~this.struck));
    this.env2.readUse(this.matrix, maskOf(~this.struck));
  }

  private tickEnvelopes(): void {
    const env1 = this.env1, env2 = this.env2;
    if (env1.used) env1.tick(this.matrix, this.stale);
    if (env2.used) env2.tick(this.matrix, this.stale);
    this.hasEnvelopes = env1.used || env2.used;
    this.group.sweep(add(env1.pitch, env2.pitch));
  }

  private advanceEnvelopes(frames: i32): void {
    if (this.env1.used) this.env1.advance(frames);
    if (this.env2.used) this.env2.advance(frames);
  }

  private get carriersHeedVelocity(): bool {
    for (let rest = this.group.oscillators.sixOperators.carriers; rest; rest &= rest - 1) {
      if (setting(slot.DX1_VELOCITY + ctz(rest) * OPERATOR_SLOTS) > 0) return true;
    }
    return false;
  }

  /** The amp envelope, with any that the source has. */
  private get loudness(): v128 {
    const oscillators = this.group.oscillators, level = this.group.ampEnvelope.value;
    return oscillators.playsSix ? mul(level, clamp(scale(oscillators.envelope, 2), 0, 1)) : level;
  }

  /** Of operator 2 or 3, 0-1. */
  private operatorEnvelope(operator: i32): v128 {
    const oscillators = this.group.oscillators, three = oscillators.threeOperators;
    if (!oscillators.playsSix) return (operator == 2 ? three.op2Envelope : three.op3Envelope).value;
    return clamp(scale(oscillators.sixOperators.operators[operator - 1].envelope.value, 1 / FULL_LEVEL), 0, 1);
  }

  private input(input: i32): v128 {
    return inputLanes(input, this.first);
  }

  private readSources(lfo1: Lfo, lfo2: Lfo): void {
    const sources = this.matrix.sources;
    const group = this.group;
    if (isSourceUsed(slot.MOD1_SOURCE_LFO1)) {
      write(sources, slot.MOD1_SOURCE_LFO1, (isOn(slot.LFO1_RETRIGGER) ? this.lfo1 : lfo1).value);
    }
    if (isSourceUsed(slot.MOD1_SOURCE_LFO2)) {
      write(sources, slot.MOD1_SOURCE_LFO2, (isOn(slot.LFO2_RETRIGGER) ? this.lfo2 : lfo2).value);
    }
    write(sources, slot.MOD1_SOURCE_AMP_ENVELOPE, this.loudness);
    write(sources, slot.MOD1_SOURCE_FILTER_ENVELOPE, group.filterEnvelope.value);
    write(sources, slot.MOD1_SOURCE_OP2_ENVELOPE, this.operatorEnvelope(2));
    write(sources, slot.MOD1_SOURCE_OP3_ENVELOPE, this.operatorEnvelope(3));
    if (this.stale || this.hasEnvelopes) {
      write(sources, slot.MOD1_SOURCE_ENV1, this.env1.value);
      write(sources, slot.MOD1_SOURCE_ENV2, this.env2.value);
    }
    if (!this.stale) return;
    this.matrix.readMacros();
    write(sources, slot.MOD1_SOURCE_KEY, clamp(scale(sub(this.input(slot.VOICE_PITCH), splat(60)), 1.0 / 60), -1, 1));
    write(sources, slot.MOD1_SOURCE_VELOCITY, this.input(slot.VOICE_VELOCITY));
    write(sources, slot.MOD1_SOURCE_PRESSURE, this.input(slot.VOICE_PRESSURE));
    write(sources, slot.MOD1_SOURCE_TIMBRE, this.input(slot.VOICE_TIMBRE));
    write(sources, slot.MOD1_SOURCE_WHEEL, this.input(slot.VOICE_WHEEL));
    write(sources, slot.MOD1_SOURCE_FOOT, this.input(slot.VOICE_FOOT));
    write(sources, slot.MOD1_SOURCE_RANDOM, this.input(slot.VOICE_RANDOM));
    write(sources, slot.MOD1_SOURCE_BREATH, this.input(slot.VOICE_BREATH));
    write(sources, slot.MOD1_SOURCE_RELEASE_VELOCITY, this.input(slot.VOICE_RELEASE_VELOCITY));
  }
}
