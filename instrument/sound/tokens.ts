/** Far longer than a notice takes to come back from the audio thread, in seconds. */
const GRACE = 10;

/** The audio thread knows a sound by a number, its token. This says which patch or multi each stands for. */
export class Tokens<Sound> {
  private readonly entries = new Map<number, { sound: Sound; neededUntil: number; reusedAt?: number }>();
  private last = 0;
  private sweptAt = 0;

  /** @param now The audio clock. */
  constructor(private readonly now: () => number) {}

  /** A token for a sound that will be loaded at `time`, or for one in the bank, at any time up to `Infinity`. */
  issue(sound: Sound, time = 0): number {
    const now = this.now();
    if (now > this.sweptAt + 1) {
      for (const [token, { neededUntil }] of this.entries) if (neededUntil < now - GRACE) this.entries.delete(token);
      this.sweptAt = now;
    }
    this.entries.set(++this.last, { sound, neededUntil: Math.max(time, now) });
    return this.last;
  }

  /** Says that a token of the bank's will be loaded at `time`, even if it has left the bank by then. */
  reuse(token: number, time: number): number {
    const entry = this.entries.get(token);
    if (entry) entry.reusedAt = Math.max(entry.reusedAt ?? 0, time);
    return token;
  }

  /** Says that a token has left the bank. */
  retire(token: number): void {
    const entry = this.entries.get(token);
    if (entry) entry.neededUntil = Math.max(this.now(), entry.reusedAt ?? 0);
  }

  soundOf(token: number): Sound | undefined {
    return this.entries.get(token)?.sound;
  }
}
