import { claimToMessage } from "../rack/dx7_addressing.ts";
import { CONTROLLER_SETTINGS, OPERATOR_SWITCHES } from "../dx7/changes.ts";
import { DX7_SURROUNDINGS, storedFromByte, VOICE_PARAMETERS } from "../dx7/voice.ts";
import { BYTES_A_RECORD } from "../events/encode_dx7.ts";
import { NoticeKind, type NoticeWriter } from "../events/notices.ts";
import { Field, Kind } from "../events/records.ts";
import { byteOfWords } from "../events/words.ts";
import { Strip } from "../multi/packed_part.ts";
import { RELATIVE_KEYS } from "../parameters/knobs.ts";
import { PARAMETERS, slotOf } from "../parameters/table.ts";
import { INIT_VALUES, toStored } from "../parameters/values.ts";
import type { Part } from "../part/part.ts";
import type { Rack } from "../rack/rack.ts";

const SIX_OPERATORS = slotOf("dx.on");
const CONTROLLER_SLOTS = CONTROLLER_SETTINGS.map(slotOf);
/** What would make a new voice sound unlike itself: muted operators, and knobs that were turned for the last one. */
const ADJUSTMENT_SLOTS = [...OPERATOR_SWITCHES, ...RELATIVE_KEYS.map((key) => `dx.${key}`)].map(slotOf);
const PLAIN_VOICE = Float64Array.from(PARAMETERS, (row) => toStored(row, DX7_SURROUNDINGS[row.id] ?? row.init));

/** Some editors send the whole voice at every edit. A drag moves two values, and a pasted envelope eight. */
const MOST_VALUES_IN_AN_EDIT = 8;

/** Carries out DX7 voice dumps and parameter changes, which are decoded off the audio thread. */
export class Dx7Receiver {
  private readonly bytes = new Uint8Array(VOICE_PARAMETERS.length + BYTES_A_RECORD);
  /** By slot: what the part is about to become. */
  private readonly next = new Float64Array(PARAMETERS.length);

  constructor(private readonly rack: Rack, private readonly notices: NoticeWriter) {}

  apply(records: Float64Array, at: number): void {
    const kind = records[at + Field.KIND] | 0;
    const d = records[at + Field.D] | 0;
    if (kind === Kind.DX7_BYTES) {
      for (let index = 0; index < BYTES_A_RECORD; index++) {
        this.bytes[d + index] = byteOfWords(records, at + Field.A, index);
      }
    } else if (kind === Kind.DX7_VOICE) {
      const part = this.partFor(d);
      this.tell(NoticeKind.VOICE_NAME, part, records, at);
      this.load(part);
    } else if (kind === Kind.DX7_SET) this.partFor(d).values.take(records, at);
    else if (kind === Kind.DX7_LETTER) this.tell(NoticeKind.VOICE_LETTER, this.partFor(d), records, at);
  }

  private partFor(channel: number): Part {
    const { all, count } = this.rack.lineup;
    let chosen = 0;
    let best = -1;
    for (let index = 0; index < count; index++) {
      const { strip, values } = all[index];
      const claim = claimToMessage(channel, strip[Strip.CHANNEL] | 0, values.stored[SIX_OPERATORS] > 0);
      if (claim > best) chosen = index;
      best = Math.max(best, claim);
    }
    return all[chosen];
  }

  /** Names are the main thread's, so they only pass through, to reach it in order with the loads. */
  private tell(kind: number, part: Part, records: Float64Array, at: number): void {
    const a = records[at + Field.A] | 0;
    this.notices.post(kind, part.kernel.handle, a, records[at + Field.B] | 0, records[at + Field.C] | 0);
  }

  /** A part with six operators keeps its PLL, filter and effects. One with three starts afresh. */
  private load(part: Part): void {
    const { next, bytes } = this;
    const { stored } = part.values;
    const hadSix = stored[SIX_OPERATORS] > 0;
    next.set(hadSix ? stored : PLAIN_VOICE);
    for (let index = 0; index < CONTROLLER_SLOTS.length; index++) {
      next[CONTROLLER_SLOTS[index]] = stored[CONTROLLER_SLOTS[index]];
    }
    let changed = 0;
    for (let index = 0; index < VOICE_PARAMETERS.length; index++) {
      const row = VOICE_PARAMETERS[index];
      next[row.slot] = storedFromByte(row, bytes[index]);
      if (next[row.slot] !== stored[row.slot]) changed++;
    }
    if (hadSix && changed <= MOST_VALUES_IN_AN_EDIT) return this.rack.revisePatch(part, next, 0);
    for (let index = 0; index < ADJUSTMENT_SLOTS.length; index++) {
      next[ADJUSTMENT_SLOTS[index]] = INIT_VALUES[ADJUSTMENT_SLOTS[index]];
    }
    this.rack.loadPatch(part, next, 0, 0);
  }
}
