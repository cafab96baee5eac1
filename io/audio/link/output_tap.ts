/** A stretch of the stereo output. */
export interface OutputChunk {
  readonly left: Float32Array;
  readonly right: Float32Array;
  readonly rate: number;
  /** The first sample's place on the audio clock. */
  readonly frame: number;
}

/** About five seconds at 48 kHz: how long a listener may be held up without a gap. */
const CAPACITY = 1 << 18;
/** What the writer may be filling while the reader copies. */
const GUARD = 1 << 14;

/** The newest output, kept by frame number. The audio thread writes over the oldest and never waits for a reader. */
export class OutputTap {
  static readonly BYTES = 2 * CAPACITY * Float32Array.BYTES_PER_ELEMENT;
  static readonly READABLE_FRAMES = CAPACITY - GUARD;

  private readonly left: Float32Array;
  private readonly right: Float32Array;

  constructor(buffer: SharedArrayBuffer, private readonly rate: number) {
    this.left = new Float32Array(buffer, 0, CAPACITY);
    this.right = new Float32Array(buffer, OutputTap.BYTES / 2, CAPACITY);
  }

  write(frame: number, left: Float32Array, right: Float32Array): void {
    const start = frame % CAPACITY | 0;
    for (let index = 0; index < left.length; index++) {
      const at = start + index & CAPACITY - 1;
      this.left[at] = left[index];
      this.right[at] = right[index];
    }
  }

  /** Stands for a dropout, so that a recording stays in time. */
  writeSilence(frame: number, frames: number): void {
    const start = frame % CAPACITY | 0;
    for (let index = Math.min(frames, CAPACITY) - 1; index >= 0; index--) {
      const at = start + index & CAPACITY - 1;
      this.left[at] = this.right[at] = 0;
    }
  }

  /** Copies the frames before `end`, at most `READABLE_FRAMES` of them. */
  read(end: number, wanted: number): OutputChunk {
    const frames = Math.min(wanted, end, OutputTap.READABLE_FRAMES);
    const start = (end - frames) % CAPACITY;
    const copy = (channel: Float32Array): Float32Array => {
      const samples = new Float32Array(frames);
      const first = channel.subarray(start, start + frames);
      samples.set(first);
      samples.set(channel.subarray(0, frames - first.length), first.length);
      return samples;
    };
    return { left: copy(this.left), right: copy(this.right), rate: this.rate, frame: end - frames };
  }
}
