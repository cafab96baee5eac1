import { NoticeKind, type NoticeWriter } from "../events/notices.ts";
import { DEFAULT_STRIP, STRIP_AT, STRIP_SIZE, TOKEN_AT } from "../multi/packed_part.ts";
import type { Part } from "../part/part.ts";
import type { Lineup } from "./lineup.ts";

/** Tells of edits that are about to be replaced, so that they can be kept. */
export class Displacement {
  private readonly packed = new Float64Array(TOKEN_AT);

  constructor(private readonly lineup: Lineup, private readonly notices: NoticeWriter) {}

  /** Call before a part's patch is replaced, or the part goes. */
  ofPart(part: Part): void {
    if (part.values.edited) this.post(NoticeKind.DISPLACED, part, part.token);
  }

  /** Call before a morph to the patch with `token`. */
  ofMorph(part: Part, token: number): void {
    this.post(NoticeKind.MORPHED, part, token);
  }

  /** Call before the multi with `token` is loaded. `edited` is for all but the present parts' values. */
  ofMulti(token: number, edited: boolean): void {
    const { notices, lineup: { all, count } } = this;
    let isOnePatch = count === 1;
    for (let offset = 0; offset < STRIP_SIZE; offset++) isOnePatch &&= all[0].strip[offset] === DEFAULT_STRIP[offset];
    for (let index = 0; index < count; index++) edited ||= all[index].values.edited;
    if (isOnePatch) this.ofPart(all[0]);
    else if (edited && notices.hasRoomForSounds(count)) {
      for (let index = 0; index < count; index++) this.post(NoticeKind.DISPLACED_PART, all[index], all[index].token);
    }
    notices.post(NoticeKind.LOADED_MULTI, 0, token, isOnePatch ? all[0].kernel.handle : -1);
  }

  private post(kind: number, { values, strip, kernel }: Part, token: number): void {
    this.packed.set(values.stored);
    this.packed.set(strip, STRIP_AT);
    this.notices.postSound(kind, this.packed, kernel.handle, token);
  }
}
