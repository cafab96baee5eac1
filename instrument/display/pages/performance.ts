/** The page to play by: a column for each voice, and the output level. */
import { noteName } from "../../../engine/midi/note_name.ts";
import { slotOf } from "../../../engine/parameters/table.ts";
import { clamp } from "../../../engine/parameters/values.ts";
import type { VoiceStatus } from "../../../engine/state/state.ts";
import type { Canvas } from "../../../io/oled/canvas.ts";
import { WIDTH } from "../../../io/oled/frame.ts";
import type { View } from "../menu/types.ts";
import { drawOutput, LEFT } from "./meters.ts";

const PLL_ON = slotOf("pll.on");

const Row = { NOTE: 14, ENVELOPE: 25, PLL: 42 } as const;
const ENVELOPE_HEIGHT = 13;
/** With more, a column is too narrow for words. */
const MOST_WIDE_VOICES = 4;

/** An unlocked loop shows whether it is above or below the pitch that it chases. */
function lockText({ pll }: VoiceStatus, wide: boolean): string {
  if (pll.locked) return wide ? "lock" : "=";
  return pll.hz > pll.target ? (wide ? "high" : "↑") : (wide ? "low" : "↓");
}

function drawVoices(canvas: Canvas, voices: readonly VoiceStatus[], pllOn: boolean): void {
  const wide = voices.length <= MOST_WIDE_VOICES;
  const width = Math.floor((WIDTH - LEFT) / Math.max(voices.length, MOST_WIDE_VOICES));
  voices.forEach((voice, index) => {
    const x = LEFT + index * width;
    const write = (text: string, y: number): void => canvas.text(text, x + (width >> 1) - 1, y, { align: "center" });
    const height = voice.note === null ? 0 : Math.ceil(clamp(voice.level, 0, 1) * (ENVELOPE_HEIGHT - 1));
    canvas.block(x, Row.ENVELOPE + ENVELOPE_HEIGHT - 1 - height, width - 2, height + 1);
    if (wide) write(voice.note === null ? "-" : noteName(Math.round(voice.note)), Row.NOTE);
    if (pllOn && (wide || voice.note !== null)) write(voice.note === null ? "-" : lockText(voice, wide), Row.PLL);
  });
  const sounding = voices.filter(({ note }) => note !== null).length;
  if (!wide) canvas.text(`${sounding} of ${voices.length} voices`, LEFT, Row.NOTE);
  if (!pllOn) canvas.text("off", LEFT, Row.PLL);
}

export function drawPerformance(canvas: Canvas, { voices, meters, values }: View["synth"]): void {
  canvas.text("Note", 0, Row.NOTE);
  canvas.text("Env", 0, Row.ENVELOPE + 4);
  canvas.text("PLL", 0, Row.PLL);
  drawVoices(canvas, voices, values[PLL_ON] > 0);
  drawOutput(canvas, meters);
}
