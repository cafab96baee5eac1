const CAPACITY = 1024;

/** The MIDI messages that one call of `render` transmits, in order. */
export class OutgoingMidi {
  count = 0;
  /** Where in the block the next message is put. */
  offset = 0;
  /** For each message: its frame in the block, and its three bytes. */
  readonly offsets = new Int32Array(CAPACITY);
  readonly bytes = new Uint8Array(3 * CAPACITY);

  /** Gives false if there is no room, which takes a block of seconds. */
  add(status: number, first = 0, second = 0): boolean {
    const { count, bytes } = this;
    if (count === CAPACITY) return false;
    this.offsets[count] = this.offset;
    bytes[3 * count] = status;
    bytes[3 * count + 1] = first;
    bytes[3 * count + 2] = second;
    this.count++;
    return true;
  }
}
