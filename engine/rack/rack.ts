import { keptFields, type StateMemory } from "../../voices/state_memory.ts";
import type { Transport } from "../clock/transport.ts";
import { NoticeKind, type NoticeWriter } from "../events/notices.ts";
import { Field, Kind } from "../events/records.ts";
import type { Kernel } from "../host/kernel.ts";
import { EVERY_CHANNEL, PACKED_SIZE, Strip, STRIP_AT, STRIP_SIZE, TOKEN_AT } from "../multi/packed_part.ts";
import { MAX_PARTS } from "../multi/part_settings.ts";
import { NO_CHANNEL } from "../part/channel.ts";
import type { Part } from "../part/part.ts";
import { Displacement } from "./displacement.ts";
import { JackOwners } from "./jack_owners.ts";
import { Lineup } from "./lineup.ts";
import { Matching } from "./matching.ts";
import { Mixer } from "./mixer.ts";
import { RingOut } from "./ring_out.ts";

export interface RackOptions {
  readonly kernel: Kernel;
  readonly transport: Transport;
  readonly notices: NoticeWriter;
  readonly seed: number;
  readonly tails: number;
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
  readonly jacks: JackOwners;
  readonly ringOut: RingOut;
  private readonly matching: Matching;
  private readonly displacement: Displacement;
  private readonly notices: NoticeWriter;

  constructor({ kernel, transport, notices, seed, tails }: RackOptions, memory: StateMemory) {
    super(memory);
    const lineup = this.lineup = new Lineup(kernel, transport, seed, memory);
    this.mixer = new Mixer(kernel, lineup);
    this.jacks = new JackOwners(lineup);
    this.ringOut = new RingOut(lineup, this.jacks, tails, memory);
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
    for (let index = 0; index < lineup.count; index++) lineup.all[index].restore(stretch);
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
    this.displacement.ofPart(part);
    if (part.values.differsFrom(values, start)) {
      this.ringOut.beforeChange(part, part.strip, 0);
      this.edited = true;
    }
    this.takePatch(part, values, start, token);
    part.voices.refresh();
    this.jacks.update();
    this.notices.post(NoticeKind.LOADED, part.kernel.handle, token);
  }

  /** Takes `count` packed parts from `start`. */
  loadMulti(packed: Float64Array, start: number, count: number, token: number): void {
    const { lineup, lineup: { count: present }, matching, matching: { parts } } = this;
    this.displacement.ofMulti(token, this.edited);
    matching.match(packed, start, count);
    // New parts first, while those that they take their controllers from are as they were.
    for (let place = 0; place < count; place++) {
      if (parts[place] === lineup.blank) parts[place] = this.openPart(packed, start + place * PACKED_SIZE);
    }
    for (let index = 0; index < present; index++) if (!(matching.taken >> index & 1)) this.close(lineup.all[index]);
    for (let place = 0; place < count; place++) this.replace(parts[place], packed, start + place * PACKED_SIZE);
    lineup.arrange(parts, count);
    this.token = token;
    this.rearranged();
    this.edited = false;
  }

  /** Takes one packed part. */
  addPart(packed: Float64Array): void {
    if (this.lineup.count === MAX_PARTS) return;
    const part = this.openPart(packed, 0);
    this.replace(part, packed, 0);
    for (let offset: number = Strip.INPUT; offset < STRIP_SIZE; offset++) this.jacks.settleClaim(part, offset);
    this.rearranged();
  }

  /** The value is passed in an array, since V8 would allocate for a fraction. */
  setStrip(part: Part, offset: number, values: Float64Array, at: number): void {
    if (part.strip[offset] === values[at]) return;
    part.strip[offset] = values[at];
    if (offset >= Strip.INPUT) this.jacks.settleClaim(part, offset);
    if (offset === Strip.CV_OUT) part.configure();
    if (offset === Strip.CHANNEL) this.listen(part);
    this.rearranged();
  }

  private removePart(part: Part): void {
    if (this.lineup.count === 1) return;
    this.displacement.ofPart(part);
    this.notices.post(NoticeKind.REMOVED, part.kernel.handle, part.token);
    this.close(part);
    this.lineup.remove(part);
    this.rearranged();
  }

  /** Adds a part that has the wheels and pedals of its channel where another part has heard them move to. */
  private openPart(packed: Float64Array, start: number): Part {
    const { lineup } = this;
    const channel = packed[start + STRIP_AT + Strip.CHANNEL] | 0;
    let donor = lineup.all[0];
    for (let index = lineup.count - 1; index >= 0 && channel !== EVERY_CHANNEL; index--) {
      if (lineup.all[index].channels.heard >> channel & 1) donor = lineup.all[index];
    }
    const part = lineup.spare();
    lineup.append(part);
    part.openBeside(donor, lineup.blank);
    part.values.revision = 0;
    return part;
  }

  private close(part: Part): void {
    this.otherRevisions += part.values.revision;
    this.ringOut.close(part);
  }

  /** Gives a part a packed part's patch and strip. An old sound stays on the mixer where it was. */
  private replace(part: Part, packed: Float64Array, start: number): void {
    const differs = part.values.differsFrom(packed, start);
    if (differs) {
      this.ringOut.beforeChange(part, packed, start + STRIP_AT);
      this.ringOut.disown(part);
    }
    for (let offset = 0; offset < STRIP_SIZE; offset++) part.strip[offset] = packed[start + STRIP_AT + offset];
    this.listen(part);
    this.takePatch(part, packed, start, packed[start + TOKEN_AT]);
    if (differs) part.voices.refresh();
    this.notices.post(NoticeKind.PLACED, part.kernel.handle, part.token);
  }

  private takePatch(part: Part, values: Float64Array, start: number, token: number): void {
    part.values.load(values, start);
    part.configure();
    part.token = token;
    part.program = -1;
  }

  private filter(channel: number): void {
    this.channel = channel;
    for (let index = 0; index < this.lineup.total; index++) this.listen(this.lineup.all[index]);
  }

  private listen(part: Part): void {
    const own = part.strip[Strip.CHANNEL] | 0;
    const filter = this.channel | 0;
    if (own === EVERY_CHANNEL) part.listen(filter);
    else part.listen(filter === EVERY_CHANNEL || filter === own ? own : NO_CHANNEL);
  }

  private rearranged(): void {
    this.edited = true;
    this.otherRevisions++;
    this.connect();
  }

  private connect(): void {
    this.mixer.update();
    this.jacks.update();
  }
}
