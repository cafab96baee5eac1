/** One steady clock for all threads. Each thread's `performance.now()` counts from that thread's own start. */

let startSeconds = performance.timeOrigin / 1000;

/** Seconds since 1970, as the main thread reckons them. It never steps. */
export function wallSeconds(): number {
  return startSeconds + performance.now() / 1000;
}

/** `wallSeconds` for the audio thread. V8 allocates for a fraction that is passed or returned, but not for a field. */
export function stampWall(moment: { wall: number }): void {
  moment.wall = startSeconds + performance.now() / 1000;
}

/**
 * How far the system's time has been set away from `wallSeconds`, by a time server or a sleep. A thread that starts now
 * must hand this to `alignWallClock`.
 */
export function systemTimeStep(): number {
  const step = (Date.now() + 0.5) / 1000 - wallSeconds();
  // `Date.now` counts whole milliseconds, so less than this is only rounding.
  return Math.abs(step) < 0.002 ? 0 : step;
}

export function alignWallClock(step: number): void {
  startSeconds = performance.timeOrigin / 1000 - step;
}
