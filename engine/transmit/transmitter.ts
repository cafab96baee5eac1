import { keptFields, type StateMemory } from "../../voices/state_memory.ts";
import { Field, Kind } from "../events/records.ts";
import type { Lineup } from "../rack/lineup.ts";
import { ClockSender } from "./clock_sender.ts";
import { NoteSender } from "./note_sender.ts";
import { OutgoingMidi } from "./outgoing.ts";

/** The MIDI that the engine itself plays, each message on its own frame: the arpeggiators' notes, and clock. */
export class Transmitter extends keptFields({ sendsNotes: false, sendsClock: false }) {
  readonly outgoing: OutgoingMidi = new OutgoingMidi();
  /** Set it before the output goes, and the receiver is left with no note down and its song stopped. */
  muted = false;
  /** Whether there is anything to do. */
  awake = false;
  private readonly notes: NoteSender;
  private readonly clock: ClockSender;

  constructor(lineup: Lineup, memory: StateMemory) {
    super(memory);
    this.notes = new NoteSender(lineup, this.outgoing);
    this.clock = new ClockSender(lineup.transport, this.outgoing);
  }

  apply(records: Float64Array, at: number): void {
    const kind = records[at + Field.KIND];
    if (kind === Kind.SEND_NOTES) this.sendsNotes = records[at + Field.A] > 0;
    else if (kind === Kind.SEND_CLOCK) this.sendsClock = records[at + Field.A] > 0;
    else return;
    this.awake = true;
  }

  /** Call at the start of a block. */
  begin(): void {
    this.outgoing.count = 0;
    this.awake ||= this.sendsNotes || this.sendsClock;
  }

  /** Call for each stretch of the block with no event in it, once what is due at its `offset` has been done. */
  run(offset: number, frames: number): void {
    const { muted } = this;
    this.outgoing.offset = offset;
    const clocking = this.sendsClock && !muted;
    if (clocking) this.clock.follow();
    else this.clock.stop();
    // A recorder must have Start before the first note.
    if (clocking) this.clock.run(1);
    if (this.sendsNotes && !muted) this.notes.follow();
    else this.notes.stop();
    if (clocking) this.clock.run(frames);
    this.awake = this.sendsNotes || this.sendsClock;
  }
}
