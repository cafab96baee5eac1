import { keyOf } from "../../../voices/key.ts";
import { Kept, type StateMemory } from "../../../voices/state_memory.ts";
import { MAX_SOURCES } from "../../events/events.ts";
import { Ignored, NoticeKind, type NoticeWriter } from "../../events/notices.ts";
import { Field, Kind } from "../../events/records.ts";
import { isDataEntry, Status } from "../../midi/controllers.ts";
import { reservedFor } from "../../mapping/mapping.ts";
import { isLift, isTransport, kindBitOf } from "../../midi/message_kinds.ts";
import { EVERY_CHANNEL } from "../../multi/packed_part.ts";
import { FIRST_KNOB_CONTROLLER, KNOB_NAMES } from "../../parameters/knobs.ts";
import { ALL_CHANNELS, type Channel } from "../../part/channel.ts";
import { type Part, UNPLACED } from "../../part/part.ts";
import type { Lineup } from "../../rack/lineup.ts";
import type { Rack } from "../../rack/rack.ts";
import { choke, curvedVelocity, partsHearing, partsPlaying } from "../../rack/routing.ts";
import type { Bank } from "../bank.ts";
import type { SetList } from "../set_list.ts";
import { expression, gesture, reserved, takeCancelled, withdraw } from "./channel_messages.ts";
import { DataEntry } from "./data_entry.ts";
import { Dials, midiKnobControl, NO_TAKEOVER } from "./dials.ts";
import { DoublingWatch } from "./doubling.ts";
import { EditReporter, NO_CONTROLLER } from "./edit_reporter.ts";
import { ExpectedEchoes } from "./expected_echoes.ts";
import { LearnedControllers, UNMAPPED } from "./learned_controllers.ts";

/** Hands each MIDI message to those that it is for, from a port, a file or the API. Sysex is read off the audio thread. */
export class Interpreter extends Kept {
  readonly learned: LearnedControllers;
  readonly edits: EditReporter;
  private readonly lineup: Lineup;
  private readonly dials: Dials;
  /** By source: 1 for a hardware port. */
  private readonly hardware = this.memory.array(Uint8Array, MAX_SOURCES);
  /** By source: the kinds of message that have no effect. */
  private readonly ignoredKinds = this.memory.array(Uint8Array, MAX_SOURCES);
  private readonly dataEntry: DataEntry;
  private readonly doubling: DoublingWatch;
  private readonly echoes: ExpectedEchoes;

  constructor(
    private readonly rack: Rack,
    private readonly bank: Bank,
    private readonly setList: SetList,
    private readonly notices: NoticeWriter,
    memory: StateMemory,
  ) {
    super(memory);
    const { rate } = rack.lineup.transport;
    this.lineup = rack.lineup;
    this.edits = new EditReporter(rack.lineup, notices, memory);
    this.echoes = new ExpectedEchoes(rack.lineup.transport);
    this.dials = new Dials(rack, bank, setList, this.edits, memory);
    this.learned = new LearnedControllers(rate, this.dials, notices, memory);
    this.dataEntry = new DataEntry(this.dials);
    this.doubling = new DoublingWatch(rate, notices);
  }

  apply(records: Float64Array, at: number): void {
    const kind = records[at + Field.KIND];
    if (kind === Kind.KNOB) this.dials.turnKnob(records, at);
    else if (kind === Kind.PORT) this.hardware[records[at + Field.SOURCE]] = records[at + Field.A];
    else if (kind === Kind.IGNORE) this.ignoredKinds[records[at + Field.SOURCE]] = records[at + Field.A];
    else if (kind === Kind.SENT_CONTROLLER) this.noteSent(records, at);
    else this.learned.apply(records, at);
  }

  receive(status: number, first: number, second: number, source: number): void {
    const ignored = this.ignoredKinds[source] & kindBitOf(status, first)
      ? this.filtered(status, first, second, source)
      : status >= Status.SYSEX
      ? this.system(status, second << 7 | first, source)
      : this.channelMessage(status & 0xf0, status & 15, first, second, source);
    if (status !== Status.CLOCK && status !== Status.ACTIVE_SENSING) {
      this.notices.post(NoticeKind.MIDI, source, status, first, second, ignored);
    }
  }

  /** What a port held before it was told to ignore such messages can still be lifted, but nothing of another's. */
  private filtered(status: number, first: number, second: number, source: number): Ignored {
    const { all, total } = this.lineup;
    for (let index = 0; index < total && isLift(status, first, second); index++) {
      takeCancelled(all[index], status, first, second, source);
    }
    return Ignored.FILTERED;
  }

  private channelMessage(kind: number, channel: number, first: number, second: number, source: number): Ignored {
    if (kind === Status.NOTE_ON && second > 0) {
      return this.noteOn(channel, first, curvedVelocity(this.lineup, second), source);
    }
    if (kind === Status.PROGRAM && channel === this.setList.channel) {
      return this.setList.select(first) ? Ignored.NO : Ignored.NO_ENTRY;
    }
    if (kind === Status.CONTROLLER && this.echoes.isEcho(source, channel, first, second)) return Ignored.ECHO;
    const isLearnable = kind === Status.CONTROLLER && !reservedFor(first);
    this.edits.source = source;
    this.edits.controller = isLearnable ? channel + 1 << 7 | first : NO_CONTROLLER;
    const mapped = isLearnable ? this.moveMapped(channel, first, second, source) : UNMAPPED;
    if (mapped !== UNMAPPED) return mapped as Ignored;

    const { all, count, total } = this.lineup;
    let ignored: Ignored = Ignored.CHANNEL;
    for (let index = 0, end = kind === Status.PROGRAM ? count : total; index < end; index++) {
      const { channels } = all[index];
      if (!(channels.heard >> channel & 1)) continue;
      const outcome = this.toPart(all[index], channels.all[channel], kind, first, second, source);
      if (index < count && ignored !== Ignored.NO) ignored = outcome;
    }
    return ignored;
  }

  private noteOn(channel: number, note: number, velocity: number, source: number): Ignored {
    const { lineup, lineup: { all, count } } = this;
    if (partsHearing(lineup, channel) === 0) return Ignored.CHANNEL;
    this.doubling.noteOn(note, source);
    const key = keyOf(channel, note);
    let parts = partsPlaying(lineup, key, velocity);
    if (parts === 0) return Ignored.OUT_OF_RANGE;
    for (let index = 0; index < count; index++) if (!all[index].voices.canPlay(key)) parts &= ~(1 << index);
    choke(lineup, parts);
    for (let index = 0; index < count; index++) if (parts >> index & 1) all[index].noteOn(key, velocity, source);
    return parts === 0 ? Ignored.UNTUNED : Ignored.NO;
  }

  /** A learned controller needs no part on its channel, since it names its own. Gives an `Ignored`, or `UNMAPPED`. */
  private moveMapped(channel: number, controller: number, value: number, source: number): number {
    const { lineup, rack: { channel: filter } } = this;
    const passes = filter === EVERY_CHANNEL || filter === channel || this.setList.channel === channel;
    if (!passes && partsHearing(lineup, channel) === 0) return UNMAPPED;
    const outcome = this.learned.receive(source, channel + 1, controller, value, this.hardware[source] === 1);
    for (let index = 0; outcome !== UNMAPPED && index < lineup.total; index++) {
      const part = lineup.all[index];
      if (part.owners.movers[channel << 7 | controller] === source) {
        withdraw(part, part.channels.all[channel], controller, source);
      }
    }
    return outcome;
  }

  private toPart(part: Part, channel: Channel, kind: number, first: number, second: number, source: number): Ignored {
    if (kind === Status.CONTROLLER) return this.controller(part, channel, first, second, source);
    if (kind !== Status.PROGRAM) return gesture(part, channel, kind, first, second, source);
    const isMono = part.allocator.monoChannels >> channel.index & 1;
    if (channel.manager !== channel && !isMono) return Ignored.ZONE_MEMBER;
    // DAWs differ over which half of bank select they count in.
    const bank = channel.bankFine || channel.bankCoarse;
    return this.bank.select(part, bank * 128 + first) ? Ignored.NO : Ignored.NO_PROGRAM;
  }

  private controller(part: Part, channel: Channel, controller: number, value: number, source: number): Ignored {
    if (reservedFor(controller)) {
      const ignored = isDataEntry(controller)
        ? this.dataEntry.receive(part, channel, controller, value)
        : reserved(part, channel, controller, value, source);
      return this.learned.learning > 0 ? Ignored.NOT_LEARNABLE : ignored;
    }
    const knob = controller - FIRST_KNOB_CONTROLLER;
    if (knob < 0 || knob >= KNOB_NAMES.length) return expression(part, channel, controller, value, source);
    if (part.index === UNPLACED) return Ignored.UNUSED;
    const control = this.hardware[source] === 1 ? midiKnobControl(part, knob) : NO_TAKEOVER;
    return this.dials.selectKnob(part, knob).turnTo(value, 127, control) ? Ignored.NO : Ignored.TAKEOVER;
  }

  /** Takes a `Kind.SENT_CONTROLLER` record. */
  private noteSent(records: Float64Array, at: number): void {
    const source = records[at + Field.SOURCE] | 0;
    const channel = records[at + Field.A] | 0;
    const controller = records[at + Field.B] | 0;
    const value = records[at + Field.C] | 0;
    this.echoes.expect(source, channel, controller, value);
    if (records[at + Field.D] === 0 || this.learned.place(source, channel + 1, controller, value)) return;
    const knob = controller - FIRST_KNOB_CONTROLLER;
    if (knob < 0 || knob >= KNOB_NAMES.length || this.hardware[source] === 0) return;
    for (let index = 0; index < this.lineup.count; index++) {
      const part = this.lineup.all[index];
      if (!(part.channels.heard >> channel & 1)) continue;
      this.dials.selectKnob(part, knob).placeControl(value, midiKnobControl(part, knob));
    }
  }

  private system(status: number, data: number, source: number): Ignored {
    const { all, total, transport, resuming } = this.lineup;
    for (let index = 0; status === Status.RESET && index < total; index++) {
      all[index].silence(ALL_CHANNELS);
      all[index].reset();
    }
    // Some sequencers stop without sending their note-offs.
    for (let index = 0; status === Status.STOP && index < total; index++) all[index].liftSource(source, ALL_CHANNELS);
    if (!isTransport(status)) return status === Status.RESET ? Ignored.NO : Ignored.UNUSED;
    // Pulses that were missed come all at once, and say nothing of the tempo.
    if (status === Status.CLOCK && resuming) return Ignored.NO;
    if (!transport.heeds(source)) return status === Status.STOP ? Ignored.NO : Ignored.OTHER_CLOCK;
    if (status === Status.CLOCK) transport.pulse();
    else if (status === Status.START) transport.start();
    else if (status === Status.CONTINUE) transport.resume();
    else if (status === Status.STOP) transport.stop();
    else transport.locate(data);
    return Ignored.NO;
  }
}
