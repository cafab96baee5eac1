import { Allocator } from "../../voices/allocator.ts";
import { Arpeggiator } from "../../voices/arpeggiator.ts";
import { channelOf, CHANNELS, type Key, KEY_PLACES, NO_KEY, plainKeyOf } from "../../voices/key.ts";
import { Keyboard } from "../../voices/keyboard.ts";
import { Random } from "../../voices/random.ts";
import { keptFields, type StateMemory } from "../../voices/state_memory.ts";
import { Jump, type Transport } from "../clock/transport.ts";
import { Field, Kind } from "../events/records.ts";
import type { Schedule } from "../events/schedule.ts";
import { VoiceInput } from "../host/layout.ts";
import type { PartKernel } from "../host/part_kernel.ts";
import { DEFAULT_STRIP, STRIP_SIZE } from "../multi/packed_part.ts";
import { SHARED, slotOf } from "../parameters/table.ts";
import { ALL_CHANNELS, ALL_MIDI_CHANNELS, type Channel, Channels } from "./channel.ts";
import { ControllerOwners } from "./controller_owners.ts";
import { KernelVoices } from "./kernel_voices.ts";
import { ScheduledKeys } from "./scheduled_keys.ts";
import { SoftRepeats } from "./soft_repeats.ts";
import { TimedNotes } from "./timed_notes.ts";
import { NO_TREADLE, PartValues, type ValuesListener } from "./values.ts";
import { Vibrato } from "./vibrato.ts";

const COUNT = slotOf("voices.count");
const MODE = slotOf("voices.mode");
const PRIORITY = slotOf("voices.priority");
const REPEAT = slotOf("voices.repeat");
const BEND_RANGE = slotOf("voices.bend_range");
const SIX_OPERATORS = slotOf("dx.on");
const AMP_SUSTAIN = slotOf("amp.sustain");
const TEMPO = slotOf("master.tempo");
const ARP_ON = slotOf("arp.on");
const ARP_ORDER = slotOf("arp.order");
const ARP_OCTAVES = slotOf("arp.octaves");
const ARP_DIVISION = slotOf("arp.division");
const ARP_GATE = slotOf("arp.gate");
const ARP_LATCH = slotOf("arp.latch");
const ARP_SLOTS = [ARP_ON, ARP_ORDER, ARP_OCTAVES, ARP_DIVISION, ARP_GATE, ARP_LATCH];
/** What `configure` reads. */
const CONFIGURING = [COUNT, MODE, PRIORITY, REPEAT, SIX_OPERATORS, ...ARP_SLOTS];

/** The `index` of a tail, and of any other part that is not in the multi. */
export const UNPLACED = -1;

/** What all the parts of an instrument have in common. */
export interface PartContext {
  readonly transport: Transport;
  readonly schedule: Schedule;
  readonly seed: number;
  /** Told when a shared parameter has moved in a part, since it is the same in all. */
  share(part: Part, slot: number): void;
  /** Told when a part strikes a key, which its tails must then let go of. */
  reclaim(part: Part, key: Key): void;
}

/** One patch, its voices and its effects. A note passes the keyboard, the arpeggiator and the allocator. */
export class Part extends keptFields({
  /** The token of the sound last loaded. */
  token: 0,
  /** Where it stood in the bank then, or −1. The place holds even if it is saved over. */
  program: -1,
}) implements ValuesListener {
  /** Its place among the parts, from 0, or `UNPLACED`. */
  index = UNPLACED;
  /** See `Strip`. */
  readonly strip: Float64Array = this.memory.array(Float64Array, STRIP_SIZE, DEFAULT_STRIP);
  readonly kernel: PartKernel;
  readonly transport: Transport;
  readonly values: PartValues;
  readonly channels: Channels = new Channels(this.memory);
  readonly vibrato: Vibrato;
  readonly keyboard: Keyboard;
  readonly arpeggiator: Arpeggiator;
  readonly allocator: Allocator;
  readonly voices: KernelVoices;
  readonly owners: ControllerOwners;
  readonly timed: TimedNotes;
  /** By place among the held keys: the index that the part had when a `Kind.KEY` named it, or else below 0. */
  readonly addressees: Int16Array = this.memory.array(Int16Array, KEY_PLACES);
  /** All of it that a snapshot holds. */
  readonly kept: Uint8Array;

  private readonly comingKeys: ScheduledKeys;
  private readonly context: PartContext;

  /** It leaves the kernel alone until it is opened. */
  constructor(kernel: PartKernel, context: PartContext, memory: StateMemory) {
    super(memory);
    [this.kernel, this.context] = [kernel, context];
    const random = new Random(context.seed);
    const transport = this.transport = context.transport;
    this.values = new PartValues(kernel, transport, this, memory);
    this.vibrato = new Vibrato(this.channels, transport);
    this.voices = new KernelVoices(
      kernel,
      this.values,
      this.strip,
      this.channels,
      this.vibrato,
      random,
      transport,
      memory,
    );
    this.allocator = new Allocator(this.voices.all, this.voices, memory);
    this.arpeggiator = this.voices.arpeggiator = new Arpeggiator(this.allocator, transport, random, memory);
    this.keyboard = new Keyboard(this.arpeggiator, memory);
    this.timed = new TimedNotes(this.keyboard, transport, memory);
    this.comingKeys = new ScheduledKeys(this, this.timed, context.schedule);
    this.allocator.repeats = new SoftRepeats(kernel, this.values, this.voices, this.keyboard);
    this.owners = new ControllerOwners(this.channels, this.voices, this.values, memory);
    this.kept = memory.bytesFrom(this.cells);
  }

  /** True from `restore` until the first frame. What was missed meanwhile moves the keys, but makes no sound. */
  get resuming(): boolean {
    return this.allocator.muted;
  }

  /** Starts from silence, with what is kept. */
  open(): void {
    this.kernel.open();
    this.values.hearAll();
    this.channels.assignManagers();
    this.voices.restore();
    this.retime();
    this.configure();
    for (let index = 0; index < CHANNELS; index++) this.vibrato.wake(this.channels.all[index]);
  }

  /** Carries on from a snapshot, at a rate `stretch` times its own. */
  restore(stretch: number): void {
    this.allocator.muted = true;
    this.values.restore(stretch);
    this.open();
    const { keyboard: { held }, arpeggiator } = this;
    for (let index = 0; index < held.length; index++) {
      if (!arpeggiator.down.has(held.at(index))) arpeggiator.press(held.at(index), held.velocityOf(held.at(index)));
    }
    this.timed.restore(stretch);
  }

  /** Starts as a new part, with the tuning and the shared values of `donor`. `blank` has never been played. */
  openBeside(donor: Part, blank: Part): void {
    this.kept.set(donor.kept);
    const { resuming } = donor;
    this.copyUnkept(blank);
    this.allocator.muted = resuming;
    this.keyboard.endNotes(ALL_CHANNELS);
    this.arpeggiator.unlatch(ALL_CHANNELS);
    this.timed.forgetAll();
    for (let index = 0; index < CHANNELS; index++) this.channels.all[index].lastPitch = NaN;
    this.values.stopRamps();
    this.values.dropPatchOffsets();
    this.open();
  }

  /** Becomes the same as `other` and takes its sound, of which only `voices` go on there. */
  takeOver(other: Part, voices: number): void {
    this.kept.set(other.kept);
    this.copyUnkept(other);
    this.channels.assignManagers();
    this.values.stopSharedRamps();
    this.kernel.takeSoundOf(other.kernel, voices);
  }

  /** Takes the records that reach every part alike. */
  apply(records: Float64Array, at: number): void {
    const { voices } = this;
    const a = records[at + Field.A];
    const b = records[at + Field.B];
    const c = records[at + Field.C];
    switch (records[at + Field.KIND] | 0) {
      case Kind.KEY_PITCH:
        return voices.tuning.tuneNote(a, b, c > 0, records[at + Field.D] === 0);
      case Kind.SCALE_OFFSET:
        return voices.tuning.tunePitchClass(a, b, c, records[at + Field.D] === 0);
      case Kind.MASTER_TUNING:
        voices.tuning.master[a] = b;
        return;
      case Kind.MASTER_GAIN:
        voices.masterGain = a;
        return;
      case Kind.RETUNE:
        return voices.refresh();
      case Kind.SYSTEM_RESET:
        return this.reset();
      case Kind.RESET_MIDI:
        return this.resetMidi();
      case Kind.RESET_CHANNELS:
        return this.resetChannels(a | 0);
    }
  }

  /** Steps the ramps, and ends the timed notes and the short ones that are due. */
  catchUp(): void {
    if (this.values.nextRampFrame <= this.transport.frame) this.values.stepRamps();
    if (this.timed.nextEnd <= this.transport.frame) this.timed.endDue();
    if (this.voices.shortNotes.nextFrame <= this.transport.frame) this.voices.lift(0);
  }

  /** Call when the tempo or the position has changed, for the notes and ramps whose lengths are in beats. */
  followBeat(jump: number): void {
    this.timed.followBeat(jump);
    this.values.followBeat(jump);
  }

  stepVibrato(): void {
    if (this.vibrato.nextFrame <= this.transport.frame) this.voices.refresh(this.vibrato.step());
  }

  /** Plays what is due of the arpeggio, and gives how many frames, up to `most`, pass before anything more is due. */
  advance(most: number): number {
    const { transport, arpeggiator } = this;
    if (this.resuming) this.strikeHeldKeys();
    if (transport.jump !== Jump.NONE) arpeggiator.realign(transport.jump === Jump.START);
    let step: number;
    while ((step = transport.frameAt(arpeggiator.nextBeat)) <= transport.frame) {
      if (arpeggiator.play(this.comingKeys)) continue;
      step = arpeggiator.timing.stepCloses;
      break;
    }
    const nextEnd = Math.min(this.timed.nextEnd, this.voices.shortNotes.nextFrame);
    const next = Math.min(step, this.values.nextRampFrame, this.vibrato.nextFrame, nextEnd);
    return Math.min(next - transport.frame, most) | 0;
  }

  changed(slot: number): void {
    if (SHARED[slot]) this.context.share(this, slot);
    if (slot === TEMPO) {
      this.retime();
    } else if (slot === BEND_RANGE) {
      // An RPN's range outlasts a change of patch, but gives way to a hand on the parameter.
      this.channels.forgetBendRanges();
      this.voices.refresh();
    } else if (CONFIGURING.includes(slot)) {
      this.configure();
    }
  }

  noteOn(key: Key, velocity: number, source: number): void {
    this.makeRoomFor(key);
    this.timed.forget(key);
    this.press(key, velocity, source);
  }

  noteOff(key: Key): void {
    if (!this.arpeggiator.timing.takeOvertakenLift(key)) this.keyboard.lift(key);
  }

  /** Ends a note, whatever holds it. */
  drop(key: Key): void {
    this.keyboard.drop(key);
    this.arpeggiator.unlatchKey(key);
  }

  /** The same, but a key that is down is remembered, since a snapshot holds no tail. */
  leaveToTail(key: Key): void {
    if (!this.keyboard.held.has(key)) return this.drop(key);
    this.arpeggiator.release(key);
    this.arpeggiator.unlatchKey(key);
  }

  /** Ends what one source holds by key, pedal or latch, on the channels whose bits are set. */
  liftSource(source: number, channels: number): void {
    this.keyboard.liftSource(source, channels);
    this.unlatchSource(source, channels);
  }

  /** Ends only what the latch holds of that. */
  unlatchSource(source: number, channels: number): void {
    const { keyboard, arpeggiator } = this;
    const { chord } = arpeggiator.pattern;
    for (let index = chord.length - 1; index >= 0; index--) {
      const key = chord.at(index);
      if (keyboard.sourceOf(key) === source && channels >> channelOf(key) & 1) arpeggiator.unlatchKey(key);
    }
  }

  /** All Notes Off, for the channels whose bits are set: as lifting the keys, and no latch outlasts it. */
  liftKeys(channels: number): void {
    this.keyboard.liftKeys(channels);
    this.arpeggiator.unlatch(channels);
  }

  /** Lifts keys and pedals alike. */
  liftKeysAndPedals(channels: number): void {
    this.keyboard.liftPedals(channels);
    this.liftKeys(channels);
  }

  /** All Sound Off. The effects are shared, so their echoes go whichever channel asks. */
  silence(channels: number): void {
    this.stopNotes(channels);
    this.kernel.call.silenceEffects(this.kernel.handle);
  }

  /** Fades the notes out at once, and leaves their echoes. */
  stopNotes(channels: number): void {
    this.keyboard.endNotes(channels);
    this.arpeggiator.unlatch(channels);
    this.allocator.stopChannels(channels);
  }

  resetControllers(channel: Channel): void {
    for (let index = 0; index < CHANNELS; index++) {
      if (channel.reach >> index & 1) this.channels.all[index].resetControllers();
    }
    this.keyboard.liftPedals(channel.reach);
    this.settle(channel.reach);
  }

  panic(): void {
    this.values.stopRamps();
    this.silence(ALL_CHANNELS);
    for (let index = 0; index < CHANNELS; index++) this.resetControllers(this.channels.all[index]);
  }

  /** Back to how MIDI finds the instrument at power-on. The patch, the player's tuning and CV's notes stay. */
  reset(): void {
    this.liftKeysAndPedals(ALL_MIDI_CHANNELS);
    this.resetMidi();
  }

  /** The same with keys and pedals left down, except in MPE zones. */
  private resetMidi(): void {
    this.liftKeysAndPedals(this.channels.dissolveZones());
    this.voices.tuning.reset();
    this.voices.masterGain = 1;
    this.resetChannels(ALL_CHANNELS);
  }

  /** The part of that which belongs to the channels whose bits are set. Zones stay. */
  private resetChannels(channels: number): void {
    // As any change of mode does.
    this.liftKeys(channels & this.allocator.monoChannels);
    this.allocator.monoChannels &= ~channels;
    for (let index = 0; index < CHANNELS; index++) {
      if (channels >> index & 1) this.channels.all[index].resetAll();
    }
    this.voices.resetBus(VoiceInput.TIMBRE, channels);
    this.settle(channels);
  }

  /** Brings the voices and the effects to controllers that have just been reset. */
  private settle(channels: number): void {
    const { voices } = this;
    voices.clearKeyPressures(channels);
    voices.refresh(channels);
    voices.resetBus(VoiceInput.PRESSURE, channels);
    voices.resetBus(VoiceInput.WHEEL, channels);
    voices.resetBus(VoiceInput.BREATH, channels);
    voices.resetBus(VoiceInput.FOOT, channels);
    if (voices.movedBus(VoiceInput.FOOT, channels)) this.values.moveTreadle(NO_TREADLE);
  }

  private strikeHeldKeys(): void {
    this.allocator.muted = this.voices.glides = false;
    // Under the pedal, the notes of a sound with no sustain may have died away long ago.
    const { heard } = this.values;
    this.arpeggiator.strikeAgain(heard[AMP_SUSTAIN] > 0 && heard[SIX_OPERATORS] === 0);
    this.voices.glides = true;
  }

  /** Takes a `Kind.NOTE`, a key that lifts itself. */
  playFor(key: Key, velocity: number, records: Float64Array, at: number): void {
    this.makeRoomFor(key);
    this.timed.add(key, records, at);
    this.press(key, velocity, records[at + Field.SOURCE] | 0);
  }

  /** Only so many fine keys can be down, under a pedal or latched, and then the oldest ends. */
  private makeRoomFor(key: Key): void {
    const latched = this.arpeggiator.pattern.chord.keyInWayOf(key);
    if (latched !== NO_KEY) this.drop(latched);
    const ringing = this.keyboard.ringing.keyInWayOf(key);
    if (ringing !== NO_KEY) this.drop(ringing);
  }

  private press(key: Key, velocity: number, source: number): void {
    this.context.reclaim(this, key);
    this.voices.prepareKey(plainKeyOf(key));
    this.keyboard.press(key, velocity, source);
    this.addressees[this.keyboard.held.placeOf(key)] = UNPLACED;
  }

  /** See `Channels.listened`. The other channels can never send their note-offs, so their notes end. */
  listen(channel: number): void {
    const { channels } = this;
    const deaf = ~channels.heard;
    channels.listened = channel;
    this.liftKeysAndPedals(ALL_CHANNELS & ~channels.heard);
    // A wheel may have gone back to its rest unheard.
    for (let index = 0; index < CHANNELS; index++) {
      if ((deaf & channels.heard) >> index & 1) channels.all[index].resetControllers();
    }
  }

  /** Brings the allocator and the arpeggiator to the values and the strip. */
  configure(): void {
    const { values, arpeggiator } = this;
    const { heard } = values;
    this.allocator.configure(this.voices.count, heard[MODE] | 0);
    this.allocator.priority = heard[PRIORITY] | 0;
    // Six operators' envelopes and phases start afresh, which a voice that still sounds cannot do.
    this.allocator.overlapsRepeats = heard[REPEAT] > 0 || heard[SIX_OPERATORS] > 0;
    arpeggiator.pattern.order = heard[ARP_ORDER] | 0;
    arpeggiator.pattern.octaves = heard[ARP_OCTAVES] | 0;
    const retimed = arpeggiator.stepBeats !== values.amounts[ARP_DIVISION];
    arpeggiator.stepBeats = values.amounts[ARP_DIVISION];
    arpeggiator.gate = heard[ARP_GATE];
    if (retimed) arpeggiator.retime();
    // Nothing could end a tail's latch.
    arpeggiator.setLatch(heard[ARP_LATCH] > 0 && this.index !== UNPLACED);
    arpeggiator.switchOn(heard[ARP_ON] > 0);
  }

  private retime(): void {
    this.transport.masterBpm = this.values.heard[TEMPO];
    this.transport.retime();
  }

  private copyUnkept(other: Part): void {
    this.values.copyUnkept(other.values);
    this.vibrato.copyUnkept(other.vibrato);
    this.voices.copyUnkept(other.voices);
    this.allocator.copyUnkept(other.allocator);
    this.arpeggiator.copyUnkept(other.arpeggiator);
    this.timed.nextEnd = other.timed.nextEnd;
  }
}
