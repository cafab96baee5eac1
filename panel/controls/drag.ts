import type { TargetedPointerEvent } from "preact";

export interface Move {
  /** Pixels since the last move, to the right and upwards. */
  readonly right: number;
  readonly up: number;
  /** Whether Shift is down. */
  readonly fine: boolean;
  readonly event: PointerEvent;
}

const STILL_PIXELS = 6;

/** Whether a finger is still where it came down, give or take its wobble. */
export function isResting(press: PointerEvent, { clientX, clientY }: PointerEvent): boolean {
  return press.pointerType === "touch" && Math.hypot(clientX - press.clientX, clientY - press.clientY) <= STILL_PIXELS;
}

/**
 * Follows one pointer from its press to its release, wherever it goes. Each finger can have a drag of its own. `onEnd`
 * is told whether the browser broke it off.
 */
export function drag(
  press: TargetedPointerEvent<Element>,
  onMove: (move: Move) => void,
  onEnd?: (cancelled: boolean) => void,
): void {
  if (press.button !== 0) return;
  const element = press.currentTarget as HTMLElement;
  const ended = new AbortController();
  let last: PointerEvent = press;
  let cancelled = false;
  const listen = (
    type: "pointermove" | "pointercancel" | "lostpointercapture",
    listener: (event: PointerEvent) => void,
  ): void => element.addEventListener(type, (event) => event.pointerId === press.pointerId && listener(event), ended);

  element.setPointerCapture(press.pointerId);
  listen("pointermove", (event) => {
    const move = { right: event.clientX - last.clientX, up: last.clientY - event.clientY, fine: event.shiftKey, event };
    last = event;
    if (move.right !== 0 || move.up !== 0) onMove(move);
  });
  listen("pointercancel", () => cancelled = true);
  listen("lostpointercapture", () => {
    ended.abort();
    onEnd?.(cancelled);
  });
}
