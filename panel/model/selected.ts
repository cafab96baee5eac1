import { computed, type ReadonlySignal } from "@preact/signals";

/** Something worked out from a signal. The component that asks is drawn again only when the result changes. */
export function selected<T, Result>(source: ReadonlySignal<T>, select: (value: T) => Result): Result {
  return computed(() => select(source.value)).value;
}
