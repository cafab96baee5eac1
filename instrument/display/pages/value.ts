import type { Parameter } from "../../../engine/parameters/table.ts";
import { toTravel } from "../../../engine/parameters/values.ts";
import type { Canvas } from "../../../io/oled/canvas.ts";
import { fitted, textWidth } from "../../../io/oled/font.ts";
import { WIDTH } from "../../../io/oled/frame.ts";
import type { PartRow } from "../menu/part_rows.ts";
import { algorithmIn, captionOf, type Values } from "../menu/six_operators.ts";
import { valueText } from "../menu/wording.ts";
import { drawAlgorithm } from "./algorithm.ts";

function drawLarge(canvas: Canvas, text: string, caption?: string): void {
  const scale = 2 * textWidth(text) <= WIDTH ? 2 : 1;
  canvas.text(fitted(text, WIDTH), WIDTH / 2, (caption ? 24 : 30) - 4 * scale, { align: "center", scale });
  if (caption) canvas.text(caption, WIDTH / 2, 38, { align: "center" });
}

/** A bar that is filled between two points of its travel. */
function drawTravel(canvas: Canvas, from: number, to: number): void {
  const [left, top, length] = [2, 52, WIDTH - 4];
  const [start, end] = [from, to].map((travel) => Math.round(travel * length)).sort((a, b) => a - b);
  canvas.outline(left - 2, top - 2, length + 4, 10);
  canvas.block(left + Math.min(start, length - 1), top, Math.max(end - start, 1), 6);
}

/** A parameter's value in large letters, over a bar that shows its travel. */
export function drawValue(canvas: Canvas, row: Parameter, values: Values, macros: readonly string[]): void {
  const stored = values[row.slot];
  if (row.id === "dx.algorithm") return drawAlgorithm(canvas, stored, algorithmIn(values));
  drawLarge(canvas, valueText(row, values, macros), captionOf(row, values));
  if (row.kind === "target") return;
  if (row.kind === "range") drawTravel(canvas, row.min < 0 ? toTravel(row, 0) : 0, toTravel(row, stored));
  else drawTravel(canvas, stored / row.choices.length, (stored + 1) / row.choices.length);
}

/** The same for a setting of a part. The bar of one that goes equally far both ways starts in the middle. */
export function drawSetting(canvas: Canvas, { detents, text }: PartRow, value: number): void {
  const [low, high] = [detents[0], detents.at(-1)!];
  drawLarge(canvas, text(value));
  drawTravel(canvas, low === -high ? 0.5 : 0, (value - low) / (high - low));
}
