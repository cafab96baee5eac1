/** Waiting, with a limit, for another thread or a device. */
import { setTimeout as sleep } from "node:timers/promises";

const POLL_MILLISECONDS = 2;
const CLOSE_PATIENCE_SECONDS = 2;

/** Whether `done` came true in time. */
export async function waitFor(seconds: number, done: () => boolean): Promise<boolean> {
  for (let polls = seconds * 1000 / POLL_MILLISECONDS; polls > 0; polls--) {
    if (done()) return true;
    await sleep(POLL_MILLISECONDS);
  }
  return false;
}

/** Waits for a step that needs the device's answer, which a hung server never gives. Says whether it came in time. */
export function unlessHung(step: Promise<unknown>, seconds = CLOSE_PATIENCE_SECONDS): Promise<boolean> {
  let settled = false;
  const watched = step.finally(() => settled = true).then(() => true);
  return Promise.race([watched, waitFor(seconds, () => settled).then(() => settled && watched)]);
}
