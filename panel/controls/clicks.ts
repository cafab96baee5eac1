import { attempt } from "../model/messages.ts";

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

// A click can take its row, menu or dialog away. The rest of a double click must not act on what is there then, and nor
// must an Enter that is held down.
for (const type of ["mousedown", "click", "dblclick", "keydown"] as const) {
  addEventListener(type, (event) => {
    if ("key" in event && event.key !== "Enter") return;
    const button = (event.target as Element).closest?.("button");
    const isFirst = "key" in event ? !event.repeat : event.detail < 2;
    if (isFirst) return void (clicked = button ? { button, once: false } : undefined);
    if (!clicked || (button === clicked.button && !clicked.once)) return;
    event.preventDefault();
    event.stopPropagation();
  }, { capture: true });
}

/** For a button that may still be there for the second click, until its request is answered. */
export function ignoreSecondClick(): void {
  if (clicked) clicked.once = true;
}

/** `attempt`, for such a button. */
export function attemptOnce(action: () => unknown): Promise<void> {
  ignoreSecondClick();
  return attempt(action);
}
