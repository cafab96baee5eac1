import { BLOCK_FRAMES } from "../../../build/slots";
import { scale } from "../../../dsp/lanes";
import { allocateFrames, FRAME_BYTES, frameAt, readFrame, writeFrame } from "../../../dsp/stereo";
import { LimiterGain } from "./limiter_gain";

/** A look-ahead limiter: a short delay, and the gain that is worked out meanwhile. */
export class Limiter {
  readonly gain: LimiterGain;
  /** The frames that are waiting lie here from `oldest` on. They creep along it, and so are seldom copied back. */
  private line: usize;
  private oldest: i32 = 0;

  constructor(rate: f32) {
    const gain = new LimiterGain(rate);
    this.gain = gain;
    this.line = allocateFrames(2 * BLOCK_FRAMES + gain.latency + 1);
  }

  /** Where to write up to a block of stereo frames for `render`. */
  get inlet(): usize {
    return frameAt(this.line, this.oldest + this.gain.latency);
  }

  /** Takes the frames at the inlet, none of which is above `peak`, and gives the frames that come out. */
  render(frames: i32, peak: v128): usize {
    const gain = this.gain, arriving = this.inlet, leaving = frameAt(this.line, this.oldest);
    for (let frame = gain.restsThrough(peak) ? frames : 0; frame < frames; frame++) {
      const factor = gain.next(readFrame(arriving, frame));
      writeFrame(leaving, frame, scale(readFrame(leaving, frame), factor));
    }
    return leaving;
  }

  /** Call when those have been read. */
  advance(frames: i32): void {
    this.oldest += frames;
    if (this.oldest < BLOCK_FRAMES) return;
    memory.copy(this.line, frameAt(this.line, this.oldest), <usize> this.gain.latency * FRAME_BYTES);
    this.oldest = 0;
  }
}
