import { Kept, type StateMemory } from "../../voices/state_memory.ts";
import { PACKED_SIZE, STRIP_AT, TOKEN_AT } from "../multi/packed_part.ts";
import { MAX_PARTS } from "../multi/part_settings.ts";
import type { Rack } from "./rack.ts";

/** The multi as it stood at the end of the last block, to go back to if the next one crashes. */
export class Checkpoint extends Kept {
  /** By id. */
  private readonly parts = Array.from(
    { length: MAX_PARTS },
    () => this.memory.array(Float64Array, PACKED_SIZE),
  );
  private readonly order = this.memory.array(Int16Array, MAX_PARTS + 1);
  private revision = -1;

  constructor(private readonly rack: Rack, memory: StateMemory) {
    super(memory);
  }

  take(): void {
    const { revision, lineup: { all, count, order } } = this.rack;
    if (revision === this.revision) return;
    this.revision = revision;
    this.order.set(order);
    for (let index = 0; index < count; index++) {
      const { values, strip, kernel } = all[index];
      this.parts[kernel.handle].set(values.stored);
      this.parts[kernel.handle].set(strip, STRIP_AT);
    }
  }

  goBack(): void {
    const { lineup } = this.rack;
    lineup.order.set(this.order);
    lineup.relist();
    for (const { values, strip, kernel } of lineup.all.slice(0, lineup.count)) {
      values.stored.set(this.parts[kernel.handle].subarray(0, STRIP_AT));
      strip.set(this.parts[kernel.handle].subarray(STRIP_AT, TOKEN_AT));
    }
  }
}
