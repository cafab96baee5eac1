/** Regions of the chain that run faster than the bus. */
import { allocateFrames } from "../../../dsp/stereo";
import { StereoHalfBand } from "../../../dsp/stereo_half_band";
import { TICK_FRAMES } from "../../../dsp/tick";
import { Matrix } from "../controls/matrix";
import { Effect } from "./effect";
import { Interval } from "./motion";
import { Series } from "./series";

const NO_SLOT: i32 = -1;

/**
 * Runs effects at twice the rate around it. They mix their dry signal inside, where it has the filters' phase too.
 * The region is itself an effect, on while any of its own is, so an unused one costs nothing and delays nothing.
 */
class Doubled extends Effect {
  private up: StereoHalfBand = new StereoHalfBand();
  private down: StereoHalfBand = new StereoHalfBand();
  private fast: usize;

  constructor(busRate: f32, oversampling: i32, public readonly inside: Series) {
    super(busRate, busRate * <f32> oversampling, NO_SLOT, NO_SLOT);
    this.fast = allocateFrames(2 * oversampling * TICK_FRAMES);
  }

  override tick(matrix: Matrix, seconds: f64, idle: bool): void {
    this.inside.tick(matrix, seconds, idle || !(this.off || this.awake));
    this.memorySeconds = this.inside.awake ? Infinity : 0;
    super.tick(matrix, seconds, idle);
  }

  override get dormant(): bool {
    return this.off && this.inside.dormant;
  }

  override noteChange(): void {
    this.inside.noteChange();
  }

  override silence(): void {
    super.silence();
    this.inside.silence();
  }

  protected override isSwitchedOn(): bool {
    return !this.inside.off;
  }

  protected override wetShare(_matrix: Matrix): f32 {
    return 1;
  }

  protected tune(_matrix: Matrix, _interval: Interval): void {
    this.up.flush();
    this.down.flush();
  }

  protected process(dry: usize, wet: usize, frames: i32): void {
    this.up.upsample(dry, this.fast, frames);
    this.inside.render(this.fast, 2 * frames);
    this.down.downsample(this.fast, wet, frames);
  }

  protected clear(): void {
    this.up.clear();
    this.down.clear();
    if (this.inside.awake) this.inside.stop();
  }
}

/** A region for each doubling that each effect needs, and the way to put the effects in them. */
export class Regions {
  /** Each effect's, from the slowest. `firsts` says where they start. */
  private all: Doubled[];
  private firsts: StaticArray<i32>;

  constructor(private effects: Effect[], busRate: f32) {
    const firsts = new StaticArray<i32>(effects.length), all: Doubled[] = [];
    for (let index = 0; index < effects.length; index++) {
      firsts[index] = all.length;
      for (let around = 1; around < effects[index].oversampling; around *= 2) {
        all.push(new Doubled(busRate, around, new Series(effects)));
      }
    }
    this.firsts = firsts;
    this.all = all;
  }

  /** True when any holds sound. */
  get awake(): bool {
    for (let index = 0; index < this.all.length; index++) if (this.all[index].awake) return true;
    return false;
  }

  stop(): void {
    for (let index = 0; index < this.all.length; index++) this.all[index].stop();
  }

  /**
   * Fills a series, which runs so many `doublings` above the bus, with the effects from `first` up to `end` in `order`.
   * Neighbours that run faster share one region, in which any that run faster still have a region of their own.
   */
  connect(series: Series, order: StaticArray<i32>, first: i32, end: i32, doublings: i32 = 0): void {
    series.empty();
    while (first < end) {
      let next = first;
      while (next < end && this.effects[order[next]].oversampling > 1 << doublings) next++;
      if (next == first) {
        series.append(this.effects[order[next++]]);
      } else {
        const region = this.all[this.firsts[order[first]] + doublings];
        this.connect(region.inside, order, first, next, doublings + 1);
        series.append(region);
      }
      first = next;
    }
  }
}
