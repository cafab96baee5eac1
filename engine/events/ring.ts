import { RECORD_SIZE } from "./records.ts";

const WRITTEN = 0;
/** A cache line away from the writer's counter. */
const READ = 16;
const HEADER_BYTES = 128;

/**
 * A lock-free queue of records from one thread to one other. Neither side waits or allocates. The reader sees a batch
 * whole or not at all, because the writer publishes it with one atomic store.
 */
export class RecordRing {
  /** The records themselves, at the offsets that `claim` and `peek` give. */
  readonly records: Float64Array;
  readonly capacity: number;
  private readonly counters: Int32Array;
  private claimed = 0;

  /** Makes a ring of `capacity` records, a power of two. Send its `buffer` to the other thread. */
  static create(capacity: number): RecordRing {
    return new RecordRing(new SharedArrayBuffer(HEADER_BYTES + capacity * RECORD_SIZE * 8));
  }

  constructor(readonly buffer: SharedArrayBuffer) {
    this.counters = new Int32Array(buffer, 0, HEADER_BYTES / 4);
    this.records = new Float64Array(buffer, HEADER_BYTES);
    this.capacity = this.records.length / RECORD_SIZE;
  }

  /** Records published and not yet consumed. */
  get length(): number {
    // The counters run round twice the capacity, which tells full from empty and keeps them small integers.
    return Atomics.load(this.counters, WRITTEN) - Atomics.load(this.counters, READ) & 2 * this.capacity - 1;
  }

  /** For the writer: how many more records it can claim. */
  get room(): number {
    return this.capacity - this.length - this.claimed;
  }

  /** For the writer: the offset of a record to fill. Check `room` first. */
  claim(): number {
    return this.offsetOf(Atomics.load(this.counters, WRITTEN) + this.claimed++);
  }

  /** For the writer: hands over every claimed record at once. */
  publish(): void {
    this.advance(WRITTEN, this.claimed);
    this.claimed = 0;
  }

  /** For the writer: copies and publishes a batch, or gives false and writes nothing if it does not fit. */
  write(batch: Float64Array): boolean {
    if (batch.length / RECORD_SIZE > this.room) return false;
    for (let from = 0; from < batch.length; from += RECORD_SIZE) {
      const to = this.claim();
      for (let field = 0; field < RECORD_SIZE; field++) this.records[to + field] = batch[from + field];
    }
    this.publish();
    return true;
  }

  /** For the reader: the offset of the record `index` places from the oldest. */
  peek(index: number): number {
    return this.offsetOf(Atomics.load(this.counters, READ) + index);
  }

  /** For the reader: frees the oldest `count` records. */
  consume(count: number): void {
    this.advance(READ, count);
  }

  private offsetOf(position: number): number {
    return (position & this.capacity - 1) * RECORD_SIZE;
  }

  private advance(counter: number, count: number): void {
    Atomics.store(this.counters, counter, Atomics.load(this.counters, counter) + count & 2 * this.capacity - 1);
  }
}
