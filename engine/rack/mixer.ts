import type { Kernel } from "../host/kernel.ts";
import { MIX } from "../host/layout.ts";
import { Strip } from "../multi/packed_part.ts";
import type { Part } from "../part/part.ts";
import type { Lineup } from "./lineup.ts";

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

/** Tells the kernel where each part and tail goes, and how loud. */
export class Mixer {
  private feed: Feed = Feed.BY_PART;
  /** A bit for each output that leads somewhere. */
  private wired = MIX;
  private readonly gains: Float32Array;

  constructor(kernel: Kernel, private readonly lineup: Lineup) {
    this.gains = kernel.floats("gains", 2);
  }

  connect(wired: number, feed: Feed): void {
    if (wired === this.wired && feed === this.feed) return;
    this.wired = wired;
    this.feed = feed;
    this.update();
  }

  /** Call when a strip or the order has changed. A tail whose part has gone stays as it was. */
  update(): void {
    const { all, count, tails, tailCount } = this.lineup;
    let anySolo = false;
    for (let index = 0; index < count; index++) anySolo ||= all[index].strip[Strip.SOLO] > 0;
    for (let index = 0, directs = 0; index < count; index++) {
      const part = all[index];
      const outputs = this.outputsOf(part, this.feed === Feed.PACKED ? directs : index);
      directs += part.strip[Strip.DIRECT] | 0;
      this.setGains(part.strip, anySolo);
      part.kernel.call.route(part.kernel.handle, outputs);
      for (let place = 0; place < tailCount; place++) {
        const { owner, part: { kernel } } = tails[place];
        if (owner === part) kernel.call.route(kernel.handle, outputs);
      }
    }
  }

  /** A direct part whose output leads nowhere stays in the mix, so that it is never lost. */
  private outputsOf({ strip }: Part, place: number): number {
    const own = 2 << place & this.wired;
    if (strip[Strip.DIRECT] > 0) return own || MIX;
    return this.feed === Feed.STEMS ? own | MIX : MIX;
  }

  private setGains(strip: Float64Array, anySolo: boolean): void {
    const silenced = strip[Strip.MUTE] > 0 || anySolo && strip[Strip.SOLO] === 0;
    const gain = silenced ? 0 : 10 ** (strip[Strip.LEVEL] / 20);
    this.gains[0] = gain * Math.min(1 - strip[Strip.PAN], 1);
    this.gains[1] = gain * Math.min(1 + strip[Strip.PAN], 1);
  }
}
