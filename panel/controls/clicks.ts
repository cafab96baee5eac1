/** A notch of a mouse wheel is 100 pixels or more, and a trackpad sends many small moves. */
const PIXELS_A_CLICK = 24;
const SCROLL_REST_MS = 400;

let scrolledAt = -Infinity;
let pixels = 0;

addEventListener("scroll", ({ timeStamp }) => scrolledAt = timeStamp, { capture: true, passive: true });

/** The clicks that a wheel event turns a knob by. A knob that passes under the pointer in a scroll is left alone. */
export function wheelClicks(event: WheelEvent): number {
  if (event.ctrlKey || event.timeStamp - scrolledAt < SCROLL_REST_MS) return 0;
  event.preventDefault();
  // With Shift down, browsers report the wheel as sideways.
  const delta = -(event.deltaY || event.deltaX);
  pixels += event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? delta : delta * PIXELS_A_CLICK;
  if (Math.abs(pixels) < PIXELS_A_CLICK) return 0;
  const clicks = Math.sign(pixels);
  pixels = 0;
  return clicks;
}

const KEY_CLICKS: Readonly<Record<string, number>> = {
  ArrowUp: 1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowLeft: -1,
  PageUp: 10,
  PageDown: -10,
  Home: -1000,
  End: 1000,
};

/** The clicks that a key turns a knob by. */
export function keyClicks(event: KeyboardEvent): number {
  const clicks = event.altKey || event.metaKey ? 0 : KEY_CLICKS[event.key] ?? 0;
  if (clicks !== 0) event.preventDefault();
  return clicks;
}

/** For a button that takes its own row away: the rest of a double click must not act on what moves into its place. */
export function ignoreSecondClick(): void {
  const ended = new AbortController();
  for (const type of ["mousedown", "click", "dblclick"] as const) {
    addEventListener(type, (event) => {
      if (event.detail < 2) return ended.abort();
      event.preventDefault();
      event.stopPropagation();
    }, { capture: true, signal: ended.signal });
  }
}
