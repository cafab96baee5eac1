/** Records what can be undone, and keeps the requests that replace or renumber parts from crossing each other. */
import { compactMulti, isOnePatch, type Multi, playAlike } from "../../engine/multi/multi.ts";
import { type Patch, patchesAlike, withoutInitValues } from "../../engine/patch/patch.ts";
import { History, NO_STEPS, type Steps } from "./history.ts";
import { attempt } from "./messages.ts";
import { hallsAlike, type PartChange } from "./part_changes.ts";
import { remembered } from "./remembered.ts";
import { connected, demoPlays, multiOf, onPartChange, state } from "./service.ts";

export const history = new History(remembered("sessionStorage", "history", NO_STEPS));

/** The parts' patches as the steps leave them, to tell after a reload whether the steps' numbers still hold. */
const patchNames = remembered<readonly string[]>("sessionStorage", "history_parts", []);

let queue: Promise<void> = Promise.resolve();
let replacing = false;
let renumbering = false;
let reloaded = true;

/** The last multi that was loaded from elsewhere, with the history on each side. It may turn out to be the demo's. */
let visit: { from: Multi; to: Multi; before: Steps; after: Steps; isDemo: boolean } | undefined;

/** False while a part's number may be about to mean another part. */
export function canEdit(): boolean {
  return connected.value && !renumbering;
}

/** Runs once the actions before it have been answered, and shows why if it fails. */
export function inTurn(action: () => unknown): Promise<void> {
  return queue = queue.then(() => attempt(action));
}

/** For a request whose caller records the step, or is undoing one. Call it in turn. */
export async function unrecorded<T>(request: () => Promise<T>, { renumbers = false } = {}): Promise<T> {
  [replacing, renumbering] = [true, renumbers];
  try {
    return await request();
  } finally {
    replacing = renumbering = false;
  }
}

export function compact(patch: Patch): Patch {
  return { ...patch, params: withoutInitValues(patch.params) };
}

export function recordLoad(part: number, before: Patch, after: Patch): void {
  if (before.name === after.name && patchesAlike(before, after)) return;
  history.record({ before: { ...compact(before), part }, after: { ...compact(after), part } });
}

export function recordChange(change: PartChange, old: Multi, now: Multi): void {
  const [before, after] = [old, now].map(compactMulti);
  if (change.kind !== "replaced") {
    const { kind, part } = change;
    const [was, is] = [before.parts[part - 1], after.parts[part - 1]];
    if (kind === "loaded") recordLoad(part, was.patch, is.patch);
    else if (kind === "added") history.record({ before: { remove: part }, after: { insert: is, part } });
    else history.record({ before: { insert: was, part }, after: { remove: part } });
  } else if (before.name === after.name && isOnePatch(before) && isOnePatch(after) && hallsAlike(before, after)) {
    recordLoad(1, before.parts[0].patch, after.parts[0].patch);
  } else if (before.name !== after.name || !playAlike(before, after)) {
    history.record({ before: { multi: before }, after: { multi: after } });
  }
}

function namesOf({ name, parts }: Multi): string {
  return JSON.stringify([name, ...parts.map(({ patch }) => patch.name)]);
}

// A program change or another tab's removal is a step too, or an undo would put one sound's values into another.
onPartChange((change, before, after) => {
  const asked = renumbering || (replacing && change.kind === "loaded");
  const [from, to, last] = [multiOf(before), multiOf(after), visit];
  if (change.kind === "replaced") visit = undefined;
  if (asked) return;
  // The demo's coming is a step, since its sound stays if it is edited. Its going takes that step away again.
  // Only the names are compared, since word of the last edit before the demo may have been overtaken by the demo's.
  if (last?.isDemo && namesOf(last.from) === namesOf(to) && playAlike(last.to, from)) {
    return history.revert(last.before);
  }
  const steps = history.steps.value;
  recordChange(change, from, to);
  if (change.kind === "replaced") {
    visit = { from, to, before: steps, after: history.steps.value, isDemo: demoPlays.value };
  }
});

// Word of the song may come before or after that of its multi.
demoPlays.subscribe((plays) => {
  if (plays && visit) visit.isDemo = true;
});

/** Whether the step to undo is the coming of the demo that is playing. */
export function isAtDemo(): boolean {
  return demoPlays.value && visit !== undefined && visit.after.done.at(-1) === history.steps.value.done.at(-1);
}

state.subscribe((latest) => {
  if (!latest) return;
  const names = latest.multi.parts.map(({ name }) => name);
  const hasParts = Math.max(names.length, patchNames.value.length) > 1;
  if (reloaded && hasParts && JSON.stringify(names) !== JSON.stringify(patchNames.value)) history.clear();
  reloaded = false;
  patchNames.value = names;
});
