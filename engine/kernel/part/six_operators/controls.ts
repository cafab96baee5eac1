/** Passes the `dx.` parameters, and those of each operator, down to one group of four voices. */
import {
  ALGORITHM_LOOP_LENGTHS,
  ALGORITHM_LOOP_SHARES,
  ALGORITHM_LOOP_STARTS,
  ALGORITHM_TARGETS,
  AMP_SENSITIVITIES,
  PITCH_SENSITIVITIES,
} from "../../../../build/dx7";
import * as slot from "../../../../build/slots";
import { exp2 } from "../../../../dsp/fast_math";
import { add, greater, laneOf, lesser, mul, mulAdd, scale, splat, sub } from "../../../../dsp/lanes";
import { LEVELS_A_STEP, stepsOf } from "../../../../voices/kernel/sources/six/scaling";
import {
  CARRIER_GAIN,
  ENDING_LEVEL,
  OPERATORS,
  SixOperators,
} from "../../../../voices/kernel/sources/six/six_operators";
import { choice, isOn, setting } from "../../controls/controls";
import { isModulated, Matrix } from "../../controls/matrix";
import { inputLanes } from "../../controls/voice_inputs";
import { Knobs } from "./knobs";
import { ceilings, detuneStep, detuning, frequencyOf, OPERATOR_SLOTS, rateScaling } from "./operator_controls";

/** In the order of their rows. */
const CONTROLLERS: StaticArray<i32> = [slot.VOICE_WHEEL, slot.VOICE_BREATH, slot.VOICE_FOOT, slot.VOICE_PRESSURE];
const CONTROLLER_SLOTS: i32 = slot.DX_BREATH_RANGE - slot.DX_WHEEL_RANGE;
/** The slowest release of a carrier that would sound for ever, once its patch has gone. */
const LEAVING_RATE: i32 = 50;
/** A carrier this near to a whole or half ratio is taken as a detuned one. */
const DETUNED_SHARE: f32 = 0.03;

export class SixOperatorControls {
  private leaving: bool = false;
  private knobs: Knobs;

  /** `first` is the number of the group's first voice. */
  constructor(private source: SixOperators, private matrix: Matrix, private first: i32) {
    this.knobs = new Knobs(matrix);
  }

  /** For a sound that rings out after a change of patch, and so must end. Call `apply` with `all` after. */
  leave(): void {
    this.leaving = true;
    for (let index = 0; index < OPERATORS; index++) this.source.operators[index].envelope.releaseAgain();
  }

  /** With `all`, passes everything down; otherwise only the parts that the matrix moves. */
  apply(all: bool): void {
    if (!all && !isModulated(slot.DX_ON, slot.DX6_RIGHT_CURVE)) return;
    if (all) {
      this.applyAlgorithm();
      this.applyPitch();
    }
    this.applyFeedback();
    this.applyLfo();
    const pitch = add(this.input(slot.VOICE_PITCH), splat(setting(slot.DX_TRANSPOSE)));
    const step = detuneStep(pitch), times = all || isModulated(slot.DX_ATTACK, slot.DX_RELEASE);
    for (let index = 0; index < OPERATORS; index++) {
      if (times || isLevelModulated(index)) this.applyEnvelope(index, f32x4.nearest(pitch));
      this.applyOperator(index, step);
    }
  }

  private input(input: i32): v128 {
    return inputLanes(input, this.first);
  }

  private isCarrier(index: i32): bool {
    return this.source.targets[index] == 0;
  }

  private applyAlgorithm(): void {
    const source = this.source, algorithm = choice(slot.DX_ALGORITHM) - 1;
    let carriers = 0, raised = 0, unmuted = 0;
    for (let index = 0; index < OPERATORS; index++) {
      const offset = index * OPERATOR_SLOTS;
      source.targets[index] = ALGORITHM_TARGETS[algorithm * OPERATORS + index];
      if (this.isCarrier(index)) carriers |= 1 << index;
      if (choice(slot.DX1_LEVEL + offset) > 0 || isLevelModulated(index)) raised |= 1 << index;
      if (isOn(slot.DX1_ON + offset)) unmuted |= 1 << index;
    }
    source.carriers = carriers;
    source.loopStart = ALGORITHM_LOOP_STARTS[algorithm];
    source.loop.length = ALGORITHM_LOOP_LENGTHS[algorithm];
    source.fundamentalRatio = splat(fundamentalOf(carriers & raised & unmuted));
    // Muting one operator must not hand the others to another knob.
    this.knobs.choose(raised, carriers);
  }

  private applyPitch(): void {
    const source = this.source;
    source.keySync = isOn(slot.DX_KEY_SYNC);
    source.bend = exp2(scale(this.input(slot.VOICE_BEND), 1.0 / 12));
    for (let stage = 0; stage < 4; stage++) {
      source.pitchEnvelope.configure(stage, choice(slot.DX_PITCH_RATE1 + stage), choice(slot.DX_PITCH_LEVEL1 + stage));
    }
    source.pitchEnvelope.settle();
  }

  /** Feedback F adds 2^(F − 8) of the mean of two outputs, or a quarter of that in the algorithms that say so. */
  private applyFeedback(): void {
    const source = this.source, feedback = this.matrix.lanes(slot.DX_FEEDBACK);
    const ownShare = ALGORITHM_LOOP_SHARES[choice(slot.DX_ALGORITHM) - 1];
    const share = ownShare / 2 / (this.isCarrier(source.loopEnd) ? CARRIER_GAIN : 1);
    source.loop.depth.target = mul(scale(exp2(sub(feedback, splat(8))), share), lesser(feedback, splat(1)));
  }

  private applyLfo(): void {
    const depths = this.source.depths, matrix = this.matrix;
    const octaves = <f32> PITCH_SENSITIVITIES[choice(slot.DX_PITCH_SENSITIVITY)] / 65536;
    depths.ownVibrato = scale(fullDepth(matrix.lanes(slot.DX_LFO_PITCH_DEPTH)), octaves);
    depths.playedVibrato = scale(greater(this.sentTo(slot.DX_WHEEL_PITCH), splat(0)), 2 * octaves);
    depths.ownTremolo.target = scale(fullDepth(matrix.lanes(slot.DX_LFO_AMP_DEPTH)), 1.0 / 256);
    depths.playedTremolo.target = scale(greater(this.sentTo(slot.DX_WHEEL_AMP), splat(0)), 1.0 / 128);
    const opening = this.sentTo(slot.DX_WHEEL_BIAS);
    depths.bias.target = v128.and(mulAdd(opening, splat(-1.0 / 128), splat(127.0 / 128)), f32x4.ge(opening, splat(0)));
  }

  /** The highest, 0-127, of the controllers that have a switch on, or −1 if none has. `wheels` is the wheel's switch. */
  private sentTo(wheels: i32): v128 {
    let highest = splat(-1);
    for (let index = 0; index < CONTROLLERS.length; index++) {
      const offset = index * CONTROLLER_SLOTS;
      if (!isOn(wheels + offset)) continue;
      const reach = setting(slot.DX_WHEEL_RANGE + offset) * 127 / 99;
      highest = greater(highest, scale(this.input(CONTROLLERS[index]), reach));
    }
    return highest;
  }

  private applyEnvelope(index: i32, keys: v128): void {
    const operator = this.source.operators[index], offset = index * OPERATOR_SLOTS;
    const ceiling = ceilings(
      offset,
      this.matrix.lanes(slot.DX1_LEVEL + offset),
      keys,
      f32x4.nearest(scale(this.input(slot.VOICE_VELOCITY), 127)),
    );
    const quicker = rateScaling(offset, keys);
    for (let stage = 0; stage < 4; stage++) {
      let rate = choice(slot.DX1_RATE1 + offset + stage), level = choice(slot.DX1_LEVEL1 + offset + stage);
      let stretch = splat(1);
      if (stage == 0 || stage == 3) {
        stretch = this.knobs.stretchOf(stage ? slot.DX_RELEASE : slot.DX_ATTACK, <f32> rate);
      }
      if (stage == 3 && this.leaving && this.isCarrier(index) && isEndless(level)) {
        level = 0, rate = max(rate, LEAVING_RATE), stretch = splat(1);
      }
      operator.envelope.configure(stage, rate, level, ceiling, quicker, stretch);
    }
    operator.ease(operator.envelope.settle(ceiling));
  }

  private applyOperator(index: i32, step: v128): void {
    const operator = this.source.operators[index], offset = index * OPERATOR_SLOTS;
    const isCarrier = this.isCarrier(index);
    const frequency = mul(frequencyOf(offset, this.matrix.lanes(slot.DX1_FINE + offset)), detuning(offset, step));
    operator.frequency.target = mul(frequency, this.knobs.ratioOf(index));
    operator.fixed = isOn(slot.DX1_FIXED + offset);
    operator.setAmpSensitivity(AMP_SENSITIVITIES[choice(slot.DX1_AMP_SENSITIVITY + offset)]);
    const gain = this.knobs.gainOf(index, isCarrier);
    operator.trim.target = scale(gain, setting(slot.DX1_ON + offset) * (isCarrier ? CARRIER_GAIN : 1));
  }
}

function isLevelModulated(index: i32): bool {
  const level = slot.DX1_LEVEL + index * OPERATOR_SLOTS;
  return isModulated(level, level);
}

/** Whether a fourth level of 0-99 can keep a voice from ending. */
function isEndless(level: i32): bool {
  return <f32> stepsOf(level) * LEVELS_A_STEP > ENDING_LEVEL;
}

/** An LFO depth of 0-99 as 0-255. */
function fullDepth(depth: v128): v128 {
  return f32x4.floor(scale(depth, 165.0 / 64));
}

/** The lowest ratio among a set of carriers, or 1 if all are fixed. */
function fundamentalOf(carriers: i32): f32 {
  let lowest: f32 = Infinity;
  for (let rest = carriers; rest; rest &= rest - 1) {
    const offset = ctz(rest) * OPERATOR_SLOTS;
    if (isOn(slot.DX1_FIXED + offset)) continue;
    lowest = min(lowest, laneOf(frequencyOf(offset, splat(setting(slot.DX1_FINE + offset))), 0));
  }
  if (lowest == Infinity) return 1;
  const plain = nearest<f32>(2 * lowest) / 2;
  return abs(lowest - plain) <= DETUNED_SHARE * plain ? plain : lowest;
}
