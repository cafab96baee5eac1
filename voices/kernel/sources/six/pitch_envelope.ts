import { PITCH_LEVELS, PITCH_RATES } from "../../../../build/dx7";
import { add, allocateLanes, greater, lesser, pick, read, scale, splat, sub, write } from "../../../../dsp/lanes";
import { byStage, isKeyDown, isMoving, moveTo, Stage, stageOf, STAGES } from "./stage";

/** The pitch envelope of four voices, which moves in straight lines of octaves. */
export class PitchEnvelope {
  octaves: v128 = splat(0);

  private stages: v128 = i32x4.splat(Stage.Stopped);
  private target: v128 = splat(0);
  /** Octaves a frame. */
  private speed: v128 = splat(0);
  private moving: v128 = splat(0);
  /** The lanes that were struck since `settle`. */
  private struck: v128 = splat(0);
  /** By stage. */
  private targets: usize = allocateLanes(STAGES);
  private speeds: usize = allocateLanes(STAGES);

  constructor(private frameRate: f32) {}

  /** Sets the stage numbered `index`, from 0, by the DX7's numbers. Call `settle` after the fourth. */
  configure(index: i32, rate: i32, level: i32): void {
    const stage = stageOf(index), target = splat(<f32> PITCH_LEVELS[level] / 32);
    write(this.targets, stage, target);
    if (index >= 2) write(this.targets, stage + 1, target);
    write(this.speeds, stage, splat(<f32> PITCH_RATES[rate] / 21.3 / this.frameRate));
  }

  settle(): void {
    this.octaves = pick(this.struck, read(this.targets, Stage.Release), this.octaves);
    this.struck = splat(0);
    this.aim();
  }

  /** The lanes start from the fourth level. */
  strike(mask: v128): void {
    this.stages = moveTo(this.stages, Stage.First, mask);
    this.struck = v128.or(this.struck, mask);
  }

  release(mask: v128): void {
    this.stages = moveTo(this.stages, Stage.Release, v128.and(mask, isKeyDown(this.stages)));
    this.aim();
  }

  advance(frames: i32): void {
    if (!v128.any_true(this.moving)) return;
    const step = scale(this.speed, <f32> frames);
    this.octaves = lesser(greater(this.target, sub(this.octaves, step)), add(this.octaves, step));
    const arrived = v128.and(this.moving, f32x4.eq(this.octaves, this.target));
    if (!v128.any_true(arrived)) return;
    this.stages = i32x4.sub(this.stages, arrived);
    this.aim();
  }

  private aim(): void {
    this.target = byStage(this.targets, this.stages);
    this.speed = byStage(this.speeds, this.stages);
    this.moving = isMoving(this.stages);
    this.octaves = pick(this.moving, this.octaves, this.target);
  }
}
