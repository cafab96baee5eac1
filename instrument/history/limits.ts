/** Keeps the list of steps short, at the cost of automation's steps before the player's. */
import type { Key } from "./changes.ts";
import type { Step } from "./step.ts";

export const MARKED_STEPS_KEPT = 200;
/** More than twice as many, so that a full list has either too many marked steps or two unmarked ones in a row. */
export const STEPS_KEPT = 500;
/** How often, since the last marked step, the same things may change again and still make steps of their own. */
export const REPEATS_KEPT = 16;

/** Makes one step of the first two in a row that both qualify. Only the state between them is lost. */
function joinFirstPair(steps: Step[], qualifies: (step: Step) => boolean): boolean {
  const at = steps.findIndex((step, index) => index > 0 && qualifies(step) && qualifies(steps[index - 1]));
  if (at < 0) return false;
  const [later] = steps.splice(at, 1);
  steps[at - 1].add(later.changes);
  steps[at - 1].title = later.title ?? steps[at - 1].title;
  return true;
}

/** The steps since the last marked one that change only what others of them have changed before. */
function repeatsIn(steps: readonly Step[]): Set<Step> {
  const seen = new Set<Key>();
  return new Set(
    steps.slice(steps.findLastIndex(({ marked }) => marked) + 1).filter((step) => {
      const known = seen.size;
      for (const key of step.keys) seen.add(key);
      return seen.size === known;
    }),
  );
}

/** Call after each new step. `steps` has the oldest first. */
export function shorten(steps: Step[]): void {
  const repeats = repeatsIn(steps);
  if (repeats.size > REPEATS_KEPT) joinFirstPair(steps, (step) => repeats.has(step));
  if (steps.length > STEPS_KEPT) joinFirstPair(steps, ({ marked }) => !marked);
  while (steps.filter(({ marked }) => marked).length > MARKED_STEPS_KEPT) steps.shift();
}
