/** The stages that both of a DX7's kinds of envelope go through. Each lane has its own, as an `i32`. */
import { pick, read } from "../../../../dsp/lanes";

export enum Stage {
  First,
  Second,
  Third,
  /** At the third level, while the key is down. */
  Held,
  Release,
  /** At the fourth level. */
  Ended,
  Stopped,
}

export const STAGES: i32 = Stage.Stopped + 1;

export function isAt(stages: v128, stage: Stage): v128 {
  return i32x4.eq(stages, i32x4.splat(stage));
}

export function moveTo(stages: v128, stage: Stage, mask: v128): v128 {
  return pick(mask, i32x4.splat(stage), stages);
}

/** The lanes whose key is down. */
export function isKeyDown(stages: v128): v128 {
  return i32x4.lt_s(stages, i32x4.splat(Stage.Release));
}

/** The lanes that are on their way to a level. */
export function isMoving(stages: v128): v128 {
  return v128.or(i32x4.lt_s(stages, i32x4.splat(Stage.Held)), isAt(stages, Stage.Release));
}

/** The stage that the rate and level numbered `index`, from 0, belong to. */
export function stageOf(index: i32): Stage {
  return index < 3 ? index : Stage.Release;
}

/** What a buffer with a vector for each stage holds for the stage that each lane is in. */
export function byStage(buffer: usize, stages: v128): v128 {
  let result = read(buffer, Stage.First);
  for (let stage = 1; stage < STAGES; stage++) result = pick(isAt(stages, stage), read(buffer, stage), result);
  return result;
}
