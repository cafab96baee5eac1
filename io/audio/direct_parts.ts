import { Strip } from "../../engine/multi/packed_part.ts";
import { PART_SIZE, PartAt, PARTS_AT, StateAt } from "../../engine/state/state.ts";
import type { AudioLink } from "./link/link.ts";

/** Follows which parts are direct. */
export class DirectParts {
  /** Counted from 1. */
  numbers: readonly number[] = [];
  private revision = -1;

  /** Gives whether they have changed since the last look. */
  look(link: AudioLink): boolean {
    if (link.copyState(StateAt.REVISION + 1)[StateAt.REVISION] === this.revision) return false;
    const state = link.copyState();
    const before = this.numbers;
    this.revision = state[StateAt.REVISION];
    this.numbers = Array.from({ length: state[StateAt.PART_COUNT] }, (_, index) => index + 1)
      .filter((part) => state[PARTS_AT + (part - 1) * PART_SIZE + PartAt.STRIP + Strip.DIRECT] > 0);
    return this.numbers.join() !== before.join();
  }
}
