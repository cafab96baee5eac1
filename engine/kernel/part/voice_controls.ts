/** Passes the voice parameters down to one group of four voices, through that group's own modulation. */
import * as slot from "../../../build/slots";
import { Envelope } from "../../../dsp/envelope";
import { exp2, log2 } from "../../../dsp/fast_math";
import { add, blend, clamp, mul, mulAdd, pick, scale, splat, sub } from "../../../dsp/lanes";
import { dampingOf } from "../../../voices/kernel/filter";
import { CARRIER_VOLTS } from "../../../voices/kernel/oscillators";
import { Operator } from "../../../voices/kernel/sources/operator";
import { Algorithm } from "../../../voices/kernel/sources/three_operators";
import { VoiceGroup } from "../../../voices/kernel/voice_group";
import { choice, isOn, setting } from "../controls/controls";
import { isModulated, isUsed, Matrix } from "../controls/matrix";
import { configureHarmonizer } from "../controls/pll_controls";
import { inputLanes } from "../controls/voice_inputs";
import { SixOperatorControls } from "./six_operators/controls";
import { oversamplingAt } from "./structure";

/** With six operators, an amp release this long does not fall at all. */
const ENDLESS_RELEASE: f32 = slot.MAXIMUMS[slot.AMP_RELEASE];

export class VoiceControls {
  readonly sixOperators: SixOperatorControls;

  /** `first` is the number of the group's first voice. */
  constructor(private group: VoiceGroup, private matrix: Matrix, private first: i32) {
    this.sixOperators = new SixOperatorControls(group.oscillators.sixOperators, matrix, first);
  }

  /** Call before `apply` when a parameter has changed. */
  readUses(): void {
    const source = this.group.oscillators.threeOperators, noise = this.group.noise;
    source.op1.fixed = isOn(slot.OP1_FIXED);
    source.op2.fixed = isOn(slot.OP2_FIXED);
    source.op3.fixed = isOn(slot.OP3_FIXED);
    noise.wanted = isUsed(slot.NOISE_LEVEL);
    if (!noise.wanted) noise.level.target = splat(0);
  }

  /** With `all`, passes everything down; otherwise only the parts that the matrix moves. */
  apply(all: bool): void {
    const group = this.group;
    const oscillators = group.oscillators;
    group.unsettled = true;
    if (all) this.applyStructure();
    if (all || isModulated(slot.VOICES_GLIDE, slot.VOICES_PITCH)) this.applyPitch();
    if (oscillators.playsSix) this.sixOperators.apply(all);
    else this.applyThreeOperators(all);
    if (all || isModulated(slot.SUB_LEVEL, slot.EXTRA_DETUNE)) this.applySubAndExtra();
    if (group.noise.wanted && (all || isModulated(slot.NOISE_LEVEL, slot.NOISE_RELEASE))) this.applyNoise();
    if (oscillators.pllOn && (all || isModulated(slot.PLL_ON, slot.PLL_MASTER))) this.applyPll();
    if (all || isModulated(slot.FILTER_ON, slot.FILTER_MODE)) this.applyFilter();
    if (all || isModulated(slot.AMP_ATTACK, slot.AMP_PAN) || isModulated(slot.VOICES_SPREAD, slot.VOICES_SPREAD)) {
      this.applyAmp();
    }
  }

  private input(input: i32): v128 {
    return inputLanes(input, this.first);
  }

  /** Octaves above C4. */
  private get keyOctaves(): v128 {
    return scale(sub(this.input(slot.VOICE_PITCH), splat(60)), 1.0 / 12);
  }

  /** The square law of General MIDI, as far as the parameter in `sensitivity` asks for it. */
  private touch(sensitivity: i32): v128 {
    const velocity = this.input(slot.VOICE_VELOCITY);
    return blend(splat(1), mul(velocity, velocity), this.matrix.lanes(sensitivity));
  }

  private tunedRatio(ratio: i32, detune: i32): v128 {
    return mul(this.matrix.lanes(ratio), exp2(scale(this.matrix.lanes(detune), 1.0 / 1200)));
  }

  private applyStructure(): void {
    const group = this.group;
    const oscillators = group.oscillators;
    group.timing.oversample(oversamplingAt(group.timing.frameRate));
    if (isOn(slot.DX_ON) != oscillators.playsSix) group.changeSource(isOn(slot.DX_ON));
    oscillators.threeOperators.algorithm = choice(slot.PM_ALGORITHM);
    oscillators.pllOn = isOn(slot.PLL_ON);
    oscillators.pllHearsCarrier = choice(slot.PLL_SOURCE) == slot.PLL_SOURCE_CARRIER;
    oscillators.harmonizer.start = choice(slot.PLL_START);
    group.filterOn = isOn(slot.FILTER_ON);
    group.filter.mode = choice(slot.FILTER_MODE);
  }

  private applyPitch(): void {
    const matrix = this.matrix;
    let played = add(this.input(slot.VOICE_PITCH), this.input(slot.VOICE_BEND));
    if (isOn(slot.DX_ON)) played = add(played, splat(setting(slot.DX_TRANSPOSE)));
    const detune = scale(mul(matrix.lanes(slot.VOICES_DETUNE), this.input(slot.VOICE_PLACE)), 0.01);
    this.group.pitch = add(played, add(detune, matrix.lanes(slot.VOICES_PITCH)));
    const portamento = this.input(slot.VOICE_GLIDE);
    this.group.glideSeconds = pick(f32x4.gt(portamento, splat(0)), portamento, matrix.lanes(slot.VOICES_GLIDE));
  }

  private applyThreeOperators(all: bool): void {
    const source = this.group.oscillators.threeOperators;
    if (all || isModulated(slot.OP1_WAVE, slot.OP1_LEVEL)) this.applyOperator(source.op1, 0, splat(1));
    if (all || isModulated(slot.OP2_WAVE, slot.OP2_KEY_SCALE)) {
      // A level of 1 bends by π, which is half a cycle.
      this.applyModulator(source.op2, source.op2Envelope, 0, source.algorithm == Algorithm.Pair ? 1 : 0.5);
    }
    if (all || isModulated(slot.OP3_WAVE, slot.OP3_KEY_SCALE)) {
      this.applyModulator(source.op3, source.op3Envelope, slot.OP3_WAVE - slot.OP2_WAVE, 0.5);
    }
    if (source.op1.fixed) source.op1.hertz = this.tunedRatio(slot.OP1_HERTZ, slot.OP1_DETUNE);
    if (source.op2.fixed) source.op2.hertz = this.tunedRatio(slot.OP2_HERTZ, slot.OP2_DETUNE);
    if (source.op3.fixed) source.op3.hertz = this.tunedRatio(slot.OP3_HERTZ, slot.OP3_DETUNE);
  }

  /** The three operators begin with the same rows. `offset` is from the first one's. */
  private applyOperator(operator: Operator, offset: i32, gain: v128): void {
    operator.wave = choice(slot.OP1_WAVE + offset);
    operator.ratio = this.tunedRatio(slot.OP1_RATIO + offset, slot.OP1_DETUNE + offset);
    operator.feedback.target = this.matrix.lanes(slot.OP1_FEEDBACK + offset);
    operator.level.target = mul(this.matrix.lanes(slot.OP1_LEVEL + offset), gain);
  }

  /** `offset` is from the second operator's rows. */
  private applyModulator(operator: Operator, envelope: Envelope, offset: i32, unit: f32): void {
    const keyScale = exp2(scale(mul(this.matrix.lanes(slot.OP2_KEY_SCALE + offset), this.keyOctaves), 0.5));
    const gain = scale(mul(this.touch(slot.OP2_VELOCITY + offset), keyScale), unit);
    this.applyOperator(operator, slot.OP2_WAVE - slot.OP1_WAVE + offset, gain);
    this.applyEnvelope(envelope, slot.OP2_ATTACK + offset);
  }

  /** Attack, decay, sustain and release are always neighbours. A release of `endless` or more does not fall. */
  private applyEnvelope(envelope: Envelope, attack: i32, endless: f32 = Infinity): void {
    const matrix = this.matrix, asked = matrix.lanes(attack + 3);
    const release = pick(f32x4.ge(asked, splat(endless)), splat(Infinity), asked);
    envelope.configure(matrix.lanes(attack), matrix.lanes(attack + 1), matrix.lanes(attack + 2), release);
  }

  private applySubAndExtra(): void {
    const matrix = this.matrix;
    const oscillators = this.group.oscillators;
    oscillators.sub.level.target = matrix.lanes(slot.SUB_LEVEL);
    oscillators.sub.duty.target = matrix.lanes(slot.SUB_WIDTH);
    oscillators.extra.wave = choice(slot.EXTRA_WAVE);
    oscillators.extra.ratio = this.tunedRatio(slot.EXTRA_RATIO, slot.EXTRA_DETUNE);
    oscillators.extra.level.target = matrix.lanes(slot.EXTRA_LEVEL);
  }

  private applyNoise(): void {
    const noise = this.group.noise;
    noise.level.target = this.matrix.lanes(slot.NOISE_LEVEL);
    noise.color.target = this.matrix.lanes(slot.NOISE_COLOR);
    this.applyEnvelope(noise.envelope, slot.NOISE_ATTACK);
  }

  private applyPll(): void {
    const oscillators = this.group.oscillators;
    oscillators.pllMix.target = this.matrix.lanes(slot.PLL_MIX);
    oscillators.preamp.configure(this.matrix.lanes(slot.PLL_PREAMP), this.group.timing.sampleRate);
    configureHarmonizer(oscillators.harmonizer, this.matrix);
  }

  private applyFilter(): void {
    const matrix = this.matrix;
    const filter = this.group.filter;
    const cutoff = log2(matrix.lanes(slot.FILTER_CUTOFF));
    filter.keyTrack = matrix.lanes(slot.FILTER_KEY_TRACK);
    filter.cutoff = mulAdd(filter.keyTrack, this.keyOctaves, cutoff);
    filter.envelopeOctaves.target = matrix.lanes(slot.FILTER_ENVELOPE);
    filter.damping.target = dampingOf(matrix.lanes(slot.FILTER_RESONANCE));
    this.applyEnvelope(this.group.filterEnvelope, slot.FILTER_ATTACK);
  }

  private applyAmp(): void {
    const matrix = this.matrix;
    const level = mul(matrix.lanes(slot.AMP_LEVEL), this.input(slot.VOICE_GAIN));
    const centre = add(matrix.lanes(slot.AMP_PAN), this.input(slot.VOICE_PAN));
    const side = clamp(mulAdd(matrix.lanes(slot.VOICES_SPREAD), this.input(slot.VOICE_PLACE), centre), -1, 1);
    const gain = scale(mul(level, this.touch(slot.AMP_VELOCITY)), CARRIER_VOLTS);
    this.group.amplifier.configure(gain, mulAdd(side, splat(0.5), splat(0.5)));
    this.applyEnvelope(this.group.ampEnvelope, slot.AMP_ATTACK, isOn(slot.DX_ON) ? ENDLESS_RELEASE : Infinity);
  }
}
