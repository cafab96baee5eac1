/** A part's strip on the mixer: how much of it goes to each output, and to the hall. */
import { BLOCK_FRAMES, MIX, MIXER_FADE_MILLISECONDS, OUTPUTS } from "../../../build/slots";
import { add, differs, greater, isZero, mul, mulAdd, scale, splat, sub } from "../../../dsp/lanes";
import { foldGreater, readFrame, writeFrame } from "../../../dsp/stereo";
import { Hall } from "./hall";
import { meterAfter } from "./meter";
import { Output } from "./output";

const faded = memory.data((BLOCK_FRAMES + 2) * 8, 16);

/** A gain that moves in a straight line. It is worked out from the frames left, and so needs no ticks. */
class Send {
  target: v128 = splat(0);
  /** What it falls short of the target for each frame that is left. */
  private slope: v128 = splat(0);
  private framesLeft: i32 = 0;

  get silent(): bool {
    return this.framesLeft == 0 && isZero(this.target);
  }

  moveTo(target: v128, frames: i32): void {
    if (frames > 0 && !differs(target, this.target)) return;
    this.slope = scale(sub(this.gainAfter(0), target), 1 / <f32> max(frames, 1));
    this.target = target;
    this.framesLeft = frames;
  }

  feed(output: Output, sound: usize, offset: i32, frames: i32, peak: v128): void {
    const bound = mul(peak, greater(this.gainAfter(0), this.target));
    if (this.framesLeft == 0) return output.add(sound, offset, frames, this.target, bound);
    for (let frame = 0; frame < frames; frame++) {
      writeFrame(faded, frame, mul(readFrame(sound, frame), this.gainAfter(frame)));
    }
    output.add(faded, offset, frames, splat(1), bound);
  }

  addTo(sum: usize, sound: usize, frames: i32): void {
    for (let frame = 0; frame < frames; frame++) {
      writeFrame(sum, frame, add(mul(readFrame(sound, frame), this.gainAfter(frame)), readFrame(sum, frame)));
    }
  }

  advance(frames: i32): void {
    this.framesLeft = max(this.framesLeft - frames, 0);
  }

  private gainAfter(frames: i32): v128 {
    return mulAdd(this.slope, splat(<f32> max(this.framesLeft - frames, 0)), this.target);
  }
}

export class Strip {
  /** Left and right, after the gain. */
  meter: v128 = splat(0);
  private gain: v128 = splat(0);
  private sends: StaticArray<Send> = new StaticArray<Send>(OUTPUTS);
  private toHall: Send = new Send();
  /** A bit for each output that is sent anything. */
  private used: i32 = 0;

  constructor(private rate: f32) {
    for (let output = 0; output < OUTPUTS; output++) this.sends[output] = new Send();
  }

  /** Fades over to a gain for each side on the outputs whose bits are set, and to none on the others. */
  route(outputs: i32, gain: v128, hallShare: f32, atOnce: bool): void {
    const frames = atOnce ? 0 : <i32> (this.rate * <f32> MIXER_FADE_MILLISECONDS / 1000);
    this.gain = gain;
    this.toHall.moveTo(scale(gain, outputs ? hallShare : 0), frames);
    this.used |= outputs;
    for (let rest = this.used; rest; rest &= rest - 1) {
      this.sends[ctz(rest)].moveTo(outputs & rest & -rest ? gain : splat(0), frames);
    }
  }

  get feedsOnlyMix(): bool {
    return this.used == MIX;
  }

  get feedsHall(): bool {
    return !this.toHall.silent;
  }

  /** Call once a span while it `feedsHall`. `sound` is stereo frames, or 0. */
  feedHall(hall: Hall, sound: usize, frames: i32): void {
    if (sound) this.toHall.addTo(hall.inlet(frames), sound, frames);
    this.toHall.advance(frames);
  }

  /** Call once a span. `sound` is stereo frames of which none is above `peak`, or 0. Gives the outputs that it fed. */
  render(outputs: StaticArray<Output>, sound: usize, offset: i32, frames: i32, peak: v128): i32 {
    const sides = foldGreater(peak);
    let fed = 0;
    for (let rest = this.used; rest; rest &= rest - 1) {
      const send = this.sends[ctz(rest)];
      if (send.silent) this.used ^= rest & -rest;
      else if (sound) {
        send.feed(outputs[ctz(rest)], sound, offset, frames, sides);
        fed |= rest & -rest;
      }
      send.advance(frames);
    }
    this.meter = meterAfter(this.meter, mul(sides, this.gain), <f32> frames / this.rate);
    return fed;
  }
}
