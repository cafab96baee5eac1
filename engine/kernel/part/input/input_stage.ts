/** The audio input on its way to the bus: gain, meter, its own harmonizer and the noise gate. */
import * as slot from "../../../../build/slots";
import { add, greater, isZero, mul, splat } from "../../../../dsp/lanes";
import { tame } from "../../../../dsp/saturation";
import { allocateFrames, leftOf, writeFrame } from "../../../../dsp/stereo";
import { TICK_FRAMES } from "../../../../dsp/tick";
import { isOn, setting } from "../../controls/controls";
import { Matrix } from "../../controls/matrix";
import { Chain } from "../../effects/chain";
import { Fader, gainOfDecibels, Interval } from "../../effects/motion";
import { Series } from "../../effects/series";
import { Gate } from "./gate";
import { InputPll } from "./input_pll";

export class InputStage {
  readonly pll: InputPll;
  /** The peak level after the gain, in the tick that last ended. */
  level: f32 = 0;

  private chain: Series;
  private gate: Gate;
  private buffer: usize = allocateFrames(TICK_FRAMES);
  private interval: Interval = new Interval(1);
  private gain: Fader = new Fader();
  private targetGain: f32 = 1;
  private peak: v128 = splat(0);
  private quietFrames: i32 = TICK_FRAMES;
  /** Nothing is coming in or going out. */
  idle: bool = true;
  /** The harmonizer or the gate has work to do. */
  private engaged: bool = false;

  constructor(rate: f32) {
    const pll = new InputPll(rate);
    this.pll = pll;
    this.chain = new Chain([pll], rate).series;
    this.gate = new Gate(rate);
  }

  /**
   * `elapsed` frames, or `seconds`, have passed since the last tick. `changed` says that the host has set a control.
   */
  tick(matrix: Matrix, elapsed: i32, seconds: f64, changed: bool): void {
    if (changed) this.readControls();
    else if (this.idle && this.chain.dormant) return;

    const gate = this.gate, chain = this.chain, interval = this.interval;
    this.level = leftOf(this.peak);

    this.quietFrames = isZero(this.peak) ? min(this.quietFrames + elapsed, TICK_FRAMES) : 0;
    this.peak = splat(0);
    // A slow loop can go on diving for minutes after the gate has made it inaudible.
    if (gate.shut && chain.awake) chain.stop();
    this.idle = this.quietFrames == TICK_FRAMES && !gate.open && !chain.awake;
    if (this.idle) gate.settle();
    gate.flush();

    this.pll.gateOpen = gate.open;
    chain.tick(matrix, seconds, this.idle || gate.shut);
    this.engaged = !(chain.off && gate.transparent);
    if (!this.engaged) gate.settle();
    interval.fresh = this.idle;
    interval.seconds = seconds;
    this.gain.follow(this.targetGain, interval);
  }

  /** Gives up to a tick of stereo frames, or 0 for silence. `input` is mono `f32`s, or 0 when the host has none. */
  render(input: usize, frames: i32): usize {
    if (this.idle && !input) return 0;
    const buffer = this.buffer;
    this.amplify(input, frames);
    if (this.idle && isZero(this.peak)) return 0;
    this.idle = false;
    if (!this.engaged) return buffer;
    this.gate.listen(buffer, frames);
    this.chain.render(buffer, frames);
    this.gate.apply(buffer, frames);
    return buffer;
  }

  /** All Sound Off: ends a dive. */
  silence(): void {
    if (this.chain.awake) this.chain.silence();
  }

  /** Forgets the sound from when the part last had the input. */
  clear(): void {
    this.chain.stop();
    this.peak = splat(0);
  }

  private readControls(): void {
    const gate = this.gate, threshold = setting(slot.INPUT_GATE);
    this.chain.noteChange();
    this.targetGain = gainOfDecibels(setting(slot.INPUT_GAIN));
    gate.threshold = gainOfDecibels(threshold);
    gate.releaseSeconds = setting(slot.INPUT_RELEASE);
    gate.mutes = (isOn(slot.PLL_ON) || isOn(slot.DISTORTION_ON)) && threshold > slot.MINIMUMS[slot.INPUT_GATE];
  }

  private amplify(input: usize, frames: i32): void {
    const buffer = this.buffer, step = this.gain.step;
    let gain = this.gain.value, peak = this.peak;
    for (let frame = 0; frame < frames; frame++) {
      gain = add(gain, step);
      const sample = input ? mul(tame(v128.load32_splat(input + <usize> frame * 4)), gain) : splat(0);
      peak = greater(peak, f32x4.abs(sample));
      writeFrame(buffer, frame, sample);
    }
    this.gain.value = gain, this.peak = peak;
  }
}
