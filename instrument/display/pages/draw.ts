import { Canvas } from "../../../io/oled/canvas.ts";
import { type Frame, WIDTH } from "../../../io/oled/frame.ts";
import { drawHeading, drawMessage, drawPair, HEADING_HEIGHT } from "../../../io/oled/layout.ts";
import { listAt } from "../menu/lists.ts";
import { cursorIn } from "../menu/machine.ts";
import type { MenuState, Page, View } from "../menu/types.ts";
import { fullName, valueText } from "../menu/wording.ts";
import { drawKeyboard, namingTitle } from "./keyboard.ts";
import { drawList } from "./list.ts";
import { drawPerformance } from "./performance.ts";
import { drawValue } from "./value.ts";

/** Draws all but the heading, and gives the heading's words. */
function drawBody(canvas: Canvas, page: Page | undefined, view: View): [title: string, aside?: string] {
  if (!page) {
    drawPerformance(canvas, view.synth);
    return [view.unsaved ? `${view.name} *` : view.name, view.channel === "all" ? "" : `ch ${view.channel}`];
  }
  if (page.type === "value") {
    drawValue(canvas, page.row, view.synth.values[page.row.slot]);
    return [fullName(page.row)];
  }
  if (page.type === "naming") {
    drawKeyboard(canvas, page);
    return [namingTitle(page)];
  }
  const { title, items } = listAt(page, view);
  drawList(canvas, items, cursorIn(page, items.length));
  return [title];
}

/**
 * The frame for a state of the menu. A knob's value takes the place of the performance page, but only the heading of
 * any other, so that automation cannot hide the menu.
 */
export function drawMenu({ pages, moved, message }: MenuState, view: View, canvas: Canvas = new Canvas()): Frame {
  const page = pages.at(-1) ?? (moved && { type: "value", row: moved.row });
  if (message) {
    drawMessage(canvas, message);
    return canvas.frame;
  }
  const heading = drawBody(canvas, page, view);
  if (!moved || page?.type === "value" && page.row === moved.row) {
    drawHeading(canvas, ...heading);
  } else {
    drawPair(canvas, fullName(moved.row), valueText(moved.row, view.synth.values[moved.row.slot]), 1, WIDTH - 1, 1);
    canvas.block(0, 0, WIDTH, HEADING_HEIGHT);
  }
  return canvas.frame;
}
