import { warn } from "./terminal.ts";

/** Far longer than stopping takes, even on a slow memory card. */
const STOPPING_SECONDS = 15;

/** Once `stopped` resolves the process ends, even if starting or stopping waits on a disk that never answers. */
export async function exitEvenIfStuck(stopped: Promise<void>): Promise<void> {
  await stopped;
  Deno.unrefTimer(setTimeout(() => {
    warn(`still waiting for a disk or a device after ${STOPPING_SECONDS} s, so stopping now; changes may be unsaved`);
    Deno.exit(1);
  }, 1000 * STOPPING_SECONDS));
}
