import { PACKED_SIZE, Strip, STRIP_AT } from "../multi/packed_part.ts";
import { MAX_PARTS } from "../multi/part_settings.ts";
import type { Part } from "../part/part.ts";
import type { Lineup } from "./lineup.ts";

/** Works out which of the present parts becomes which part of a new multi. */
export class Matching {
  /** By new part: the one that it is made from, or `lineup.blank`. */
  readonly parts: Part[];
  /** A bit, by index, for each present part that has a place. */
  taken = 0;

  constructor(private readonly lineup: Lineup) {
    this.parts = Array.from({ length: MAX_PARTS }, () => lineup.blank);
  }

  /** A part that stays as it is plays on. The others pair off in order, so that held keys can follow. */
  match(packed: Float64Array, start: number, count: number): void {
    const { parts, lineup: { all, blank, count: present } } = this;
    this.taken = 0;
    for (let place = 0; place < count; place++) {
      parts[place] = blank;
      // Its own place first, since a kit may have one sound twice.
      if (place < present && this.stays(all[place], packed, start + place * PACKED_SIZE)) this.pair(place, place);
    }
    for (let place = 0; place < count; place++) {
      for (let index = 0; index < present && parts[place] === blank; index++) {
        if (this.stays(all[index], packed, start + place * PACKED_SIZE)) this.pair(place, index);
      }
    }
    for (let place = 0; place < count; place++) {
      for (let index = 0; index < present && parts[place] === blank; index++) this.pair(place, index);
    }
  }

  private stays({ values, strip }: Part, packed: Float64Array, start: number): boolean {
    return strip[Strip.CHANNEL] === packed[start + STRIP_AT + Strip.CHANNEL] && !values.differsFrom(packed, start);
  }

  private pair(place: number, index: number): void {
    if (this.taken >> index & 1) return;
    this.taken |= 1 << index;
    this.parts[place] = this.lineup.all[index];
  }
}
