import { flushTiny, greater, scale } from "../../../dsp/lanes";

const FALL_SECONDS: f32 = 0.3;

/** What a peak meter shows `seconds` after it showed `level`, if `peak` has come meanwhile. */
export function meterAfter(level: v128, peak: v128, seconds: f32): v128 {
  return flushTiny(greater(scale(level, 1 - seconds / FALL_SECONDS), peak));
}
