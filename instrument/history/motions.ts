/** Finds the gestures in changes that nobody has marked, such as those of a MIDI knob, a ramp or a script. */
import { type Change, keyOf } from "./changes.ts";
import type { Step } from "./step.ts";

/** In seconds: the pause that ends a gesture, and how long a value moves without one before it counts as automated. */
export const PAUSE = 1;
export const AUTOMATED_AFTER = 3;

interface Motion {
  readonly since: number;
  readonly last: number;
  readonly moves: number;
  /** The one that can take it back. */
  step?: Step;
}

export class Motions {
  private readonly byKey = new Map<string, Motion>();

  /** @param now In seconds. */
  constructor(private readonly now: () => number) {}

  /** Whether it has moved more than once, and has not come to rest. */
  isStreaming(change: Change): boolean {
    const motion = this.of(change);
    return motion !== undefined && motion.moves > 1;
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
    const { since = this.now(), moves = 0, step: earlier } = this.of(change) ?? {};
    this.byKey.set(keyOf(change), { since, last: this.now(), moves: moves + 1, step: step ?? earlier });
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

  /** Lets go of the steps of what has come to rest. */
  sweep(): void {
    for (const [key, { last }] of this.byKey) if (this.now() - last >= PAUSE) this.byKey.delete(key);
  }

  private of(change: Change): Motion | undefined {
    const motion = this.byKey.get(keyOf(change));
    return motion && this.now() - motion.last < PAUSE ? motion : undefined;
  }
}
