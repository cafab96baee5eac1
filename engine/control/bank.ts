import { keptFields, type StateMemory } from "../../voices/state_memory.ts";
import { MAX_PROGRAMS } from "../events/events.ts";
import { NoticeKind, type NoticeWriter } from "../events/notices.ts";
import { Field, Kind } from "../events/records.ts";
import { PARAMETERS } from "../parameters/table.ts";
import { INIT_VALUES } from "../parameters/values.ts";
import type { PartValues } from "../part/values.ts";

const SLOTS = PARAMETERS.length;
export const BANK_BYTES: number = 8 * MAX_PROGRAMS * (SLOTS + 1);

/** The sounds that a program change can reach, kept on the audio thread so that the next note plays the new one. */
export class Bank extends keptFields({
  /** The token of the sound last loaded. */
  token: 0,
  /** Where it stood in the bank then, or −1. The place holds even if it is saved over. */
  program: -1,
}) {
  /** The sound being put together from its records. */
  private readonly staged = new Float64Array(SLOTS);
  private readonly sounds = this.memory.array(Float64Array, MAX_PROGRAMS * SLOTS);
  /** NaN for an empty place. */
  private readonly tokens = this.memory.array(Float64Array, MAX_PROGRAMS, NaN);

  constructor(private readonly values: PartValues, private readonly notices: NoticeWriter, memory: StateMemory) {
    super(memory);
  }

  apply(records: Float64Array, at: number): void {
    const a = records[at + Field.A];
    switch (records[at + Field.KIND] | 0) {
      case Kind.STAGE_BEGIN:
        return this.staged.set(INIT_VALUES);
      case Kind.STAGE_VALUE:
        this.staged[a] = records[at + Field.B];
        return;
      case Kind.LOAD:
        this.load(this.staged, 0, a);
        this.program = this.tokens.indexOf(a);
        return;
      case Kind.PROGRAM:
        if (records[at + Field.C] > 0) this.sounds.set(this.staged, a * SLOTS);
        this.tokens[a] = records[at + Field.C] > 0 ? records[at + Field.B] : NaN;
        return;
      case Kind.MORPH:
        return this.notices.postSound(NoticeKind.MORPHED, this.values.stored, a);
    }
  }

  /** Gives false, and changes nothing, if no sound has this number. */
  select(program: number): boolean {
    if (program >= MAX_PROGRAMS || Number.isNaN(this.tokens[program])) return false;
    this.load(this.sounds, program * SLOTS, this.tokens[program]);
    this.program = program;
    return true;
  }

  /** Loads the next sound in a direction, ±1, skipping empty places and going round at the ends. */
  step(direction: number): void {
    const current = this.program >= 0 ? this.program : this.tokens.indexOf(this.token);
    const from = current < 0 && direction < 0 ? 0 : current;
    for (let distance = 1; distance <= MAX_PROGRAMS; distance++) {
      if (this.select((from + direction * distance + MAX_PROGRAMS) % MAX_PROGRAMS)) return;
    }
  }

  private load(sounds: Float64Array, offset: number, token: number): void {
    if (this.values.edited) this.notices.postSound(NoticeKind.DISPLACED, this.values.stored, this.token);
    this.values.load(sounds, offset);
    this.token = token;
    this.notices.post(NoticeKind.LOADED, 0, token);
  }
}
