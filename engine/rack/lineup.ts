import type { Key } from "../../voices/key.ts";
import { Kept, StateMemory } from "../../voices/state_memory.ts";
import type { Transport } from "../clock/transport.ts";
import type { Schedule } from "../events/schedule.ts";
import type { Kernel } from "../host/kernel.ts";
import { HANDLES, MAX_TAILS } from "../host/layout.ts";
import { PartKernel } from "../host/part_kernel.ts";
import { EVERY_CHANNEL, Strip } from "../multi/packed_part.ts";
import { MAX_PARTS } from "../multi/part_settings.ts";
import { Part, type PartContext, UNPLACED } from "../part/part.ts";

const NOBODY = -1;

/** A copy of a part that plays its old sound out. It hears keys lift and controllers move, but no new note. */
export class Tail {
  /** The part that it came from, unless that has gone. */
  owner: Part | undefined = undefined;
  /** False once the owner has been given another's level, pan or output. */
  followsFader = true;
  /** If it follows no fader: whether a mute or a solo has silenced it since. */
  hushed = false;
  /** The frame at which it will have faded out, once it has begun to. */
  fadedAt = Infinity;
  readonly part: Part;

  constructor(part: Part) {
    this.part = part;
  }
}

/** Every part and tail that there can be, built once, and which of them are in use. A part's id is its handle. */
export class Lineup extends Kept implements PartContext {
  /** The `count` parts in their order, and then up to `total` the tails' and, if it is needed, the listener. */
  readonly all: Part[];
  count = 0;
  total = 0;
  readonly byId: readonly Part[];
  /** The first `tailCount` are in use, oldest first. */
  readonly tails: Tail[];
  tailCount = 0;
  /** Never played, so that a part that is used again can be made as new. */
  readonly blank: Part;
  /**
   * Hears every channel and plays nothing, so that a part which moves to a channel finds its wheels, pedals and MPE zone.
   * A lone part that hears every channel knows them itself, and spares the listener the work.
   */
  readonly listener: Part;
  /** The parts' ids, and then `NOBODY`. Call `relist` after changing it. */
  readonly order: Int16Array = this.memory.array(Int16Array, MAX_PARTS + 1, NOBODY);

  constructor(
    kernel: Kernel,
    readonly transport: Transport,
    readonly schedule: Schedule,
    readonly seed: number,
    memory: StateMemory,
  ) {
    super(memory);
    const build = (handle: number, from: StateMemory): Part => new Part(new PartKernel(kernel, handle), this, from);
    this.byId = Array.from({ length: MAX_PARTS }, (_, id) => build(id, memory));
    // A snapshot holds no ringing sound.
    const unkept = new StateMemory(new ArrayBuffer((MAX_TAILS + 1) * this.byId[0].kept.length));
    this.tails = Array.from({ length: MAX_TAILS }, (_, index) => new Tail(build(MAX_PARTS + index, unkept)));
    this.blank = build(HANDLES - 1, unkept);
    this.listener = build(HANDLES - 1, memory);
    this.all = Array.from({ length: HANDLES }, () => this.blank);
    this.order[0] = 0;
    this.relist();
  }

  /** True from a restoration until the first frame. */
  get resuming(): boolean {
    return this.all[0].resuming;
  }

  /** The part that knows every channel's controllers: the listener, or the lone part that does its work. */
  get hearingAll(): Part {
    return this.all[this.total - 1] === this.listener ? this.listener : this.all[0];
  }

  /** The part at an index, if there is one. */
  at(index: number): Part | undefined {
    return index >= 0 && index < this.count ? this.all[index] : undefined;
  }

  /** Call before the parts or their channels change. */
  prepareListener(): void {
    const { listener, all } = this;
    if (all[this.total - 1] === listener) return;
    listener.openBeside(all[0], this.blank);
    listener.kernel.close();
    all[this.total++] = listener;
  }

  /** A part that is not in use. There must be one. */
  spare(): Part {
    let id = 0;
    while (this.byId[id].index !== UNPLACED) id++;
    return this.byId[id];
  }

  append(part: Part): void {
    this.order[this.count] = part.kernel.handle;
    this.relist();
  }

  remove({ index }: Part): void {
    this.order.copyWithin(index, index + 1);
    this.relist();
  }

  /** Uses the first `count` of these parts, in their order. */
  arrange(parts: readonly Part[], count: number): void {
    this.order.fill(NOBODY);
    for (let index = 0; index < count; index++) this.order[index] = parts[index].kernel.handle;
    this.relist();
  }

  /** There must be one to spare. Handles order the mix's sum, so the lowest is taken, whichever was closed last. */
  addTail(): Tail {
    const { tails } = this;
    let lowest = this.tailCount;
    for (let index = lowest + 1; index < MAX_TAILS; index++) {
      if (tails[index].part.kernel.handle < tails[lowest].part.kernel.handle) lowest = index;
    }
    const tail = tails[lowest];
    tails[lowest] = tails[this.tailCount];
    tails[this.tailCount++] = tail;
    this.relist();
    return tail;
  }

  removeTail(index: number): void {
    const { tails } = this;
    const tail = tails[index];
    for (this.tailCount--; index < this.tailCount; index++) tails[index] = tails[index + 1];
    tails[index] = tail;
    this.relist();
  }

  relist(): void {
    const { all, byId, order } = this;
    for (let id = 0; id < MAX_PARTS; id++) byId[id].index = UNPLACED;
    for (this.count = 0; order[this.count] !== NOBODY; this.count++) {
      all[this.count] = byId[order[this.count]];
      all[this.count].index = this.count;
    }
    for (let index = 0; index < this.tailCount; index++) all[this.count + index] = this.tails[index].part;
    this.total = this.count + this.tailCount;
    if (this.count > 1 || all[0].strip[Strip.CHANNEL] !== EVERY_CHANNEL) all[this.total++] = this.listener;
  }

  reclaim(part: Part, key: Key): void {
    for (let index = 0; index < this.tailCount; index++) {
      if (this.tails[index].owner === part) this.tails[index].part.noteOff(key);
    }
  }

  share(part: Part, slot: number): void {
    for (let index = 0; index < this.total; index++) {
      if (this.all[index] !== part) this.all[index].values.adopt(slot, part.values);
    }
  }
}
