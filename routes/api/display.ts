/** The 128×64 display and its encoder. */
import { z } from "zod";
import { GestureSchema, toGesture } from "../../io/oled/gesture.ts";
import { encodePng } from "../../io/oled/png.ts";
import { download, operation } from "../protocol/operation.ts";
import { DONE, Done } from "./schemas.ts";

export const get_oled = download({
  route: "GET /api/oled",
  summary: "The display's 1,024 bytes",
  description: "In SSD1306 page order: eight pages of 128 columns, each byte eight pixels with bit 0 on top. " +
    "The Quadrature-Dimmed header says whether the display is idle. /ws/oled sends each new frame.",
  mediaType: "application/octet-stream",
  run(_, { instrument }): Response {
    const { frame, dimmed } = instrument.display.picture;
    const headers = { "Content-Type": "application/octet-stream", "Quadrature-Dimmed": String(dimmed) };
    return new Response(frame, { headers });
  },
});

export const get_oled_png = download({
  route: "GET /api/oled.png",
  summary: "The display as a picture",
  input: z.strictObject({ scale: z.int().min(1).max(8).default(1).describe("At 1 it is 128 by 64 pixels.") }),
  mediaType: "image/png",
  run: ({ scale }, { instrument }) =>
    new Response(encodePng(instrument.display.picture, scale), { headers: { "Content-Type": "image/png" } }),
});

export const encoder = operation({
  route: "POST /api/encoder",
  summary: "Turn or press the menu's encoder",
  input: GestureSchema,
  example: { turn: -1 },
  output: Done,
  run: (fields, { instrument }) => instrument.display.operate(toGesture(fields)).then(() => DONE),
});
