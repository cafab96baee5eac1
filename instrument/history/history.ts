/** Undo and redo. It finds its steps by comparing snapshots, so it covers a change whoever made it, and however. */
import { hasSoundChangeWaiting } from "../../engine/events/notices.ts";
import { Refusal } from "../../io/refusal.ts";
import { Turns } from "../../io/turns.ts";
import type { Demo } from "../playing/demo.ts";
import type { LiveCv } from "../playing/live_cv.ts";
import { type Change, changesBetween, differs, isLoad, isOfLibrary, partOf } from "./changes.ts";
import { type Shelf, standsAsLeft, watchNames } from "./library_changes.ts";
import { type Mark, StepRecorder } from "./recorder.ts";
import { restore, type Restored } from "./restore.ts";
import { type Snapshot, Snapshots } from "./snapshot.ts";
import type { Step } from "./step.ts";
import { watchedTime } from "./watched_time.ts";
import { describe, type DescribedStep, titleOf } from "./wording.ts";

export type Direction = "undo" | "redo";

/** What each would do. */
export type DescribedHistory = Readonly<Record<Direction, DescribedStep | null>>;

interface Undone extends Restored {
  readonly demo: Demo;
  readonly cv: LiveCv;
  readonly changes: { add(listener: (part: string) => void): () => void };
}

const PARTS = { type: "parts" } as const;
const DEMO_TITLE = "Play the demo";

export class History {
  described: DescribedHistory = { undo: null, redo: null };
  private readonly snapshots: Snapshots;
  private readonly recorder: StepRecorder;
  private readonly turns = new Turns();
  /** Those of the requests under way, oldest first. */
  private readonly marks = new Set<Mark>();
  private last: Snapshot;
  private stale = false;
  private restoring = false;
  /** The coming of the demo, which joins the steps only if its sound is edited or replaced, and so stays. */
  private demoStep?: Step;

  /** The instrument's stored sound and settings must be in force already. `now` gives seconds. */
  constructor(private readonly instrument: Undone, now: () => number = watchedTime(instrument)) {
    const { live, multi, settings } = instrument;
    this.snapshots = new Snapshots(instrument, multi, settings);
    this.recorder = new StepRecorder(now);
    this.last = this.snapshots.take();
    instrument.defer(instrument.changes.add((part) => {
      if (part === "history" || this.stale) return;
      this.stale = true;
      // Not at once, since one act may be told of in several parts.
      queueMicrotask(() => this.look());
    }));
    instrument.defer(live.states.add(() => this.look()));
    instrument.defer(live.notices.add(({ type }) => type === "morphed" && this.recorder.motions.interrupt()));
    instrument.defer(() => this.turns.idle);
  }

  /** Runs a request whose changes are one step, together with those of any others of the same gesture. */
  async during<T>(mark: Mark, request: () => T | Promise<T>): Promise<T> {
    this.look();
    this.marks.add(mark);
    try {
      return await request();
    } finally {
      this.look();
      this.marks.delete(mark);
    }
  }

  /** Runs a request that may delete or rename what the library has under these names. */
  duringLibraryChange<T>(
    shelf: Shelf,
    names: readonly string[],
    gesture: unknown,
    request: () => T | Promise<T>,
  ): Promise<T> {
    const mark = { gesture };
    const changesSince = watchNames(this.instrument, shelf, names);
    return this.during(mark, async () => {
      const result = await request();
      const changes = changesSince();
      this.recorder.record(this.last, changes, [mark], titleOf(changes, this.last, this.last));
      this.announce();
      return result;
    });
  }

  /** Gives the step that it has taken back, or made again. */
  go(direction: Direction): Promise<DescribedStep> {
    const { demo, live } = this.instrument;
    return this.turns.take(async () => {
      // Its answer comes after every change that is still on its way.
      await live.send([]);
      const { demoStep } = this;
      if (demoStep) await demo.stop();
      if (demoStep && direction === "undo") return describe(demoStep);
      const step = this.next(direction);
      if (!step) throw new Refusal("conflict", `there is nothing to ${direction}`);
      await this.apply(step, direction);
      if (step.title === DEMO_TITLE) await demo.stop();
      if (step.covers({ type: "setting", name: "cv" })) await this.instrument.cv.rewire();
      return describe(step);
    });
  }

  private listsFor(direction: Direction): [from: Step[], to: Step[]] {
    const { done, undone } = this.recorder;
    return direction === "undo" ? [done, undone] : [undone, done];
  }

  /** A step that would change nothing is passed over, as that of a knob which was turned and turned back. */
  private next(direction: Direction): Step | undefined {
    return this.listsFor(direction)[0].findLast(({ changes, snapshot }) =>
      changes.every((change) => !isOfLibrary(change) || standsAsLeft(this.instrument, change)) &&
      changes.some((change) => isOfLibrary(change) || differs(change, snapshot, this.last))
    );
  }

  private async apply(step: Step, direction: Direction): Promise<void> {
    const [from, to] = this.listsFor(direction);
    const reversed = step.reversed(this.last);
    this.restoring = true;
    try {
      await restore(this.instrument, step);
    } finally {
      this.restoring = false;
    }
    if (from.includes(step)) from.length = from.indexOf(step);
    to.push(reversed);
    for (const step of this.recorder.done) step.gesture = undefined;
    for (const load of step.changes.filter(isLoad)) this.snapshots.resume(step.snapshot, partOf(load));
    this.recorder.motions.interrupt();
    this.compare((change) => !step.covers(change));
  }

  /** While word of a load is on its way, the new sound's values would be taken for an edit of the old one. */
  private look(): void {
    if (this.stale && !this.restoring && !hasSoundChangeWaiting(this.instrument.live.link.notices)) this.compare();
  }

  private compare(isNews: (change: Change) => boolean = () => true): void {
    const before = this.last;
    this.stale = false;
    this.last = this.snapshots.take();
    const changes = this.besideDemo(before, changesBetween(before, this.last).filter(isNews));
    if (changes.length > 0) this.recorder.record(before, changes, [...this.marks], titleOf(changes, before, this.last));
    this.announce();
  }

  /** Leaves out the demo's coming and going. */
  private besideDemo(before: Snapshot, changes: Change[]): Change[] {
    const { demoStep, recorder } = this;
    const others = changes.filter(({ type }) => type !== "parts");
    const replaced = others.length < changes.length;
    if (this.instrument.demo.interrupted) {
      if (replaced) this.demoStep ??= recorder.create(before, [PARTS], DEMO_TITLE, true);
      return others;
    }
    this.demoStep = undefined;
    if (!demoStep) return changes;
    if (differs(PARTS, demoStep.snapshot, this.last)) {
      recorder.push(demoStep);
      return changes;
    }
    this.snapshots.resume(demoStep.snapshot);
    this.last = this.snapshots.take();
    return others;
  }

  private announce(): void {
    const [undo, redo] = [this.demoStep ?? this.next("undo"), this.next("redo")].map((step) =>
      step ? describe(step) : null
    );
    if (JSON.stringify({ undo, redo }) === JSON.stringify(this.described)) return;
    this.described = { undo, redo };
    this.instrument.changed("history");
  }
}
