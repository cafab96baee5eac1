import { type Signal, signal } from "@preact/signals";

/** A signal that outlasts a reload: in every tab with `localStorage`, or in this one with `sessionStorage`. */
export function remembered<T>(storage: "localStorage" | "sessionStorage", name: string, initial: T): Signal<T> {
  const key = `quadrature.${name}`;
  const kept = signal(initial);
  try {
    kept.value = JSON.parse(globalThis[storage].getItem(key) ?? "null") ?? initial;
    // If there is no room to store it again, the next page must not take this one for the latest.
    if (storage === "sessionStorage") sessionStorage.removeItem(key);
  } catch {
    // Storage can be switched off, and the panel works without it.
  }
  function store(): void {
    try {
      globalThis[storage].setItem(key, JSON.stringify(kept.value));
    } catch {
      // Or full.
    }
  }
  // What belongs to a tab can be large and change often, and only the next page needs it.
  if (storage === "sessionStorage") addEventListener("pagehide", store);
  else kept.subscribe(store);
  return kept;
}
