import { type Key, noteOf, NOTES } from "../../voices/key.ts";
import type { Keyboard } from "../../voices/keyboard.ts";
import { Kept, type StateMemory } from "../../voices/state_memory.ts";
import type { Transport } from "../clock/transport.ts";
import { Field } from "../events/records.ts";

/** The notes that were given a duration, and lift their own keys. */
export class TimedNotes extends Kept {
  /** When `endDue` next has something to do. */
  nextEnd = Infinity;
  /** By note: when it ends, and its key. */
  private readonly ends = this.memory.array(Float64Array, NOTES, Infinity);
  private readonly keys = this.memory.array(Int16Array, NOTES);
  private readonly keyboard: Keyboard;
  private readonly transport: Transport;

  constructor(keyboard: Keyboard, transport: Transport, memory: StateMemory) {
    super(memory);
    [this.keyboard, this.transport] = [keyboard, transport];
  }

  /** Call before pressing the key of a `Kind.NOTE`. Overlapping notes of one pitch last until the latest end. */
  add(key: Key, records: Float64Array, at: number): void {
    const note = noteOf(key);
    const overlaps = this.ends[note] < Infinity && this.keyboard.held.has(this.keys[note]);
    const end = this.transport.frame + records[at + Field.C];
    if (overlaps && this.keys[note] !== key) this.keyboard.lift(this.keys[note]);
    this.keys[note] = key;
    if (!overlaps || end > this.ends[note]) this.ends[note] = end;
    if (end < this.nextEnd) this.nextEnd = end;
  }

  /** For a key that a player has taken over. */
  forget(key: Key): void {
    if (this.keys[noteOf(key)] === key) this.ends[noteOf(key)] = Infinity;
  }

  forgetAll(): void {
    this.ends.fill(Infinity);
  }

  /** Carries on from a snapshot, at a rate `stretch` times its own. */
  restore(stretch: number): void {
    for (let note = 0; note < NOTES; note++) this.ends[note] = Math.ceil(this.ends[note] * stretch);
    this.endDue();
  }

  endDue(): void {
    const { ends } = this;
    let next = Infinity;
    for (let note = 0; note < NOTES; note++) {
      if (ends[note] <= this.transport.frame) {
        ends[note] = Infinity;
        this.keyboard.lift(this.keys[note]);
      }
      if (ends[note] < next) next = ends[note];
    }
    this.nextEnd = next;
  }
}
