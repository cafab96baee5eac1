import { Matrix } from "../controls/matrix";
import { Effect } from "./effect";

/** Effects in series, at one rate. */
export class Series {
  /** As of the last tick: every effect is off, and will stay so until a control changes. */
  dormant: bool = false;

  private effects: StaticArray<Effect>;
  private count: i32 = 0;

  /** It starts empty, with room for as many as `candidates`. */
  constructor(candidates: Effect[]) {
    // A copy of a part adjusts only the pointers that a constructor has set.
    this.effects = StaticArray.fromArray(candidates);
  }

  empty(): void {
    this.count = 0;
    this.dormant = false;
  }

  append(effect: Effect): void {
    this.effects[this.count++] = effect;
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
    this.dormant = false;
    for (let index = 0; index < this.count; index++) this.effects[index].noteChange();
  }

  tick(matrix: Matrix, seconds: f64, idle: bool): void {
    if (this.dormant) return;
    let dormant = true;
    for (let index = 0; index < this.count; index++) {
      const effect = this.effects[index];
      effect.tick(matrix, seconds, idle);
      if (!effect.dormant) dormant = false;
    }
    this.dormant = dormant;
  }

  render(buffer: usize, frames: i32): void {
    if (this.dormant) return;
    for (let index = 0; index < this.count; index++) this.effects[index].render(buffer, frames);
  }

  silence(): void {
    this.dormant = false;
    for (let index = 0; index < this.count; index++) this.effects[index].silence();
  }

  stop(): void {
    for (let index = 0; index < this.count; index++) this.effects[index].stop();
  }
}
