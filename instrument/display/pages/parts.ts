/** The page to play several parts by: the chosen one's patch, a meter for each, and the output level. */
import type { Canvas } from "../../../io/oled/canvas.ts";
import { textWidth } from "../../../io/oled/font.ts";
import { WIDTH } from "../../../io/oled/frame.ts";
import { BODY_TOP, drawPair } from "../../../io/oled/layout.ts";
import { chosenSettings } from "../menu/part_lists.ts";
import type { PartView, View } from "../menu/types.ts";
import { channelText, starred } from "../menu/wording.ts";
import { drawOutput, litPixels } from "./meters.ts";

const Row = { FLOOR: 41, LABEL: 44 } as const;
const METER_HEIGHT = 18;
const WIDEST_COLUMN = 16;

/** A number that is too wide for its column keeps its last digit. */
function labelOf({ settings: { mute, solo } }: PartView, part: number, room: number): string {
  return mute ? "M" : solo ? "S" : String(textWidth(String(part)) <= room ? part : part % 10);
}

export function drawParts(canvas: Canvas, view: View): void {
  const { parts } = view.multi;
  const chosen = `${view.part} ${starred(view.name, view.unsaved)}`;
  drawPair(canvas, chosen, channelText(chosenSettings(view).channel), 0, WIDTH, BODY_TOP);
  const column = Math.min(Math.floor(WIDTH / parts.length), WIDEST_COLUMN);
  const width = column - 1;
  parts.forEach((part, index) => {
    const x = index * column;
    const height = litPixels(Math.max(part.meters.left, part.meters.right), METER_HEIGHT);
    canvas.block(x + 1, Row.FLOOR - height, width - 2, height + 1);
    canvas.text(labelOf(part, index + 1, width - 2), x + (width >> 1), Row.LABEL, { align: "center" });
    if (index + 1 === view.part) canvas.block(x, Row.LABEL - 1, width, 9);
  });
  drawOutput(canvas, view.synth.meters);
}
