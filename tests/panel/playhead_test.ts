import assert from "node:assert/strict";
import { Playhead } from "../../panel/playing/playhead.ts";

const RATE = 48000;
const FRAMES = 480;

/** Plays pieces of 10 ms that come at these times, and counts the breaks in the sound. */
function hear(count, arrival) {
  const playhead = new Playhead(RATE);
  const heard = { breaks: 0, delay: 0, longestDelay: 0 };
  let [now, end] = [0, undefined];
  for (let piece = 0; piece < count; piece++) {
    now = Math.max(now, arrival(piece * FRAMES / RATE));
    const start = playhead.place(FRAMES, now);
    if (start === undefined) continue;
    const frame = Math.round(start * RATE);
    assert.ok(start >= now && frame >= (end ?? 0), "a piece is late, or lies over the last");
    if (end !== undefined && frame !== end) heard.breaks++;
    end = frame + FRAMES;
    heard.delay = start - now;
    heard.longestDelay = Math.max(heard.longestDelay, heard.delay);
  }
  return heard;
}

Deno.test("a stream with 30 ms of jitter plays without a break", () => {
  assert.equal(hear(6000, (time) => time + 0.015 * (1 + Math.sin(time * 977))).breaks, 0);
});

Deno.test("a link that keeps stalling earns a longer lead, and then plays through", () => {
  const { breaks } = hear(6000, (time) => Math.ceil(time / 0.12) * 0.12);
  assert.ok(breaks <= 3, `${breaks} breaks`);
});

Deno.test("the burst after a long stall leaves no lasting delay", () => {
  const { breaks, delay } = hear(6000, (time) => time > 1 && time < 3 ? 3 : time);
  assert.equal(breaks, 1);
  assert.ok(delay < 0.15, `${delay} s`);
});

Deno.test("a service whose clock runs fast does not leave the speakers ever further behind", () => {
  assert.ok(hear(360_000, (time) => time * 0.9998).longestDelay < 0.15);
});
