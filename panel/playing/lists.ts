/** Keeps the browser's own lists and menus, and the computer's piano, out of each other's way. */
import { liftComputerKeys } from "./keys.ts";

/** The keys that open a list, in one browser or another. */
const OPENERS = [" ", "Enter", "F4", "ArrowDown", "ArrowUp"];

const isList = (target: EventTarget | null): target is HTMLSelectElement => target instanceof HTMLSelectElement;

export function watchLists(): void {
  let pointedAt: EventTarget | undefined;

  // An open list takes the keyboard, and the page never hears of a key that comes up meanwhile.
  addEventListener("pointerdown", ({ target }) => {
    pointedAt = (target as Element).closest("select") ?? undefined;
    if (pointedAt) liftComputerKeys();
  });

  // So does the browser's menu, which opens wherever the panel has none.
  addEventListener("contextmenu", (event) => event.defaultPrevented || liftComputerKeys());

  addEventListener("keydown", (event) => {
    const { target, key, ctrlKey, metaKey, altKey } = event;
    if (!isList(target)) return;
    pointedAt = undefined;
    if (OPENERS.includes(key)) liftComputerKeys();
    // A closed list would jump to the choice that begins with a letter which missed the piano's keys.
    else if (key.length === 1 && !/\d/.test(key) && !ctrlKey && !metaKey && !altKey) event.preventDefault();
  });

  // Someone who chose with the pointer is done with the list. Someone on the keyboard needs to keep their place.
  addEventListener("change", ({ target }) => isList(target) && target === pointedAt && target.blur());
}
