/** Whether the mouse's wheel turns the knob under the pointer, or scrolls the page. */

/** A notch of a mouse wheel is 100 pixels or more, and a trackpad sends many small moves. */
const PIXELS_A_CLICK = 24;
const SCROLL_REST_MS = 400;
/** A hand that works the wheel also moves the mouse a little. */
const STILL_PIXELS = 8;

/** The last wheel event that no knob took, until the player has aimed at something else. */
let scrolling: WheelEvent | undefined;
let pixels = 0;

// At the foot of the page the wheel goes on with no scroll event, so it is the wheel that is watched.
addEventListener("wheel", (event) => event.defaultPrevented || (scrolling = event), { passive: true });
addEventListener("pointerdown", () => scrolling = undefined);
addEventListener("pointermove", ({ clientX, clientY, timeStamp }) => {
  if (!scrolling || timeStamp - scrolling.timeStamp < SCROLL_REST_MS) return;
  if (Math.hypot(clientX - scrolling.clientX, clientY - scrolling.clientY) > STILL_PIXELS) scrolling = undefined;
});

/** On a page that scrolls, the pointer may rest on a knob by chance, so the knob must have been clicked first. */
function isMeant({ currentTarget, ctrlKey, cancelable }: WheelEvent): boolean {
  // One that cannot be cancelled has scrolled the page already, which may be what brought the knob here.
  if (ctrlKey || !cancelable || scrolling) return false;
  const { scrollHeight, clientHeight } = document.documentElement;
  return scrollHeight <= clientHeight || currentTarget === document.activeElement;
}

/** The clicks that a wheel event turns a knob by. */
export function wheelClicks(event: WheelEvent): number {
  if (!isMeant(event)) return 0;
  event.preventDefault();
  // With Shift down, browsers report the wheel as sideways.
  const delta = -(event.deltaY || event.deltaX);
  pixels += event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? delta : delta * PIXELS_A_CLICK;
  if (Math.abs(pixels) < PIXELS_A_CLICK) return 0;
  const clicks = Math.sign(pixels);
  pixels = 0;
  return clicks;
}
