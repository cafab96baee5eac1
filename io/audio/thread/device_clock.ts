/** Far more than any crystal is off by, and still too little to hear as jitter. */
const MAX_DRIFT = 0.0005;
/** However long a window has lasted, one or two late blocks prove nothing. */
const WINDOW_BLOCKS = 4;
const DROPOUT_SECONDS = 0.002;

/**
 * Ties the device's frames to the wall clock, so that other threads can stamp an event with a constant delay.
 *
 * Blocks are asked for late by varying amounts, and some devices ask for several in a burst, but never early. So the
 * origin follows the earliest blocks: it drops at once and creeps up. A frame reckoned from it has never been rendered
 * yet, and no smaller constant delay could promise that.
 */
export class DeviceClock {
  /** The wall time at which the audio clock stood at 0. */
  origin = 0;
  /** Seconds that the device has lost for good, found by the last `observe`. */
  lost = 0;
  /** How long a delay must last to count as lost: longer than the device ever takes to make up for one. */
  windowSeconds = 0.5;
  private lastWall = 0;
  private windowEnd = 0;
  private windowBlocks = 0;
  private leastLate = 0;

  constructor(origin: number) {
    this.origin = origin;
  }

  /** Forgets the blocks so far. */
  restart(origin: number): void {
    this.origin = origin;
    this.lost = this.leastLate = this.windowBlocks = 0;
  }

  /** At wall time `wall`, the device asks for the sound up to `seconds` on the audio clock. */
  observe({ wall, seconds }: { readonly wall: number; readonly seconds: number }): void {
    const creep = Math.min(wall - this.lastWall, this.windowSeconds) * MAX_DRIFT;
    this.origin = Math.min(this.origin + creep, wall - seconds);
    this.lastWall = wall;
    this.lost = 0;
    this.leastLate = Math.min(this.leastLate, wall - seconds - this.origin);
    if (++this.windowBlocks < WINDOW_BLOCKS || wall < this.windowEnd) return;
    // A late block that the device's buffer absorbed is made up for within the window. This one was not.
    if (this.leastLate > DROPOUT_SECONDS) this.lost = this.leastLate;
    this.windowEnd = wall + this.windowSeconds;
    this.windowBlocks = 0;
    this.leastLate = Infinity;
  }
}
