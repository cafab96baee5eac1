import { keptFields, type StateMemory } from "../../voices/state_memory.ts";
import type { Transport } from "../clock/transport.ts";
import { NoticeKind, type NoticeWriter } from "../events/notices.ts";
import { Field, Kind } from "../events/records.ts";
import type { Schedule } from "../events/schedule.ts";
import type { Kernel } from "../host/kernel.ts";
import { EVERY_CHANNEL, PACKED_SIZE, Strip, STRIP_AT, STRIP_SIZE, TOKEN_AT } from "../multi/packed_part.ts";
import { MAX_PARTS } from "../multi/part_settings.ts";
import { TravelConverter } from "../parameters/values.ts";
import { NO_CHANNEL } from "../part/channel.ts";
import type { Part } from "../part/part.ts";
import { changeChannel } from "./channel_change.ts";
import { Displacement } from "./displacement.ts";
import { wouldPlay } from "./following.ts";
import { HallValues } from "./hall_values.ts";
import { JackOwners } from "./jack_owners.ts";
import { Lineup } from "./lineup.ts";
import { Matching } from "./matching.ts";
import { anySoloIn, type Feed, Mixer } from "./mixer.ts";
import { RingOut } from "./ring_out.ts";

export interface RackOptions {
  readonly kernel: Kernel;
  readonly transport: Transport;
  readonly schedule: Schedule;
  readonly notices: NoticeWriter;
  readonly seed: number;
  readonly tails: number;
  readonly feed: Feed;
}

/** The multi that is playing. Every change to its parts, their patches or their strips goes through here. */
export class Rack extends keptFields({
  /** The token of the multi last loaded, and whether its parts or their strips have changed since. */
  token: 0,
  edited: false,
  /** The instrument's own filter, from 0, or `EVERY_CHANNEL`. */
  channel: EVERY_CHANNEL,
  /** What `revision` has besides the present parts' own. */
  otherRevisions: 0,
}) {
  readonly lineup: Lineup;
  readonly mixer: Mixer;
  readonly hall: HallValues;
  readonly jacks: JackOwners;
  readonly ringOut: RingOut;
  private readonly matching: Matching;
  private readonly displacement: Displacement;
  private readonly notices: NoticeWriter;
  /** What a part is about to become. */
  private readonly next = new Float64Array(PACKED_SIZE);
  private readonly converter = new TravelConverter();

  constructor({ kernel, transport, schedule, notices, seed, tails, feed }: RackOptions, memory: StateMemory) {
    super(memory);
    const lineup = this.lineup = new Lineup(kernel, transport, schedule, seed, memory);
    this.mixer = new Mixer(kernel, lineup, feed);
    this.hall = new HallValues(lineup, memory);
    this.jacks = new JackOwners(lineup);
    this.ringOut = new RingOut(lineup, this.mixer, this.jacks, tails, memory);
    this.matching = new Matching(lineup);
    this.displacement = new Displacement(lineup, notices);
    this.notices = notices;
    lineup.all[0].open();
    this.connect();
  }

  /** Grows whenever a value, a strip or the list of parts changes. */
  get revision(): number {
    const { all, count } = this.lineup;
    let revision = this.otherRevisions;
    for (let index = 0; index < count; index++) revision += all[index].values.revision;
    return revision;
  }

  /** Carries on from a snapshot, at a rate `stretch` times its own. */
  restore(stretch: number): void {
    const { lineup } = this;
    this.ringOut.silence(lineup.byId[0]);
    lineup.relist();
    for (let index = 0; index < lineup.total; index++) lineup.all[index].restore(stretch);
    lineup.listener.kernel.close();
    this.connect();
  }

  apply(records: Float64Array, at: number): void {
    const kind = records[at + Field.KIND] | 0;
    if (kind === Kind.CHANNEL) return this.filter(records[at + Field.A] - 1 | 0);
    if (kind === Kind.HELD_NOTES) this.ringOut.keepsHeldKeys = records[at + Field.A] > 0;
    const part = this.lineup.at(records[at + Field.D] | 0);
    if (!part) return;
    if (kind === Kind.SET) part.values.take(records, at);
    else if (kind === Kind.MORPH) this.displacement.ofMorph(part, records[at + Field.A]);
    else if (kind === Kind.SET_STRIP) this.setStrip(part, records[at + Field.A] | 0, records, at + Field.B);
    else if (kind === Kind.REMOVE_PART) this.removePart(part);
  }

  /** Gives a part the values that start at `start` in `values`. */
  loadPatch(part: Part, values: Float64Array, start: number, token: number): void {
    const { next } = this;
    for (let slot = 0; slot < STRIP_AT; slot++) next[slot] = values[start + slot];
    next.set(part.strip, STRIP_AT);
    next[TOKEN_AT] = token;
    this.load(part, next);
    part.voices.refresh();
  }

  /** Reported as a load, but heard as an edit: the notes and effects that sound go on, and leave no tail. */
  revisePatch(part: Part, values: Float64Array, token: number): void {
    this.displacement.ofPart(part);
    for (let slot = 0; slot < STRIP_AT; slot++) {
      if (values[slot] === part.values.stored[slot]) continue;
      this.converter.value = values[slot];
      part.values.set(slot, this.converter);
    }
    this.edited ||= part.values.edited;
    part.values.edited = false;
    part.token = token;
    this.notices.post(NoticeKind.LOADED, part.kernel.handle, token);
  }

  /** As `loadPatch`, from a packed part, with those numbers of its strip that are not NaN. */
  loadPart(part: Part, packed: Float64Array): void {
    const { next } = this;
    next.set(packed);
    for (let at = STRIP_AT; at < TOKEN_AT; at++) if (Number.isNaN(next[at])) next[at] = part.strip[at - STRIP_AT];
    this.lineup.prepareListener();
    this.load(part, next);
    this.settleClaims(part);
    this.rearranged();
  }

  /** Takes `count` packed parts from `start`. */
  loadMulti(packed: Float64Array, start: number, count: number, token: number): void {
    const { lineup, lineup: { count: present }, matching, matching: { parts } } = this;
    const anySolo = anySoloIn(packed, start, count);
    this.displacement.ofMulti(token, this.edited || this.hall.edited);
    lineup.prepareListener();
    matching.match(packed, start, count);
    for (let index = 0; index < present; index++) {
      if (!(matching.taken >> index & 1)) this.close(lineup.all[index], parts[0]);
    }
    for (let place = 0; place < count; place++) {
      const at = start + place * PACKED_SIZE;
      if (parts[place] === lineup.blank) parts[place] = this.openPart(packed, at);
      this.replace(parts[place], packed, at, anySolo);
      this.notices.post(NoticeKind.PLACED, parts[place].kernel.handle, parts[place].token);
    }
    lineup.arrange(parts, count);
    this.hall.load(packed, start);
    this.token = token;
    this.rearranged();
    this.edited = false;
  }

  /** Takes one packed part. */
  addPart(packed: Float64Array): void {
    if (this.lineup.count === MAX_PARTS) return;
    this.lineup.prepareListener();
    const part = this.openPart(packed, 0);
    this.replace(part, packed, 0, this.mixer.anySolo);
    this.notices.post(NoticeKind.PLACED, part.kernel.handle, part.token);
    this.settleClaims(part);
    this.rearranged();
  }

  /** The value is passed in an array, since V8 would allocate for a fraction. */
  setStrip(part: Part, offset: number, values: Float64Array, at: number): void {
    if (part.strip[offset] === values[at]) return;
    if (offset === Strip.CHANNEL) this.lineup.prepareListener();
    part.strip[offset] = values[at];
    if (offset >= Strip.INPUT) this.jacks.settleClaim(part, offset);
    if (offset === Strip.CV_OUT) part.configure();
    if (offset === Strip.CHANNEL) this.followChannel(part);
    if (offset === Strip.MUTE || offset === Strip.SOLO) this.mixer.hushTails(part, offset);
    this.rearranged();
  }

  private removePart(part: Part): void {
    const { lineup } = this;
    if (lineup.count === 1) return;
    this.displacement.ofPart(part);
    this.notices.post(NoticeKind.REMOVED, part.kernel.handle, part.token);
    this.close(part, lineup.all[part.index === 0 ? 1 : 0]);
    lineup.remove(part);
    this.rearranged();
  }

  /** Adds a part on the channel of the packed one at `start`. */
  private openPart(packed: Float64Array, start: number): Part {
    const { lineup } = this;
    const part = lineup.spare();
    part.openBeside(lineup.all[0], lineup.blank);
    lineup.append(part);
    part.configure();
    part.values.revision = 0;
    part.strip[Strip.CHANNEL] = packed[start + STRIP_AT + Strip.CHANNEL];
    changeChannel(part, this.channelOf(part), lineup.listener, 0);
    return part;
  }

  /** `heir` is a part that stays. */
  private close(part: Part, heir: Part): void {
    this.otherRevisions += part.values.revision;
    heir.values.takeSharedRamps(part.values);
    this.ringOut.close(part);
  }

  private load(part: Part, packed: Float64Array): void {
    this.displacement.ofPart(part);
    this.edited ||= part.values.edited || part.values.differsFrom(packed, 0);
    this.replace(part, packed, 0, this.mixer.anySolo);
    this.connect();
    this.notices.post(NoticeKind.LOADED, part.kernel.handle, part.token);
  }

  /** Gives a part a packed part's patch and strip. What was ringing stays on the mixer where it was. */
  private replace(part: Part, packed: Float64Array, start: number, anySolo: boolean): void {
    const differs = part.values.differsFrom(packed, start);
    const moves = this.mixer.wouldMove(part, packed, start + STRIP_AT, anySolo);
    if (differs || moves) this.ringOut.beforeChange(part, packed, start);
    if (moves) this.ringOut.detach(part);
    const { chord } = part.arpeggiator.pattern;
    for (let index = chord.length - 1; index >= 0; index--) {
      const key = chord.at(index);
      if (!wouldPlay(part, packed, start, key, chord.velocityOf(key))) part.arpeggiator.unlatchKey(key);
    }
    for (let offset = 0; offset < STRIP_SIZE; offset++) part.strip[offset] = packed[start + STRIP_AT + offset];
    this.followChannel(part);
    part.values.load(packed, start);
    part.configure();
    part.token = packed[start + TOKEN_AT];
    part.program = -1;
    if (differs) part.voices.refresh();
  }

  private settleClaims(part: Part): void {
    for (let offset: number = Strip.INPUT; offset < STRIP_SIZE; offset++) this.jacks.settleClaim(part, offset);
  }

  private filter(channel: number): void {
    const { all, total } = this.lineup;
    this.channel = channel;
    for (let index = 0; index < total; index++) all[index].listen(this.channelOf(all[index]));
  }

  private followChannel(part: Part): void {
    const channel = this.channelOf(part);
    if (channel !== part.channels.listened) changeChannel(part, channel, this.lineup.listener, part.channels.heard);
  }

  /** What is left of a part's channel by the instrument's filter. */
  private channelOf({ strip }: Part): number {
    const own = strip[Strip.CHANNEL] | 0;
    const filter = this.channel | 0;
    if (own === EVERY_CHANNEL) return filter;
    return filter === EVERY_CHANNEL || filter === own ? own : NO_CHANNEL;
  }

  private rearranged(): void {
    this.edited = true;
    this.otherRevisions++;
    this.lineup.relist();
    this.connect();
  }

  private connect(): void {
    this.mixer.update();
    this.jacks.update();
  }
}
