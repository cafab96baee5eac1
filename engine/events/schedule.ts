import { keptFields, type StateMemory } from "../../voices/state_memory.ts";
import { MAX_WAITING } from "./events.ts";
import { countsAsEvent, DURATION_FIELDS, Field, Kind, RECORD_SIZE } from "./records.ts";

/** In records. A load takes one for each value that differs from `init`. */
const CAPACITY = 65_536;
export const SCHEDULE_BYTES: number = CAPACITY * (8 * RECORD_SIZE + 8 + 4);

/** Live playing is stamped a little ahead. What is due this soon is never refused, and has room kept for it. */
const SOON_SECONDS = 0.1;
const RESERVED_RECORDS = 8192;
/** Up to this, a note that a dropout has delayed is better played late than not at all. */
const OVERDUE_SECONDS = 0.1;
/** The kinds that can leave a key, a pedal or a voltage held. */
const PLAYING: readonly number[] = [Kind.MIDI, Kind.NOTE, Kind.KEY, Kind.CV, Kind.CV_HOLD];

/** Records waiting for their frame: a binary heap in fixed memory. Those of one frame keep their order. */
export class Schedule extends keptFields({
  length: 0,
  /** How many events the records make up. */
  events: 0,
  /** The serial number that the next record will get. */
  serial: 0,
}) {
  /** That of the earliest record. */
  nextFrame = Infinity;
  readonly records: Float64Array = this.memory.array(Float64Array, CAPACITY * RECORD_SIZE);
  private readonly serials = this.memory.array(Float64Array, CAPACITY);
  /** The first `length` places are the heap, and the others are free. */
  private readonly places = this.memory.array(Int32Array, CAPACITY);
  private readonly clock: { readonly frame: number; readonly rate: number };

  constructor(clock: Schedule["clock"], memory: StateMemory) {
    super(memory);
    this.clock = clock;
    for (let place = 0; place < CAPACITY; place++) this.places[place] = place;
  }

  get room(): number {
    return CAPACITY - this.length;
  }

  /** Whether a batch must be refused. Its `count` records start at `first`, and go round the end of their array. */
  isTooFullFor(records: Float64Array, first: number, count: number): boolean {
    const soon = this.clock.frame + SOON_SECONDS * this.clock.rate;
    let anyLater = false;
    let events = this.events;
    for (let index = 0; index < count; index++) {
      const at = (first + index * RECORD_SIZE) % records.length;
      if (records[at + Field.FRAME] <= soon) continue;
      anyLater = true;
      if (countsAsEvent(records[at + Field.KIND] | 0)) events++;
    }
    return anyLater && (events > MAX_WAITING || count > this.room - RESERVED_RECORDS);
  }

  /** Copies a record in. Check `room` first. */
  add(records: Float64Array, at: number): void {
    const place = this.places[this.length];
    for (let field = 0; field < RECORD_SIZE; field++) this.records[place * RECORD_SIZE + field] = records[at + field];
    this.serials[place] = this.serial++;
    if (this.isEvent(place)) this.events++;
    this.rise(place, this.length++ | 0, 0);
  }

  /** Removes the earliest record and gives its offset, where it stays until the next `add`. */
  take(): number {
    const place = this.places[0];
    this.removeAt(0);
    this.sink(0);
    return place * RECORD_SIZE;
  }

  /** Adds a `LEAVE` again, at the end of the last thing that its source scheduled. Gives false if there is none. */
  repeatAfterSource(leave: Float64Array, leaveAt: number): boolean {
    const { records } = this;
    let end = -1;
    for (let index = 0; index < this.length; index++) {
      const at = this.places[index] * RECORD_SIZE;
      const kind = records[at + Field.KIND] | 0;
      if (records[at + Field.SOURCE] !== leave[leaveAt + Field.SOURCE] || !PLAYING.includes(kind)) continue;
      end = Math.max(end, records[at + Field.FRAME] + (kind === Kind.NOTE ? records[at + Field.C] : 0));
    }
    if (end < 0 || this.room === 0) return false;
    leave[leaveAt + Field.FRAME] = end;
    leave[leaveAt + Field.A] = 1;
    this.add(leave, leaveAt);
    return true;
  }

  /** Takes a `CANCEL` or a `PANIC`, and drops the records that were sent before it and have its tag. */
  cancel(cancel: Float64Array, at: number): number {
    return this.drop(cancel[at + Field.A], 0, cancel === this.records ? this.serials[at / RECORD_SIZE] : this.serial);
  }

  /**
   * Removes the records in a span of serial numbers that have a tag, or with tag 0 all of those. Gives how many:
   * `dropped` can look at them until the next `add`. A `LEAVE` always stays.
   */
  drop(tag: number, first: number, end: number): number {
    const { records, serials, length } = this;
    for (let index = length - 1; index >= 0; index--) {
      const place = this.places[index];
      const at = place * RECORD_SIZE;
      const tagged = tag === 0 || records[at + Field.TAG] === tag;
      const spanned = serials[place] >= first && serials[place] < end;
      if (tagged && spanned && records[at + Field.KIND] !== Kind.LEAVE) this.removeAt(index);
    }
    this.reorder();
    return length - this.length;
  }

  /** After a long dropout, takes from each timed note what was missed of it, or all of them would sound at once. */
  trimOverdueNotes(): void {
    const { records, clock: { frame, rate } } = this;
    if (this.nextFrame >= frame - OVERDUE_SECONDS * rate) return;
    for (let index = this.length - 1; index >= 0; index--) {
      const at = this.places[index] * RECORD_SIZE;
      const missed = frame - records[at + Field.FRAME];
      if (records[at + Field.KIND] !== Kind.NOTE || missed <= 0) continue;
      records[at + Field.FRAME] = frame;
      records[at + Field.C] -= missed;
      if (records[at + Field.C] <= 0) this.removeAt(index);
    }
    this.reorder();
  }

  /** Brings a snapshot's frames to a rate `stretch` times its own. A ramp that starts late still arrives on time. */
  restore(stretch: number): void {
    const { records, clock: { frame } } = this;
    for (let index = this.length - 1; index >= 0; index--) {
      const at = this.places[index] * RECORD_SIZE;
      const kind = records[at + Field.KIND];
      records[at + Field.FRAME] = Math.round(records[at + Field.FRAME] * stretch);
      for (const field of DURATION_FIELDS[kind] ?? []) records[at + field] = Math.ceil(records[at + field] * stretch);
      if (kind === Kind.SET) records[at + Field.C] -= Math.max(frame - records[at + Field.FRAME], 0);
    }
    this.reorder();
  }

  /** The offset of a record that `drop` has just removed. */
  dropped(index: number): number {
    return this.places[this.length + index] * RECORD_SIZE;
  }

  private removeAt(index: number): void {
    const place = this.places[index];
    this.places[index] = this.places[--this.length];
    this.places[this.length] = place;
    if (this.isEvent(place)) this.events--;
  }

  private reorder(): void {
    for (let index = this.length >> 1; index >= 0; index--) this.sink(index);
  }

  /** What sinks nearly always belongs at the bottom, so it goes there first and then rises: half the comparisons. */
  private sink(from: number): void {
    const { places } = this;
    const length = this.length | 0;
    const place = places[from];
    let index = from;
    for (let child = 2 * index + 1; child < length; child = 2 * index + 1) {
      if (child + 1 < length && this.precedes(places[child + 1], places[child])) child++;
      places[index] = places[child];
      index = child;
    }
    this.rise(place, index, from);
  }

  /** Puts `place` into the gap at `index`, or as far above it as it belongs, up to `top`. */
  private rise(place: number, index: number, top: number): void {
    const { places } = this;
    for (; index > top && this.precedes(place, places[index - 1 >> 1]); index = index - 1 >> 1) {
      places[index] = places[index - 1 >> 1];
    }
    places[index] = place;
    this.nextFrame = this.length === 0 ? Infinity : this.frameOf(places[0]);
  }

  private frameOf(place: number): number {
    return this.records[place * RECORD_SIZE + Field.FRAME];
  }

  private isEvent(place: number): boolean {
    return countsAsEvent(this.records[place * RECORD_SIZE + Field.KIND] | 0);
  }

  private precedes(a: number, b: number): boolean {
    return (this.frameOf(a) - this.frameOf(b) || this.serials[a] - this.serials[b]) < 0;
  }
}
