/** A part and the master stage, and the ticks that they run on. */
import { BLOCK_FRAMES } from "../../build/slots";
import { TICK_FRAMES } from "../../dsp/tick";
import { Master } from "./master/master";
import { Part } from "./part/part";

/** After this many frames of silence the instrument sleeps, in ticks this long that render nothing. */
const SLEEP_FRAMES: i32 = 1024;

export class Instrument {
  readonly part: Part;
  readonly master: Master;
  /** The host's clock. */
  frame: f64 = 0;
  controlsChanged: bool = true;

  /** Frames rendered of the present tick; at 0 the tick has yet to begin. */
  private position: i32 = 0;
  private lastTickFrames: i32 = 0;
  private silentFrames: i32 = 0;
  /** The outputs hold zeros from this frame on, which spares a sleeping instrument from writing them again. */
  private zerosFrom: i32 = 0;

  constructor(private rate: f32, seed: i32) {
    this.part = new Part(rate, seed);
    this.master = new Master(rate);
  }

  /** Ends the tick early, so that what the host does next acts on the very next frame. */
  interrupt(): void {
    if (this.position == 0) return;
    this.part.advance(this.position);
    this.lastTickFrames = this.position;
    this.position = 0;
  }

  /** The buffers are the same `BLOCK_FRAMES` of `f32`s at every call. `input` is 0 when the host has none. */
  render(left: usize, right: usize, input: usize, frames: i32): void {
    for (let done = 0; done < frames;) {
      if (this.position == 0) this.tick();
      const asleep = this.silentFrames == SLEEP_FRAMES;
      const length = asleep ? SLEEP_FRAMES : TICK_FRAMES;
      const offset = <usize> done * 4;
      const most = min(frames - done, length - this.position);
      const count = asleep && input ? leadingZeros(input + offset, most) : most;
      if (!asleep) {
        const sound = this.part.render(this.master.input.render(input ? input + offset : 0, count), count);
        this.master.render(sound, this.part.idle, left + offset, right + offset, count);
        this.zerosFrom = BLOCK_FRAMES;
      } else if (done < this.zerosFrom) {
        memory.fill(left + offset, 0, (this.zerosFrom - done) * 4);
        memory.fill(right + offset, 0, (this.zerosFrom - done) * 4);
        this.zerosFrom = done;
      }
      done += count;
      this.frame += count;
      this.position += count;
      if (count < most) this.wake();
      else if (this.position == length) this.interrupt();
    }
  }

  /** Sound has reached the input. */
  private wake(): void {
    // If the tick has only just begun, no time has passed since it.
    this.lastTickFrames = 0;
    this.interrupt();
    this.silentFrames = -SLEEP_FRAMES;
  }

  private tick(): void {
    const part = this.part, master = this.master, changed = this.controlsChanged;
    const elapsed = this.lastTickFrames, seconds = <f64> elapsed / this.rate;
    part.tick(this.frame, seconds, changed, master.isEmptyAfter(elapsed));
    master.tick(part.matrix, elapsed, seconds, changed, part.idle);
    const silent = !changed && part.silent && master.input.idle;
    this.silentFrames = silent ? min(this.silentFrames + elapsed, SLEEP_FRAMES) : 0;
    this.controlsChanged = false;
  }
}

/** How many `f32`s at the start of a buffer are zero. */
function leadingZeros(buffer: usize, count: i32): i32 {
  let index = 0;
  while (index < count && load<f32>(buffer + <usize> index * 4) == 0) index++;
  return index;
}
