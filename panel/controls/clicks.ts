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

/** The button that got the first click of what may become a double click, and whether it wants no second. */
let clicked: { readonly button: Element; once: boolean } | undefined;

// A click can take its row, menu or dialog away. The rest of a double click must not act on what is there then.
for (const type of ["mousedown", "click", "dblclick"] as const) {
  addEventListener(type, (event) => {
    const button = (event.target as Element).closest?.("button");
    if (event.detail < 2) return void (clicked = button ? { button, once: false } : undefined);
    if (!clicked || (button === clicked.button && !clicked.once)) return;
    event.preventDefault();
    event.stopPropagation();
  }, { capture: true });
}

/** For a button that may still be there for the second click, until its request is answered. */
export function ignoreSecondClick(): void {
  if (clicked) clicked.once = true;
}
