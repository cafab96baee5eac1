import { keptFields, type StateMemory } from "../../voices/state_memory.ts";
import { MAX_ENTRIES } from "../events/events.ts";
import { Field, Kind } from "../events/records.ts";
import { PACKED_SIZE } from "../multi/packed_part.ts";
import { MAX_PARTS } from "../multi/part_settings.ts";
import type { Rack } from "../rack/rack.ts";
import type { Stage } from "./stage.ts";

const ENTRY_SIZE = MAX_PARTS * PACKED_SIZE;
export const SET_LIST_BYTES: number = 8 * MAX_ENTRIES * (ENTRY_SIZE + 2);

/** The multis of a performance, kept on the audio thread so that the next note after a step plays the new one. */
export class SetList extends keptFields({
  length: 0,
  /** The one whose program changes choose an entry, from 0, or −1. */
  channel: -1,
  /** The entry last loaded, or −1. */
  position: -1,
}) {
  /** By entry. One with no parts is skipped. */
  private readonly packed = this.memory.array(Float64Array, MAX_ENTRIES * ENTRY_SIZE);
  private readonly counts = this.memory.array(Uint8Array, MAX_ENTRIES);
  private readonly tokens = this.memory.array(Float64Array, MAX_ENTRIES);

  constructor(private readonly rack: Rack, private readonly stage: Stage, memory: StateMemory) {
    super(memory);
  }

  apply(records: Float64Array, at: number): void {
    const kind = records[at + Field.KIND];
    const a = records[at + Field.A] | 0;
    const b = records[at + Field.B] | 0;
    if (kind === Kind.SET_LIST) {
      this.length = a;
      this.channel = b - 1;
      this.position = Math.min(records[at + Field.C], a - 1);
    } else if (kind === Kind.ENTRY) {
      for (let offset = 0; offset < b * PACKED_SIZE; offset++) {
        this.packed[a * ENTRY_SIZE + offset] = this.stage.multi[offset];
      }
      this.counts[a] = b;
      this.tokens[a] = records[at + Field.C];
    } else if (kind === Kind.GO_TO_ENTRY) {
      if (b === 0) this.select(a);
      else this.step(b);
    }
  }

  /** Gives false, and changes nothing, if there is nothing at this place. */
  select(entry: number): boolean {
    if (entry >= this.length || this.counts[entry] === 0) return false;
    this.rack.loadMulti(this.packed, entry * ENTRY_SIZE, this.counts[entry], this.tokens[entry]);
    this.position = entry;
    return true;
  }

  /** Loads the next entry in a direction, ±1. A press too many at the end of a set must not bring back its start. */
  step(direction: number): void {
    for (let entry = this.position + direction | 0; entry >= 0 && entry < this.length; entry += direction) {
      if (this.select(entry)) return;
    }
  }
}
