/** Names the gestures that edits belong to, since the service makes one step of undo of each. */

/** So that no other tab has the same names. */
const TAB = Math.random().toString(36).slice(2);

const names = new WeakMap<object, string>();
/** The pointers that have edited and are still down, by id, with the gesture that they share. */
const dragging = new Map<number, string>();
let count = 0;

// A first finger means that no other is down, even if the lift of one was missed.
addEventListener("pointerdown", ({ isPrimary }) => isPrimary && dragging.clear(), { capture: true });
for (const end of ["pointerup", "pointercancel"] as const) {
  addEventListener(end, ({ pointerId }) => dragging.delete(pointerId), { capture: true });
}

/**
 * The same for each edit with the same `gesture`, and new for one with none. A drag's is its press, and drags that
 * overlap, as those of two fingers do, are one gesture.
 */
export function gestureName(gesture?: unknown): string {
  const fresh = (): string => `${TAB} ${++count}`;
  if (!(gesture instanceof Object)) return fresh();
  if (!names.has(gesture)) {
    const isDrag = gesture instanceof PointerEvent;
    const name = isDrag && [...dragging.values()].at(0) || fresh();
    names.set(gesture, name);
    if (isDrag) dragging.set(gesture.pointerId, name);
  }
  return names.get(gesture)!;
}
