/**
 * The memory of every part and tail. Only two runners are ever constructed, and neither is played: all others are copies,
 * which is quick enough for the audio thread. The two differ only in their pointers, which shows what a copy must adjust.
 * So a constructor sets every pointer, or else the pointer is set again at each tick.
 */
import { HANDLES } from "../../build/slots";
import { delayLineCount, delayLineEnd, delayLineStart } from "../../dsp/line_memory";
import { Runner } from "./part/runner";

/** The place of the first runner. The second is at 1, and the copies follow. */
const BLANK: i32 = 0;

export class Runners {
  /** By handle: the place of its runner. */
  private places: StaticArray<i32> = new StaticArray<i32>(HANDLES);
  private start: usize = 0;
  private stride: usize = 0;
  private blank: usize = 0;
  /** Those of the first runner. */
  private firstLine: i32 = 0;
  private endLine: i32 = 0;

  /** Call after all else has been allocated. The pages of a place take no memory until it is used. */
  allocate(rate: f32, seed: i32): void {
    this.start = heap.alloc(0);
    this.firstLine = delayLineCount;
    this.blank = changetype<usize>(new Runner(rate, seed));
    this.endLine = delayLineCount;
    this.stride = heap.alloc(0) - this.start;
    new Runner(rate, seed);
    heap.alloc(<usize> HANDLES * this.stride);
    for (let handle = 0; handle < HANDLES; handle++) this.places[handle] = 2 + handle;
  }

  of(handle: i32): Runner {
    return changetype<Runner>(this.blank + <usize> this.places[handle] * this.stride);
  }

  /** Gives a handle a runner that has never played. */
  reset(handle: i32): void {
    this.copy(BLANK, this.places[handle]);
  }

  /** Hands a part's runner to a tail, and gives the part a copy. What the delay lines hold is not copied. */
  split(part: i32, tail: i32): void {
    const places = this.places, old = places[part];
    this.copy(old, places[tail]);
    places[part] = places[tail];
    places[tail] = old;
  }

  private copy(from: i32, to: i32): void {
    let first = this.start;
    for (let line = this.firstLine; line < this.endLine; line++) {
      this.copyRun(from, to, first, delayLineStart(line));
      first = delayLineEnd(line);
    }
    this.copyRun(from, to, first, this.start + this.stride);
  }

  /** The run is given by its addresses in the first runner. */
  private copyRun(from: i32, to: i32, first: usize, end: usize): void {
    const stride = this.stride, source = <usize> from * stride, target = <usize> to * stride;
    const distance = i32x4.splat(to - from);
    for (let at = first; at < end; at += 16) {
      const step = i32x4.sub(v128.load(at + stride), v128.load(at));
      v128.store(at + target, i32x4.add(v128.load(at + source), i32x4.mul(step, distance)));
    }
  }
}
