import { keptFields, type StateMemory } from "../../voices/state_memory.ts";
import { MAX_WAITING } from "./events.ts";
import { RecordHeap } from "./record_heap.ts";
import { countsAsEvent, DURATION_FIELDS, Field, Kind, lastsBeats, Leaving, RECORD_SIZE } from "./records.ts";

/** In records. A load takes one for each value that differs from `init`. */
const CAPACITY = 65_536;
export const SCHEDULE_BYTES: number = CAPACITY * (8 * RECORD_SIZE + 2 * 8 + 3 * 4);

/** Live playing is stamped a little ahead. What is due this soon is never refused, and has room kept for it. */
const SOON_SECONDS = 0.1;
const RESERVED_RECORDS = 8192;
/** Up to this, a note that a dropout has delayed is better played late than not at all. */
const OVERDUE_SECONDS = 0.1;
/** The kinds that can leave a key, a pedal or a voltage held. */
const PLAYING: readonly number[] = [Kind.MIDI, Kind.NOTE, Kind.KEY, Kind.CV, Kind.CV_HOLD];

export interface RecordTest {
  matches(records: Float64Array, at: number): boolean;
}

interface Clock {
  readonly rate: number;
  readonly frame: number;
  readonly beat: number;
  readonly bpm: number;
  frameAt(beat: number): number;
}

/**
 * Records waiting for their frame or their beat, in fixed memory. When a beat comes, its records join those that wait
 * for a frame. Those of one frame keep the order in which they were sent.
 */
export class Schedule extends keptFields({
  /** How many more records fit. */
  room: CAPACITY,
  /** How many events the records make up. */
  events: 0,
  /** The serial number that the next record will get. */
  serial: 0,
}) {
  /** When `takeUpBeats` next has something to do, at the present tempo. */
  nextBeatFrame = Infinity;
  /** While a record waits for its beat, its `FRAME` says how many frames after that beat it acts. */
  readonly records: Float64Array = this.memory.array(Float64Array, CAPACITY * RECORD_SIZE);
  /** By place. The beat is NaN for a record that does not act on one. */
  private readonly serials = this.memory.array(Float64Array, CAPACITY);
  private readonly beats = this.memory.array(Float64Array, CAPACITY);
  /** The first `room` are the places not in use. */
  private readonly free = this.memory.array(Int32Array, CAPACITY);
  private readonly byFrame: RecordHeap;
  private readonly byBeat: RecordHeap;
  private readonly clock: Clock;

  constructor(clock: Clock, memory: StateMemory) {
    super(memory);
    const { records, beats, serials } = this;
    this.clock = clock;
    this.byFrame = new RecordHeap({ times: records, stride: RECORD_SIZE, serials }, memory);
    this.byBeat = new RecordHeap({ times: beats, stride: 1, serials }, memory);
    for (let place = 0; place < CAPACITY; place++) this.free[CAPACITY - 1 - place] = place;
  }

  /** That of the record that `take` would give. */
  get nextFrame(): number {
    return this.byFrame.next;
  }

  /** Whether a batch must be refused. Its `count` records start at `first`, and go round the end of their array. */
  isTooFullFor(records: Float64Array, first: number, count: number): boolean {
    const soon = this.clock.frame + SOON_SECONDS * this.clock.rate;
    let anyLater = false;
    let events = this.events;
    for (let index = 0; index < count; index++) {
      let at = (first + index * RECORD_SIZE) % records.length;
      let frame = records[at + Field.FRAME];
      if (records[at + Field.KIND] === Kind.ON_BEAT) {
        frame = this.clock.frameAt(this.beatNamedBy(records, at)) + records[at + Field.C];
        at = (first + ++index * RECORD_SIZE) % records.length;
      }
      if (frame <= soon) continue;
      anyLater = true;
      if (countsAsEvent(records[at + Field.KIND] | 0)) events++;
    }
    return anyLater && (events > MAX_WAITING || count > this.room - RESERVED_RECORDS);
  }

  /** Copies a record in, to wait for its frame. Check `room` first. */
  add(records: Float64Array, at: number): void {
    const place = this.store(records, at);
    this.beats[place] = NaN;
    this.byFrame.add(place);
  }

  /**
   * Copies a record in, to wait for the beat that the `Kind.ON_BEAT` at `leadAt` names. If that has passed, or it may not
   * wait, this gives false, and only sets the record's frame.
   */
  addOnBeat(records: Float64Array, leadAt: number, at: number, mayWait: boolean): boolean {
    const beat = this.beatNamedBy(records, leadAt);
    const frame = this.clock.frameAt(beat);
    const earliest = Math.max(records[leadAt + Field.FRAME], this.clock.frame);
    if (!mayWait || frame < earliest) {
      records[at + Field.FRAME] = Math.max(frame + records[leadAt + Field.C], earliest);
      return false;
    }
    records[at + Field.FRAME] = records[leadAt + Field.C];
    const place = this.store(records, at);
    this.beats[place] = beat;
    this.byBeat.add(place);
    this.findNextBeat();
    return true;
  }

  /** Gives a frame to each record whose beat has come. */
  takeUpBeats(): void {
    const { records, byBeat, clock } = this;
    while (this.nextBeatFrame <= clock.frame) {
      const place = byBeat.take();
      if (records[place * RECORD_SIZE + Field.FRAME] > 0) this.beats[place] = NaN;
      records[place * RECORD_SIZE + Field.FRAME] += this.nextBeatFrame;
      this.byFrame.add(place);
      this.findNextBeat();
    }
  }

  /** Call when the tempo or the position has changed. What waits moves with a `jump`, which is in beats. */
  followBeat(jump: number): void {
    if (jump !== 0) {
      this.moveBeats(this.byFrame, jump);
      this.moveBeats(this.byBeat, jump);
      this.byBeat.reorder();
    }
    this.findNextBeat();
  }

  /** Removes the earliest record and gives its offset, where it stays until the next is added. */
  take(): number {
    const place = this.byFrame.take();
    this.discard(place);
    return place * RECORD_SIZE;
  }

  /** Call before a record that `lastsBeats` acts. Its length counts from its own beat, so that no rounding adds up. */
  writeEndBeat(records: Float64Array, at: number): void {
    const start = records === this.records ? this.startBeatOf(at / RECORD_SIZE) : this.clock.beat;
    records[at + Field.END_BEAT] = start - records[at + Field.C];
  }

  /**
   * Adds a `LEAVE` again, at the end of the last thing that its source scheduled. Gives false if there is none.
   *
   * @param soundingEnd The frame at which the last of its notes that have begun will end, or −1.
   */
  repeatAfterSource(leave: Float64Array, leaveAt: number, soundingEnd: number): boolean {
    const { records, byFrame, byBeat, clock } = this;
    let end = soundingEnd;
    let mayMove = soundingEnd >= 0;
    for (let index = 0; index < byFrame.length + byBeat.length; index++) {
      const onBeat = index >= byFrame.length;
      const place = onBeat ? byBeat.places[index - byFrame.length] : byFrame.places[index];
      const at = place * RECORD_SIZE;
      const kind = records[at + Field.KIND] | 0;
      if (records[at + Field.SOURCE] !== leave[leaveAt + Field.SOURCE] || !PLAYING.includes(kind)) continue;
      const start = records[at + Field.FRAME] + (onBeat ? clock.frameAt(this.beats[place]) : 0);
      const length = kind === Kind.NOTE ? records[at + Field.C] : 0;
      end = Math.max(end, length < 0 ? clock.frameAt(this.beatAt(start) - length) : start + length);
      mayMove ||= onBeat || length < 0;
    }
    if (end < 0 || this.room === 0) return false;
    leave[leaveAt + Field.FRAME] = mayMove ? 0 : end;
    leave[leaveAt + Field.A] = mayMove ? Leaving.AT_LIKELY_END : Leaving.AT_END;
    const place = this.store(leave, leaveAt);
    this.beats[place] = this.beatAt(end);
    (mayMove ? byBeat : byFrame).add(place);
    this.findNextBeat();
    return true;
  }

  /** Takes a `CANCEL` or a `PANIC`, and drops the records that were sent before it and have its tag. */
  cancel(cancel: Float64Array, at: number): number {
    return this.drop(cancel[at + Field.A], 0, cancel === this.records ? this.serials[at / RECORD_SIZE] : this.serial);
  }

  /**
   * Removes the records in a span of serial numbers that have a tag, or with tag 0 all of those. Gives how many:
   * `dropped` can look at them until the next is added. A `LEAVE` always stays.
   */
  drop(tag: number, first: number, end: number): number {
    const { room } = this;
    this.dropFrom(this.byFrame, tag, first, end);
    this.dropFrom(this.byBeat, tag, first, end);
    this.findNextBeat();
    return this.room - room;
  }

  /** Whether a record that passes a test is due before a frame. */
  hasBefore(frame: number, test: RecordTest): boolean {
    return this.hasBeforeIn(this.byFrame, frame, test, 0) ||
      this.nextBeatFrame < frame && this.hasBeforeIn(this.byBeat, frame, test, 0);
  }

  /** The offset of a record that `drop` has just removed. */
  dropped(index: number): number {
    return this.free[this.room - 1 - index] * RECORD_SIZE;
  }

  /** After a long dropout, takes from each timed note what was missed of it, or all of them would sound at once. */
  trimOverdueNotes(): void {
    const { records, byFrame, clock, clock: { frame, rate } } = this;
    this.takeUpBeats();
    if (byFrame.next >= frame - OVERDUE_SECONDS * rate) return;
    for (let index = byFrame.length - 1; index >= 0; index--) {
      const place = byFrame.places[index];
      const at = place * RECORD_SIZE;
      const missed = frame - records[at + Field.FRAME];
      if (records[at + Field.KIND] !== Kind.NOTE || missed <= 0) continue;
      let left: number;
      if (lastsBeats(records, at)) {
        this.beats[place] = this.startBeatOf(place);
        left = clock.frameAt(this.beats[place] - records[at + Field.C]) - frame;
      } else {
        left = records[at + Field.C] -= missed;
      }
      records[at + Field.FRAME] = frame;
      if (left <= 0) this.discard(byFrame.removeAt(index));
    }
    byFrame.reorder();
  }

  /** Brings a snapshot's frames to a rate `stretch` times its own. A ramp that starts late still arrives on time. */
  restore(stretch: number): void {
    const { records, byFrame, clock: { frame } } = this;
    this.stretch(byFrame, stretch);
    this.stretch(this.byBeat, stretch);
    for (let index = 0; index < byFrame.length; index++) {
      const at = byFrame.places[index] * RECORD_SIZE;
      if (records[at + Field.KIND] !== Kind.SET || lastsBeats(records, at)) continue;
      records[at + Field.C] = Math.max(records[at + Field.C] - Math.max(frame - records[at + Field.FRAME], 0), 0);
    }
  }

  /** `index` is where in the heap to look from. */
  private hasBeforeIn(heap: RecordHeap, frame: number, test: RecordTest, index: number): boolean {
    if (index >= heap.length) return false;
    const place = heap.places[index];
    const at = place * RECORD_SIZE;
    const beatFrame = heap === this.byBeat ? this.clock.frameAt(this.beats[place]) : 0;
    const due = beatFrame + this.records[at + Field.FRAME];
    if ((heap === this.byBeat ? beatFrame : due) >= frame) return false;
    return due < frame && test.matches(this.records, at) ||
      this.hasBeforeIn(heap, frame, test, 2 * index + 1) || this.hasBeforeIn(heap, frame, test, 2 * index + 2);
  }

  private store(records: Float64Array, at: number): number {
    const place = this.free[--this.room];
    for (let field = 0; field < RECORD_SIZE; field++) this.records[place * RECORD_SIZE + field] = records[at + field];
    this.serials[place] = this.serial++;
    if (countsAsEvent(records[at + Field.KIND] | 0)) this.events++;
    return place;
  }

  private discard(place: number): void {
    this.free[this.room++] = place;
    if (countsAsEvent(this.records[place * RECORD_SIZE + Field.KIND] | 0)) this.events--;
  }

  private dropFrom(heap: RecordHeap, tag: number, first: number, end: number): void {
    const { records, serials } = this;
    for (let index = heap.length - 1; index >= 0; index--) {
      const place = heap.places[index];
      const at = place * RECORD_SIZE;
      const tagged = tag === 0 || records[at + Field.TAG] === tag;
      const spanned = serials[place] >= first && serials[place] < end;
      if (tagged && spanned && records[at + Field.KIND] !== Kind.LEAVE) this.discard(heap.removeAt(index));
    }
    heap.reorder();
  }

  private stretch(heap: RecordHeap, stretch: number): void {
    const { records } = this;
    for (let index = 0; index < heap.length; index++) {
      const at = heap.places[index] * RECORD_SIZE;
      records[at + Field.FRAME] = Math.round(records[at + Field.FRAME] * stretch);
      if (lastsBeats(records, at)) continue;
      for (const field of DURATION_FIELDS[records[at + Field.KIND]] ?? []) {
        records[at + field] = Math.ceil(records[at + field] * stretch);
      }
    }
    heap.reorder();
  }

  private moveBeats(heap: RecordHeap, jump: number): void {
    for (let index = 0; index < heap.length; index++) this.beats[heap.places[index]] += jump;
  }

  private findNextBeat(): void {
    this.nextBeatFrame = this.byBeat.length === 0 ? Infinity : this.clock.frameAt(this.byBeat.next);
  }

  /** Takes a `Kind.ON_BEAT`. */
  private beatNamedBy(records: Float64Array, at: number): number {
    if (records[at + Field.B] === 0) return records[at + Field.A];
    return this.beatAt(Math.max(records[at + Field.FRAME], this.clock.frame)) + records[at + Field.A];
  }

  /** For a record that has its frame. */
  private startBeatOf(place: number): number {
    const beat = this.beats[place];
    return Number.isNaN(beat) ? this.beatAt(this.records[place * RECORD_SIZE + Field.FRAME]) : beat;
  }

  /** At the present tempo. */
  private beatAt(frame: number): number {
    const { clock } = this;
    return clock.beat + (frame - clock.frame) * clock.bpm / (60 * clock.rate);
  }
}
