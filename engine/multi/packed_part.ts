/** A part as the audio thread holds it, in a run of numbers: its values by slot, its strip, and its token. */
import { CV_CHANNELS, NOTES } from "../../voices/key.ts";
import { PARAMETERS } from "../parameters/table.ts";
import { INIT_VALUES } from "../parameters/values.ts";
import { DEFAULT_PART, PART_FIELDS, type PartSettings } from "./part_settings.ts";

/** Offsets in a strip, which is a part's settings as numbers. */
export const Strip = {
  /** From 0, or `EVERY_CHANNEL`. */
  CHANNEL: 0,
  LOWEST_KEY: 1,
  HIGHEST_KEY: 2,
  LOWEST_VELOCITY: 3,
  HIGHEST_VELOCITY: 4,
  TRANSPOSE: 5,
  /** Or `NO_NOTE`. */
  NOTE: 6,
  CHOKE: 7,
  LEVEL: 8,
  PAN: 9,
  SEND: 10,
  MUTE: 11,
  SOLO: 12,
  DIRECT: 13,
  /** Four words, with a bit for each key. */
  SKIP: 14,
  /** From here on, each has a bit for each jack that the part claims. */
  INPUT: 18,
  CV_KNOBS: 19,
  CV_IN: 20,
  CV_OUT: 21,
} as const;

export const EVERY_CHANNEL = -1;
export const NO_NOTE = -1;

export const STRIP_SIZE: number = Strip.CV_OUT + 1;
export const STRIP_AT: number = PARAMETERS.length;
export const TOKEN_AT: number = STRIP_AT + STRIP_SIZE;
export const PACKED_SIZE: number = TOKEN_AT + 1;

/** Where a setting starts in a strip, and how it turns into numbers and back. */
interface Packing<Value> {
  readonly at: number;
  pack(value: Value): readonly number[];
  unpack(...numbers: number[]): Value;
}

const SKIP_WORDS = [0, 1, 2, 3];
const ALL_NOTES = Array.from({ length: NOTES }, (_, note) => note);
const PAIRS = Array.from({ length: CV_CHANNELS }, (_, index) => index + 1);

const number = (at: number): Packing<number> => ({ at, pack: (value) => [value], unpack: (value) => value });
const flag = (at: number): Packing<boolean> => ({ at, pack: (on) => [Number(on)], unpack: (value) => value > 0 });
const span = (at: number): Packing<readonly [number, number]> => ({
  at,
  pack: (ends) => ends,
  unpack: (low, high) => [low, high],
});
const pairs = (at: number): Packing<readonly number[]> => ({
  at,
  pack: (list) => [list.reduce((bits, pair) => bits | 1 << pair - 1, 0)],
  unpack: (bits) => PAIRS.filter((pair) => bits >> pair - 1 & 1),
});

const PACKINGS: { readonly [Field in keyof PartSettings]: Packing<PartSettings[Field]> } = {
  channel: {
    at: Strip.CHANNEL,
    pack: (channel) => [channel === "all" ? EVERY_CHANNEL : channel - 1],
    unpack: (index) => index === EVERY_CHANNEL ? "all" : index + 1,
  },
  keys: span(Strip.LOWEST_KEY),
  velocities: span(Strip.LOWEST_VELOCITY),
  skip: {
    at: Strip.SKIP,
    pack: (keys) => SKIP_WORDS.map((word) => keys.reduce((bits, key) => key >> 5 === word ? bits | 1 << key : bits, 0)),
    unpack: (...words) => words.some(Boolean) ? ALL_NOTES.filter((key) => words[key >> 5] >> key & 1) : [],
  },
  transpose: number(Strip.TRANSPOSE),
  note: { at: Strip.NOTE, pack: (note) => [note ?? NO_NOTE], unpack: (note) => note === NO_NOTE ? null : note },
  choke: number(Strip.CHOKE),
  level: number(Strip.LEVEL),
  pan: number(Strip.PAN),
  send: number(Strip.SEND),
  mute: flag(Strip.MUTE),
  solo: flag(Strip.SOLO),
  output: {
    at: Strip.DIRECT,
    pack: (output) => [Number(output === "direct")],
    unpack: (direct) => direct > 0 ? "direct" : "main",
  },
  input: flag(Strip.INPUT),
  cv_knobs: flag(Strip.CV_KNOBS),
  cv_in: pairs(Strip.CV_IN),
  cv_out: pairs(Strip.CV_OUT),
};

/** Gives an offset and a number for each setting that is there. The settings must have been checked. */
export function stripEntries(settings: Partial<PartSettings>): [offset: number, value: number][] {
  return PART_FIELDS.filter((field) => settings[field] !== undefined).flatMap((field) => {
    const { at, pack } = PACKINGS[field] as Packing<unknown>;
    return pack(settings[field]).map((value, index): [number, number] => [at + index, value]);
  });
}

export function readStrip(numbers: ArrayLike<number>, start: number): PartSettings {
  const entries = PART_FIELDS.map((field) => {
    const { at, unpack } = PACKINGS[field];
    return [field, unpack(...SKIP_WORDS.map((offset) => numbers[start + at + offset]))];
  });
  return Object.fromEntries(entries) as PartSettings;
}

/** `init`, hearing everything. */
export const DEFAULT_PACKED: Float64Array = new Float64Array(PACKED_SIZE);
DEFAULT_PACKED.set(INIT_VALUES);
for (const [offset, value] of stripEntries(DEFAULT_PART)) DEFAULT_PACKED[STRIP_AT + offset] = value;

export const DEFAULT_STRIP: Float64Array = DEFAULT_PACKED.subarray(STRIP_AT, TOKEN_AT);

/** Whether a note is within the keys and velocities of the strip that starts at `start`. */
export function inRanges(numbers: Float64Array, start: number, note: number, velocity: number): boolean {
  return note >= numbers[start + Strip.LOWEST_KEY] && note <= numbers[start + Strip.HIGHEST_KEY] &&
    (numbers[start + Strip.SKIP + (note >> 5)] >> note & 1) === 0 &&
    velocity >= numbers[start + Strip.LOWEST_VELOCITY] && velocity <= numbers[start + Strip.HIGHEST_VELOCITY];
}
