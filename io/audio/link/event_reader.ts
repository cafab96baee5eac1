/** The audio thread's end of a ring of batches, and the form that they take in it. */
import type { SynthCore } from "../../../engine/core.ts";
import { Field } from "../../../engine/events/records.ts";
import type { RecordRing } from "../../../engine/events/ring.ts";
import { COUNTER_MASK } from "./link.ts";

/** Offsets in the record that leads each batch. */
export const Header = {
  /** The time that the batch calls "now", in seconds, since a batch may outlast a change of rate. */
  DUE: 0,
  RECORDS: 1,
  /** Whether it holds a panic or a cancel. */
  CLEARS: 2,
} as const;

/** In a batch, a frame below 0 counts from the batch's "now". This turns an offset into such a frame, and back. */
export function relativeFrame(offset: number): number {
  return -1 - offset;
}

/** Past this, the rest of a flood waits for the next block. */
const RECORDS_A_BLOCK = 4096;

export class EventReader {
  /** How many batches have been taken, refused ones included. */
  taken = 0;

  constructor(private readonly ring: RecordRing, private readonly refusals?: RecordRing) {}

  /** Schedules the batches that are due in the next `frames` frames. */
  read(synth: SynthCore, frames: number): void {
    const { ring, refusals } = this;
    const { records } = ring;
    const { frame, rate } = synth.transport;
    const last = frame + frames - 1;
    for (let budget = RECORDS_A_BLOCK; budget > 0 && ring.length > 0 && refusals?.room !== 0;) {
      const header = ring.peek(0);
      const due = Math.ceil(records[header + Header.DUE] * rate);
      if (due > last) return;
      const count = records[header + Header.RECORDS] | 0;
      // A batch that clears the schedule closes its block, or it would take with it what others sent for right now.
      const clears = records[header + Header.CLEARS] > 0;
      const now = clears ? last : Math.max(due, frame);
      for (let index = 1; index <= count; index++) {
        const at = ring.peek(index) + Field.FRAME;
        records[at] = records[at] < 0 ? now + relativeFrame(records[at]) : Math.max(records[at], now);
      }
      try {
        if (!synth.admit(records, ring.peek(1), count) && refusals) {
          refusals.records[refusals.claim()] = this.taken;
          refusals.publish();
        }
      } finally {
        // A batch that crashes this thread must not be left for the next.
        ring.consume(count + 1);
      }
      this.taken = this.taken + 1 & COUNTER_MASK;
      budget = clears ? 0 : budget - count - 1;
    }
  }
}
