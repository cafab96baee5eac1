import { FINE_KEYS, heightOf, type Key, NO_KEY, NOTES } from "../../voices/key.ts";
import type { Keyboard } from "../../voices/keyboard.ts";
import { keptFields, type StateMemory } from "../../voices/state_memory.ts";
import type { Transport } from "../clock/transport.ts";
import { Field, lastsBeats } from "../events/records.ts";

/** With more than this down at once in one part, the one that would end first ends early. */
const MOST_NOTES = 2 * NOTES + FINE_KEYS;

/** The notes that were given a duration, and lift their own keys. */
export class TimedNotes extends keptFields({ length: 0 }) {
  /** When `endDue` next has something to do. */
  nextEnd = Infinity;
  /** By note, in no order: its key, the frame and the beat (or NaN) of its end, and 1 if it named no channel. */
  private readonly keys = this.memory.array(Int32Array, MOST_NOTES);
  private readonly ends = this.memory.array(Float64Array, MOST_NOTES);
  private readonly endBeats = this.memory.array(Float64Array, MOST_NOTES);
  private readonly namesPart = this.memory.array(Uint8Array, MOST_NOTES);
  private readonly keyboard: Keyboard;
  private readonly transport: Transport;

  constructor(keyboard: Keyboard, transport: Transport, memory: StateMemory) {
    super(memory);
    [this.keyboard, this.transport] = [keyboard, transport];
  }

  /** Call before pressing the key of a `Kind.NOTE`. Overlapping notes of one key last until the latest end. */
  add(key: Key, records: Float64Array, at: number): void {
    const namesPart = records[at + Field.D] >= 0;
    const index = this.indexFor(key, namesPart);
    const earlier = this.keys[index];
    const overlaps = earlier !== NO_KEY && this.keyboard.held.has(earlier);
    const { transport, transport: { frame } } = this;
    const endBeat = lastsBeats(records, at) ? records[at + Field.END_BEAT] : NaN;
    const end = Number.isNaN(endBeat) ? frame + records[at + Field.C] : Math.max(transport.frameAt(endBeat), frame + 1);
    if (overlaps && earlier !== key) this.keyboard.lift(earlier);
    this.keys[index] = key;
    this.namesPart[index] = namesPart ? 1 : 0;
    if (end < this.nextEnd) this.nextEnd = end;
    if (overlaps && end <= this.ends[index]) return;
    this.ends[index] = end;
    this.endBeats[index] = endBeat;
  }

  /** Finds the frames of the ends that are in beats, which move with a `jump` of the position. */
  followBeat(jump: number): void {
    const { ends, endBeats } = this;
    let moved = false;
    for (let index = 0; index < this.length; index++) {
      if (Number.isNaN(endBeats[index])) continue;
      ends[index] = this.transport.frameAt(endBeats[index] += jump);
      moved = true;
    }
    if (moved) this.endDue();
  }

  /** The frame at which a source's last note will end, or −1 if it has none. */
  lastEndOf(source: number): number {
    const { keys, ends, keyboard } = this;
    let last = -1;
    for (let index = 0; index < this.length; index++) {
      if (keyboard.held.has(keys[index]) && keyboard.sourceOf(keys[index]) === source) {
        last = Math.max(last, ends[index]);
      }
    }
    return last;
  }

  /** For a key that a player has taken over. */
  forget(key: Key): void {
    for (let index = 0; index < this.length; index++) if (this.keys[index] === key) return this.removeAt(index);
  }

  forgetAll(): void {
    this.length = 0;
  }

  /** Carries on from a snapshot, at a rate `stretch` times its own. */
  restore(stretch: number): void {
    for (let index = 0; index < this.length; index++) this.ends[index] = Math.ceil(this.ends[index] * stretch);
    this.endDue();
  }

  /** Notes that end together are lifted from the lowest up. */
  endDue(): void {
    const { ends } = this;
    for (let due = this.lowestDue(); due >= 0; due = this.lowestDue()) this.end(due);
    let next = Infinity;
    for (let index = 0; index < this.length; index++) if (ends[index] < next) next = ends[index];
    this.nextEnd = next;
  }

  /** That of the same key, or of the same pitch from before the part changed its channel, or else a new one. */
  private indexFor(key: Key, namesPart: boolean): number {
    const { keys, ends } = this;
    let moved = -1;
    let soonest = 0;
    for (let index = 0; index < this.length; index++) {
      if (keys[index] === key) return index;
      if (namesPart && this.namesPart[index] === 1 && heightOf(keys[index]) === heightOf(key)) moved = index;
      if (ends[index] < ends[soonest]) soonest = index;
    }
    if (moved >= 0) return moved;
    if (this.length === MOST_NOTES) this.end(soonest);
    keys[this.length] = NO_KEY;
    return this.length++ | 0;
  }

  private lowestDue(): number {
    const { keys, ends } = this;
    let lowest = -1;
    for (let index = 0; index < this.length; index++) {
      if (ends[index] > this.transport.frame) continue;
      if (lowest < 0 || heightOf(keys[index]) < heightOf(keys[lowest])) lowest = index;
    }
    return lowest;
  }

  private end(index: number): void {
    this.keyboard.lift(this.keys[index]);
    this.removeAt(index);
  }

  private removeAt(index: number): void {
    const last = --this.length | 0;
    this.keys[index] = this.keys[last];
    this.ends[index] = this.ends[last];
    this.endBeats[index] = this.endBeats[last];
    this.namesPart[index] = this.namesPart[last];
  }
}
