import type { Canvas } from "../../../io/oled/canvas.ts";
import { textWidth } from "../../../io/oled/font.ts";
import { WIDTH } from "../../../io/oled/frame.ts";
import { BODY_TOP } from "../../../io/oled/layout.ts";
import { COMMAND_KEYS, LETTERS } from "../menu/naming.ts";
import type { NamingPage } from "../menu/types.ts";

const COLUMNS = 14;
const KEY_WIDTH = 9;
const KEY_HEIGHT = 12;
const COMMANDS_TOP = 52;
const COMMAND_WIDTH = WIDTH / COMMAND_KEYS.length;

/** The name so far. A long one loses its start, since the typing is at its end. */
export function namingTitle({ name }: NamingPage): string {
  const characters = [...name];
  for (let cut = 0;; cut++) {
    const title = `Name: ${cut > 0 ? "…" : ""}${characters.slice(cut).join("")}_`;
    if (textWidth(title) <= WIDTH) return title;
  }
}

export function drawKeyboard(canvas: Canvas, { cursor, capitals }: NamingPage): void {
  LETTERS.forEach((letter, key) => {
    const [x, y] = [1 + key % COLUMNS * KEY_WIDTH, BODY_TOP + Math.floor(key / COLUMNS) * KEY_HEIGHT];
    canvas.text(capitals ? letter.toUpperCase() : letter, x + (KEY_WIDTH >> 1), y + 2, { align: "center" });
    if (key === cursor) canvas.block(x, y, KEY_WIDTH, KEY_HEIGHT);
  });
  COMMAND_KEYS.forEach((label, key) => {
    const x = key * COMMAND_WIDTH;
    canvas.text(label, x + COMMAND_WIDTH / 2 - 1, COMMANDS_TOP + 2, { align: "center" });
    canvas[LETTERS.length + key === cursor ? "block" : "outline"](x, COMMANDS_TOP, COMMAND_WIDTH - 1, KEY_HEIGHT - 1);
  });
}
