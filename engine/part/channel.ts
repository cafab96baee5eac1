import { CHANNELS, MIDI_CHANNELS } from "../../voices/key.ts";
import { keptFields, type StateMemory } from "../../voices/state_memory.ts";
import { EVERY_CHANNEL } from "../multi/packed_part.ts";

export const ALL_CHANNELS = (1 << CHANNELS) - 1;
export const ALL_MIDI_CHANNELS = (1 << MIDI_CHANNELS) - 1;
/** The selected RPN or NRPN when there is none. */
export const NO_NUMBER = 0x3fff;
/** For data entry that has had no high half since its number was selected. */
export const NO_DATA = -1;

/** In place of a channel to listen on, for a part whose own is filtered out. */
export const NO_CHANNEL = -2;

const CV_CHANNEL_BITS = ALL_CHANNELS & ~ALL_MIDI_CHANNELS;
const LOWER_MANAGER = 0;
const UPPER_MANAGER = 15;
const MEMBER_BEND_RANGE = 48;
const MANAGER_BEND_RANGE = 2;

/** One MIDI channel's controllers. They shape how the patch is played, and are no part of it. */
export class Channel extends keptFields({
  /** −1 to 1. */
  bend: 0,
  pan: 0,
  /** In semitones. The range is NaN until an RPN takes it over from `voices.bend_range`. */
  bendRange: NaN,
  coarseTuning: 0,
  fineTuning: 0,
  vibratoDepth: 0,
  /** 0 to 1. */
  pressure: 0,
  timbre: 0,
  wheel: 0,
  breath: 0,
  foot: 0,
  volume: 1,
  expression: 1,
  /** The portamento pedal, its time in seconds or 0 if none was sent, and the note that the next one glides from, or −1. */
  portamento: false,
  portamentoSeconds: 0,
  portamentoFrom: -1,
  /** The pitch of its last note, or of its zone's, which the next glides from unless another is named. */
  lastPitch: NaN,
  bankCoarse: 0,
  bankFine: 0,
  /** The selected numbers, which of the two data entry sets, and the 14 bits last entered. */
  rpn: NO_NUMBER,
  nrpn: NO_NUMBER,
  registered: true,
  data: NO_DATA,
}) {
  /** The channel whose controllers also rule this one: the manager of its MPE zone, or else itself. */
  manager: Channel = this;
  /** A bit for each channel that a pedal or mode message on this one reaches. */
  reach: number;
  readonly index: number;

  constructor(index: number, memory: StateMemory) {
    super(memory);
    this.index = index;
    this.reach = 1 << index;
  }

  /** Reset All Controllers, which by the MIDI Association's RP-015 leaves volume, pan, bank and the RPNs' values. */
  resetControllers(): void {
    this.rest();
    this.rpn = NO_NUMBER;
    this.nrpn = NO_NUMBER;
  }

  /** Lets go of the wheels and pedals. */
  rest(): void {
    this.bend = 0;
    this.pressure = 0;
    this.wheel = 0;
    this.breath = 0;
    this.foot = 0;
    this.expression = 1;
    this.portamento = false;
    this.portamentoFrom = -1;
  }

  resetAll(): void {
    this.resetControllers();
    this.pan = 0;
    this.timbre = 0;
    this.coarseTuning = 0;
    this.fineTuning = 0;
    this.vibratoDepth = 0;
    this.bankCoarse = 0;
    this.bankFine = 0;
    this.volume = 1;
    this.portamentoSeconds = 0;
    // A zone's ranges belong to the zone.
    if (this.manager === this && this.reach === 1 << this.index) this.bendRange = NaN;
  }
}

/** The channels, and the MPE zones that group them. */
export class Channels extends keptFields({
  /** The one to listen on, `EVERY_CHANNEL` or `NO_CHANNEL`. */
  listened: EVERY_CHANNEL,
  lowerMembers: 0,
  upperMembers: 0,
}) {
  readonly all: readonly Channel[] = Array.from({ length: CHANNELS }, (_, index) => new Channel(index, this.memory));

  /** Where notes that come by no channel are played. */
  get home(): number {
    return Math.max(this.listened, 0);
  }

  /** A bit for each channel that is heard. Listening to a zone's manager is listening to the zone. */
  get heard(): number {
    return this.heardOn(this.listened);
  }

  /** The same, were it to listen on another. */
  heardOn(channel: number): number {
    if (channel === EVERY_CHANNEL) return ALL_CHANNELS;
    return channel === NO_CHANNEL ? CV_CHANNEL_BITS : this.all[channel].reach | CV_CHANNEL_BITS;
  }

  /**
   * The MPE configuration message. Gives a bit for each channel that it sets up afresh: the zone's own, and any that
   * leave MPE. That is none on a channel that cannot manage a zone.
   */
  setZone(manager: number, members: number): number {
    if (manager !== LOWER_MANAGER && manager !== UPPER_MANAGER) return 0;
    const size = Math.min(members, MIDI_CHANNELS - 1);
    // The other zone gives up the channels that this one takes.
    const left = size === 0 ? MIDI_CHANNELS - 1 : Math.max(MIDI_CHANNELS - 2 - size, 0);
    this.lowerMembers = manager === LOWER_MANAGER ? size : Math.min(this.lowerMembers, left);
    this.upperMembers = manager === UPPER_MANAGER ? size : Math.min(this.upperMembers, left);
    return this.regroup(this.all[manager]);
  }

  /** Takes those of another's zones whose managers are listened on. Gives a bit for each channel whose manager is new. */
  adoptZones({ lowerMembers, upperMembers }: Channels): number {
    const { listened } = this;
    this.lowerMembers = listened === EVERY_CHANNEL || listened === LOWER_MANAGER ? lowerMembers : 0;
    this.upperMembers = listened === EVERY_CHANNEL || listened === UPPER_MANAGER ? upperMembers : 0;
    return this.assignManagers();
  }

  /** In a zone, the members share one range. */
  setBendRange(channel: Channel, semitones: number): void {
    channel.bendRange = semitones;
    if (channel.manager === channel) return;
    for (let index = 0; index < CHANNELS; index++) {
      const other = this.all[index];
      if (other.manager === channel.manager && other !== channel.manager) other.bendRange = semitones;
    }
  }

  /** Hands the bend range back to `voices.bend_range`, except on the members of a zone. */
  forgetBendRanges(): void {
    for (let index = 0; index < CHANNELS; index++) {
      if (this.all[index].manager === this.all[index]) this.all[index].bendRange = NaN;
    }
  }

  /** Gives a bit for each channel that was in a zone. */
  dissolveZones(): number {
    const zoned = this.zoned();
    this.lowerMembers = this.upperMembers = 0;
    this.regroup(this.all[LOWER_MANAGER]);
    return zoned;
  }

  /** Gives each channel its manager and its reach, and a bit for each whose manager is new or is `configured`. */
  assignManagers(configured?: Channel): number {
    let fresh = 0;
    for (let index = 0; index < CHANNELS; index++) this.all[index].reach = 1 << index;
    for (let index = 0; index < CHANNELS; index++) {
      const channel = this.all[index];
      const lower = index > LOWER_MANAGER && index <= this.lowerMembers;
      const upper = index < UPPER_MANAGER && index >= UPPER_MANAGER - this.upperMembers;
      const manager = lower ? this.all[LOWER_MANAGER] : upper ? this.all[UPPER_MANAGER] : channel;
      if (manager !== channel.manager || manager === configured) fresh |= 1 << index;
      channel.manager = manager;
      manager.reach |= 1 << index;
    }
    return fresh;
  }

  private regroup(configured: Channel): number {
    const zonedBefore = this.zoned();
    let fresh = this.assignManagers(configured);
    const zoned = this.zoned();
    fresh |= zonedBefore & ~zoned;
    for (let index = 0; index < CHANNELS; index++) {
      if (!(fresh >> index & 1)) continue;
      const channel = this.all[index];
      channel.rest();
      channel.timbre = 0;
      channel.bendRange = channel.manager === channel ? MANAGER_BEND_RANGE : MEMBER_BEND_RANGE;
      if (!(zoned >> index & 1)) channel.bendRange = NaN;
    }
    return fresh;
  }

  /** A bit for each channel that is in a zone, as a member or as its manager. */
  private zoned(): number {
    let zoned = 0;
    for (let index = 0; index < CHANNELS; index++) {
      if (this.all[index].reach !== 1 << index) zoned |= this.all[index].reach;
    }
    return zoned;
  }
}
