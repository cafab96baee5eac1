import { Canvas } from "../../../io/oled/canvas.ts";
import { type Frame, WIDTH } from "../../../io/oled/frame.ts";
import { drawHeading, drawMessage, drawPair, HEADING_HEIGHT } from "../../../io/oled/layout.ts";
import { listAt } from "../menu/lists.ts";
import { cursorIn } from "../menu/machine.ts";
import { chosenSettings } from "../menu/part_lists.ts";
import type { MenuState, Page, View } from "../menu/types.ts";
import { channelText, fullName, partText, positionText, starred, valueText } from "../menu/wording.ts";
import { drawKeyboard, namingTitle } from "./keyboard.ts";
import { drawList } from "./list.ts";
import { drawParts } from "./parts.ts";
import { drawPerformance } from "./performance.ts";
import { drawSetting, drawValue } from "./value.ts";

/** Draws all but the heading, and gives the heading's words. */
function drawBody(canvas: Canvas, page: Page | undefined, view: View): [title: string, aside?: string] {
  if (!page) {
    const several = view.multi.parts.length > 1;
    const { name, unsaved } = several ? view.multi : view;
    if (several) drawParts(canvas, view);
    else drawPerformance(canvas, view.synth);
    return [starred(name, unsaved), `${positionText(view.setList)} ${channelText(view.channel)}`.trim()];
  }
  if (page.type === "value") {
    drawValue(canvas, page.row, view.synth.values, view.macros);
    return [fullName(page.row, view.macros), page.row.multi ? "" : partText(view)];
  }
  if (page.type === "setting") {
    drawSetting(canvas, page.row, page.row.read(chosenSettings(view)));
    return [page.row.label, `part ${view.part}`];
  }
  if (page.type === "naming") {
    drawKeyboard(canvas, page);
    return [namingTitle(page)];
  }
  const { title, aside, items } = listAt(page, view);
  drawList(canvas, items, cursorIn(page, items.length));
  return [title, aside];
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
    drawPair(
      canvas,
      fullName(moved.row, view.macros),
      valueText(moved.row, view.synth.values, view.macros),
      1,
      WIDTH - 1,
      1,
    );
    canvas.block(0, 0, WIDTH, HEADING_HEIGHT);
  }
  return canvas.frame;
}
