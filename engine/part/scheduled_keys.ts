import type { Arpeggiator, ComingKeys } from "../../voices/arpeggiator.ts";
import { keyOf, noteOf } from "../../voices/key.ts";
import type { Keyboard } from "../../voices/keyboard.ts";
import { Field, Kind } from "../events/records.ts";
import type { RecordTest, Schedule } from "../events/schedule.ts";
import { Controller, Status } from "../midi/controllers.ts";
import { isLift } from "../midi/message_kinds.ts";
import { inRanges } from "../multi/packed_part.ts";
import type { Channels } from "./channel.ts";
import type { TimedNotes } from "./timed_notes.ts";

/** As much of a part as says which events are for it. */
interface Player {
  readonly index: number;
  readonly strip: Float64Array;
  readonly channels: Channels;
  readonly keyboard: Keyboard;
  readonly arpeggiator: Arpeggiator;
}

/** Looks among the events that wait for any that could change a part's next step, so that it can wait for them. */
export class ScheduledKeys implements ComingKeys, RecordTest {
  constructor(
    private readonly part: Player,
    private readonly timed: TimedNotes,
    private readonly schedule: Schedule,
  ) {}

  changeBeforeStepCloses(): boolean {
    const { stepCloses } = this.part.arpeggiator.timing;
    return this.timed.nextEnd < stepCloses || this.schedule.hasBefore(stepCloses, this);
  }

  matches(records: Float64Array, at: number): boolean {
    const kind = records[at + Field.KIND];
    const source = records[at + Field.SOURCE] | 0;
    const a = records[at + Field.A] | 0;
    const b = records[at + Field.B] | 0;
    if (kind === Kind.RELEASE || kind === Kind.MIDI && a === Status.STOP) return this.holdsKeyOf(source);
    if (kind === Kind.MIDI) return a < Status.SYSEX && this.changesChord(a, b, records[at + Field.C] | 0);
    if (kind !== Kind.NOTE && kind !== Kind.KEY) return false;
    const player = records[at + Field.D] | 0;
    return player < 0 ? this.changesChord(Status.NOTE_ON | -1 - player, a, b) : player === this.part.index;
  }

  private changesChord(status: number, first: number, second: number): boolean {
    const { channels, strip, keyboard, arpeggiator } = this.part;
    const kind = status & 0xf0;
    const key = keyOf(status & 15, first);
    if (!(channels.heard >> (status & 15) & 1)) return false;
    if (kind === Status.NOTE_ON && second > 0) {
      return inRanges(strip, 0, noteOf(key), second) && arpeggiator.heedsPress(key);
    }
    if (kind <= Status.NOTE_ON) return arpeggiator.heedsLift(key, keyboard.isPedalled(key));
    return kind === Status.CONTROLLER && (isLift(status, first, second) || first >= Controller.ALL_SOUND_OFF);
  }

  private holdsKeyOf(source: number): boolean {
    const { keyboard, arpeggiator: { pattern: { chord } } } = this.part;
    for (let index = 0; index < chord.length; index++) if (keyboard.sourceOf(chord.at(index)) === source) return true;
    return false;
  }
}
