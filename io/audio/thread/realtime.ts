import { type AudioLink, Flag } from "../link/link.ts";
import { standardLibrary } from "./c_library.ts";

export const SCHED_OTHER = 0;
export const SCHED_FIFO = 1;
/** Keeps the priority from threads and programs that this thread starts. */
export const SCHED_RESET_ON_FORK = 0x4000_0000;
/** Above every ordinary program, and below the kernel's interrupt threads at 50, which feed the sound card. */
const DEFAULT_PRIORITY = 40;

function setPriority(policy: number, priority: number): boolean {
  return Deno.build.os === "linux" && standardLibrary().sched_setscheduler?.(0, policy, Int32Array.of(priority)) === 0;
}

/** Puts the calling thread, and the threads that it starts, ahead of ordinary programs and behind all audio. */
export function raiseMidiPriority(): void {
  setPriority(SCHED_FIFO, 1);
}

/** Gives the calling thread real-time priority, as near to `wanted` as the user is allowed. Linux only. */
export function raisePriority(link: AudioLink, wanted = DEFAULT_PRIORITY): void {
  for (let priority = wanted; priority > 0; priority--) {
    if (setPriority(SCHED_FIFO | SCHED_RESET_ON_FORK, priority)) {
      return link.set(Flag.REALTIME, 1);
    }
  }
}

export function dropPriority(): void {
  setPriority(SCHED_OTHER | SCHED_RESET_ON_FORK, 0);
}

/**
 * Schedules a library's thread, whose callbacks Deno hands to the calling thread, exactly as the calling thread is.
 * Each of the two spins for a moment while the other finishes the hand-over, so one that outranked the other could hold
 * it off its core for milliseconds. With real-time priority they also keep to one core, and never wait for a second to wake.
 */
export function pairWith(thread: bigint): void {
  if (Deno.build.os !== "linux" || thread === 0n) return;
  const c = standardLibrary();
  const priority = new Int32Array(1);
  c.sched_getparam?.(0, priority);
  const policy = (c.sched_getscheduler?.(0) ?? 0) | SCHED_RESET_ON_FORK;
  const paired = c.pthread_setschedparam?.(thread, policy, priority) === 0;
  const core = c.sched_getcpu?.() ?? -1;
  if (!paired || priority[0] === 0 || core < 0) return;
  const cores = new BigUint64Array((core >> 6) + 1);
  cores[core >> 6] = 1n << BigInt(core & 63);
  const bytes = BigInt(cores.byteLength);
  if (c.pthread_setaffinity_np?.(thread, bytes, cores) === 0) c.sched_setaffinity?.(0, bytes, cores);
}

/** What to tell a user whose audio thread was refused it. */
export function priorityProblems(link: AudioLink | undefined): string[] {
  if (Deno.build.os !== "linux" || !link || link.get(Flag.REALTIME)) return [];
  return [
    'the audio thread is not allowed real-time priority; if the sound crackles, put "@audio - rtprio 95" in ' +
    "/etc/security/limits.d/audio.conf, join the audio group and log in again",
  ];
}
