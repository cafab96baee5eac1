import { Matrix } from "../controls/matrix";
import { Effect } from "./effect";

/** Effects in series, at one rate. */
export class Chain {
  /** As of the last tick: every effect is off, and will stay so until a control changes. */
  dormant: bool = false;

  constructor(private effects: Effect[]) {}

  /** True when every effect is off. */
  get off(): bool {
    for (let index = 0; index < this.effects.length; index++) if (!this.effects[index].off) return false;
    return true;
  }

  /** True when any effect holds sound. */
  get awake(): bool {
    for (let index = 0; index < this.effects.length; index++) if (this.effects[index].awake) return true;
    return false;
  }

  /** Call when a control has changed. */
  noteChange(): void {
    this.dormant = false;
    for (let index = 0; index < this.effects.length; index++) this.effects[index].noteChange();
  }

  tick(matrix: Matrix, seconds: f64, idle: bool): void {
    if (this.dormant) return;
    let dormant = true;
    for (let index = 0; index < this.effects.length; index++) {
      const effect = this.effects[index];
      effect.tick(matrix, seconds, idle);
      if (!effect.dormant) dormant = false;
    }
    this.dormant = dormant;
  }

  render(buffer: usize, frames: i32): void {
    if (this.dormant) return;
    for (let index = 0; index < this.effects.length; index++) this.effects[index].render(buffer, frames);
  }

  silence(): void {
    this.dormant = false;
    for (let index = 0; index < this.effects.length; index++) this.effects[index].silence();
  }

  stop(): void {
    for (let index = 0; index < this.effects.length; index++) this.effects[index].stop();
  }
}
