/** Holds a MIDI file's events in about as many bytes as the file gave them, where objects would take fifty times that. */

const FIRST_ROOM = 4096;
/** Enough for a tick, a value and a count. */
const LONGEST_HEAD = 24;

/**
 * A list of events that gives them back in order of tick, and on one tick in the order that they were added.
 *
 * Each is stored as its difference from the one before, in numbers of seven bits a byte. An event that goes back in time
 * starts a new run, as a new track does, and reading merges the runs. So sorting takes no second copy.
 */
export class PackedEvents {
  private readonly buffer: ArrayBuffer;
  private readonly bytes: Uint8Array;
  private readonly runStarts: number[] = [];
  private size = 0;
  private lastTick = Infinity;
  private lastValue = 0;

  /** @param mostBytes Only addresses are reserved for it, so that the list can grow without being copied. */
  constructor(mostBytes: number) {
    this.buffer = new ArrayBuffer(0, { maxByteLength: mostBytes + FIRST_ROOM });
    this.bytes = new Uint8Array(this.buffer);
  }

  get isEmpty(): boolean {
    return this.size === 0;
  }

  /** @param value A whole number below 2³¹. It costs least when only its low bits differ from the last event's. */
  add(tick: number, value: number, payload?: Uint8Array): void {
    const needed = this.size + LONGEST_HEAD + (payload?.length ?? 0);
    if (needed > this.bytes.length) this.buffer.resize(Math.min(2 * needed + FIRST_ROOM, this.buffer.maxByteLength));
    if (tick < this.lastTick) {
      this.runStarts.push(this.size);
      this.lastTick = this.lastValue = 0;
    }
    this.write(2 * (tick - this.lastTick) + (payload ? 1 : 0));
    this.write(value ^ this.lastValue);
    this.lastTick = tick;
    this.lastValue = value;
    if (!payload) return;
    this.write(payload.length);
    this.bytes.set(payload, this.size);
    this.size += payload.length;
  }

  clear(): void {
    this.size = this.runStarts.length = 0;
    this.lastTick = Infinity;
  }

  read(): EventReader {
    return new EventReader(new Uint8Array(this.buffer, 0, this.size), this.runStarts);
  }

  private write(number: number): void {
    // A tick may pass 32 bits, which rules out shifts.
    for (; number >= 128; number = Math.floor(number / 128)) this.bytes[this.size++] = 128 + number % 128;
    this.bytes[this.size++] = number;
  }
}

/** Steps through a list's events. Its fields hold the one that `next` has moved to. */
export class EventReader {
  tick = 0;
  value = 0;
  /** A view of the list's own bytes. */
  payload: Uint8Array | undefined;

  /** By run: its next event's tick, whether that has a payload, where the rest of it lies, and the value before it. */
  private readonly ticks: Float64Array;
  private readonly hasPayload: Uint8Array;
  private readonly places: Uint32Array;
  private readonly values: Int32Array;
  /** The runs that have events left, as a binary heap with the earliest first. */
  private readonly heap: Uint32Array;
  private runsLeft: number;
  private at = 0;

  constructor(private readonly bytes: Uint8Array, private readonly runStarts: readonly number[]) {
    const runs = this.runsLeft = runStarts.length;
    this.ticks = new Float64Array(runs);
    this.hasPayload = new Uint8Array(runs);
    this.places = new Uint32Array(runs);
    this.values = new Int32Array(runs);
    this.heap = new Uint32Array(runs);
    for (let run = runs - 1; run >= 0; run--) {
      this.at = runStarts[run];
      this.readTick(run);
      this.sink(run, run);
    }
  }

  /** False once there are no more. */
  next(): boolean {
    if (this.runsLeft === 0) return false;
    const run = this.heap[0];
    this.at = this.places[run];
    this.tick = this.ticks[run];
    this.value = this.values[run] ^= this.number();
    const length = this.hasPayload[run] ? this.number() : -1;
    this.payload = length < 0 ? undefined : this.bytes.subarray(this.at, this.at += length);
    const goesOn = this.at < (run + 1 < this.runStarts.length ? this.runStarts[run + 1] : this.bytes.length);
    if (goesOn) this.readTick(run);
    this.sink(goesOn ? run : this.heap[--this.runsLeft], 0);
    return true;
  }

  private readTick(run: number): void {
    const head = this.number();
    this.hasPayload[run] = head & 1;
    this.ticks[run] += Math.floor(head / 2);
    this.places[run] = this.at;
  }

  private number(): number {
    let byte = this.bytes[this.at++];
    let number = byte & 127;
    for (let weight = 128; byte >= 128; weight *= 128) {
      byte = this.bytes[this.at++];
      number += (byte & 127) * weight;
    }
    return number;
  }

  /** Puts a run at a place in the heap, or as far below as it belongs. */
  private sink(run: number, place: number): void {
    const { heap, runsLeft } = this;
    for (let child = 2 * place + 1; child < runsLeft; child = 2 * place + 1) {
      if (child + 1 < runsLeft && this.precedes(heap[child + 1], heap[child])) child++;
      if (this.precedes(run, heap[child])) break;
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = run;
  }

  private precedes(run: number, other: number): boolean {
    return this.ticks[run] < this.ticks[other] || (this.ticks[run] === this.ticks[other] && run < other);
  }
}
