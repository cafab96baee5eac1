import { CHANNELS, keyOf, MIDI_CHANNELS } from "../../../voices/key.ts";
import { HoldPedal } from "../../../voices/keyboard.ts";
import { Kept, type StateMemory } from "../../../voices/state_memory.ts";
import { MAX_SOURCES } from "../../events/events.ts";
import { Ignored, NoticeKind, type NoticeWriter } from "../../events/notices.ts";
import { Field, Kind } from "../../events/records.ts";
import { VoiceInput } from "../../host/layout.ts";
import { CENTRE, Controller, restingValue, Status } from "../../midi/controllers.ts";
import { FIRST_KNOB_TARGET, reservedFor } from "../../midi/mapping.ts";
import { FIRST_KNOB_CONTROLLER, KNOB_NAMES } from "../../parameters/knobs.ts";
import { parameter } from "../../parameters/table.ts";
import { fromTravel } from "../../parameters/values.ts";
import { ALL_CHANNELS, type Channel } from "../../part/channel.ts";
import type { Part } from "../../part/part.ts";
import { NO_TREADLE } from "../../part/values.ts";
import type { Bank } from "../bank.ts";
import { ControllerOwners, Held } from "./controller_owners.ts";
import { DataEntry } from "./data_entry.ts";
import { Dials, MIDI_KNOB_CONTROLS, NO_TAKEOVER } from "./dials.ts";
import { DoublingWatch } from "./doubling.ts";
import { LearnedControllers, UNMAPPED } from "./learned_controllers.ts";

const NOBODY = -1;
const TRANSPORT_STATUSES: readonly number[] = [
  Status.CLOCK,
  Status.START,
  Status.CONTINUE,
  Status.STOP,
  Status.SONG_POSITION,
];
/** By the value of CC 5. */
const PORTAMENTO_SECONDS = Float64Array.from(
  { length: 128 },
  (_, value) => fromTravel(parameter("voices.glide"), (value + 1) / 128),
);

/** Refines a controller that is kept as 0-1 by the seven bits that follow it. */
function withLowHalf(position: number, low: number): number {
  return Math.min((Math.floor(position * 127 + 1e-9) + low / 128) / 127, 1);
}

/** −1 to 1, reaching both ends although MIDI has one more value below the middle than above it. */
function bipolar(value: number, middle: number): number {
  return (value - middle) / (value > middle ? middle - 1 : middle);
}

/** What MIDI messages mean, whether they come from a port, a file or the API. Sysex is read off the audio thread. */
export class Interpreter extends Kept {
  readonly learned: LearnedControllers;
  readonly owners: ControllerOwners;
  private readonly dials: Dials;
  /** By source: 1 for a hardware port. */
  private readonly hardware = this.memory.array(Uint8Array, MAX_SOURCES);
  /** By channel and controller: who last used its standard meaning. */
  private readonly movers = this.memory.array(Int16Array, MIDI_CHANNELS << 7, NOBODY);
  private readonly dataEntry: DataEntry;
  private readonly doubling: DoublingWatch;

  constructor(
    private readonly part: Part,
    private readonly bank: Bank,
    private readonly notices: NoticeWriter,
    memory: StateMemory,
  ) {
    super(memory);
    this.dials = new Dials(part.values, bank, memory);
    this.learned = new LearnedControllers(part.transport.rate, this.dials, notices, memory);
    this.owners = new ControllerOwners(part, memory);
    this.dataEntry = new DataEntry(part, this.dials);
    this.doubling = new DoublingWatch(part.transport.rate, notices);
  }

  apply(records: Float64Array, at: number): void {
    const kind = records[at + Field.KIND];
    if (kind === Kind.KNOB) this.dials.turnKnob(records, at);
    else if (kind === Kind.PORT) this.hardware[records[at + Field.SOURCE]] = records[at + Field.A];
    else this.learned.apply(records, at);
  }

  receive(status: number, first: number, second: number, source: number): void {
    const ignored = status >= Status.SYSEX
      ? this.system(status, second << 7 | first, source)
      : this.channelMessage(status & 0xf0, this.part.channels.all[status & 15], first, second, source);
    if (status !== Status.CLOCK && status !== Status.ACTIVE_SENSING) {
      this.notices.post(NoticeKind.MIDI, source, status, first, second, ignored);
    }
  }

  /** Takes a message that was cancelled. If it was to end something that its own sender holds, that ends now. */
  takeCancelled(status: number, first: number, second: number, source: number): void {
    const { part, part: { keyboard } } = this;
    const kind = status & 0xf0;
    const { index, reach } = part.channels.all[status & 15];
    if (status === Status.STOP || status === Status.RESET) {
      part.liftSource(source, ALL_CHANNELS);
    } else if (kind === Status.NOTE_OFF || kind === Status.NOTE_ON && second === 0) {
      if (keyboard.sourceOf(keyOf(index, first)) === source) part.noteOff(keyOf(index, first));
    } else if (kind === Status.CONTROLLER) {
      if (first === Controller.SUSTAIN && second < 64) keyboard.liftOwnPedal(HoldPedal.SUSTAIN, source, reach);
      if (first === Controller.SOSTENUTO && second < 64) keyboard.liftOwnPedal(HoldPedal.SOSTENUTO, source, reach);
      if (first >= Controller.ALL_SOUND_OFF && first !== Controller.LOCAL_CONTROL) part.liftSource(source, reach);
    }
  }

  private channelMessage(kind: number, channel: Channel, first: number, second: number, source: number): Ignored {
    const { part, part: { voices } } = this;
    if (!(part.channels.heard >> channel.index & 1)) return Ignored.CHANNEL;
    const key = keyOf(channel.index, first);
    if (kind === Status.NOTE_ON && second > 0) {
      this.doubling.noteOn(first, source);
      if (!voices.canPlay(key)) return Ignored.UNTUNED;
      part.noteOn(key, second, source);
    } else if (kind <= Status.NOTE_ON) {
      part.noteOff(key);
    } else if (kind === Status.KEY_PRESSURE) {
      if (channel.manager !== channel) return Ignored.ZONE_MEMBER;
      voices.pressKey(key, second);
      this.owners.holdBus(Held.PRESSURE, source);
    } else if (kind === Status.CONTROLLER) {
      return this.controller(channel, first, second, source);
    } else if (kind === Status.PROGRAM) {
      const isMono = part.allocator.monoChannels >> channel.index & 1;
      if (channel.manager !== channel && !isMono) return Ignored.ZONE_MEMBER;
      // DAWs differ over which half of bank select they count in.
      const bank = channel.bankFine || channel.bankCoarse;
      return this.bank.select(bank * 128 + first) ? Ignored.NO : Ignored.NO_PROGRAM;
    } else if (kind === Status.BEND) {
      channel.bend = bipolar(second << 7 | first, CENTRE);
      this.owners.hold(Held.BEND, channel, source);
      voices.refresh(channel.reach);
    } else {
      channel.pressure = first / 127;
      this.owners.hold(Held.PRESSURE, channel, source);
      voices.refresh(channel.reach);
      voices.moveBus(VoiceInput.PRESSURE, first);
    }
    return Ignored.NO;
  }

  private controller(channel: Channel, controller: number, value: number, source: number): Ignored {
    const hardware = this.hardware[source] === 1;
    if (reservedFor(controller)) {
      const ignored = this.reserved(channel, controller, value, source);
      return this.learned.learning > 0 ? Ignored.NOT_LEARNABLE : ignored;
    }
    const outcome = this.learned.receive(source, channel.index + 1, controller, value, hardware);
    if (outcome !== UNMAPPED) {
      if (this.movers[channel.index << 7 | controller] === source) this.withdraw(channel, controller, source);
      return outcome as Ignored;
    }
    const knob = controller - FIRST_KNOB_CONTROLLER;
    if (knob < 0 || knob >= KNOB_NAMES.length) return this.expression(channel, controller, value, source);
    const control = hardware ? MIDI_KNOB_CONTROLS + knob : NO_TAKEOVER;
    return this.dials.turnTo(FIRST_KNOB_TARGET + knob, value, 127, control) ? Ignored.NO : Ignored.TAKEOVER;
  }

  private expression(channel: Channel, controller: number, value: number, source: number): Ignored {
    const { voices } = this.part;
    switch (controller) {
      case Controller.WHEEL:
        channel.wheel = value / 127;
        this.owners.hold(Held.WHEEL, channel, source);
        voices.moveBus(VoiceInput.WHEEL, value);
        break;
      case Controller.WHEEL_FINE:
        channel.wheel = withLowHalf(channel.wheel, value);
        this.owners.hold(Held.WHEEL, channel, source);
        break;
      case Controller.FOOT:
        channel.foot = value / 127;
        this.owners.hold(Held.FOOT, channel, source);
        voices.moveBus(VoiceInput.FOOT, value);
        this.part.values.moveTreadle(value);
        break;
      case Controller.TIMBRE:
        channel.timbre = value / 127;
        voices.moveBus(VoiceInput.TIMBRE, value);
        break;
      case Controller.VOLUME:
        channel.volume = value / 127;
        break;
      case Controller.EXPRESSION:
        channel.expression = value / 127;
        this.owners.hold(Held.EXPRESSION, channel, source);
        break;
      case Controller.PAN:
        channel.pan = bipolar(value, 64);
        break;
      case Controller.PORTAMENTO_TIME:
        channel.portamentoSeconds = PORTAMENTO_SECONDS[value];
        break;
      case Controller.PORTAMENTO_FROM:
        channel.portamentoFrom = value;
        break;
      default:
        return Ignored.UNUSED;
    }
    this.movers[channel.index << 7 | controller] = source;
    this.part.vibrato.wake(channel);
    voices.refresh(channel.reach);
    return Ignored.NO;
  }

  /** Undoes what a controller did before it was learned, since it can no longer bring the volume or the pan back. */
  private withdraw(channel: Channel, controller: number, source: number): void {
    this.expression(channel, controller, restingValue(controller), source);
    if (controller === Controller.FOOT) this.part.values.moveTreadle(NO_TREADLE);
    if (controller === Controller.PORTAMENTO_TIME) channel.portamentoSeconds = 0;
    if (controller === Controller.PORTAMENTO_FROM) channel.portamentoFrom = -1;
    this.movers[channel.index << 7 | controller] = NOBODY;
  }

  /** The controllers that MIDI learn cannot take. */
  private reserved(channel: Channel, controller: number, value: number, source: number): Ignored {
    if (controller >= Controller.ALL_SOUND_OFF) return this.channelMode(channel, controller);
    if (controller >= Controller.SOFT && controller <= Controller.LAST_PEDAL) return Ignored.UNUSED;
    if (controller === Controller.BANK) channel.bankCoarse = value;
    else if (controller === Controller.BANK_FINE) channel.bankFine = value;
    else if (controller === Controller.SUSTAIN) return this.pedal(HoldPedal.SUSTAIN, channel, value, source);
    else if (controller === Controller.PORTAMENTO) this.portamento(channel, value, source);
    else if (controller === Controller.SOSTENUTO) return this.pedal(HoldPedal.SOSTENUTO, channel, value, source);
    else return this.dataEntry.receive(channel, controller, value);
    return Ignored.NO;
  }

  private pedal(pedal: HoldPedal, channel: Channel, value: number, source: number): Ignored {
    if (channel.manager !== channel) return Ignored.ZONE_MEMBER;
    for (let index = 0; index < CHANNELS; index++) {
      if (channel.reach >> index & 1) this.part.keyboard.setPedal(pedal, index, value >= 64, source);
    }
    return Ignored.NO;
  }

  private portamento(channel: Channel, value: number, source: number): void {
    channel.portamento = value >= 64;
    this.owners.hold(Held.PORTAMENTO, channel, source);
  }

  private channelMode(channel: Channel, controller: number): Ignored {
    const { part } = this;
    if (controller === Controller.LOCAL_CONTROL) return Ignored.UNUSED;
    if (controller === Controller.ALL_SOUND_OFF) part.silence(channel.reach);
    else if (controller === Controller.RESET_CONTROLLERS) part.resetControllers(channel);
    // The omni, mono and poly messages all imply All Notes Off.
    else part.liftKeys(channel.reach);
    // MPE switches all of a zone's members by a message to one of them.
    const { manager } = channel;
    const switched = manager === channel ? 1 << channel.index : manager.reach & ~(1 << manager.index);
    if (controller === Controller.MONO) part.allocator.monoChannels |= switched;
    if (controller === Controller.POLY) part.allocator.monoChannels &= ~switched;
    return Ignored.NO;
  }

  private system(status: number, data: number, source: number): Ignored {
    const { part, part: { transport } } = this;
    if (status === Status.RESET) {
      part.silence(ALL_CHANNELS);
      part.reset();
      return Ignored.NO;
    }
    // Some sequencers stop without sending their note-offs.
    if (status === Status.STOP) part.liftSource(source, ALL_CHANNELS);
    if (!TRANSPORT_STATUSES.includes(status)) return Ignored.UNUSED;
    // Pulses that were missed come all at once, and say nothing of the tempo.
    if (status === Status.CLOCK && part.resuming) return Ignored.NO;
    if (!transport.heeds(source)) return status === Status.STOP ? Ignored.NO : Ignored.OTHER_CLOCK;
    if (status === Status.CLOCK) transport.pulse();
    else if (status === Status.START) transport.start();
    else if (status === Status.CONTINUE) transport.resume();
    else if (status === Status.STOP) transport.stop();
    else transport.locate(data);
    return Ignored.NO;
  }
}
