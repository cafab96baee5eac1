/** Regions of the chain that run faster than the bus. */
import { allocateFrames } from "../../../dsp/stereo";
import { StereoHalfBand } from "../../../dsp/stereo_half_band";
import { TICK_FRAMES } from "../../../dsp/tick";
import { Matrix } from "../controls/matrix";
import { Chain } from "./chain";
import { Effect } from "./effect";
import { Interval } from "./motion";

const NO_SLOT: i32 = -1;

/**
 * Runs effects at twice the rate around it. They mix their dry signal inside, where it has the filters' phase too.
 * The region is itself an effect, on while any of its own is, so an unused one costs nothing and delays nothing.
 */
class Doubled extends Effect {
  private up: StereoHalfBand = new StereoHalfBand();
  private down: StereoHalfBand = new StereoHalfBand();
  private fast: usize;

  constructor(busRate: f32, oversampling: i32, private inside: Chain) {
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

/**
 * Chains effects for a rate `oversampling` times the bus's. Neighbours that run faster share one region, in which any
 * that run faster still have a region of their own.
 */
export function connect(effects: Effect[], busRate: f32, oversampling: i32 = 1): Chain {
  const links: Effect[] = [];
  for (let first = 0; first < effects.length;) {
    let end = first;
    while (end < effects.length && effects[end].oversampling > oversampling) end++;
    if (end == first) links.push(effects[end++]);
    else links.push(new Doubled(busRate, oversampling, connect(effects.slice(first, end), busRate, 2 * oversampling)));
    first = end;
  }
  return new Chain(links);
}
