import { keptFields, type StateMemory } from "../../voices/state_memory.ts";
import type { Transport } from "../clock/transport.ts";
import { Field, lastsBeats } from "../events/records.ts";
import type { PartKernel } from "../host/part_kernel.ts";
import { PARAMETERS, SHARED, slotOf } from "../parameters/table.ts";
import { clamp, INIT_VALUES, SCALES, TravelConverter } from "../parameters/values.ts";

const SLOTS = PARAMETERS.length;
const WAH_POSITION = slotOf("wah.position");
const WAH_MODE = slotOf("wah.mode");
const PEDAL_MODE = 0;
/** By slot: the amount that each choice stands for, if it is not the choice's index. */
const CHOICE_AMOUNTS = PARAMETERS.map((row) =>
  row.kind !== "range" && row.amounts ? Float64Array.from(row.amounts) : null
);
/** Ramps move in steps this many frames apart, which the kernel smooths. */
const RAMP_FRAMES = 32;

/** Hands the wah back to `wah.position`. */
export const NO_TREADLE = -1;

/** For what a part does with its values outside the kernel. */
export interface ValuesListener {
  changed(slot: number): void;
}

/** The value of every parameter, with the ramps that move them. It keeps the kernel's copy up to date. */
export class PartValues extends keptFields({
  /** Whether the patch has been changed since it was loaded. */
  edited: false,
  revision: 0,
  /** Where CC 4 has put the wah, 0-127, unless `wah.position` was moved last. It is no part of the patch. */
  treadle: NO_TREADLE,
}) {
  /** By slot. */
  readonly stored: Float64Array = this.memory.array(Float64Array, SLOTS, INIT_VALUES);
  /** The same with what CV adds, which is heard but is no part of the patch. */
  readonly heard = new Float64Array(SLOTS);
  /** What is made of the heard values: for some choices, an amount such as a length in beats. */
  readonly amounts = new Float64Array(SLOTS);
  /** When `stepRamps` is next due. */
  nextRampFrame = Infinity;

  /** By slot. A ramp's end frame is 0 while it is not running. */
  readonly rampEnds: Float64Array = this.memory.array(Float64Array, SLOTS);
  readonly rampGoals: Float64Array = this.memory.array(Float64Array, SLOTS);
  /** NaN unless its length is in beats. */
  private readonly rampEndBeats = this.memory.array(Float64Array, SLOTS);
  private readonly rampStarts = this.memory.array(Float64Array, SLOTS);
  private readonly rampOrigins = this.memory.array(Float64Array, SLOTS);
  private readonly rampSpans = this.memory.array(Float64Array, SLOTS);
  private readonly offsets = this.memory.array(Float64Array, SLOTS);
  private readonly converter = new TravelConverter();
  private readonly kernel: PartKernel;
  private readonly transport: Transport;
  private readonly listener: ValuesListener;

  constructor(kernel: PartKernel, transport: Transport, listener: ValuesListener, memory: StateMemory) {
    super(memory);
    [this.kernel, this.transport, this.listener] = [kernel, transport, listener];
  }

  /** Hands every value to the kernel. */
  hearAll(): void {
    for (let slot = 0; slot < SLOTS; slot++) this.hear(slot);
  }

  /** Takes from another what no snapshot holds. */
  copyUnkept(other: PartValues): void {
    this.heard.set(other.heard);
    this.amounts.set(other.amounts);
    this.nextRampFrame = other.nextRampFrame;
  }

  /** Takes a shared parameter from the part in which it has moved. */
  adopt(slot: number, other: PartValues): void {
    this.rampEnds[slot] = 0;
    this.stored[slot] = other.stored[slot];
    this.offsets[slot] = other.offsets[slot];
    this.hear(slot);
  }

  /** Plays a snapshot's values. Its ramps arrive when they were to, at a rate `stretch` times its own. */
  restore(stretch: number): void {
    for (let slot = 0; slot < SLOTS; slot++) {
      this.rampStarts[slot] *= stretch;
      this.rampEnds[slot] = Math.ceil(this.rampEnds[slot] * stretch);
    }
    this.nextRampFrame = this.transport.frame;
    this.revision++;
  }

  set(slot: number, to: TravelConverter): void {
    this.rampEnds[slot] = 0;
    this.edit(slot, to);
  }

  /** Takes a `Kind.SET` record. With a ramp, a range moves evenly along its travel. */
  take(records: Float64Array, at: number): void {
    const { converter, transport: { frame } } = this;
    const slot = records[at + Field.A] | 0;
    const endBeat = this.rampEndBeats[slot] = lastsBeats(records, at) ? records[at + Field.END_BEAT] : NaN;
    const frames = Number.isNaN(endBeat) ? records[at + Field.C] : this.transport.frameAt(endBeat) - frame;
    converter.value = records[at + Field.B];
    // A ramp to where the value already is would only blur its last digits.
    const isThere = converter.value === this.stored[slot];
    if (frames < 1 || isThere || PARAMETERS[slot].kind !== "range") return this.set(slot, converter);
    this.rampStarts[slot] = frame;
    this.rampEnds[slot] = frame + frames;
    this.rampGoals[slot] = converter.value;
    const goal = converter.findTravel(SCALES[slot]).travel;
    converter.value = this.stored[slot];
    this.rampOrigins[slot] = converter.findTravel(SCALES[slot]).travel;
    this.rampSpans[slot] = goal - converter.travel;
    this.nextRampFrame = Math.min(this.nextRampFrame, frame + Math.min(frames, RAMP_FRAMES));
  }

  stepRamps(): void {
    const { converter, transport: { frame } } = this;
    let firstEnd = Infinity;
    for (let slot = 0; slot < SLOTS; slot++) {
      const end = this.rampEnds[slot];
      if (end === 0) continue;
      if (frame >= end) {
        converter.value = this.rampGoals[slot];
        this.set(slot, converter);
        continue;
      }
      const progress = (frame - this.rampStarts[slot]) / (end - this.rampStarts[slot]);
      converter.travel = this.rampOrigins[slot] + this.rampSpans[slot] * progress;
      this.edit(slot, converter.findValue(SCALES[slot]));
      if (end < firstEnd) firstEnd = end;
    }
    this.nextRampFrame = firstEnd === Infinity ? Infinity : Math.min(firstEnd, frame + RAMP_FRAMES);
  }

  /** A ramp whose length is in beats goes on from where it is, to the new frame of its end. That moves with a `jump`. */
  followBeat(jump: number): void {
    const { rampStarts, rampEnds, rampEndBeats, transport, transport: { frame } } = this;
    for (let slot = 0; slot < SLOTS && this.nextRampFrame < Infinity; slot++) {
      if (rampEnds[slot] <= frame || Number.isNaN(rampEndBeats[slot])) continue;
      const end = Math.max(transport.frameAt(rampEndBeats[slot] += jump), frame + 1);
      rampStarts[slot] = frame - (frame - rampStarts[slot]) * (end - frame) / (rampEnds[slot] - frame);
      rampEnds[slot] = end;
      this.nextRampFrame = Math.min(this.nextRampFrame, end);
    }
  }

  /** Leaves each value where its ramp has got to. */
  stopRamps(): void {
    this.rampEnds.fill(0);
    this.nextRampFrame = Infinity;
  }

  /** For a copy of a part, since only one part may move what all share. */
  stopSharedRamps(): void {
    for (let slot = 0; slot < SLOTS; slot++) if (SHARED[slot]) this.rampEnds[slot] = 0;
  }

  /** Carries on the ramps of the shared parameters from a part that is going. */
  takeSharedRamps(other: PartValues): void {
    for (let slot = 0; slot < SLOTS; slot++) {
      if (!SHARED[slot] || other.rampEnds[slot] === 0) continue;
      this.rampEnds[slot] = other.rampEnds[slot];
      this.rampEndBeats[slot] = other.rampEndBeats[slot];
      this.rampGoals[slot] = other.rampGoals[slot];
      this.rampStarts[slot] = other.rampStarts[slot];
      this.rampOrigins[slot] = other.rampOrigins[slot];
      this.rampSpans[slot] = other.rampSpans[slot];
      this.nextRampFrame = Math.min(this.nextRampFrame, other.nextRampFrame);
    }
  }

  /** For a copy of a part that is to have no CV. */
  dropPatchOffsets(): void {
    for (let slot = 0; slot < SLOTS; slot++) if (!SHARED[slot]) this.offsets[slot] = 0;
  }

  /** Whether the patch that starts at `offset` in `values` is another than this one. */
  differsFrom(values: Float64Array, offset: number): boolean {
    for (let slot = 0; slot < SLOTS; slot++) {
      if (!SHARED[slot] && values[offset + slot] !== this.stored[slot]) return true;
    }
    return false;
  }

  /** Takes a whole patch from `values`, starting at `offset`, and leaves the shared parameters alone. It tells no listener. */
  load(values: Float64Array, offset: number): void {
    for (let slot = 0; slot < SLOTS; slot++) {
      if (SHARED[slot]) continue;
      this.rampEnds[slot] = 0;
      if (values[offset + slot] === this.stored[slot]) continue;
      this.stored[slot] = values[offset + slot];
      this.revision++;
      this.hear(slot);
    }
    this.moveTreadle(NO_TREADLE);
    this.edited = false;
  }

  /** The wah follows whichever moved last, this controller or `wah.position`. */
  moveTreadle(value: number): void {
    if (value === this.treadle) return;
    this.treadle = value;
    this.writeControl(WAH_POSITION);
  }

  /** Takes what CV adds to one stored value, from an array by slot. */
  takeOffset(slot: number, offsets: Float64Array): void {
    if (offsets[slot] === this.offsets[slot]) return;
    this.offsets[slot] = offsets[slot];
    this.hear(slot);
    this.listener.changed(slot);
  }

  private edit(slot: number, { value }: TravelConverter): void {
    if (slot === WAH_POSITION) this.moveTreadle(NO_TREADLE);
    if (value === this.stored[slot]) return;
    if (!SHARED[slot]) this.edited = true;
    this.stored[slot] = value;
    this.revision++;
    this.hear(slot);
    this.listener.changed(slot);
  }

  private hear(slot: number): void {
    this.converter.value = this.stored[slot] + this.offsets[slot];
    const heard = this.heard[slot] = this.converter.settle(SCALES[slot]).value;
    this.amounts[slot] = CHOICE_AMOUNTS[slot] ? CHOICE_AMOUNTS[slot][heard | 0] : heard;
    this.writeControl(slot);
    if (slot === WAH_MODE) this.writeControl(WAH_POSITION);
  }

  private writeControl(slot: number): void {
    const pedalled = slot === WAH_POSITION && this.heard[WAH_MODE] === PEDAL_MODE && this.treadle !== NO_TREADLE;
    this.kernel.call.touchControls(this.kernel.handle);
    this.kernel.controls[slot] = this.amounts[slot];
    if (pedalled) this.kernel.controls[slot] = clamp(this.treadle / 127 + this.offsets[slot], 0, 1);
  }
}
