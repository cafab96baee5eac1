import { keptFields, type StateMemory } from "../../voices/state_memory.ts";

/** What a heap sorts by. The time of a place is at `stride` times its number. */
export interface HeapOrder {
  readonly times: Float64Array;
  readonly stride: number;
  /** By place. They order places of one time. */
  readonly serials: Float64Array;
}

/** The places of records, earliest first: a binary heap in fixed memory. */
export class RecordHeap extends keptFields({ length: 0 }) {
  /** The time of the earliest. */
  next = Infinity;
  readonly places: Int32Array;
  private readonly times: Float64Array;
  private readonly stride: number;
  private readonly serials: Float64Array;

  constructor({ times, stride, serials }: HeapOrder, memory: StateMemory) {
    super(memory);
    [this.times, this.stride, this.serials] = [times, stride, serials];
    this.places = memory.array(Int32Array, serials.length);
  }

  add(place: number): void {
    this.rise(place, this.length++ | 0, 0);
  }

  /** Removes the earliest, and gives its place. */
  take(): number {
    const place = this.removeAt(0);
    this.sink(0);
    return place;
  }

  /** Gives the place that was there. Go through the heap from its end, and call `reorder` afterwards. */
  removeAt(index: number): number {
    const place = this.places[index];
    this.places[index] = this.places[--this.length];
    return place;
  }

  /** Call after changing times. */
  reorder(): void {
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
    this.next = this.length === 0 ? Infinity : this.times[places[0] * this.stride];
  }

  private precedes(a: number, b: number): boolean {
    const { times, stride, serials } = this;
    return (times[a * stride] - times[b * stride] || serials[a] - serials[b]) < 0;
  }
}
