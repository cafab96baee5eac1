import { Turns } from "../../io/turns.ts";
import type { InstrumentContext } from "./context.ts";

/** The most that a power cut can lose, and long enough that a sweeping knob does not wear out a memory card. */
const DELAY_MS = 1000;
const RETRY_MS = 10_000;

/** Saves something a moment after it changes, and when the instrument closes. A failure is told once and retried. */
export class Autosave {
  private timer?: ReturnType<typeof setTimeout>;
  private due = false;
  private failing = false;
  private closed = false;
  private readonly saves = new Turns();

  constructor(private readonly context: InstrumentContext, private readonly save: () => Promise<void>) {
    context.defer(() => {
      this.closed = true;
      return this.flush();
    });
  }

  request(delayMs: number = DELAY_MS): void {
    this.due = true;
    if (!this.closed) this.timer ??= setTimeout(() => this.flush(), delayMs);
  }

  /** Saves now, if anything is waiting. */
  flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    return this.saves.take(async () => {
      if (!this.due) return;
      this.due = false;
      try {
        await this.save();
        this.failing = false;
      } catch (error) {
        if (!this.failing) this.context.warn((error as Error).message);
        this.failing = true;
        this.request(RETRY_MS);
      }
    });
  }
}
