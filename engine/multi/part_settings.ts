/** All that a multi says of a part besides its patch: what it hears, where its sound goes and which jacks it has. */
import { CV_CHANNELS, NOTES } from "../../voices/key.ts";
import { InputError } from "../errors/input_error.ts";

export const MAX_PARTS = 16;
export const CHOKE_GROUPS = 16;

export interface PartSettings {
  /** Counted from 1. The instrument's own `channel` setting filters what reaches the parts. */
  readonly channel: "all" | number;
  /** The lowest and the highest that it plays. */
  readonly keys: readonly [number, number];
  readonly velocities: readonly [number, number];
  /** Keys within its range that it leaves to others, as the toms of a kit leave those of the hats. */
  readonly skip: readonly number[];
  /** In semitones. */
  readonly transpose: number;
  /** One pitch for every key, as for a drum. */
  readonly note: number | null;
  /** A group in which a new note ends the others, or 0 for none. */
  readonly choke: number;
  /** In dB. */
  readonly level: number;
  /** A balance, −1 to 1: it turns the far side down, and leaves the near one alone. */
  readonly pan: number;
  /** 0-1, to the hall. */
  readonly send: number;
  readonly mute: boolean;
  readonly solo: boolean;
  readonly output: "main" | "direct";
  /** Whether it has the audio input, and the CV inputs that move parameters. What no part has is part 1's. */
  readonly input: boolean;
  readonly cv_knobs: boolean;
  /** The pitch and gate pairs that play it, and those that its voices drive, counted from 1. */
  readonly cv_in: readonly number[];
  readonly cv_out: readonly number[];
}

/** One part that hears everything, which is the instrument without a multi. */
export const DEFAULT_PART: PartSettings = {
  channel: "all",
  keys: [0, 127],
  velocities: [1, 127],
  skip: [],
  transpose: 0,
  note: null,
  choke: 0,
  level: 0,
  pan: 0,
  send: 0,
  mute: false,
  solo: false,
  output: "main",
  input: false,
  cv_knobs: false,
  cv_in: [],
  cv_out: [],
};

export const PART_FIELDS = Object.keys(DEFAULT_PART) as readonly (keyof PartSettings)[];

/** The lowest and highest values of the fields that are plain numbers. */
export const PART_LIMITS = { transpose: [-48, 48], choke: [0, CHOKE_GROUPS], level: [-96, 12], pan: [-1, 1] } as const;

interface Rule {
  readonly allowed: string;
  fits(value: unknown): boolean;
}

function number(low: number, high: number, unit = ""): Rule {
  const fits = (value: unknown): boolean => typeof value === "number" && value >= low && value <= high;
  return { allowed: `a number from ${low} to ${high}${unit}`, fits };
}

function whole(low: number, high: number): Rule {
  const fits = (value: unknown): boolean => Number.isInteger(value) && number(low, high).fits(value);
  return { allowed: `a whole number from ${low} to ${high}`, fits };
}

function or(word: string | null, rule: Rule): Rule {
  return { allowed: `${JSON.stringify(word)} or ${rule.allowed}`, fits: (value) => value === word || rule.fits(value) };
}

function span(low: number, high: number): Rule {
  return {
    allowed: `the lowest and then the highest, as whole numbers within [${low}, ${high}]`,
    fits: (value) =>
      Array.isArray(value) && value.length === 2 && value.every(whole(low, high).fits) && value[0] <= value[1],
  };
}

const SWITCH: Rule = { allowed: "true or false", fits: (value) => typeof value === "boolean" };
const PAIRS: Rule = {
  allowed: `a list of pairs from 1 to ${CV_CHANNELS}, such as [1, 2]`,
  fits: (value) => Array.isArray(value) && value.length <= CV_CHANNELS && value.every(whole(1, CV_CHANNELS).fits),
};

const RULES: Readonly<Record<keyof PartSettings, Rule>> = {
  channel: or("all", whole(1, 16)),
  keys: span(0, 127),
  velocities: span(1, 127),
  skip: {
    allowed: "a list of keys from 0 to 127, such as [42, 44]",
    fits: (value) => Array.isArray(value) && value.length <= NOTES && value.every(whole(0, 127).fits),
  },
  transpose: whole(...PART_LIMITS.transpose),
  note: or(null, whole(0, 127)),
  choke: whole(...PART_LIMITS.choke),
  level: number(...PART_LIMITS.level, " dB"),
  pan: number(...PART_LIMITS.pan),
  send: number(0, 1),
  mute: SWITCH,
  solo: SWITCH,
  output: or("main", { allowed: `"direct"`, fits: (value) => value === "direct" }),
  input: SWITCH,
  cv_knobs: SWITCH,
  cv_in: PAIRS,
  cv_out: PAIRS,
};

/** Checks the settings among some fields, and gives those that are there. Other fields are left out. */
export function parsePartSettings(
  fields: Readonly<Partial<Record<keyof PartSettings, unknown>>>,
): Partial<PartSettings> {
  const given = PART_FIELDS.filter((field) => fields[field] !== undefined);
  for (const field of given) {
    const { allowed, fits } = RULES[field];
    if (fits(fields[field])) continue;
    const shown = JSON.stringify(fields[field]).slice(0, 80);
    throw new InputError(`"${field}" cannot be ${shown}: it takes ${allowed}`, { field, allowed });
  }
  const settings: Partial<PartSettings> = Object.fromEntries(given.map((field) => [field, fields[field]]));
  // As the engine gives it back, so that a multi that was just loaded is not taken for an edited one.
  return settings.skip ? { ...settings, skip: [...new Set(settings.skip)].sort((a, b) => a - b) } : settings;
}

/** The keys that a part plays, from the lowest. */
export function playedKeys({ keys: [lowest, highest], skip }: Pick<PartSettings, "keys" | "skip">): number[] {
  return Array.from({ length: highest - lowest + 1 }, (_, index) => lowest + index).filter((key) =>
    !skip.includes(key)
  );
}

/** Leaves out the settings that a part has anyway. */
export function withoutDefaultSettings(part: Partial<PartSettings>): Partial<PartSettings> {
  const differs = (field: keyof PartSettings): boolean =>
    part[field] !== undefined && String(part[field]) !== String(DEFAULT_PART[field]);
  return Object.fromEntries(PART_FIELDS.filter(differs).map((field) => [field, part[field]]));
}

/** The settings that are lists of keys or of CV pairs. */
export const PART_LISTS = ["skip", "cv_in", "cv_out"] as const;
export type PartList = typeof PART_LISTS[number];

/** The change that puts an item in one of those lists, or takes it out. */
export function withItem(settings: PartSettings, list: PartList, item: number, on: boolean): Partial<PartSettings> {
  const others = settings[list].filter((other) => other !== item);
  return { [list]: on ? [...others, item].sort((a, b) => a - b) : others };
}
