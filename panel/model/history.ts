import { type Signal, signal } from "@preact/signals";
import type { Multi, MultiPart } from "../../engine/multi/multi.ts";
import type { PartSettings } from "../../engine/multi/part_settings.ts";
import type { Params, Patch } from "../../engine/patch/patch.ts";

/**
 * What to put back. Parts go by their numbers at the time, which hold because whatever renumbers them is a step too.
 * The steps that a tab kept from a release without parts have no `part`.
 */
export type Snapshot =
  /** Some values, or a whole sound with its name. */
  | ({ readonly params: Params } | Patch) & { readonly part?: number }
  /** Of a part's macros. */
  | { readonly names: readonly string[]; readonly part: number }
  /** By part, since giving one a jack takes it from another. */
  | { readonly settings: Readonly<Record<number, Partial<PartSettings>>>; readonly part: number }
  | { readonly insert: MultiPart; readonly part: number }
  | { readonly remove: number }
  | { readonly multi: Multi };

export interface Step {
  readonly before: Snapshot;
  readonly after: Snapshot;
}

export interface Steps {
  readonly done: readonly Step[];
  readonly undone: readonly Step[];
}

export const NO_STEPS: Steps = { done: [], undone: [] };

const STEPS_KEPT = 200;

/** Two snapshots of one gesture as one, in which `top` wins. */
function merged(under: Snapshot, top: Snapshot): Snapshot {
  return "params" in under && "params" in top ? { ...top, params: { ...under.params, ...top.params } } : top;
}

/** Undo and redo. It only keeps the steps: the caller applies what it gives back. */
export class History {
  private gesture?: unknown;

  constructor(readonly steps: Signal<Steps> = signal(NO_STEPS)) {}

  /** Steps in a row with the same `gesture`, such as the moves of one drag, are undone together. */
  record(step: Step, gesture?: unknown): void {
    const done = [...this.steps.value.done];
    const earlier = gesture !== undefined && gesture === this.gesture ? done.pop() : undefined;
    done.push(
      earlier ? { before: merged(step.before, earlier.before), after: merged(earlier.after, step.after) } : step,
    );
    this.gesture = gesture;
    this.steps.value = { done: done.slice(-STEPS_KEPT), undone: [] };
  }

  clear(): void {
    this.revert(NO_STEPS);
  }

  /** Forgets all that has happened since it had these steps. */
  revert(steps: Steps): void {
    this.steps.value = steps;
    this.gesture = undefined;
  }

  undo(): Snapshot | undefined {
    const { done, undone } = this.steps.value;
    const step = done.at(-1);
    if (step) this.steps.value = { done: done.slice(0, -1), undone: [...undone, step] };
    this.gesture = undefined;
    return step?.before;
  }

  redo(): Snapshot | undefined {
    const { done, undone } = this.steps.value;
    const step = undone.at(-1);
    if (step) this.steps.value = { done: [...done, step], undone: undone.slice(0, -1) };
    this.gesture = undefined;
    return step?.after;
  }
}
