/** What the audio thread reports, through a ring: MIDI, changes of sound, learned controllers and senders who left. */
import { NAME_BYTES } from "../dx7/voice.ts";
import { messageLength } from "../midi/controllers.ts";
import { MAPPING_MODES, type PortMapping } from "../mapping/mapping.ts";
import { isKnob, readTarget } from "../mapping/targets.ts";
import { readStrip, STRIP_AT, TOKEN_AT } from "../multi/packed_part.ts";
import type { PartSettings } from "../multi/part_settings.ts";
import { type Params, paramsFromValues } from "../patch/patch.ts";
import { ANY_SOURCE, Field } from "./records.ts";
import type { RecordRing } from "./ring.ts";
import { byteOfWords } from "./words.ts";

/** Why a MIDI message had no effect. */
export const Ignored = {
  NO: 0,
  CHANNEL: 1,
  UNUSED: 2,
  NO_PROGRAM: 3,
  UNKNOWN_NUMBER: 4,
  TAKEOVER: 5,
  OTHER_CLOCK: 6,
  UNTUNED: 7,
  NOT_LEARNABLE: 8,
  ZONE_MEMBER: 9,
  OUT_OF_RANGE: 10,
  NO_ENTRY: 11,
  NO_PART: 12,
  FILTERED: 13,
  ECHO: 14,
} as const;
export type Ignored = typeof Ignored[keyof typeof Ignored];

export const FILTERED_REASON = "this port is set to ignore this kind of message";

const REASONS: Readonly<Record<Ignored, string | undefined>> = {
  [Ignored.NO]: undefined,
  [Ignored.CHANNEL]: "not on the channel that is listened to",
  [Ignored.UNUSED]: "it has no meaning here; MIDI learn can give a controller one",
  [Ignored.NO_PROGRAM]: "no patch has this program number",
  [Ignored.UNKNOWN_NUMBER]: "no parameter has the selected RPN or NRPN",
  [Ignored.TAKEOVER]: "the knob has not yet passed the parameter's value",
  [Ignored.OTHER_CLOCK]: "this port's clock is not the one followed",
  [Ignored.UNTUNED]: "the tuning leaves this key silent",
  [Ignored.NOT_LEARNABLE]: "pedals, bank select, RPN, NRPN and mode messages keep their meaning, and cannot be learned",
  [Ignored.ZONE_MEMBER]: "an MPE zone takes pedals, key pressure and program changes on its manager channel",
  [Ignored.OUT_OF_RANGE]: "no part on this channel has this key and velocity in its ranges",
  [Ignored.NO_ENTRY]: "the set list has nothing to play at this number",
  [Ignored.NO_PART]: "the controller is mapped to a part that is not there",
  [Ignored.FILTERED]: FILTERED_REASON,
  [Ignored.ECHO]: "it is an echo of what the instrument has just sent",
};

export const NoticeKind = {
  MIDI: 1,
  LOADED: 2,
  SOUND_VALUES: 3,
  DISPLACED: 4,
  LEARNED: 5,
  DOUBLED: 6,
  MORPHED: 7,
  LEFT: 8,
  DISPLACED_PART: 9,
  LOADED_MULTI: 10,
  PLACED: 11,
  REMOVED: 12,
  VOICE_NAME: 13,
  VOICE_LETTER: 14,
  LEARNED_BESIDE: 15,
  EDITED: 16,
  CONTROLLER_MOVED: 17,
} as const;

/** A part as it stood when its multi was replaced. */
export interface DisplacedPart {
  readonly partId: number;
  readonly params: Params;
  readonly settings: PartSettings;
}

export type Notice =
  /** A message came in. Clock and active sensing are left out, and so is any that finds the ring half full. */
  | { type: "midi"; frame: number; source: number; bytes: number[]; ignored?: string }
  /**
   * A load or a program change took effect. `partId` is the part's `id` in the state. A DX7 voice dump has the ten
   * bytes of its name in `voiceName`.
   */
  | { type: "loaded"; frame: number; partId: number; token: number; voiceName?: number[] }
  /** A DX7 parameter change set one character of the name. `place` counts from 0. */
  | { type: "voice_letter"; frame: number; partId: number; place: number; byte: number }
  /** The load or removal that follows replaced this sound, which was loaded with `token` and then changed. */
  | { type: "displaced"; frame: number; partId: number; token: number; params: Params }
  /** A morph to the patch with `token` began, from this sound. */
  | { type: "morphed"; frame: number; partId: number; token: number; params: Params }
  /**
   * A multi is being loaded. If it replaces a lone patch, that part is `lonePartId`. If it replaces another multi that had
   * been changed, those parts are `displaced`, and `hall` has the values that its hall had.
   */
  | {
    type: "loaded_multi";
    frame: number;
    token: number;
    lonePartId?: number;
    displaced: DisplacedPart[];
    hall?: Params;
  }
  /** A part was added, or given its sound as one of a multi. */
  | { type: "placed"; frame: number; partId: number; token: number }
  | { type: "removed"; frame: number; partId: number; token: number }
  /** A source that has gone has nothing more to play, and its number is free. */
  | { type: "left"; frame: number; source: number }
  /** MIDI learn added a mapping, in place of the controller's others unless it is to `keep` them. It is in force already. */
  | { type: "learned"; frame: number; mapping: PortMapping; keep?: true }
  /**
   * A source set a target, given by its `targetNumber`, or began a ramp of so many frames. A knob has its new `position`.
   * This and the next come only after `report_edits`, and like `midi` may be left out.
   */
  | { type: "edited"; frame: number; source: number; target: number; ramp: number; position?: number }
  /** A controller moved a target to this position in its range. Its channel is counted from 1. */
  | {
    type: "controller_moved";
    frame: number;
    source: number;
    target: number;
    channel: number;
    controller: number;
    position: number;
  }
  /** The same notes keep arriving from two sources at once. */
  | { type: "doubled"; frame: number; sources: [number, number] };

const VALUES_A_RECORD = 4;
const SOUND_RECORDS = Math.ceil(TOKEN_AT / VALUES_A_RECORD) + 1;

/** The audio thread's end. With no ring it does nothing. */
export class NoticeWriter {
  frame = 0;
  private readonly ring: RecordRing | undefined;

  constructor(ring: RecordRing | undefined) {
    this.ring = ring;
  }

  post(kind: number, source: number, a: number, b = 0, c = 0, d = 0): void {
    const ring = this.ring;
    // The monitor can be dense, and must leave room for what cannot be lost.
    if (!ring || ring.room <= (kind === NoticeKind.MIDI ? ring.capacity >> 1 : 0)) return;
    const at = this.claim(ring, kind, source);
    ring.records[at + Field.A] = a;
    ring.records[at + Field.B] = b;
    ring.records[at + Field.C] = c;
    ring.records[at + Field.D] = d;
    ring.publish();
  }

  /** The amount is passed in an array, since V8 would allocate for a fraction. */
  postEdit(kind: number, source: number, target: number, controller: number, amount: Float64Array): void {
    const ring = this.ring;
    if (!ring || ring.room <= ring.capacity >> 1) return;
    const at = this.claim(ring, kind, source);
    ring.records[at + Field.A] = target;
    ring.records[at + Field.B] = controller;
    ring.records[at + Field.C] = amount[0];
    ring.publish();
  }

  hasRoomForSounds(count: number): boolean {
    return this.ring !== undefined && this.ring.room > count * SOUND_RECORDS;
  }

  /** Tells of the values and strip of a part that is about to be replaced. `kind` is `DISPLACED`, `MORPHED` or `DISPLACED_PART`. */
  postSound(kind: number, values: Float64Array, partId: number, token: number): void {
    const ring = this.ring;
    if (!ring || ring.room < SOUND_RECORDS) return;
    for (let first = 0; first < values.length; first += VALUES_A_RECORD) {
      const at = this.claim(ring, NoticeKind.SOUND_VALUES, first) + Field.A - first;
      const end = Math.min(first + VALUES_A_RECORD, values.length);
      for (let slot = first; slot < end; slot++) ring.records[at + slot] = values[slot];
    }
    this.post(kind, partId, token);
  }

  private claim(ring: RecordRing, kind: number, source: number): number {
    const at = ring.claim();
    ring.records[at + Field.FRAME] = this.frame;
    ring.records[at + Field.KIND] = kind;
    ring.records[at + Field.SOURCE] = source;
    return at;
  }
}

const SOUND_CHANGES: readonly number[] = [
  NoticeKind.LOADED,
  NoticeKind.LOADED_MULTI,
  NoticeKind.PLACED,
  NoticeKind.REMOVED,
  NoticeKind.MORPHED,
];

/** Whether a notice that has yet to be taken tells of a load or a morph, which the published state may show already. */
export function hasSoundChangeWaiting(ring: RecordRing): boolean {
  for (let index = ring.length - 1; index >= 0; index--) {
    if (SOUND_CHANGES.includes(ring.records[ring.peek(index) + Field.KIND])) return true;
  }
  return false;
}

/**
 * The other thread's end: takes the waiting notices from before a frame. A ring of 4,096 records is ample if read 100
 * times a second.
 */
export function takeNotices(ring: RecordRing, before = Infinity): Notice[] {
  const notices: Notice[] = [];
  const values: number[] = [];
  const parts: DisplacedPart[] = [];
  let voiceName: number[] | undefined;
  let count = ring.length;
  while (count > 0 && ring.records[ring.peek(count - 1) + Field.FRAME] >= before) count--;
  for (let index = 0; index < count; index++) {
    const at = ring.peek(index);
    const [frame, kind, source, , a, b, c, d] = ring.records.subarray(at, at + Field.D + 1);
    if (kind === NoticeKind.MIDI) {
      const ignored = REASONS[d as Ignored];
      const bytes = [a, b, c].slice(0, messageLength(a));
      notices.push({ type: "midi", frame, source, bytes, ...(ignored && { ignored }) });
    } else if (kind === NoticeKind.LOADED || kind === NoticeKind.PLACED || kind === NoticeKind.REMOVED) {
      const type = kind === NoticeKind.LOADED ? "loaded" : kind === NoticeKind.PLACED ? "placed" : "removed";
      notices.push({ type, frame, partId: source, token: a, ...voiceName && { voiceName } });
      voiceName = undefined;
    } else if (kind === NoticeKind.VOICE_NAME) {
      voiceName = Array.from({ length: NAME_BYTES }, (_, index) => byteOfWords([a, b, c], 0, index));
    } else if (kind === NoticeKind.VOICE_LETTER) {
      notices.push({ type: "voice_letter", frame, partId: source, place: a, byte: b });
    } else if (kind === NoticeKind.SOUND_VALUES) {
      values.splice(source, VALUES_A_RECORD, a, b, c, d);
    } else if (kind === NoticeKind.DISPLACED || kind === NoticeKind.MORPHED) {
      const type = kind === NoticeKind.MORPHED ? "morphed" : "displaced";
      notices.push({ type, frame, partId: source, token: a, params: paramsFromValues(values) });
    } else if (kind === NoticeKind.DISPLACED_PART) {
      parts.push({ partId: source, params: paramsFromValues(values), settings: readStrip(values, STRIP_AT) });
    } else if (kind === NoticeKind.LOADED_MULTI) {
      notices.push({
        type: "loaded_multi",
        frame,
        token: a,
        ...(b >= 0 && { lonePartId: b }),
        ...(parts.length > 0 && { hall: paramsFromValues(values, "multi") }),
        displaced: parts.splice(0),
      });
    } else if (kind === NoticeKind.LEFT) {
      notices.push({ type: "left", frame, source });
    } else if (kind === NoticeKind.LEARNED || kind === NoticeKind.LEARNED_BESIDE) {
      const control = { ...source !== ANY_SOURCE && { source }, controller: a, channel: b };
      const mapping = { ...control, ...readTarget(c), mode: MAPPING_MODES[d] };
      notices.push({ type: "learned", frame, mapping, ...kind === NoticeKind.LEARNED_BESIDE && { keep: true } });
    } else if (kind === NoticeKind.EDITED) {
      notices.push({ type: "edited", frame, source, target: a, ...isKnob(a) ? { ramp: 0, position: c } : { ramp: c } });
    } else if (kind === NoticeKind.CONTROLLER_MOVED) {
      const control = { source, channel: b >> 7, controller: b & 127 };
      notices.push({ type: "controller_moved", frame, ...control, target: a, position: c });
    } else {
      notices.push({ type: "doubled", frame, sources: [a, source] });
    }
  }
  ring.consume(count);
  return notices;
}
