import { fadeCurve } from "../../dsp/fast_math";
import { mulAdd, read, splat, sub } from "../../dsp/lanes";
import { addToMix, allocateFrames, foldPair, FRAME_BYTES, readFrame, writeFrame } from "../../dsp/stereo";
import { TICK_FRAMES } from "../../dsp/tick";

const FADE_SECONDS: f32 = 0.005;

/**
 * The last few milliseconds of sounds that have been replaced. A stolen voice is rendered ahead into here, fading, so
 * that its lane is free for the new note on that note's own sample.
 */
export class Tail {
  /** The length of a fade: a whole number of ticks. */
  readonly frames: i32;
  /** A ring of stereo frames, as long as a fade. */
  private ring: usize;
  private position: i32 = 0;
  private remaining: i32 = 0;

  constructor(rate: f32) {
    const frames = <i32> Mathf.ceil(FADE_SECONDS * rate / <f32> TICK_FRAMES) * TICK_FRAMES;
    this.frames = frames;
    this.ring = allocateFrames(frames);
  }

  get empty(): bool {
    return this.remaining == 0;
  }

  clear(): void {
    memory.fill(this.ring, 0, <usize> this.frames * FRAME_BYTES);
    this.remaining = 0;
  }

  /** Fades and adds one tick of an `Amplifier`'s mix, which will sound `offset` frames from now. */
  add(offset: i32, mix: usize): void {
    for (let frame = 0; frame < TICK_FRAMES; frame++) {
      const gain = sub(splat(1), fadeCurve(splat(<f32> (offset + frame + 1) / <f32> this.frames)));
      const at = (this.position + offset + frame) % this.frames;
      writeFrame(this.ring, at, mulAdd(foldPair(read(mix, frame)), gain, readFrame(this.ring, at)));
    }
    this.remaining = this.frames;
  }

  /** Adds what is due to a mix. */
  render(mix: usize, frames: i32): void {
    const due = min(frames, this.remaining);
    for (let frame = 0; frame < due; frame++) {
      addToMix(mix, frame, readFrame(this.ring, this.position));
      writeFrame(this.ring, this.position, splat(0));
      if (++this.position == this.frames) this.position = 0;
    }
    this.remaining -= due;
  }
}
