import { type Change, includes, isLoad, isOfLibrary, type Key, keyOf } from "./changes.ts";
import type { Snapshot } from "./snapshot.ts";

/** What one undo puts back: the things that changed, as they are in a snapshot. All else is left alone. */
export class Step {
  /** By their keys. None lies within another. */
  private readonly byKey = new Map<Key, Change>();
  /** The same as a list, which is replaced whenever it grows. */
  changes: readonly Change[] = [];
  private loads: readonly Change[] = [];
  /** The client's name for the gesture that may still add to it, and when that last did, in seconds. */
  gesture?: { readonly name: unknown; at: number };

  /**
   * @param title For all but a step of edits, which is called after what it changes.
   * @param marked Whether it is known to be one deliberate act, and so no part of any automation.
   */
  constructor(
    readonly number: number,
    readonly snapshot: Snapshot,
    changes: readonly Change[],
    public title?: string,
    readonly marked = false,
  ) {
    this.add(changes);
  }

  get keys(): MapIterator<Key> {
    return this.byKey.keys();
  }

  /** Takes in changes that came after its own. */
  add(changes: readonly Change[]): void {
    const loads = this.loads = [...this.changes, ...changes].filter(isLoad);
    for (const change of changes) {
      const earlier = this.byKey.get(keyOf(change));
      const joined = earlier && isOfLibrary(earlier) ? { ...change, before: earlier.before } as Change : change;
      this.byKey.set(keyOf(change), joined);
    }
    for (const [key, change] of this.byKey) if (loads.some((load) => includes(load, change))) this.byKey.delete(key);
    this.changes = [...this.byKey.values()];
  }

  /** Whether undoing it puts back what this change is about. */
  covers(change: Change): boolean {
    return this.byKey.has(keyOf(change)) || this.loads.some((load) => includes(load, change));
  }

  /** The step that takes this one back, given how things stand before this one is applied. */
  reversed(now: Snapshot): Step {
    const changes = this.changes.map((change) =>
      isOfLibrary(change) ? { ...change, before: change.after, after: change.before } as Change : change
    );
    return new Step(this.number, now, changes, this.title, this.marked);
  }
}
