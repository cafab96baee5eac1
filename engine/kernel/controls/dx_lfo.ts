import { LFO_HERTZ } from "../../../build/dx7";
import * as slot from "../../../build/slots";
import { sine } from "../../../dsp/fast_math";
import { splat } from "../../../dsp/lanes";
import { TICK_FRAMES } from "../../../dsp/tick";
import { choice, isOn } from "./controls";
import { scatter } from "./lfo";

/** The delay's two halves each last this many seconds, over their speed. */
const DELAY_SECONDS: f64 = 85.25;
/** Less than any delay takes to rise. */
const QUICKEST_FADE_SECONDS: f32 = 0.02;

/** The LFO that all six-operator voices of a part share. It is read only at ticks. */
export class DxLfo {
  /** Both are 0-1, as of the last tick: its value, and how far the delay has let it in. */
  wave: f32 = 0;
  fade: f32 = 0;
  private cycles: f64 = 0;
  /** Since the first key. */
  private seconds: f64 = 0;

  /** The most that `fade` moves in a tick. */
  private steepest: f32;

  constructor(private rate: f32, private seed: i32) {
    this.steepest = <f32> TICK_FRAMES / (QUICKEST_FADE_SECONDS * rate);
  }

  /** For the first key after all were up. */
  restart(): void {
    this.seconds = 0;
    if (isOn(slot.DX_LFO_SYNC)) this.cycles = Math.floor(this.cycles) + 1.5;
  }

  tick(): void {
    this.wave = this.waveAt(<f32> (this.cycles - Math.floor(this.cycles)));
    const delay = choice(slot.DX_LFO_DELAY), rest = 99 - delay;
    const speed = 16 + (rest & 15) << 1 + (rest >> 4);
    const rising = (this.seconds - DELAY_SECONDS / speed) * max(128, speed & ~127) / DELAY_SECONDS;
    const fade: f32 = delay == 0 ? 1 : <f32> min(max(rising, 0), 1);
    // Once a note has begun, only an edit can make it jump.
    this.fade = this.seconds == 0 ? fade : min(max(fade, this.fade - this.steepest), this.fade + this.steepest);
  }

  advance(frames: i32): void {
    const seconds = <f64> frames / this.rate;
    this.seconds += seconds;
    this.cycles += seconds * LFO_HERTZ[choice(slot.DX_LFO_SPEED)];
  }

  private waveAt(phase: f32): f32 {
    const wave = choice(slot.DX_LFO_WAVE), saw = phase < 0.5 ? phase + 0.5 : phase - 0.5;
    if (wave == slot.DX_LFO_WAVE_TRIANGLE) return 1 - abs<f32>(2 * phase - 1);
    if (wave == slot.DX_LFO_WAVE_SAW_DOWN) return 1 - saw;
    if (wave == slot.DX_LFO_WAVE_SAW_UP) return saw;
    if (wave == slot.DX_LFO_WAVE_SQUARE) return phase < 0.5 ? 1 : 0;
    const swing = wave == slot.DX_LFO_WAVE_SINE
      ? sine(splat(phase))
      : scatter(i32x4.splat(this.seed + <i32> this.cycles));
    return 0.5 + 0.5 * f32x4.extract_lane(swing, 0);
  }
}
