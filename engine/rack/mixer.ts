import type { Kernel } from "../host/kernel.ts";
import { HALL_OUTPUT, HANDLES, MIX } from "../host/layout.ts";
import { PACKED_SIZE, Strip, STRIP_AT } from "../multi/packed_part.ts";
import type { Part } from "../part/part.ts";
import type { Lineup, Tail } from "./lineup.ts";

const GAINS = 3;

/** What the parts' own outputs carry. */
export const Feed = {
  /** Each part has the output at its own place, which carries it if it is `direct`. */
  BY_PART: 0,
  /** The `direct` parts take the outputs in turn, for a device with few channels. */
  PACKED: 1,
  /** Each output carries its part, `direct` or not. */
  STEMS: 2,
} as const;
export type Feed = typeof Feed[keyof typeof Feed];

/** Whether any of `count` packed parts from `start` is soloed. */
export function anySoloIn(packed: Float64Array, start: number, count: number): boolean {
  for (let place = 0; place < count; place++) {
    if (packed[start + place * PACKED_SIZE + STRIP_AT + Strip.SOLO] > 0) return true;
  }
  return false;
}

function isSilenced(numbers: Float64Array, start: number, anySolo: boolean): boolean {
  return numbers[start + Strip.MUTE] > 0 || anySolo && numbers[start + Strip.SOLO] === 0;
}

/** Tells the kernel where each part and tail goes, and how loud. */
export class Mixer {
  /** A bit for each output that leads somewhere. */
  private wired = MIX;
  /** Left, right and the send, as the kernel's `route` takes them. */
  private readonly gains: Float32Array;
  /** By handle: its outputs, and its gains. */
  private readonly routes = new Int32Array(HANDLES);
  private readonly levels = new Float32Array(GAINS * HANDLES);

  constructor(private readonly kernel: Kernel, private readonly lineup: Lineup, private readonly feed: Feed) {
    this.gains = kernel.floats("gains", GAINS);
  }

  connect(wired: number): void {
    if (wired === this.wired) return;
    this.wired = wired;
    this.kernel.call.wireHall(wired >> HALL_OUTPUT);
    this.update();
  }

  get anySolo(): boolean {
    const { all, count } = this.lineup;
    for (let index = 0; index < count; index++) if (all[index].strip[Strip.SOLO] > 0) return true;
    return false;
  }

  /** Call when a strip or the order has changed. */
  update(): void {
    const { anySolo, lineup: { all, count, tails, tailCount } } = this;
    for (let index = 0, directs = 0; index < count; index++) {
      const part = all[index];
      const { handle } = part.kernel;
      this.routes[handle] = this.outputsOf(part, this.feed === Feed.PACKED ? directs : index);
      directs += part.strip[Strip.DIRECT] | 0;
      this.findGains(part.strip, 0, anySolo);
      this.levels.set(this.gains, GAINS * handle);
      this.send(part, false);
    }
    for (let index = 0; index < tailCount; index++) {
      const tail = tails[index];
      if (tail.owner && tail.followsFader) this.copy(tail.owner, tail);
      this.send(tail.part, tail.hushed || tail.fadedAt < Infinity);
    }
  }

  /** Puts a tail where its part is. */
  copy({ kernel: { handle: from } }: Part, { part: { kernel: { handle: to } } }: Tail): void {
    this.routes[to] = this.routes[from];
    this.levels.copyWithin(GAINS * to, GAINS * from, GAINS * (from + 1));
  }

  /** Whether the strip that starts at `start` would make a part louder or softer, or send it elsewhere. */
  wouldMove({ kernel: { handle }, strip }: Part, numbers: Float64Array, start: number, anySolo: boolean): boolean {
    this.findGains(numbers, start, anySolo);
    for (let gain = 0; gain < GAINS; gain++) if (this.gains[gain] !== this.levels[GAINS * handle + gain]) return true;
    return strip[Strip.DIRECT] !== numbers[start + Strip.DIRECT];
  }

  /** A hand on a part's mute or solo also reaches the tails that follow no fader. Call `update` after. */
  hushTails(part: Part, offset: number): void {
    const { anySolo, lineup: { tails, tailCount } } = this;
    for (let index = 0; index < tailCount; index++) {
      const tail = tails[index];
      if (tail.followsFader || offset === Strip.MUTE && tail.owner !== part) continue;
      tail.hushed = tail.owner ? isSilenced(tail.owner.strip, 0, anySolo) : anySolo;
    }
  }

  private send({ kernel: { call, handle } }: Part, silenced: boolean): void {
    for (let gain = 0; gain < GAINS; gain++) this.gains[gain] = this.levels[GAINS * handle + gain];
    call.route(handle, silenced ? 0 : this.routes[handle]);
  }

  /** A direct part whose output leads nowhere stays in the mix, so that it is never lost. */
  private outputsOf({ strip }: Part, place: number): number {
    const own = MIX << 1 + place & this.wired;
    if (strip[Strip.DIRECT] > 0) return own || MIX;
    return this.feed === Feed.STEMS ? own | MIX : MIX;
  }

  private findGains(numbers: Float64Array, start: number, anySolo: boolean): void {
    const gain = isSilenced(numbers, start, anySolo) ? 0 : 10 ** (numbers[start + Strip.LEVEL] / 20);
    this.gains[0] = gain * Math.min(1 - numbers[start + Strip.PAN], 1);
    this.gains[1] = gain * Math.min(1 + numbers[start + Strip.PAN], 1);
    this.gains[2] = numbers[start + Strip.SEND];
  }
}
