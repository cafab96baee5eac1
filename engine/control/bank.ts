import { Kept, type StateMemory } from "../../voices/state_memory.ts";
import { MAX_PROGRAMS } from "../events/events.ts";
import { Field, Kind } from "../events/records.ts";
import { PARAMETERS } from "../parameters/table.ts";
import type { Part } from "../part/part.ts";
import type { Rack } from "../rack/rack.ts";
import type { Stage } from "./stage.ts";

const SLOTS = PARAMETERS.length;
export const BANK_BYTES: number = 8 * MAX_PROGRAMS * (SLOTS + 1);

/** The sounds that a program change can reach, kept on the audio thread so that the next note plays the new one. */
export class Bank extends Kept {
  private readonly sounds = this.memory.array(Float64Array, MAX_PROGRAMS * SLOTS);
  /** NaN for an empty place. */
  private readonly tokens = this.memory.array(Float64Array, MAX_PROGRAMS, NaN);
  private readonly staged: Float64Array;

  constructor(private readonly rack: Rack, private readonly stage: Stage, memory: StateMemory) {
    super(memory);
    this.staged = stage.part.subarray(0, SLOTS);
  }

  apply(records: Float64Array, at: number): void {
    const kind = records[at + Field.KIND];
    const a = records[at + Field.A];
    if (kind === Kind.PROGRAM) {
      if (records[at + Field.C] > 0) this.sounds.set(this.staged, a * SLOTS);
      this.tokens[a] = records[at + Field.C] > 0 ? records[at + Field.B] : NaN;
    } else if (kind === Kind.LOAD) {
      const part = this.rack.lineup.at(records[at + Field.D] | 0);
      if (!part) return;
      if (records[at + Field.B] > 0) this.rack.loadPart(part, this.stage.part);
      else this.rack.loadPatch(part, this.staged, 0, a);
      part.program = this.tokens.indexOf(a);
    }
  }

  /** Gives false, and changes nothing, if no sound has this number. */
  select(part: Part, program: number): boolean {
    if (program >= MAX_PROGRAMS || Number.isNaN(this.tokens[program])) return false;
    this.rack.loadPatch(part, this.sounds, program * SLOTS, this.tokens[program]);
    part.program = program;
    return true;
  }

  /** Loads the next sound in a direction, ±1, skipping empty places and going round at the ends. */
  step(part: Part, direction: number): void {
    const current = part.program >= 0 ? part.program : this.tokens.indexOf(part.token);
    const from = current < 0 && direction < 0 ? 0 : current;
    for (let distance = 1; distance <= MAX_PROGRAMS; distance++) {
      if (this.select(part, (from + direction * distance + MAX_PROGRAMS) % MAX_PROGRAMS)) return;
    }
  }
}
