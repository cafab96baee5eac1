const WRITTEN = 0;
const READ = 1;
const HEADER_BYTES = 8;
const LENGTH_BYTES = 2;
const CAPACITY = 1 << 17;

/** The most that a message can hold, which is more than a JACK MIDI buffer does. */
export const MAX_MESSAGE_BYTES = 0xffff;

/** A lock-free queue of MIDI messages of any length, from one thread to one other. */
export class MessageRing {
  private readonly counters: Int32Array;
  private readonly bytes: Uint8Array;

  constructor(readonly buffer = new SharedArrayBuffer(HEADER_BYTES + CAPACITY)) {
    this.counters = new Int32Array(buffer, 0, 2);
    this.bytes = new Uint8Array(buffer, HEADER_BYTES);
  }

  get empty(): boolean {
    return Atomics.load(this.counters, READ) === Atomics.load(this.counters, WRITTEN);
  }

  /** Gives false, and writes nothing, if the message does not fit. */
  write(message: Uint8Array, length: number): boolean {
    const at = Atomics.load(this.counters, WRITTEN);
    const room = Atomics.load(this.counters, READ) - at - 1 & CAPACITY - 1;
    if (length === 0 || length > MAX_MESSAGE_BYTES || LENGTH_BYTES + length > room) return false;
    this.bytes[at] = length >> 8;
    this.bytes[at + 1 & CAPACITY - 1] = length;
    for (let index = 0; index < length; index++) this.bytes[at + LENGTH_BYTES + index & CAPACITY - 1] = message[index];
    Atomics.store(this.counters, WRITTEN, at + LENGTH_BYTES + length & CAPACITY - 1);
    return true;
  }

  /** Moves the oldest message into `message` and gives its length, or 0 if there is none. */
  read(message: Uint8Array): number {
    if (this.empty) return 0;
    const at = Atomics.load(this.counters, READ);
    const length = this.bytes[at] << 8 | this.bytes[at + 1 & CAPACITY - 1];
    for (let index = 0; index < length; index++) message[index] = this.bytes[at + LENGTH_BYTES + index & CAPACITY - 1];
    Atomics.store(this.counters, READ, at + LENGTH_BYTES + length & CAPACITY - 1);
    return length;
  }
}
