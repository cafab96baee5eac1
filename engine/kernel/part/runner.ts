/** A part with its audio input, its volume and its strip, and the ticks that they run on. Each part has its own. */
import { greater, splat } from "../../../dsp/lanes";
import { FRAME_BYTES, frameAt } from "../../../dsp/stereo";
import { TICK_FRAMES } from "../../../dsp/tick";
import { Routes } from "../controls/matrix";
import { meterAfter } from "../master/meter";
import { Strip } from "../master/strip";
import { InputStage } from "./input/input_stage";
import { Part } from "./part";
import { Volume } from "./volume";

/** After this many frames of silence a part sleeps, in ticks this long that render nothing. */
const SLEEP_FRAMES: i32 = 1024;

export class Runner {
  readonly routes: Routes = new Routes();
  readonly part: Part;
  readonly input: InputStage;
  readonly strip: Strip;
  /** The host's clock. */
  frame: f64 = 0;
  controlsChanged: bool = true;
  /** Of the last span. */
  peak: v128 = splat(0);
  inputMeter: v128 = splat(0);

  private volume: Volume;
  /** Frames rendered of the present tick; at 0 the tick has yet to begin. */
  private position: i32 = 0;
  private lastTickFrames: i32 = 0;
  private silentFrames: i32 = 0;
  private listening: bool = false;
  private beginsSending: bool = false;

  constructor(private rate: f32, seed: i32) {
    this.part = new Part(rate, seed);
    this.input = new InputStage(rate);
    this.volume = new Volume(rate);
    this.strip = new Strip(rate);
  }

  /** True if it will stay silent until it is played, or sound comes to its input. */
  get silent(): bool {
    return this.part.silent && (this.input.idle || !this.listening);
  }

  /** Ends the tick early, so that what the host does next acts on the very next frame. */
  interrupt(): void {
    if (this.position == 0) return;
    this.part.advance(this.position);
    this.lastTickFrames = this.position;
    this.position = 0;
  }

  /** Fades over to a gain for each side on the outputs whose bits are set, and to a share of that in the hall. */
  route(outputs: i32, gain: v128, hallShare: f32): void {
    const wasSending = this.strip.feedsHall;
    this.strip.route(outputs, gain, hallShare, this.part.idle);
    if (wasSending || !this.strip.feedsHall) return;
    this.interrupt();
    this.beginsSending = true;
  }

  /** For the copy of a part that is to ring out: drops all sound but some voices, which fade in. */
  takeOver(voices: i32): void {
    this.part.takeOver(voices);
    this.volume.clear();
    this.controlsChanged = true;
  }

  /**
   * Writes up to a block of stereo frames, or gives false for silence. `sent`, unless it is 0, gets the same without the
   * player's volume. `input` is `f32`s, or 0 when the host has none.
   */
  render(output: usize, sent: usize, input: usize, frames: i32): bool {
    let written = 0, peak = splat(0);
    for (let done = 0; done < frames;) {
      if (this.position == 0) this.tick();
      const asleep = this.silentFrames == SLEEP_FRAMES;
      const length = asleep ? SLEEP_FRAMES : TICK_FRAMES;
      const heard = input && this.listening ? input + <usize> done * 4 : 0;
      const most = min(frames - done, length - this.position);
      const count = asleep && heard ? leadingZeros(heard, most) : most;
      if (!asleep) {
        const sound = this.part.render(this.listening ? this.input.render(heard, count) : 0, count);
        if (!this.part.idle) {
          if (written < done) silence(output, sent, written, done);
          peak = greater(peak, this.volume.render(sound, frameAt(output, done), count));
          if (sent) this.volume.renderTrimmed(sound, frameAt(sent, done), count);
          written = done + count;
        }
      }
      done += count;
      this.frame += count;
      this.position += count;
      if (count < most) this.wake();
      else if (this.position == length) this.interrupt();
    }
    if (written > 0 && written < frames) silence(output, sent, written, frames);
    this.peak = peak;
    return written > 0;
  }

  /** Sound has reached the input. */
  private wake(): void {
    // If the tick has only just begun, no time has passed since it.
    this.lastTickFrames = 0;
    this.interrupt();
    this.silentFrames = -SLEEP_FRAMES;
  }

  private tick(): void {
    const part = this.part, changed = this.controlsChanged;
    const elapsed = this.lastTickFrames, seconds = <f64> elapsed / this.rate;
    part.tick(this.frame, seconds, changed, this.volume.isEmptyAfter(elapsed));
    if (this.listening != part.hearsInput) this.input.clear();
    this.listening = part.hearsInput;
    if (this.listening) {
      this.input.tick(part.matrix, elapsed, seconds, changed);
      this.inputMeter = meterAfter(this.inputMeter, splat(this.input.level), <f32> seconds);
    }
    this.volume.tick(part.matrix, seconds, changed, part.idle);
    if (this.strip.feedsHall) this.volume.tickTrim(part.matrix, changed, this.beginsSending);
    this.silentFrames = !changed && this.silent ? min(this.silentFrames + elapsed, SLEEP_FRAMES) : 0;
    this.controlsChanged = this.beginsSending = false;
  }
}

function silence(output: usize, sent: usize, first: i32, end: i32): void {
  memory.fill(frameAt(output, first), 0, <usize> (end - first) * FRAME_BYTES);
  if (sent) memory.fill(frameAt(sent, first), 0, <usize> (end - first) * FRAME_BYTES);
}

/** How many `f32`s at the start of a buffer are zero. */
function leadingZeros(buffer: usize, count: i32): i32 {
  let index = 0;
  while (index < count && load<f32>(buffer + <usize> index * 4) == 0) index++;
  return index;
}
