/** The two halves of an NE570-style 2:1 compander. Each averages the compressed signal, so one undoes the other. */
import { add, div, flushTiny, greater, lesser, mul, mulAdd, scale, splat } from "../../../dsp/lanes";

/** 10k and 1 µF. */
const AVERAGE_SECONDS: f32 = 0.01;
/** Holds the compressor's gain to 40 dB. */
const LOWEST_LEVEL: f32 = 0.01;

export class Compander {
  private pace: f32;
  private compressorLevel: v128 = splat(0);
  private expanderLevel: v128 = splat(0);

  constructor(rate: f32) {
    this.pace = 1 - Mathf.exp(-1 / (AVERAGE_SECONDS * rate));
  }

  /** The level depends on this very output. That loop is a quadratic, and the root solves it with no delay. */
  compress(input: v128): v128 {
    const half = scale(this.compressorLevel, (1 - this.pace) / 2);
    const added = scale(f32x4.abs(input), this.pace);
    const level = add(half, f32x4.sqrt(mulAdd(half, half, added)));
    this.compressorLevel = lesser(level, mulAdd(added, splat(1 / LOWEST_LEVEL), add(half, half)));
    return div(input, greater(level, splat(LOWEST_LEVEL)));
  }

  expand(input: v128): v128 {
    this.expanderLevel = add(scale(this.expanderLevel, 1 - this.pace), scale(f32x4.abs(input), this.pace));
    return mul(input, greater(this.expanderLevel, splat(LOWEST_LEVEL)));
  }

  flush(): void {
    this.compressorLevel = flushTiny(this.compressorLevel);
    this.expanderLevel = flushTiny(this.expanderLevel);
  }

  clear(): void {
    this.compressorLevel = this.expanderLevel = splat(0);
  }
}
