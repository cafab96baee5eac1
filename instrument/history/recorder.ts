/** Sorts changes into steps. */
import { type Change, isLoad, isMove } from "./changes.ts";
import { shorten } from "./limits.ts";
import { Motions, PAUSE } from "./motions.ts";
import type { Snapshot } from "./snapshot.ts";
import { Step } from "./step.ts";

/** What is known of a request that is under way. */
export interface Mark {
  /** Requests with the same one are one step. */
  readonly gesture: unknown;
  /** The parameters that it sets, if it does nothing else. */
  readonly sets?: readonly string[];
  readonly title?: string;
}

export class StepRecorder {
  /** Each has the next to be applied last. */
  readonly done: Step[] = [];
  readonly undone: Step[] = [];
  readonly motions: Motions;
  private count = 0;

  /** @param now In seconds. */
  constructor(private readonly now: () => number) {
    this.motions = new Motions(now);
  }

  /** Takes what has changed since `before`, while the requests with these marks were under way. */
  record(before: Snapshot, changes: readonly Change[], marks: readonly Mark[], title?: string): void {
    const others = changes.filter((change) => !isMove(change));
    this.motions.sweep();
    if (marks.length === 0 && others.length === 0) return this.recordMoves(before, changes);
    const byMark = Map.groupBy(changes, (change) => this.markBehind(change, marks, others.length > 0));
    const unmarked = byMark.get(undefined) ?? [];
    const isOneAct = !unmarked.every(isMove);
    const { act = [], moves = [] } = Object.groupBy(
      unmarked,
      (change) => isOneAct && !this.motions.isRunning(change) ? "act" : "moves",
    );
    // Edits first, since they may be of the sound that a load has just replaced.
    this.recordMoves(before, moves);
    for (const [mark, own] of byMark) if (mark?.sets) this.recordGesture(before, own, mark);
    for (const [mark, own] of byMark) if (mark && !mark.sets) this.recordGesture(before, own, mark, title);
    if (act.length > 0) this.push(this.create(before, act, title));
    if (others.length > 0) this.motions.interruptBy(others);
  }

  create(before: Snapshot, changes: readonly Change[], title?: string, marked?: boolean): Step {
    return new Step(++this.count, before, changes, title, marked);
  }

  /** Adds a step, which ends what could be redone. */
  push(step: Step): Step {
    this.done.push(step);
    this.undone.length = 0;
    shorten(this.done);
    return step;
  }

  /** The request that says it sets this, or else the innermost that does not say, unless this is a move of a stream. */
  private markBehind(change: Change, marks: readonly Mark[], together: boolean): Mark | undefined {
    const named = marks.find(({ sets }) => change.type === "value" && sets?.includes(change.row.id));
    // A setup sets values along with all else, so then only those that are surely another's are left out.
    const isAnothers = together ? this.motions.isRunning(change) : this.motions.isStreaming(change);
    return named ?? (isAnothers ? undefined : marks.findLast(({ sets }) => !sets));
  }

  private isLatest(change: Change): boolean {
    const step = this.motions.stepOf(change);
    return step !== undefined && step === this.done.at(-1);
  }

  private recordGesture(before: Snapshot, changes: readonly Change[], mark: Mark, title?: string): void {
    const step = this.stepToContinue(mark, changes) ?? this.push(this.create(before, changes, undefined, true));
    step.add(changes);
    step.title = mark.title ?? step.title ?? title;
    step.gesture = { name: mark.gesture, at: this.now() };
    this.undone.length = 0;
    this.motions.interrupt(changes);
  }

  /** A gesture that others' steps have come after goes on only if it has not paused, and they changed other things. */
  private stepToContinue({ gesture }: Mark, changes: readonly Change[]): Step | undefined {
    const at = this.done.findLastIndex((step) => step.gesture?.name === gesture);
    if (at < 0) return undefined;
    const [step, ...later] = this.done.slice(at);
    if (later.length === 0) return step;
    const crossed = changes.some((change) => isLoad(change) || later.some((other) => other.covers(change)));
    return crossed || this.now() - step.gesture!.at >= PAUSE ? undefined : step;
  }

  /** Values that start to move along with those of the latest step join it, as those of a morph do. */
  private recordMoves(before: Snapshot, moves: readonly Change[]): void {
    const fresh = new Set(moves.filter((move) => this.motions.needsStep(move)));
    let step: Step | undefined;
    if (fresh.size > 0) {
      const joins = moves.some((move) => this.isLatest(move));
      step = joins ? this.done.at(-1)! : this.push(this.create(before, [...fresh]));
      step.add([...fresh]);
    }
    for (const move of moves) this.motions.note(move, step && fresh.has(move) ? step : undefined);
  }
}
