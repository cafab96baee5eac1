/** Finds the gestures in changes that nobody has marked, such as those of a MIDI knob, a ramp or a script. */
import { type Change, includes, type Key, keyOf } from "./changes.ts";
import type { Step } from "./step.ts";

/** In seconds: the pause that ends a gesture, and how long a value moves without one before it counts as automated. */
export const PAUSE = 1;
export const AUTOMATED_AFTER = 3;

/** A value is running if it has moved this often, the last time within so many seconds. */
const RUNNING = { moves: 8, within: 0.3 };

interface Motion {
  readonly change: Change;
  readonly since: number;
  last: number;
  moves: number;
  /** The one that can take it back. */
  step?: Step;
}

export class Motions {
  private readonly byKey = new Map<Key, Motion>();
  private swept = 0;

  /** @param now In seconds. */
  constructor(private readonly now: () => number) {}

  /** Whether it has moved more than once, and has not come to rest. */
  isStreaming(change: Change): boolean {
    const motion = this.of(change);
    return motion !== undefined && motion.moves > 1;
  }

  /** Whether it would surely be moving now, whatever else has happened at this moment. */
  isRunning(change: Change): boolean {
    const motion = this.of(change);
    return motion !== undefined && motion.moves >= RUNNING.moves && this.now() - motion.last < RUNNING.within;
  }

  stepOf(change: Change): Step | undefined {
    return this.of(change)?.step;
  }

  /**
   * Whether a move is still to be recorded. Automation is recorded only once, or it would put a new step in the way after
   * every undo.
   */
  needsStep(change: Change): boolean {
    const motion = this.of(change);
    return !motion || !motion.step && this.now() - motion.since < AUTOMATED_AFTER;
  }

  /** Notes a move, with the step that has just recorded it, if one has. */
  note(change: Change, step?: Step): void {
    const [motion, now] = [this.of(change), this.now()];
    if (!motion) return void this.byKey.set(keyOf(change), { change, since: now, last: now, moves: 1, step });
    motion.last = now;
    motion.moves++;
    motion.step = step ?? motion.step;
  }

  /** Makes the next move of these, or of anything, a step of its own. */
  interrupt(changes?: readonly Change[]): void {
    for (const key of changes?.map(keyOf) ?? this.byKey.keys()) {
      const motion = this.byKey.get(key);
      // One move is no stream, so a script that sets a value and undoes it, again and again, is never taken for one.
      if (motion?.moves === 1) this.byKey.delete(key);
      else if (motion) motion.step = undefined;
    }
  }

  /** Interrupts all but the running values that these other changes have left alone. */
  interruptBy(others: readonly Change[]): void {
    const moves = Array.from(this.byKey.values(), ({ change }) => change);
    this.interrupt(moves.filter((move) => !this.isRunning(move) || others.some((other) => includes(other, move))));
  }

  /** Lets go of the steps of what has come to rest. */
  sweep(): void {
    const now = this.now();
    if (now - this.swept < PAUSE) return;
    this.swept = now;
    for (const [key, { last }] of this.byKey) if (now - last >= PAUSE) this.byKey.delete(key);
  }

  private of(change: Change): Motion | undefined {
    const motion = this.byKey.get(keyOf(change));
    return motion && this.now() - motion.last < PAUSE ? motion : undefined;
  }
}
