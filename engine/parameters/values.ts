/**
 * A parameter's value in its three forms: as users write it, as the engine stores it (a number: the value of a range,
 * the index of a choice), and as travel, the 0 to 1 of a knob.
 */
import { InputError } from "../errors/input_error.ts";
import { didYouMean, nearest } from "../errors/nearest.ts";
import type { ParameterValue, RangeRow } from "./row.ts";
import { type ChoiceParameter, GROUPS, type Parameter, parameter, PARAMETERS } from "./table.ts";

export type Scale = Pick<RangeRow, "kind" | "min" | "max" | "curve" | "step">;

/** All that travel depends on, so that a client can use the rows of `GET /api/params`. */
export type Travelled = Scale | Pick<ChoiceParameter, "kind" | "choices">;

const FINEST_CLICK = 1 / 127;

// Without the look-ups in `Math`, `clamp` is short enough that V8 always inlines it, and so never allocates for it.
const { min: lesser, max: greater } = Math;

export function clamp(value: number, low: number, high: number): number {
  return lesser(greater(value, low), high);
}

/** The values that a parameter takes, in words. */
export function describeAllowed(row: Parameter): string {
  if (row.kind === "target") return `"none" or the id of a parameter that ${row.group} can move`;
  if (row.kind !== "range") return row.choices.join(", ");
  const kind = row.step === 0 ? "a number" : row.step === 2 ? "an even number" : "a whole number";
  return `${kind} from ${row.min} to ${row.max}${row.unit && ` ${row.unit}`}`;
}

function refuse(row: Parameter, value: unknown): never {
  const allowed = describeAllowed(row);
  const shown = (typeof value === "number" ? String(value) : JSON.stringify(value) ?? "nothing").slice(0, 80);
  const suggestion = row.kind === "target" && typeof value === "string"
    ? nearest(value, row.choices.map(String))
    : undefined;
  throw new InputError(`${row.id} cannot be ${shown}: it takes ${allowed}${didYouMean(suggestion)}`, {
    field: row.id,
    allowed,
    suggestion,
  });
}

/** Checks a user's value, and gives the number that the engine stores for it. A switch also takes 0 and 1. */
export function toStored(row: Parameter, value: unknown): number {
  if (row.kind === "range") {
    const fits = typeof value === "number" && value >= row.min && value <= row.max &&
      (row.step === 0 || value % row.step === 0);
    return fits ? value : refuse(row, value);
  }
  if (row.kind === "switch" && (value === 0 || value === 1)) return value;
  const index = row.choices.indexOf(value as ParameterValue);
  return index >= 0 ? index : refuse(row, value);
}

export function fromStored(row: Parameter, stored: number): ParameterValue {
  return row.kind === "range" ? stored : row.choices[stored];
}

const SWITCH_WORDS = new Map(Object.entries({ true: true, on: true, 1: true, false: false, off: false, 0: false }));

/** Reads a value typed as text, as in `--set pll.on=true`. */
export function parseValue(row: Parameter, typed: string): ParameterValue {
  const text = typed.trim();
  const value = row.kind === "range"
    ? (text === "" || Number.isNaN(Number(text)) ? typed : Number(text))
    : row.kind === "switch"
    ? SWITCH_WORDS.get(text.toLowerCase()) ?? typed
    : row.choices.find((choice) => String(choice) === text.toLowerCase()) ?? typed;
  return fromStored(row, toStored(row, value));
}

/**
 * Converts between a value and its travel in place, for the audio thread: V8 allocates for a fraction that is passed to
 * or returned from a function, and not for one in a field. Other code has the plain functions below.
 */
export class TravelConverter {
  value = 0.5;
  travel = 0.5;
  /** The travel of one click of an encoder. */
  click = 0.5;

  findTravel(row: Travelled): this {
    if (row.kind !== "range") this.travel = this.value / (row.choices.length - 1);
    else if (row.curve === "exponential") this.travel = Math.log(this.value / row.min) / Math.log(row.max / row.min);
    else if (row.curve === "cubic") this.travel = Math.cbrt((this.value - row.min) / (row.max - row.min));
    else this.travel = (this.value - row.min) / (row.max - row.min);
    return this;
  }

  /** For a controller's `value` out of `top`, whose middle is the very centre of a bipolar range. */
  followController(row: Scale, value: number, top: number): this {
    this.travel = row.min === -row.max && 2 * value === top + 1 ? 0.5 : value / top;
    return this;
  }

  findValue(row: Travelled): this {
    const travel = clamp(this.travel, 0, 1);
    if (row.kind !== "range") this.value = travel * (row.choices.length - 1);
    else if (row.curve === "exponential") this.value = row.min * (row.max / row.min) ** travel;
    else this.value = row.min + (row.max - row.min) * (row.curve === "cubic" ? travel * travel * travel : travel);
    return this.settle(row);
  }

  settle(row: Travelled): this {
    if (row.kind !== "range") this.value = clamp(Math.round(this.value), 0, row.choices.length - 1);
    else this.value = clamp(row.step > 0 ? Math.round(this.value / row.step) * row.step : this.value, row.min, row.max);
    return this;
  }

  /** A click from the present `travel` is a choice, a step, or a 127th of a continuous range. */
  findClick(row: Travelled): this {
    if (row.kind !== "range") this.click = 1 / (row.choices.length - 1);
    else if (row.step === 0) this.click = FINEST_CLICK;
    else if (row.curve === "linear") this.click = row.step / (row.max - row.min);
    else {
      const value = fromTravel(row, this.travel);
      this.click = Math.max(toTravel(row, value + row.step) - toTravel(row, value), FINEST_CLICK);
    }
    return this;
  }
}

const converter = new TravelConverter();

export function toTravel(row: Travelled, stored: number): number {
  converter.value = stored;
  return converter.findTravel(row).travel;
}

/** The stored value at a knob's position, which is clamped to 0..1. */
export function fromTravel(row: Travelled, position: number): number {
  converter.travel = position;
  return converter.findValue(row).value;
}

/** Brings any number to the nearest stored value that the parameter takes. */
export function nearestAllowed(row: Travelled, value: number): number {
  converter.value = value;
  return converter.settle(row).value;
}

/** Scales all have one shape, as the rows do not, so V8 reads them without allocating. */
function scaleOf(row: Parameter, choices?: number): Scale {
  if (row.kind !== "range") {
    return { kind: "range", min: 0, max: (choices ?? row.choices.length) - 1, curve: "linear", step: 1 };
  }
  return { kind: "range", min: row.min, max: row.max, curve: row.curve, step: row.step };
}

/** A list of targets grows with the table. It spans `none` and the first release's, which have the first slots. */
function spanOf(row: Parameter): number | undefined {
  if (row.kind === "target") return row.amounts!.filter((slot) => slot < 0 || !PARAMETERS[slot].since).length;
  return row.kind === "range" ? undefined : row.span;
}

/** By slot, each parameter as a range, and as much of that as NRPN values, knobs, controllers and CV span. */
export const SCALES: readonly Scale[] = PARAMETERS.map((row) => scaleOf(row));
export const CONTROL_SCALES: readonly Scale[] = PARAMETERS.map((row) => scaleOf(row, spanOf(row)));

/** Whether the panel and the display show a group, given the stored values. */
export function isShown(group: string, values: ArrayLike<number>): boolean {
  const shown = GROUPS.find(({ id }) => id === group)?.shown;
  return !shown || values[parameter(shown.while).slot] === toStored(parameter(shown.while), shown.is);
}

/** Whether a group belongs to no source, or to the one that is playing. `dx` is always shown, for its switch. */
export function isHeard(group: string, values: ArrayLike<number>): boolean {
  return group === "dx" ? values[parameter("dx.on").slot] > 0 : isShown(group, values);
}

/** The stored values of the `init` patch, by slot. */
export const INIT_VALUES: Readonly<Float64Array> = Float64Array.from(PARAMETERS, (row) => toStored(row, row.init));
