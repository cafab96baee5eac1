import { keptFields, type StateMemory } from "../../../voices/state_memory.ts";
import { Ignored, NoticeKind, type NoticeWriter } from "../../events/notices.ts";
import { ANY_SOURCE, Field, Kind } from "../../events/records.ts";
import { coarseOnly, FINE_OFFSET } from "../../midi/controllers.ts";
import { DETECT_MODE, MAPPING_MODES, MAX_LEARNED_AT_ONCE, MAX_MAPPINGS } from "../../mapping/mapping.ts";
import { isStep } from "../../mapping/targets.ts";
import { type Dials, isSwitch, MAPPED_CONTROLS, NO_TAKEOVER } from "./dials.ts";

const ABSOLUTE = MAPPING_MODES.indexOf("absolute");
const FOURTEEN_BIT = MAPPING_MODES.indexOf("14bit");
const RELATIVE = MAPPING_MODES.indexOf("relative");
const RELATIVE_OFFSET = MAPPING_MODES.indexOf("relative_offset");
const RELATIVE_SIGNED = MAPPING_MODES.indexOf("relative_signed");
const TOGGLE = MAPPING_MODES.indexOf("toggle");

/** What `receive` gives for a controller that nobody has mapped. */
export const UNMAPPED = -1;

/** The halves of one 14-bit value come this close together, even when the edge of an audio buffer parts them. */
const PAIR_SECONDS = 0.05;
const NONE = -1;

/** One number for one controller of one sender. */
function controlNumber(source: number, channel: number, controller: number): number {
  return source << 12 | channel << 7 | controller;
}

/** One mapping. A controller with several targets has one for each. */
class LearnedControl extends keptFields({
  source: ANY_SOURCE,
  /** From 1, or 0 for any. */
  channel: 0,
  controller: 0,
  target: 0,
  mode: ABSOLUTE,
  /** See `Ends`. */
  first: NaN,
  last: NaN,
  /** The controller's last value, and that of its low half. */
  value: NONE,
  low: 0,
}) {
  /** The half of a pair that has come without the other, by its controller, and when. */
  lone = NONE;
  loneFrame = -Infinity;

  isFor(source: number, channel: number, controller: number): boolean {
    return this.source === source && this.channel === channel && this.controller === controller;
  }

  /** Whether a controller is its own, or the low half of its pair. */
  answers(controller: number): boolean {
    return this.controller === controller || this.mode === FOURTEEN_BIT && this.controller + FINE_OFFSET === controller;
  }

  /** Leaves it answering to nothing. */
  clear(): void {
    this.controller = NONE;
    this.mode = ABSOLUTE;
  }
}

/** MIDI learn, and the controllers that it has mapped. */
export class LearnedControllers extends keptFields({
  count: 0,
  /** How many targets this pass has, and how many of them have their controller. */
  queued: 0,
  done: 0,
  takenCount: 0,
  mode: DETECT_MODE,
  /** Whether a controller that this pass takes keeps the targets that it has. */
  keeps: false,
}) {
  private readonly entries = Array.from({ length: MAX_MAPPINGS }, () => new LearnedControl(this.memory));
  private readonly queue = this.memory.array(Int16Array, MAX_LEARNED_AT_ONCE);
  /** How many targets have arrived for the next pass. */
  private staged = 0;
  /** The controllers that this pass has taken, kept apart from the entries, which may be replaced meanwhile. */
  private readonly taken = this.memory.array(Int32Array, 2 * MAX_LEARNED_AT_ONCE);
  /** The entry just learned, while it could turn out to be half of a pair. */
  private maybePair = -1;
  /** The entry that a `MAPPING_RANGE` is for. */
  private lastAdded = 0;
  /** Where the press being served sends its toggles. The first decides, which keeps them in step. */
  private toggledTo = NONE;

  constructor(
    private readonly rate: number,
    private readonly dials: Dials,
    private readonly notices: NoticeWriter,
    memory: StateMemory,
  ) {
    super(memory);
  }

  /** How many targets still wait for a controller. */
  get learning(): number {
    return this.queued - this.done;
  }

  apply(records: Float64Array, at: number): void {
    const kind = records[at + Field.KIND];
    const a = records[at + Field.A] | 0;
    const b = records[at + Field.B] | 0;
    if (kind === Kind.CLEAR_MAPPINGS) {
      this.count = 0;
      this.maybePair = -1;
    } else if (kind === Kind.ADD_MAPPING) {
      this.lastAdded = this.add(a, b >> 7, b & 127, records[at + Field.C] | 0, records[at + Field.D] | 0, true);
    } else if (kind === Kind.MAPPING_RANGE) {
      this.entries[this.lastAdded].first = records[at + Field.A];
      this.entries[this.lastAdded].last = records[at + Field.B];
    } else if (kind === Kind.LEARN_TARGET) {
      this.queue[this.staged++] = a;
    } else if (kind === Kind.LEARN) {
      this.queued = this.staged;
      this.staged = this.done = this.takenCount = 0;
      this.mode = a;
      this.keeps = b > 0;
    }
  }

  /** Gives the entry's index. It replaces the controller's others, or if it `keeps` them, only one for the same target. */
  private add(
    source: number,
    channel: number,
    controller: number,
    target: number,
    mode: number,
    keeps: boolean,
  ): number {
    let index = Math.min(this.count, MAX_MAPPINGS - 1);
    for (let other = this.count - 1; other >= 0; other--) {
      const entry = this.entries[other];
      if (!entry.isFor(source, channel, controller) || keeps && entry.target !== target) continue;
      entry.clear();
      index = other;
    }
    this.count = Math.max(this.count, index + 1);
    const entry = this.entries[index];
    entry.source = source;
    entry.channel = channel;
    entry.controller = controller;
    entry.target = target;
    entry.mode = mode === FOURTEEN_BIT && controller >= FINE_OFFSET ? ABSOLUTE : mode;
    entry.first = entry.last = NaN;
    entry.value = entry.lone = NONE;
    entry.low = 0;
    this.dials.resetTakeover(MAPPED_CONTROLS + index, -1);
    return index;
  }

  /** Takes a controller that may be learned, on a channel counted from 1. Gives an `Ignored`, or `UNMAPPED`. */
  receive(source: number, channel: number, controller: number, value: number, hardware: boolean): number {
    if (this.maybePair >= 0) this.detectPair(source, channel, controller);
    let index = this.find(source, channel, controller);
    // The knob just learned is still turning, and must not be taken for the next one.
    if (this.learning > 0 && !this.isTaken(source, channel, controller)) {
      index = this.keeps && index >= 0
        ? this.learnBeside(this.entries[index], source, channel, controller)
        : this.learnNext(source, channel, controller);
    }
    if (index < 0) return UNMAPPED;
    const found = this.entries[index];
    let outcome: Ignored = Ignored.NO_PART;
    this.toggledTo = NONE;
    this.dials.edits.controller = channel << 7 | found.controller;
    for (index = 0; index < this.count; index++) {
      if (!this.movesWith(found, index, controller)) continue;
      if (index === this.maybePair) this.awaitOtherHalf(this.entries[index], controller);
      if (this.move(index, controller, value, hardware)) outcome = Ignored.NO;
      else if (outcome !== Ignored.NO) outcome = Ignored.TAKEOVER;
    }
    return outcome;
  }

  /** Notes that feedback has put a controller at a value. Gives whether it is mapped. */
  place(source: number, channel: number, controller: number, value: number): boolean {
    const found = this.find(source, channel, controller);
    for (let index = 0; found >= 0 && index < this.count; index++) {
      const entry = this.entries[index];
      if (!this.movesWith(this.entries[found], index, controller) || isStep(entry.target)) continue;
      if (entry.controller !== controller || entry.mode !== ABSOLUTE && entry.mode !== FOURTEEN_BIT) continue;
      entry.value = value;
      this.dials.select(entry.target).limit(entry).placeControl(value, MAPPED_CONTROLS + index);
    }
    return found >= 0;
  }

  /** Whether an entry is a target, in a part that is there, of the controller that was `found`. */
  private movesWith(found: LearnedControl, index: number, controller: number): boolean {
    const entry = this.entries[index];
    return entry.isFor(found.source, found.channel, found.controller) && entry.answers(controller) &&
      this.dials.has(entry.target);
  }

  /** An entry for one port wins over one for all, then one for one channel, and then the newest. */
  private find(source: number, channel: number, controller: number): number {
    let found = -1;
    let best = 0;
    for (let index = 0; index < this.count; index++) {
      const entry = this.entries[index];
      if (entry.source !== ANY_SOURCE && entry.source !== source) continue;
      if (entry.channel !== 0 && entry.channel !== channel) continue;
      const fit = (entry.source === source ? 2 : 0) + (entry.channel === channel ? 1 : 0);
      if (!entry.answers(controller) || fit < best) continue;
      found = index;
      best = fit;
    }
    return found;
  }

  private learnNext(source: number, channel: number, controller: number): number {
    const index = this.learn(source, channel, controller, this.mode === DETECT_MODE ? ABSOLUTE : this.mode);
    this.take(source, channel, controller);
    if (this.entries[index].mode === FOURTEEN_BIT) this.take(source, channel, controller + FINE_OFFSET);
    const undecided = this.mode === DETECT_MODE || this.mode === FOURTEEN_BIT && controller >= FINE_OFFSET;
    if (undecided && controller < 2 * FINE_OFFSET) this.maybePair = index;
    return index;
  }

  /** The new entry takes the port and channel of the one that the controller has, since a closer fit would hide that. */
  private learnBeside(old: LearnedControl, source: number, channel: number, controller: number): number {
    const wasPair = old.mode === FOURTEEN_BIT;
    const index = this.learn(old.source, old.channel, old.controller, this.mode === DETECT_MODE ? old.mode : this.mode);
    this.take(source, channel, controller);
    if (wasPair || this.entries[index].mode === FOURTEEN_BIT) this.take(source, channel, controller ^ FINE_OFFSET);
    return index;
  }

  /** Gives the next target to a controller. */
  private learn(source: number, channel: number, controller: number, mode: number): number {
    const target = this.queue[this.done++];
    const index = this.add(source, channel, controller, target, mode, this.keeps);
    this.dials.resetTakeover(MAPPED_CONTROLS + index, target);
    this.announce(this.entries[index]);
    return index;
  }

  private take(source: number, channel: number, controller: number): void {
    this.taken[this.takenCount++] = controlNumber(source, channel, controller);
  }

  private isTaken(source: number, channel: number, controller: number): boolean {
    const control = controlNumber(source, channel, controller);
    for (let index = 0; index < this.takenCount; index++) if (this.taken[index] === control) return true;
    return false;
  }

  private detectPair(source: number, channel: number, controller: number): void {
    const entry = this.entries[this.maybePair];
    // A slow turn may send the low half several times before the high one changes.
    if (entry.source !== source || entry.channel !== channel || entry.controller === controller) return;
    this.maybePair = -1;
    if (!this.completes(entry, controller)) return;
    this.take(source, channel, controller);
    // Whatever had the other half gives it up, though a high half can serve several.
    for (let index = 0; index < this.count; index++) {
      const other = this.entries[index];
      const isKept = this.keeps && controller < FINE_OFFSET && other.target !== entry.target;
      if (other.isFor(source, channel, controller) && !isKept) other.clear();
    }
    if (controller < entry.controller) {
      entry.controller = controller;
      entry.low = entry.value;
    }
    entry.mode = FOURTEEN_BIT;
    this.announce(entry);
  }

  private awaitOtherHalf(entry: LearnedControl, controller: number): void {
    entry.lone = controller;
    entry.loneFrame = this.notices.frame;
  }

  /** Whether a controller is the other half of the one that has just come. */
  private completes({ lone, loneFrame }: LearnedControl, controller: number): boolean {
    return lone === (controller ^ FINE_OFFSET) && this.notices.frame - loneFrame < PAIR_SECONDS * this.rate;
  }

  /** The 14 bits of a pair, in whichever order it sends them. A high half by itself drops the low one, as MIDI asks. */
  private joinHalves(entry: LearnedControl, controller: number): number {
    const completes = this.completes(entry, controller);
    this.awaitOtherHalf(entry, completes ? NONE : controller);
    if (controller === entry.controller && !completes) return coarseOnly(entry.value);
    return entry.value === NONE ? NONE : entry.value << 7 | entry.low;
  }

  private announce(entry: LearnedControl): void {
    const kind = this.keeps ? NoticeKind.LEARNED_BESIDE : NoticeKind.LEARNED;
    this.notices.post(kind, entry.source, entry.controller, entry.channel, entry.target, entry.mode);
  }

  private move(index: number, controller: number, value: number, hardware: boolean): boolean {
    const { dials } = this;
    const entry = this.entries[index];
    const { target, mode } = entry;
    const fine = controller !== entry.controller;
    // Some footswitches send only their presses, so a repeated 127 is a press too.
    const pressed = !fine && value >= 64 && (entry.value < 64 || value === entry.value);
    if (fine) entry.low = value;
    else entry.value = value;
    dials.select(target).limit(entry);
    if (mode === RELATIVE) dials.nudge(value < 64 ? value : value - 128);
    else if (mode === RELATIVE_OFFSET) dials.nudge(value - 64);
    else if (mode === RELATIVE_SIGNED) dials.nudge(value < 64 ? value : 64 - value);
    else if (isStep(target)) dials.nudge(pressed ? 1 : 0);
    else if (mode === TOGGLE) {
      if (pressed && this.toggledTo === NONE) this.toggledTo = dials.fartherEnd();
      if (pressed) dials.turnTo(this.toggledTo, 127, NO_TAKEOVER);
    } else {
      const control = hardware && !isSwitch(target) ? MAPPED_CONTROLS + index : NO_TAKEOVER;
      if (mode === ABSOLUTE) return dials.turnTo(value, 127, control);
      const joined = this.joinHalves(entry, controller);
      return joined === NONE || dials.turnTo(joined, 16383, control);
    }
    return true;
  }
}
