/** What a knob turns: one parameter, or those behind one of the module's eight knobs. */
import {
  KNOB_NAMES,
  knobCurve,
  type KnobName,
  knobPosition,
  type KnobPositions,
  knobSlots,
} from "../../engine/parameters/knobs.ts";
import { type Parameter, PARAMETERS } from "../../engine/parameters/table.ts";
import { clamp, fromTravel, nearestAllowed, toStored, toTravel } from "../../engine/parameters/values.ts";
import type { Params } from "../../engine/patch/patch.ts";
import type { Reach } from "./matrix.ts";
import { fullName, printedName } from "./units.ts";

/** All numbers are the engine's stored values, and `values` holds them by slot. */
export interface Dial {
  /** What MIDI learn calls it. */
  readonly target: string;
  /** Printed by the knob. */
  readonly name: string;
  /** Read out, and so complete without its surroundings. */
  readonly label: string;
  /** The parameters that it sets, of which it shows the first. A CTL knob may have none. */
  rows(values: ArrayLike<number>): readonly Parameter[];
  travel(values: ArrayLike<number>): number;
  valueAt(travel: number, fine: boolean, values: ArrayLike<number>): number;
  /** For one that shows more than its parameter: its text, and what typing over that sets. */
  readonly reading?: {
    text(values: ArrayLike<number>): string;
    parse(typed: string, values: ArrayLike<number>): Params;
  };
}

const COARSE_GRID: Readonly<Record<string, number>> = { dB: 0.5, cents: 1, bpm: 1, semitones: 0.1, octaves: 0.05 };

/** The travel on each side of zero that counts as zero. Together they are over a click, so that none steps across. */
const DETENT = 0.006;

function onGrid(value: number, grid: number): number {
  return Number((Math.round(value / grid) * grid).toPrecision(12));
}

/** A hand finds round numbers, such as a ratio of exactly 2 or no detuning at all, unless it asks for fine control. */
function rounded(row: Parameter, value: number, fine: boolean): number {
  if (row.kind !== "range" || row.step > 0) return value;
  if (!fine && row.min < 0 && Math.abs(value) < DETENT * (row.max - row.min)) return 0;
  const harmonic = value < 1 ? 0.125 : value < 9 ? 0.5 : 1;
  const linear = row.curve === "linear" ? (fine ? 0.001 : COARSE_GRID[row.unit] ?? 0.01) : undefined;
  const grid = !fine && row.id.endsWith(".ratio") ? harmonic : linear;
  return nearestAllowed(row, grid ? onGrid(value, grid) : Number(value.toPrecision(fine ? 4 : 3)));
}

export function parameterDial(row: Parameter): Dial {
  return {
    target: row.id,
    name: printedName(row),
    label: fullName(row),
    rows: () => [row],
    travel: (values) => toTravel(row, values[row.slot]),
    valueAt: (travel, fine) => rounded(row, fromTravel(row, travel), fine),
  };
}

/** A level in dB, with most of its travel near the top, as a fader has. */
export function faderDial(row: Parameter): Dial {
  const even = parameterDial(row);
  return {
    ...even,
    travel: (values) => even.travel(values) ** 2,
    valueAt: (travel, fine, values) => even.valueAt(Math.sqrt(travel), fine, values),
  };
}

export function faceDial(target: KnobName): Dial {
  const knob = KNOB_NAMES.indexOf(target);
  const name = target.toUpperCase().replace(/\d/, " $&");
  const rows = (values: ArrayLike<number>): Parameter[] => knobSlots(knob, values).map((slot) => PARAMETERS[slot]);
  return {
    target,
    name,
    label: `${name} knob`,
    rows,
    travel: (values) => knobPosition(knob, values),
    valueAt(travel, fine, values): number {
      const [row] = rows(values);
      return rounded(row, knobCurve(knob, travel, row.slot), fine);
    },
  };
}

/** The turn of one of the eight knobs that makes an edit, if the dial is one and can reach that value. */
export function knobTurnFor(dial: Dial, edit: Params, values: ArrayLike<number>): Partial<KnobPositions> | undefined {
  const knob = KNOB_NAMES.findIndex((name) => name === dial.target);
  const [row] = dial.rows(values);
  if (knob < 0 || !row) return undefined;
  const value = toStored(row, edit[row.id]);
  const position = dial.travel(Array.from(values).with(row.slot, value));
  return Math.abs(knobCurve(knob, position, row.slot) - value) < 1e-9 ? { [dial.target]: position } : undefined;
}

/**
 * A turn of a dial from where it stands, which never takes the value against the hand. A patch can hold a value beyond
 * the range of one of the module's knobs: out there the knob follows the parameter's own curve.
 */
export class Turn {
  /** How far it can go down and up, as travel. */
  readonly least: number;
  readonly most: number;
  private readonly row: Parameter;
  /** Where it starts. Beyond the dial's range, that is below 0 or above 1. */
  private readonly start: number;
  /** The parameter's own travel at the nearest value that the dial reaches. */
  private readonly edge: number;

  constructor(private readonly dial: Dial, private readonly values: ArrayLike<number>) {
    const row = this.row = dial.rows(values)[0];
    const value = values[row.slot];
    this.edge = toTravel(row, clamp(value, dial.valueAt(0, true, values), dial.valueAt(1, true, values)));
    const beyond = toTravel(row, value) - this.edge;
    this.start = dial.travel(values) + beyond;
    this.least = (beyond < 0 ? -this.edge : 0) - this.start;
    this.most = (beyond > 0 ? 2 - this.edge : 1) - this.start;
  }

  /** The stored value after so much travel. */
  by(travel: number, fine: boolean): number {
    const { dial, row, values } = this;
    const to = this.start + clamp(travel, this.least, this.most);
    const beyond = to - clamp(to, 0, 1);
    const value = Math.abs(beyond) < 1e-9
      ? dial.valueAt(clamp(to, 0, 1), fine, values)
      : parameterDial(row).valueAt(clamp(this.edge + beyond, 0, 1), fine, values);
    return Math.sign(value - values[row.slot]) === Math.sign(travel) ? value : values[row.slot];
  }
}

/** The value some clicks away, a click being a hundredth of the travel or as much more as it takes to move. */
export function nudged(dial: Dial, clicks: number, fine: boolean, values: ArrayLike<number>): number {
  const current = values[dial.rows(values)[0].slot];
  const turn = new Turn(dial, values);
  for (let travel = clicks * (fine ? 0.001 : 0.01);; travel += Math.sign(clicks) * 0.001) {
    const value = turn.by(travel, fine);
    if (value !== current || travel < turn.least || travel > turn.most) return value;
  }
}

/** A parameter's reach as a dial's, which for one of the module's knobs has another curve and range. */
export function reachOnDial(dial: Dial, { below, above }: Reach, values: ArrayLike<number>): Reach {
  if (below + above === 0) return { below, above };
  const [row] = dial.rows(values);
  const moved = (by: number): number => {
    const value = fromTravel(row, toTravel(row, values[row.slot]) + by);
    return Math.abs(dial.travel(Array.from(values).with(row.slot, value)) - dial.travel(values));
  };
  return { below: moved(-below), above: moved(above) };
}
