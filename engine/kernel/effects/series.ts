import { Matrix } from "../controls/matrix";
import { Effect } from "./effect";

/** Effects in series, at one rate. */
export class Series {
  /** A bit for each effect but those that, as of the last tick, are off and will stay so until a control changes. */
  private watched: i32 = 0;
  private effects: StaticArray<Effect>;
  private count: i32 = 0;

  /** It starts empty, with room for as many as `candidates`. */
  constructor(candidates: Effect[]) {
    // A copy of a part adjusts only the pointers that a constructor has set.
    this.effects = StaticArray.fromArray(candidates);
  }

  empty(): void {
    this.count = this.watched = 0;
  }

  append(effect: Effect): void {
    this.watched |= 1 << this.count;
    this.effects[this.count++] = effect;
  }

  /** As of the last tick: every effect is off, and will stay so until a control changes. */
  get dormant(): bool {
    return this.watched == 0;
  }

  /** True when every effect is off. */
  get off(): bool {
    for (let index = 0; index < this.count; index++) if (!this.effects[index].off) return false;
    return true;
  }

  /** True when any effect holds sound. */
  get awake(): bool {
    for (let index = 0; index < this.count; index++) if (this.effects[index].awake) return true;
    return false;
  }

  /** Call when a control has changed. */
  noteChange(): void {
    this.watched = (1 << this.count) - 1;
    for (let index = 0; index < this.count; index++) this.effects[index].noteChange();
  }

  tick(matrix: Matrix, seconds: f64, idle: bool): void {
    for (let rest = this.watched; rest; rest &= rest - 1) {
      const effect = this.effects[ctz(rest)];
      effect.tick(matrix, seconds, idle);
      if (effect.dormant) this.watched ^= rest & -rest;
    }
  }

  render(buffer: usize, frames: i32): void {
    for (let rest = this.watched; rest; rest &= rest - 1) this.effects[ctz(rest)].render(buffer, frames);
  }

  silence(): void {
    this.watched = (1 << this.count) - 1;
    for (let index = 0; index < this.count; index++) this.effects[index].silence();
  }

  stop(): void {
    for (let index = 0; index < this.count; index++) this.effects[index].stop();
  }
}
