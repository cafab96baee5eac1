import { clamp } from "../../../engine/parameters/values.ts";
import type { Canvas } from "../../../io/oled/canvas.ts";
import { HEIGHT, WIDTH } from "../../../io/oled/frame.ts";
import { BODY_TOP, drawPair, LINE_HEIGHT, LINES } from "../../../io/oled/layout.ts";
import type { Item } from "../menu/types.ts";

/** Where the items end and the scroll bar's lane begins. */
const RIGHT = WIDTH - 4;
const BAR_CENTER = 80;
const BAR_REACH = 14;

function drawBar(canvas: Canvas, position: number, y: number): void {
  const length = Math.round(clamp(position, -1, 1) * BAR_REACH);
  canvas.block(BAR_CENTER, y, 1, 7);
  canvas.block(length < 0 ? BAR_CENTER + length : BAR_CENTER + 1, y + 2, Math.abs(length), 3);
}

/** Five items, with the cursor in the middle unless the list is at an end. */
export function drawList(canvas: Canvas, items: readonly Item[], cursor: number): void {
  const hidden = Math.max(items.length - LINES, 0);
  const first = clamp(cursor - (LINES >> 1), 0, hidden);
  items.slice(first, first + LINES).forEach(({ label, value = "", current, bar }, line) => {
    const top = BODY_TOP + line * LINE_HEIGHT;
    drawPair(canvas, label, current ? "✓" : value, 2, RIGHT - 2, top + 1);
    if (bar !== undefined) drawBar(canvas, bar, top + 1);
    if (first + line === cursor) canvas.block(0, top, RIGHT, LINE_HEIGHT);
  });
  if (hidden === 0) return;
  const lane = HEIGHT - BODY_TOP;
  const thumb = Math.max(Math.round(lane * LINES / items.length), 4);
  canvas.block(WIDTH - 2, BODY_TOP + Math.round((lane - thumb) * first / hidden), 2, thumb);
}
