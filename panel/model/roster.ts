import { computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { PartChange } from "./part_changes.ts";

/** Stays with a part when those before it are removed, and is never given to another. */
export type PartId = `part-${number}`;

/** Which parts there are, and which one the panel shows. Whatever takes time holds a part's id, not its number. */
export class Roster {
  readonly ids: Signal<readonly PartId[]> = signal([]);
  readonly chosenId: ReadonlySignal<PartId> = computed(() => this.ids.value[this.chosen.value - 1]);
  /** The number of the part that this panel has asked to have removed. */
  leaving?: number;
  private issued = 0;

  /** `chosen` counts from 1. */
  constructor(readonly chosen: Signal<number> = signal(1)) {}

  /** From 1, or nothing for a part that has gone. */
  numberOf(id: PartId): number | undefined {
    return this.ids.value.indexOf(id) + 1 || undefined;
  }

  choose(id: PartId): void {
    this.chosen.value = this.numberOf(id) ?? this.chosen.value;
  }

  /** Call in a `batch` with the state that has `count` parts. */
  follow(change: PartChange, count: number): void {
    if (change.kind === "loaded") return;
    const chosenId = this.chosenId.value;
    const known = change.kind === "replaced" ? [] : this.ids.value;
    const kept = change.kind === "removed" ? known.toSpliced(change.part - 1, 1) : known;
    this.ids.value = Array.from({ length: count }, (_, index): PartId => kept[index] ?? `part-${++this.issued}`);
    this.chosen.value = this.numberOf(chosenId) ?? Math.min(this.chosen.value, count);
  }
}
