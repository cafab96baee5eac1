/** The longest that sockets and timers are kept waiting, in milliseconds. */
const LONGEST_SPELL = 20;

/** Breaks up long work on the main thread. Await `pause` between its steps. */
export class Pacer {
  private lastPause = performance.now();

  constructor(private readonly longestSpell: number = LONGEST_SPELL) {}

  async pause(): Promise<void> {
    if (performance.now() - this.lastPause < this.longestSpell) return;
    await new Promise((resolve) => setTimeout(resolve));
    this.lastPause = performance.now();
  }
}
