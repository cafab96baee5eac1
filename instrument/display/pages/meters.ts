/** Levels, as both performance pages show them. */
import { clamp } from "../../../engine/parameters/values.ts";
import type { Canvas } from "../../../io/oled/canvas.ts";
import { WIDTH } from "../../../io/oled/frame.ts";
import type { Levels } from "../menu/types.ts";

/** Where the words at the start of a line end. */
export const LEFT = 24;
const OUTPUT_ROW = 55;
const METER_LENGTH = 64;
const METER_FLOOR = -48;

const decibels = (level: number): number => 20 * Math.log10(level);

/** How many of a meter's `length` pixels a level lights. */
export function litPixels(level: number, length: number): number {
  return Math.round(clamp(1 - decibels(level) / METER_FLOOR, 0, 1) * length);
}

/** The bottom line. */
export function drawOutput(canvas: Canvas, { left, right }: Levels): void {
  canvas.text("Out", 0, OUTPUT_ROW);
  canvas.outline(LEFT, OUTPUT_ROW - 1, METER_LENGTH + 4, 9);
  [left, right].forEach((level, side) => {
    canvas.block(LEFT + 2, OUTPUT_ROW + 1 + 3 * side, litPixels(level, METER_LENGTH), 2);
  });
  const peak = Math.round(decibels(Math.max(left, right)));
  if (peak > METER_FLOOR) canvas.text(`${peak} dB`, WIDTH, OUTPUT_ROW, { align: "right" });
}
