/** The shapes that a row of the parameter table can take. */

/** A value as users write it: a number in natural units, a switch, or the name of a choice. */
export type ParameterValue = number | boolean | string;

/** How a control's travel, 0 to 1, spreads over its range. */
export type Curve = "linear" | "exponential" | "cubic";

export type Unit = "" | "s" | "Hz" | "dB" | "cents" | "semitones" | "octaves" | "bpm";

interface Described {
  /** At most 10 characters, to fit the display. */
  readonly name: string;
  readonly description: string;
  /** True for what belongs to the player: it is kept with the settings, and loading a patch leaves it alone. */
  readonly player?: boolean;
  /** True for what belongs to the multi: all its parts share it, and it is stored with them. */
  readonly multi?: boolean;
  /** Which release added it, if not the first. Later releases' rows take later slots, so that no slot ever moves. */
  readonly since?: number;
}

export interface RangeRow extends Described {
  readonly kind: "range";
  readonly min: number;
  readonly max: number;
  readonly init: number;
  readonly unit: Unit;
  readonly curve: Curve;
  /** The distance between allowed values, or 0 for a continuous control. */
  readonly step: number;
  /** Whether the modulation matrix can move it. */
  readonly modulates: boolean;
}

export interface ChoiceRow extends Described {
  /** A `target` is a choice among parameter ids. */
  readonly kind: "choice" | "switch" | "target";
  readonly choices: readonly ParameterValue[];
  readonly init: ParameterValue;
  /** What the kernel is given for each choice, where that is not its index. */
  readonly amounts?: readonly number[];
  /** For a list that has grown: how many choices were first released. Knobs and controllers go on spanning only those. */
  readonly span?: number;
}

/** The table fills in a target's choices once it knows every id. */
export interface TargetRow extends Described {
  readonly kind: "target";
  readonly init: string;
  readonly reach: "modulation" | "patch";
}

export type Row = RangeRow | ChoiceRow | TargetRow;

/** Rows that share an id prefix. Add new rows last: a row's position is the low half of its stable number. */
export interface Group {
  /** The high half of each row's NRPN. New groups count from 64, clear of the NRPNs that GS and XG songs send. */
  readonly number: number;
  readonly id: string;
  readonly title: string;
  /** The panel and the display show the group only while this parameter has this value. */
  readonly shown?: { readonly while: string; readonly is: ParameterValue };
  readonly rows: Readonly<Record<string, Row>>;
}

/** Whether all parts have the same value for it, which is then no part of a patch. */
export function isShared(row: Pick<Described, "player" | "multi">): boolean {
  return row.player === true || row.multi === true;
}

/** The rows, marked as new in a release. */
export function addedIn<Rows extends Record<string, Row>>(since: number, rows: Rows): Rows {
  return Object.fromEntries(Object.entries(rows).map(([key, row]) => [key, { ...row, since }])) as Rows;
}

type RangeOptions = Partial<Pick<RangeRow, "unit" | "curve" | "step" | "modulates" | "player">>;

export function range(
  name: string,
  [min, max]: readonly [number, number],
  init: number,
  description: string,
  options: RangeOptions = {},
): RangeRow {
  const modulates = options.step === undefined;
  return {
    kind: "range",
    name,
    description,
    min,
    max,
    init,
    unit: "",
    curve: "linear",
    step: 0,
    modulates,
    ...options,
  };
}

/** A control from 0 to 1. */
export function amount(name: string, init: number, description: string): RangeRow {
  return range(name, [0, 1], init, description);
}

export function seconds(name: string, max: number, init: number, description: string): RangeRow {
  return range(name, [0, max], init, description, { unit: "s", curve: "cubic" });
}

export function hertz(name: string, limits: readonly [number, number], init: number, description: string): RangeRow {
  return range(name, limits, init, description, { unit: "Hz", curve: "exponential" });
}

/** The kernel reads these four as neighbours. */
export const ENVELOPE = {
  attack: seconds("Attack", 20, 0.002, "Time to rise to full level."),
  decay: seconds("Decay", 20, 0.3, "Time to fall 60 dB towards the sustain level."),
  sustain: amount("Sustain", 1, "Level while the key is held."),
  release: seconds("Release", 20, 0.05, "Time to fall 60 dB once the key is lifted."),
};

export function choice(name: string, choices: readonly string[], description: string, init = choices[0]): ChoiceRow {
  return { kind: "choice", name, description, choices, init };
}

export function toggle(name: string, description: string, init = false): ChoiceRow {
  return { kind: "switch", name, description, choices: [false, true], init };
}

const BEATS: Readonly<Record<string, number>> = {
  "4/1": 16,
  "2/1": 8,
  "1/1": 4,
  "1/2.": 3,
  "1/2": 2,
  "1/2t": 4 / 3,
  "1/4.": 1.5,
  "1/4": 1,
  "1/4t": 2 / 3,
  "1/8.": 0.75,
  "1/8": 0.5,
  "1/8t": 1 / 3,
  "1/16.": 0.375,
  "1/16": 0.25,
  "1/16t": 1 / 6,
  "1/32": 0.125,
};

/** A note length, dotted with `.` and a triplet with `t`. Its amount is in beats. */
export function division(name: string, init: string, description: string): ChoiceRow {
  return { ...choice(name, Object.keys(BEATS), description, init), amounts: Object.values(BEATS) };
}

/** A note length, or `off`, whose amount is 0. */
export function sync(description: string): ChoiceRow {
  return { ...choice("Sync", ["off", ...Object.keys(BEATS)], description), amounts: [0, ...Object.values(BEATS)] };
}
