import { QUANTUM } from "./library.ts";

const MOST_QUANTA = 128;
/** A device fills its buffer in a rush when it opens. */
const FEWEST_BURSTS = 8;
/** Within a callback the quanta follow as fast as they are rendered, which is sooner than this share of their length. */
const PAUSE = 0.75;

/** Finds how much sound the device asks for at a time, which the library does not tell, from when it asks. */
export class BufferMeter {
  /** The length of burst in which most sound has been asked for, or 0 until that is known. */
  frames = 0;
  /** By length in quanta: how many bursts there have been. */
  private readonly bursts = new Int32Array(MOST_QUANTA + 1);
  private quanta = 0;
  private lastWall = NaN;
  private pauseSeconds = NaN;

  constructor(rate: number) {
    this.pauseSeconds = PAUSE * QUANTUM / rate;
  }

  /** Call as each quantum begins. */
  observe({ wall }: { readonly wall: number }): void {
    if (wall - this.lastWall > this.pauseSeconds) {
      const length = Math.min(this.quanta, MOST_QUANTA);
      const count = ++this.bursts[length];
      if (count >= FEWEST_BURSTS && count * length * QUANTUM > this.bursts[this.frames / QUANTUM] * this.frames) {
        this.frames = length * QUANTUM;
      }
      this.quanta = 0;
    }
    this.quanta++;
    this.lastWall = wall;
  }
}
