import { Kept, type StateMemory } from "../../voices/state_memory.ts";
import { HALL_PARAMETERS } from "../parameters/table.ts";
import { INIT_VALUES, TravelConverter } from "../parameters/values.ts";
import type { Lineup } from "./lineup.ts";

const SLOTS = HALL_PARAMETERS.map(({ slot }) => slot);
const INITS = Float64Array.from(SLOTS, (slot) => INIT_VALUES[slot]);

/** The hall's parameters, which every part holds alike. A packed multi has them among its first part's values. */
export class HallValues extends Kept {
  private readonly loaded = this.memory.array(Float64Array, SLOTS.length, INITS);
  private readonly converter = new TravelConverter();

  constructor(private readonly lineup: Lineup, memory: StateMemory) {
    super(memory);
  }

  /** Whether any has changed since the multi was loaded. */
  get edited(): boolean {
    const { stored } = this.lineup.all[0].values;
    for (let index = 0; index < SLOTS.length; index++) if (stored[SLOTS[index]] !== this.loaded[index]) return true;
    return false;
  }

  load(packed: Float64Array, start: number): void {
    const { converter, lineup: { all, count } } = this;
    for (let index = 0; index < SLOTS.length; index++) {
      converter.value = this.loaded[index] = packed[start + SLOTS[index]];
      // In each, since any of them may be running a ramp.
      for (let part = 0; part < count; part++) all[part].values.set(SLOTS[index], converter);
    }
  }
}
