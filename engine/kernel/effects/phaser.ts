/** A phaser of JFET or OTA all-pass stages, with feedback from the last to the first. */
import * as slot from "../../../build/slots";
import { DcBlocker } from "../../../dsp/dc_blocker";
import { exp2 } from "../../../dsp/fast_math";
import { allocateLanes, clamp, div, flushTiny, lesser, mulAdd, scale, splat, STRIDE } from "../../../dsp/lanes";
import { readFrame, writeFrame } from "../../../dsp/stereo";
import { choice } from "../controls/controls";
import { Matrix } from "../controls/matrix";
import {
  allPassGain,
  jfetCurvature,
  jfetFloor,
  jfetOverdrive,
  jfetShunt,
  jfetStage,
  OTA_VOLTS,
  otaStage,
  STAGE_BYTES,
} from "./all_pass_stages";
import { Effect, raisedRate } from "./effect";
import { Coefficient, Fader, gainOfDecibels, Interval, Knob, Sweep } from "./motion";

const LOWEST_RATE: f32 = 88200;
const MOST_STAGES: i32 = 12;
/** At full depth a JFET sweep centred on 820 Hz covers 141-1,500 Hz, evenly in hertz. */
const JFET_SWING: f32 = 0.83;
/** At full depth an OTA sweep centred on 707 Hz covers 200-2,500 Hz, evenly in pitch. */
const OTA_OCTAVES: f32 = 1.82;
/**
 * Takes out what the JFETs rectify, and moves a notch at 270 Hz by under 0.4 %. Inside the feedback loop it would make
 * a resonance near 10 Hz, which a fast sweep pumps into oscillation.
 */
const DC_HERTZ: f32 = 3;
/** The most that can go round the loop. */
const FEEDBACK_VOLTS: f32 = 8;

export class Phaser extends Effect {
  private model: i32 = 0;
  private stageCount: i32 = 0;
  private sweep: Sweep = new Sweep();
  private periodKnob: Knob = new Knob();
  private depthKnob: Knob = new Knob();
  private driveKnob: Knob = new Knob();
  private g: Coefficient = new Coefficient();
  private feedback: Fader = new Fader();
  /** Scales the devices and not the signal, so that turning it cannot amplify what the stages already hold. */
  private drive: Coefficient = new Coefficient();
  private stages: usize = allocateLanes(MOST_STAGES * <i32> (STAGE_BYTES / STRIDE));
  private looped: bool = false;
  private output: v128 = splat(0);
  private dcBlocker: DcBlocker;

  constructor(rate: f32) {
    super(rate, LOWEST_RATE, slot.PHASER_ON, slot.PHASER_MIX);
    this.dcBlocker = new DcBlocker(DC_HERTZ, raisedRate(rate, LOWEST_RATE));
    this.fadesInput = true;
  }

  private get stagesEnd(): usize {
    return this.stages + <usize> this.stageCount * STAGE_BYTES;
  }

  protected override needsRestart(): bool {
    return this.model != choice(slot.PHASER_MODEL) || this.stageCount != choice(slot.PHASER_STAGES);
  }

  protected tune(matrix: Matrix, interval: Interval): void {
    if (interval.fresh) {
      this.model = choice(slot.PHASER_MODEL);
      this.stageCount = choice(slot.PHASER_STAGES);
    }
    this.sweep.advance(matrix.value(slot.PHASER_RATE), matrix.value(slot.PHASER_STEREO), interval);
    const swing = scale(this.sweep.triangle, this.depthKnob.follow(matrix.value(slot.PHASER_DEPTH), interval));
    const ratio = this.model == slot.PHASER_MODEL_OTA
      ? exp2(scale(swing, OTA_OCTAVES))
      : mulAdd(swing, splat(JFET_SWING), splat(1));
    // The stages transpose what they hold as the corner moves. Gliding its period lets that drain before it rises far.
    const period = this.periodKnob.follow(this.rate / matrix.value(slot.PHASER_CENTER), interval);
    const corner = div(ratio, splat(period));
    this.g.reach(allPassGain(lesser(corner, splat(0.25))), interval);
    this.feedback.follow(matrix.value(slot.PHASER_FEEDBACK), interval);
    this.looped = !this.feedback.silent;
    this.drive.reach(splat(gainOfDecibels(this.driveKnob.follow(matrix.value(slot.PHASER_DRIVE), interval))), interval);
    for (let at = this.stages; at < this.stagesEnd; at += STRIDE) v128.store(at, flushTiny(v128.load(at)));
    this.output = flushTiny(this.output);
    this.dcBlocker.flush();
  }

  protected process(dry: usize, wet: usize, frames: i32): void {
    if (this.model == slot.PHASER_MODEL_OTA) this.processOta(dry, wet, frames);
    else this.processJfet(dry, wet, frames);
  }

  private withFeedback(input: v128, output: v128): v128 {
    // With the loop open a sample need not wait for the one before it to clear every stage.
    if (!this.looped) return input;
    return mulAdd(clamp(output, -FEEDBACK_VOLTS, FEEDBACK_VOLTS), this.feedback.next(), input);
  }

  private processJfet(dry: usize, wet: usize, frames: i32): void {
    const first = this.stages, end = this.stagesEnd;
    const shunt = splat(jfetShunt(this.rate)), nominalCurvature = jfetCurvature(this.rate);
    let signal = this.output;
    for (let frame = 0; frame < frames; frame++) {
      const curvature = scale(this.drive.next(), nominalCurvature);
      const overdrive = jfetOverdrive(this.g.next(), shunt, curvature), floor = jfetFloor(curvature);
      signal = this.withFeedback(readFrame(dry, frame), signal);
      for (let stage = first; stage < end; stage += STAGE_BYTES) {
        signal = jfetStage(stage, signal, shunt, curvature, overdrive, floor);
      }
      writeFrame(wet, frame, this.dcBlocker.process(signal));
    }
    this.output = signal;
  }

  private processOta(dry: usize, wet: usize, frames: i32): void {
    const first = this.stages, end = this.stagesEnd;
    let signal = this.output;
    for (let frame = 0; frame < frames; frame++) {
      const g = this.g.next();
      const perVolt = scale(this.drive.next(), 1 / OTA_VOLTS), volts = div(splat(1), perVolt);
      signal = this.withFeedback(readFrame(dry, frame), signal);
      for (let stage = first; stage < end; stage += STAGE_BYTES) signal = otaStage(stage, signal, g, volts, perVolt);
      writeFrame(wet, frame, this.dcBlocker.process(signal));
    }
    this.output = signal;
  }

  protected clear(): void {
    memory.fill(this.stages, 0, MOST_STAGES * STAGE_BYTES);
    this.output = splat(0);
    this.dcBlocker.clear();
  }
}
