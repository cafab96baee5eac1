/** The heading and the lines that every page of the display is made of. */
import type { Canvas } from "./canvas.ts";
import { fitted, textWidth, wrapped } from "./font.ts";
import { WIDTH } from "./frame.ts";

export interface Message {
  readonly title: string;
  readonly text: string;
}

export const HEADING_HEIGHT = 11;
export const BODY_TOP = 13;
export const LINE_HEIGHT = 10;
export const LINES = 5;
const GAP = 4;

/** A label and a value at the two ends of a line. The value has first claim on the room. */
export function drawPair(canvas: Canvas, label: string, value: string, left: number, right: number, y: number): void {
  const shown = fitted(value, right - left - GAP - Math.min(textWidth(label), (right - left) / 4));
  canvas.text(fitted(label, right - left - (shown ? textWidth(shown) + GAP : 0)), left, y);
  canvas.text(shown, right, y, { align: "right" });
}

export function drawHeading(canvas: Canvas, title: string, aside = ""): void {
  drawPair(canvas, title, aside, 0, WIDTH, 0);
  canvas.block(0, HEADING_HEIGHT - 1, WIDTH, 1);
}

export function drawMessage(canvas: Canvas, { title, text }: Message): void {
  drawHeading(canvas, title);
  wrapped(text, WIDTH, LINES).forEach((line, index) => canvas.text(line, 0, BODY_TOP + 1 + index * LINE_HEIGHT));
}
