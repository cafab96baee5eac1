/** The choices that cannot be smoothed, and so are crossfaded. */
import * as slot from "../../../build/slots";
import { choice, isOn } from "../controls/controls";
import { isUsed } from "../controls/matrix";

const STRUCTURE: StaticArray<i32> = [
  slot.PM_ALGORITHM,
  slot.OP1_WAVE,
  slot.OP2_WAVE,
  slot.OP3_WAVE,
  slot.DX_ON,
  slot.DX_ALGORITHM,
  slot.DX_TRANSPOSE,
  slot.DX_LFO_WAVE,
  slot.DX1_FIXED,
  slot.DX2_FIXED,
  slot.DX3_FIXED,
  slot.DX4_FIXED,
  slot.DX5_FIXED,
  slot.DX6_FIXED,
  slot.EXTRA_WAVE,
  slot.PLL_ON,
  slot.PLL_SOURCE,
  slot.FILTER_ON,
  slot.FILTER_MODE,
];

/** Below this, six operators would alias more than a DX7 does, and their feedback would come late. */
const LOWEST_PLAIN_RATE: f32 = 40000;

/** Six operators by themselves are not oversampled, since a DX7's aliasing is part of its sound. */
export function oversamplingAt(rate: f32): i32 {
  const plain = isOn(slot.DX_ON) && !isOn(slot.DX_OVERSAMPLE) && rate >= LOWEST_PLAIN_RATE && !isOn(slot.PLL_ON) &&
    !isUsed(slot.SUB_LEVEL) && !isUsed(slot.EXTRA_LEVEL);
  return plain ? 1 : choice(slot.VOICES_OVERSAMPLING);
}

/** Notices when one of those changes, or the oversampling. */
export class Structure {
  private last: StaticArray<i32> = new StaticArray<i32>(STRUCTURE.length);
  private oversampling: i32 = 0;

  constructor(private rate: f32) {}

  /** Since the last call. Call it after `readRoutes`. */
  hasChanged(): bool {
    let changed = oversamplingAt(this.rate) != this.oversampling;
    this.oversampling = oversamplingAt(this.rate);
    for (let index = 0; index < STRUCTURE.length; index++) {
      if (choice(STRUCTURE[index]) != this.last[index]) changed = true;
      this.last[index] = choice(STRUCTURE[index]);
    }
    return changed;
  }
}
