import assert from "node:assert/strict";
import { EventDecoder } from "../../../../io/oled/bridge/input_device.ts";
import type { EncoderGesture } from "../../../../io/oled/gesture.ts";
import { inputEvent } from "../../../support/ssd1306.ts";
import { until } from "../../../support/until.ts";

const [SYN, KEY, REL] = [0, 1, 2];
const [ENTER, VOLUME_DOWN, WHEEL, FINE_WHEEL] = [28, 114, 8, 11];

function decode(...events: Uint8Array[]) {
  const gestures: EncoderGesture[] = [];
  const decoder = new EventDecoder((gesture) => gestures.push(gesture));
  decoder.hear(Uint8Array.from(events.flatMap((event) => [...event, ...inputEvent(SYN, 0, 0)])));
  return { gestures, decoder };
}

Deno.test("clicks that follow closely in one direction are fast", () => {
  const clicks = [[1, 5], [1, 5.1], [1, 5.11], [-1, 5.12]].map(([turn, at]) => inputEvent(REL, 0, turn, at));
  assert.deepEqual(decode(...clicks).gestures, [
    { turn: 1, fast: false },
    { turn: 1, fast: false },
    { turn: 1, fast: true },
    { turn: -1, fast: false },
  ]);
});

Deno.test("a mouse wheel and a USB volume knob each turn once a click", () => {
  const wheel = [inputEvent(REL, WHEEL, 1), inputEvent(REL, FINE_WHEEL, 120)];
  const knob = [inputEvent(KEY, VOLUME_DOWN, 1), inputEvent(KEY, VOLUME_DOWN, 0)];
  assert.deepEqual(decode(...wheel, ...knob).gestures, [{ turn: 1, fast: false }, { turn: -1, fast: false }]);
});

Deno.test("a short press acts on release, and a long one while the button is still down", async () => {
  assert.deepEqual(decode(inputEvent(KEY, ENTER, 1), inputEvent(KEY, ENTER, 0)).gestures, [{ press: "short" }]);
  const { gestures, decoder } = decode(inputEvent(KEY, ENTER, 1), inputEvent(KEY, ENTER, 2));
  await until(() => gestures.length);
  decoder.hear(inputEvent(KEY, ENTER, 0));
  assert.deepEqual(gestures, [{ press: "long" }]);
});
