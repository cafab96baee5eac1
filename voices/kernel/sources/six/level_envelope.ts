import { HOLD_SECONDS } from "../../../../build/dx7";
import { exp2 } from "../../../../dsp/fast_math";
import {
  add,
  allocateLanes,
  greater,
  lesser,
  lookUp,
  mul,
  mulAdd,
  pick,
  scale,
  splat,
  sub,
  write,
} from "../../../../dsp/lanes";
import { TICK_FRAMES } from "../../../../dsp/tick";
import { LEVELS_AN_OCTAVE, stepsOf } from "./scaling";
import { byStage, isAt, isKeyDown, isMoving, moveTo, Stage, stageOf, STAGES } from "./stage";

const LOWEST: f32 = 16;
/** A rise skips the 40 dB below this. */
const RISE_START: f32 = 1716;
/** Levels a second at the slowest speed, over 4. */
const BASE_SPEED: f32 = 2.6917;
/** Under this rate, the wait of a first stage at level 0 is a twentieth of the others'. */
const SHORT_DELAY_RATE: f32 = 77;

/** An operator's envelope in four voices. Its level is logarithmic, so it falls in straight lines of dB. */
export class LevelEnvelope {
  /** The level now, and a whole tick from now. */
  value: v128 = splat(0);
  ahead: v128 = splat(0);
  /** Where the present stage ends. */
  target: v128 = splat(0);
  /** No lane will move until it is told to. */
  resting: bool = true;

  private stages: v128 = i32x4.splat(Stage.Stopped);
  /** Levels a tick, when falling. */
  private speed: v128 = splat(0);
  /** The lanes that travel, those that wait in place of that, and for how many more frames. */
  private travelling: v128 = splat(0);
  private waiting: v128 = splat(0);
  private wait: v128 = splat(0);
  /** The lanes that were struck or released since `settle`. */
  private entering: v128 = splat(0);
  private ceiling: v128 = splat(0);
  /** By stage: the level at its end, its speed, its rate with the key's share, and how much its time is stretched. */
  private targets: usize = allocateLanes(STAGES);
  private speeds: usize = allocateLanes(STAGES);
  private rates: usize = allocateLanes(STAGES);
  private stretches: usize = allocateLanes(STAGES);
  /** Whether the first level is 0, which patches use as a delay. */
  private delays: bool = false;

  constructor(private frameRate: f32) {}

  /**
   * Sets the stage numbered `index`, from 0, by the DX7's numbers. `quicker` is what the key adds to its rate, and
   * `stretch` multiplies its time. Call `settle` after the fourth.
   */
  configure(index: i32, rate: i32, level: i32, ceiling: v128, quicker: v128, stretch: v128): void {
    const stage = stageOf(index);
    const belowCeiling = 4256 - 64 * (stepsOf(level) >> 1), ownQuarters = 41 * rate >> 6;
    const target = greater(sub(ceiling, splat(<f32> belowCeiling)), splat(LOWEST));
    const quarters = lesser(add(quicker, splat(<f32> ownQuarters)), splat(63));
    const octaves = f32x4.floor(scale(quarters, 0.25));
    const speed = mul(mulAdd(octaves, splat(-4), add(quarters, splat(4))), exp2(octaves));
    write(this.targets, stage, target);
    // The two stages that rest follow the third and the fourth.
    if (index >= 2) write(this.targets, stage + 1, target);
    write(this.speeds, stage, f32x4.div(scale(speed, BASE_SPEED * <f32> TICK_FRAMES / this.frameRate), stretch));
    write(this.rates, stage, lesser(add(quicker, splat(<f32> rate)), splat(99)));
    write(this.stretches, stage, stretch);
    if (index == 0) this.delays = level == 0;
  }

  /** Brings notes that are under way to the new settings. Gives the lanes whose level or goal has jumped. */
  settle(ceiling: v128): v128 {
    const stages = this.stages, target = byStage(this.targets, stages);
    const edited = v128.andnot(v128.or(f32x4.ne(target, this.target), f32x4.ne(ceiling, this.ceiling)), this.entering);
    if (v128.any_true(edited)) {
      const moved = v128.and(sub(ceiling, this.ceiling), f32x4.gt(this.value, splat(LOWEST)));
      const level = pick(isMoving(stages), greater(add(this.value, moved), splat(LOWEST)), target);
      this.value = pick(edited, level, this.value);
      this.waiting = v128.andnot(this.waiting, v128.and(edited, f32x4.ne(level, target)));
    }
    this.ceiling = ceiling;
    this.enter(this.entering);
    this.entering = splat(0);
    return edited;
  }

  /** The lanes go on from their present level. */
  strike(mask: v128): void {
    this.go(Stage.First, mask);
  }

  release(mask: v128): void {
    this.go(Stage.Release, v128.and(mask, isKeyDown(this.stages)));
  }

  stop(mask: v128): void {
    this.value = v128.andnot(this.value, mask);
    this.go(Stage.Stopped, mask);
  }

  tick(): void {
    this.ahead = this.after(1);
  }

  advance(frames: i32): void {
    const value = frames == TICK_FRAMES ? this.ahead : this.after(<f32> frames / <f32> TICK_FRAMES);
    const wait = sub(this.wait, splat(<f32> frames));
    this.value = value;
    this.wait = wait;
    const arrived = v128.or(
      v128.and(this.travelling, f32x4.eq(value, this.target)),
      v128.and(this.waiting, f32x4.le(wait, splat(0))),
    );
    if (v128.any_true(arrived)) this.next(arrived);
  }

  /** The level after a share of a tick. */
  private after(share: f32): v128 {
    const value = this.value, target = this.target, step = scale(this.speed, share);
    const start = greater(value, splat(RISE_START));
    const risen = mulAdd(f32x4.floor(mulAdd(start, splat(-1 / LEVELS_AN_OCTAVE), splat(17))), step, start);
    const moved = pick(f32x4.gt(target, value), lesser(risen, target), greater(sub(value, step), target));
    return pick(this.travelling, moved, value);
  }

  private go(stage: Stage, mask: v128): void {
    this.stages = moveTo(this.stages, stage, mask);
    this.entering = v128.or(this.entering, mask);
    // A voice that is being faded out plays on with no new settings.
    this.enter(mask);
  }

  private next(arrived: v128): void {
    // A mask's lanes are −1.
    this.stages = i32x4.sub(this.stages, arrived);
    this.enter(arrived);
  }

  /** Aims every lane, of which those in `mask` begin their stage. */
  private enter(mask: v128): void {
    const stages = this.stages, moving = isMoving(stages);
    this.target = byStage(this.targets, stages);
    this.speed = byStage(this.speeds, stages);
    const delayed = this.delays ? isAt(stages, Stage.First) : splat(0);
    const waits = v128.and(v128.and(mask, moving), v128.or(delayed, f32x4.eq(this.value, this.target)));
    if (v128.any_true(waits)) this.wait = pick(waits, this.waitingFrames(delayed), this.wait);
    this.waiting = pick(mask, waits, this.waiting);
    this.travelling = v128.andnot(moving, this.waiting);
    this.resting = !v128.any_true(moving);
    this.ahead = this.value;
  }

  private waitingFrames(delayed: v128): v128 {
    const rates = byStage(this.rates, this.stages);
    const share = pick(v128.and(delayed, f32x4.lt(rates, splat(SHORT_DELAY_RATE))), splat(0.05), splat(1));
    return scale(mul(mul(lookUp(HOLD_SECONDS, rates), share), byStage(this.stretches, this.stages)), this.frameRate);
  }
}
