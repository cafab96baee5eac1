/** Values as a musician reads and types them. */
import { LFO_HERTZ } from "../../engine/dx7/measurements.ts";
import { LOWEST_BREAK_POINT } from "../../engine/dx7/voice.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import { noteName } from "../../engine/midi/note_name.ts";
import { fineFigures, needsFineFigures } from "../../engine/parameters/figures.ts";
import type { ParameterValue } from "../../engine/parameters/row.ts";
import { groupTitle, type Parameter, parameter, type RangeParameter } from "../../engine/parameters/table.ts";
import { nearestAllowed, parseValue } from "../../engine/parameters/values.ts";
import { nearestBy } from "./nearest_by.ts";
import { readNumber, tidied } from "./numbers.ts";
import { parseNoteHertz } from "./pitch.ts";

/** A way to write a value: the number shown is the value divided by `size`. */
interface Notation {
  readonly size: number;
  readonly before?: string;
  readonly after?: string;
  /** What may be typed after a number to mean this notation. */
  readonly typed: RegExp;
}

const PLAIN: Notation = { size: 1, typed: /^$/ };
const PERCENT: Notation = { size: 0.01, after: "%", typed: /^%$/ };

/** The smallest first. */
const BY_UNIT: Readonly<Record<string, readonly Notation[]>> = {
  s: [{ size: 0.001, after: " ms", typed: /^m(s|sec)?$/ }, { size: 1, after: " s", typed: /^s(ec(ond)?s?)?$/ }],
  Hz: [{ size: 1, after: " Hz", typed: /^hz$/ }, { size: 1000, after: " kHz", typed: /^k(hz)?$/ }],
  dB: [{ size: 1, after: " dB", typed: /^db$/ }],
  cents: [{ size: 1, after: " ct", typed: /^c(t|ents?)?$/ }],
  semitones: [{ size: 1, after: " st", typed: /^s(t|emi(tone)?s?)$/ }],
  octaves: [{ size: 1, after: " oct", typed: /^oct(aves?)?$/ }],
  bpm: [{ size: 1, after: " bpm", typed: /^bpm$/ }],
};

const BY_ID: readonly (readonly [RegExp, Notation])[] = [
  [/\.ratio$|^pll\.multiplier$/, { size: 1, before: "×", typed: /^[x×]$/ }],
  [/^pll\.divider$/, { ...PLAIN, before: "÷" }],
  [/^op[23]\.level$/, { size: 1, after: " π", typed: /^(π|pi)$/ }],
];

const WORDS: Readonly<Record<string, string>> = {
  lfo: "LFO",
  lfo1: "LFO 1",
  lfo2: "LFO 2",
  env1: "Envelope 1",
  env2: "Envelope 2",
  macro1: "Macro 1",
  macro2: "Macro 2",
  macro3: "Macro 3",
  macro4: "Macro 4",
  jfet: "JFET",
  ota: "OTA",
  op2_envelope: "Op 2 envelope",
  op3_envelope: "Op 3 envelope",
  sample_hold: "Sample and hold",
  down_linear: "Down, linear",
  down_exponential: "Down, exponential",
  up_exponential: "Up, exponential",
  up_linear: "Up, linear",
  true: "On",
  false: "Off",
};

/** What the table shortens to fit the display. */
const SHORT_WORDS: Readonly<Record<string, string>> = {
  Vel: "Velocity",
  Whl: "Wheel",
  Brth: "Breath",
  Pres: "Pressure",
  Rt: "Right",
  pt: "point",
};

function notationsOf(row: RangeParameter): readonly Notation[] {
  const own = BY_ID.find(([ids]) => ids.test(row.id))?.[1];
  return BY_UNIT[row.unit] ?? [own ?? (row.max <= 1 ? PERCENT : PLAIN)];
}

/** The DX7's numbers that say little by themselves. Each is typed as it is shown, or as the bare number. */
const READINGS: readonly (readonly [RegExp, (value: number) => string])[] = [
  [/^dx\.lfo_speed$/, (speed) => `${speed} · ${Number(LFO_HERTZ[speed].toPrecision(2))} Hz`],
  [/\.break_point$/, (point) => noteName(point + LOWEST_BREAK_POINT)],
  [/^dx\.ratio[12]$/, (steps) => `${steps < 0 ? "÷" : "×"}${1 + Math.abs(steps) / 2}`],
];

function readingOf({ id }: Parameter): ((value: number) => string) | undefined {
  return READINGS.find(([ids]) => ids.test(id))?.[1];
}

function fitting(notations: readonly Notation[], value: number): Notation {
  return notations.findLast(({ size }) => Math.abs(value) >= size * 0.9995) ?? notations[0];
}

function threeFigures(size: number): number {
  return Number(size >= 100 ? size.toFixed(0) : Number(size.toPrecision(3)).toFixed(3));
}

function written(
  value: number,
  { size, before = "", after = "" }: Notation,
  signed = false,
  round: (size: number) => number = threeFigures,
): string {
  const shown = round(Math.abs(value / size));
  return `${before}${shown === 0 ? "" : value < 0 ? "−" : signed ? "+" : ""}${shown}${after}`;
}

export function formatHertz(hertz: number): string {
  return written(hertz, fitting(BY_UNIT.Hz, hertz));
}

export function formatSeconds(seconds: number): string {
  const rounded = Number(seconds.toPrecision(2));
  return written(rounded, fitting(BY_UNIT.s, rounded));
}

/** As minutes and seconds. */
export function formatDuration(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}

/** As it is printed beside its control. */
export function printedName({ name }: Parameter): string {
  return name.replace(/\w+/g, (word) => SHORT_WORDS[word] ?? word);
}

/** A name that tells a parameter from those of other groups, such as "Filter cutoff". */
export function fullName(row: Parameter): string {
  const [title, name] = [groupTitle(row.group), printedName(row)];
  return title === name || name === "Value"
    ? title
    : `${title} ${name.replace(/\b(?!LFO|[RL]\d)\w+/g, (word) => word.toLowerCase())}`;
}

export function formatValue(row: Parameter, value: ParameterValue): string {
  if (row.kind === "range") {
    return readingOf(row)?.(Number(value)) ??
      written(
        Number(value),
        fitting(notationsOf(row), Number(value)),
        row.min < 0,
        needsFineFigures(row) ? fineFigures : undefined,
      );
  }
  if (row.kind === "target" && value !== "none") return fullName(parameter(String(value)));
  const word = String(value);
  return WORDS[word] ?? word[0].toUpperCase() + word.slice(1).replaceAll("_", " ");
}

/** The sizes that a number with no unit may have been meant in, the likeliest first. */
function bareSizes(row: RangeParameter, number: number, current: number): number[] {
  const notations = notationsOf(row);
  const shown = fitting(notations, current).size;
  // Nobody means half a percent or half a millisecond by 0.5.
  const likeliest = Math.abs(number) < 1 && shown < 1 ? 1 : shown;
  return [likeliest, ...notations.map(({ size }) => size)];
}

/** The value that has this reading, or the LFO's speed nearest to a frequency. */
function parseReading(row: RangeParameter, text: string): number | undefined {
  const reading = readingOf(row);
  if (!reading) return undefined;
  const hertz = row.id === "dx.lfo_speed" ? Number(/^([\d.]+)hz$/.exec(text)?.[1]) : NaN;
  const all = Array.from({ length: row.max - row.min + 1 }, (_, index) => row.min + index);
  if (hertz > 0) return nearestBy(all, (speed) => Math.log(LFO_HERTZ[speed] / hertz));
  const signed = text.replace(/^x/, "×").replace(/^\//, "÷");
  return all.find((value) => reading(value).toLowerCase().replaceAll(" ", "") === signed);
}

/** What the text may mean, the likeliest first. */
function parseNumber(row: RangeParameter, text: string, current: number): number[] {
  const word = text.replaceAll(" ", "");
  const read = parseReading(row, word.replace(",", "."));
  if (read !== undefined) return [read];
  // What looks like a reading and is none must not pass for the bare number.
  if (readingOf(row) && /^[×x÷]/.test(text)) return [];
  const hertz = row.unit === "Hz" ? parseNoteHertz(word) : undefined;
  if (hertz) return [hertz];
  const { values = [], unit = "" } = readNumber(text.replace(/^[×x*÷]/, "")) ?? {};
  return values.flatMap((number) => {
    const sizes = unit === ""
      ? bareSizes(row, number, current)
      : notationsOf(row).filter(({ typed }) => typed.test(unit)).map(({ size }) => size);
    return sizes.map((size) => Number((number * size).toPrecision(12)));
  });
}

/** Reads "250 ms", "1.2k", "A3", "40%" or "3/2". A bare number is in the unit that `current` is shown in, if it fits. */
export function parseTyped(row: Parameter, typed: string, current: ParameterValue): ParameterValue {
  if (row.kind !== "range") {
    const isMeant = (choice: ParameterValue): boolean =>
      formatValue(row, choice).toLowerCase() === typed.trim().toLowerCase();
    return row.choices.find(isMeant) ?? parseValue(row, typed);
  }
  const value = parseNumber(row, tidied(typed), Number(current)).find((value) => value >= row.min && value <= row.max);
  if (value !== undefined) return nearestAllowed(row, value);
  const allowed = `${formatValue(row, row.min)} to ${formatValue(row, row.max)}`;
  const note = row.unit === "Hz" && row.max > 440 ? ", or a note such as A4" : "";
  throw new InputError(`${fullName(row)} cannot be "${typed.slice(0, 40)}": it takes ${allowed}${note}`, { allowed });
}
