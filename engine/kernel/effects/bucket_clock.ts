import { TICK_FRAMES } from "../../../dsp/tick";

const STAMP_FRAMES: f64 = TICK_FRAMES;
/** How much faster sound may leave the chip than it entered. Much past two octaves up, it would come out as a click. */
export const FASTEST_REPLAY: f64 = 4;

/**
 * The clock of a bucket-brigade chip. A sample leaves once the clock has pulsed stages/2 times since it entered, so
 * the delay depends on the clock's whole history, and a step of the clock gives a ramp of delay. Pulses are counted in
 * trips through the chip, which makes the count the same for any number of stages.
 */
export class BucketClock {
  /** The trips made by each multiple of `STAMP_FRAMES`, in a ring. */
  private stamps: StaticArray<f64>;
  private mask: i64;
  private newest: i64 = 0;
  /** The stamp before the sound that is now leaving. */
  private leaving: i64 = 0;
  private now: f64 = 0;
  private trips: f64 = 0;
  /** Trips a frame: at present, and before the start. */
  private speed: f64 = 0;
  private firstSpeed: f64 = 0;

  constructor(longestFrames: i32) {
    const size = 1 << 32 - clz(longestFrames / TICK_FRAMES + 4);
    this.stamps = new StaticArray<f64>(size);
    this.mask = size - 1;
  }

  /** Begins as if the clock had always been set for a delay of so many frames. */
  start(delay: f64): void {
    this.newest = this.leaving = 0;
    this.stamps[0] = this.now = this.trips = 0;
    this.speed = this.firstSpeed = 1 / delay;
  }

  /** Lets `frames` pass, then sets the clock for a steady `delay`. Returns the true delay a tick from now. */
  run(frames: i32, delay: f64): f64 {
    this.pass(frames);
    this.speed = 1 / delay;
    const furthest = this.timeOf(this.trips - 1) + FASTEST_REPLAY * TICK_FRAMES;
    if (furthest < <f64> this.newest * STAMP_FRAMES) {
      this.speed = min(this.speed, (this.tripsAt(furthest) + 1 - this.trips) / TICK_FRAMES);
    }
    return this.now + TICK_FRAMES - this.timeOf(this.trips + this.speed * TICK_FRAMES - 1);
  }

  private pass(frames: f64): void {
    while (<f64> (this.newest + 1) * STAMP_FRAMES <= this.now + frames) {
      this.newest++;
      const wait = <f64> this.newest * STAMP_FRAMES - this.now;
      this.stamps[<i32> (this.newest & this.mask)] = this.trips + this.speed * wait;
    }
    this.now += frames;
    this.trips += this.speed * frames;
  }

  private stamp(index: i64): f64 {
    return this.stamps[<i32> (index & this.mask)];
  }

  /** The count at a frame before the newest stamp. */
  private tripsAt(time: f64): f64 {
    if (time < 0) return time * this.firstSpeed;
    const index = <i64> (time / STAMP_FRAMES), before = this.stamp(index);
    return before + (this.stamp(index + 1) - before) * (time / STAMP_FRAMES - <f64> index);
  }

  /** The frame at which the count stood, or will stand, at `trips`. */
  private timeOf(trips: f64): f64 {
    if (trips < 0) return trips / this.firstSpeed;
    if (trips >= this.trips) return this.now + (trips - this.trips) / this.speed;
    let index = this.leaving;
    while (index < this.newest && this.stamp(index + 1) <= trips) index++;
    while (this.stamp(index) > trips) index--;
    this.leaving = index;
    const time = <f64> index * STAMP_FRAMES, before = this.stamp(index);
    return index < this.newest
      ? time + STAMP_FRAMES * (trips - before) / (this.stamp(index + 1) - before)
      : time + (this.now - time) * (trips - before) / (this.trips - before);
  }
}
