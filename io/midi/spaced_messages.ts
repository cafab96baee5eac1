/** Ardour sorts the controllers of one instant by number, which would put an NRPN's value before its number. */
const GAP_MILLISECONDS = 1;
/** Timers are slower than they are asked to be, so a queue this long catches up without gaps. */
const LONGEST_QUEUE = 64;

/** Sends messages in order, a moment apart, as a cable would. */
export class SpacedMessages {
  private readonly waiting: Uint8Array[] = [];
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly send: (bytes: Uint8Array) => void) {}

  add(bytes: Uint8Array): void {
    if (this.waiting.push(bytes) > LONGEST_QUEUE) this.send(this.waiting.shift()!);
    if (this.timer === undefined) this.sendNext();
  }

  /** Drops those that wait. */
  close(): void {
    clearTimeout(this.timer);
  }

  private sendNext(): void {
    const bytes = this.waiting.shift();
    this.timer = bytes && setTimeout(() => this.sendNext(), GAP_MILLISECONDS);
    if (bytes) this.send(bytes);
  }
}
