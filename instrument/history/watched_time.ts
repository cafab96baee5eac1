import type { InstrumentContext } from "../context/context.ts";

/** In seconds. Ticks come 100 times a second, so a longer gap means that the main thread was held up. */
const LONGEST_TICK = 0.25;

/**
 * A clock of the seconds that were both played and watched. A value has not come to rest just because a thread was held
 * up, and it could not move or moved unseen.
 */
export function watchedTime(context: InstrumentContext): () => number {
  const { live } = context;
  const played = (): number => live.link.frame / live.rate;
  let [last, watched] = [played(), 0];
  context.defer(live.ticks.add(() => {
    const now = played();
    watched += Math.min(Math.max(now - last, 0), LONGEST_TICK);
    last = now;
  }));
  return () => watched;
}
