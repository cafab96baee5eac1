/** Keeps the requests that replace or renumber parts from crossing each other, and edits from crossing those. */
import { attempt } from "./messages.ts";
import { connected } from "./service.ts";

let queue: Promise<void> = Promise.resolve();
let renumbering = false;

/** False while a part's number may be about to mean another part. */
export function canEdit(): boolean {
  return connected.value && !renumbering;
}

/** Runs once the actions before it have been answered, and shows why if it fails. */
export function inTurn(action: () => unknown): Promise<void> {
  return queue = queue.then(() => attempt(action));
}

/** For a request that may change which parts there are. Call it in turn. */
export async function holdingEdits<T>(request: () => Promise<T>): Promise<T> {
  renumbering = true;
  try {
    return await request();
  } finally {
    renumbering = false;
  }
}
