/** Passes the `pll.` parameters down, to a voice's harmonizer or the audio input's. */
import * as slot from "../../../build/slots";
import { Harmonizer } from "../../../voices/kernel/pll/harmonizer";
import { DIVIDER_HIGH, MULTIPLIER_HIGH } from "../../../voices/kernel/pll/loop";
import { choice, isOn } from "./controls";
import { Matrix } from "./matrix";

export function configureHarmonizer(harmonizer: Harmonizer, matrix: Matrix): void {
  harmonizer.configureLoop(
    matrix.lanes(slot.PLL_TRIGGER),
    matrix.lanes(slot.PLL_RESPONSE),
    matrix.lanes(slot.PLL_LOOP_TRACK),
    matrix.lanes(slot.PLL_LAG),
    choice(slot.PLL_LOOP_SPEED),
  );
  harmonizer.multiplier = f32x4.nearest(matrix.lanes(slot.PLL_MULTIPLIER));
  harmonizer.divider = f32x4.nearest(matrix.lanes(slot.PLL_DIVIDER));
  harmonizer.waveShape.target = matrix.lanes(slot.PLL_WAVE_SHAPE);
  harmonizer.master.target = matrix.lanes(slot.PLL_MASTER);
  const mixer = harmonizer.mixer;
  mixer.square.target = matrix.lanes(slot.PLL_SQUARE_LEVEL);
  mixer.multiplier.target = matrix.lanes(slot.PLL_MULTIPLIER_LEVEL);
  mixer.divider.target = matrix.lanes(slot.PLL_DIVIDER_LEVEL);
  mixer.inverted = (isOn(slot.PLL_MULTIPLIER_PHASE) ? MULTIPLIER_HIGH : 0) |
    (isOn(slot.PLL_DIVIDER_PHASE) ? DIVIDER_HIGH : 0);
}
