import { type Signal, signal } from "@preact/signals";
import type { Params, Patch } from "../../engine/patch/patch.ts";

/** Some values, or a whole sound with its name. */
export type Snapshot = { readonly params: Params } | Patch;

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

/** Undo and redo. It only keeps the steps: the caller applies what it gives back. */
export class History {
  private gesture?: unknown;

  constructor(readonly steps: Signal<Steps> = signal(NO_STEPS)) {}

  /** Steps in a row with the same `gesture`, such as the moves of one drag, are undone together. */
  record(step: Step, gesture?: unknown): void {
    const done = [...this.steps.value.done];
    const earlier = gesture !== undefined && gesture === this.gesture ? done.pop() : undefined;
    done.push(
      earlier
        ? {
          before: { params: { ...step.before.params, ...earlier.before.params } },
          after: { params: { ...earlier.after.params, ...step.after.params } },
        }
        : step,
    );
    this.gesture = gesture;
    this.steps.value = { done: done.slice(-STEPS_KEPT), undone: [] };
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
