import type { Parameter } from "../../../engine/parameters/table.ts";
import { toTravel } from "../../../engine/parameters/values.ts";
import type { Canvas } from "../../../io/oled/canvas.ts";
import { fitted, textWidth } from "../../../io/oled/font.ts";
import { WIDTH } from "../../../io/oled/frame.ts";
import { valueText } from "../menu/wording.ts";

/** A parameter's value in large letters, over a bar that shows its travel. */
export function drawValue(canvas: Canvas, row: Parameter, stored: number): void {
  const text = valueText(row, stored);
  const scale = 2 * textWidth(text) <= WIDTH ? 2 : 1;
  canvas.text(fitted(text, WIDTH), WIDTH / 2, 30 - 4 * scale, { align: "center", scale });
  if (row.kind === "target") return;

  const [left, top, length] = [2, 52, WIDTH - 4];
  const fill = (from: number, to: number): void => {
    const [start, end] = [from, to].map((travel) => Math.round(travel * length)).sort((a, b) => a - b);
    canvas.block(left + Math.min(start, length - 1), top, Math.max(end - start, 1), 6);
  };
  canvas.outline(left - 2, top - 2, length + 4, 10);
  if (row.kind === "range") fill(row.min < 0 ? toTravel(row, 0) : 0, toTravel(row, stored));
  else fill(stored / row.choices.length, (stored + 1) / row.choices.length);
}
