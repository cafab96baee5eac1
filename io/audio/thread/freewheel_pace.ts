import { type AudioLink, COUNTER_MASK, Flag } from "../link/link.ts";

/** Well within what a song is sent ahead, and what the output tap holds. */
const LEAD_SECONDS = 0.25;
/** A main thread that hangs must not hang the export. */
const PATIENCE_MILLISECONDS = 1000;

/**
 * Keeps an export from running away from the main thread, which decodes sysex, feeds songs and writes recordings.
 * This is the one place where the audio thread waits, since no device waits for it.
 */
export class FreewheelPace {
  private ticks = 0;
  private framesSinceTick = 0;

  constructor(private readonly link: AudioLink) {}

  /** With `unread` sysex it waits until that has been sent on, so that it acts in the very next block. */
  afterBlock(frames: number, sysex: { readonly unread: boolean }): void {
    const { link } = this;
    const ticks = link.get(Flag.TICKS);
    if (ticks !== this.ticks) this.framesSinceTick = 0;
    this.ticks = ticks;
    this.framesSinceTick += frames;
    // The tick under way may have looked too soon.
    if (sysex.unread) this.waitForTick(ticks) && this.waitForTick(ticks + 1 & COUNTER_MASK);
    else if (this.framesSinceTick > LEAD_SECONDS * link.rate) this.waitForTick(ticks);
  }

  private waitForTick(after: number): boolean {
    this.framesSinceTick = 0;
    return Atomics.wait(this.link.flags, Flag.TICKS, after, PATIENCE_MILLISECONDS) !== "timed-out";
  }
}
