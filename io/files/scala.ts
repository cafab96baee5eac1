import { InputError } from "../../engine/errors/input_error.ts";
import { A4, A4_HZ } from "../../voices/tuning.ts";
import { readSmallFile } from "./disk.ts";
import { decodeText } from "./text.ts";

/** A Scala `.scl` file. */
export interface ScalaScale {
  readonly description: string;
  /** Degrees 1 and up, in cents above degree 0. The last is the interval at which the scale repeats. */
  readonly cents: readonly number[];
}

/** A Scala `.kbm` file. */
export interface KeyboardMapping {
  /** Keys outside this range keep their equal-tempered pitch. */
  readonly firstKey: number;
  readonly lastKey: number;
  /** The key that plays the pattern's first entry. */
  readonly middleKey: number;
  readonly referenceKey: number;
  readonly referenceHertz: number;
  /** Keys in the repeating pattern; 0 puts successive degrees on successive keys. */
  readonly size: number;
  /** The degree that separates one repeat of the pattern from the next; 0 stands for the scale's last. */
  readonly octaveDegree: number;
  /** The degree on each key of the pattern. A missing one is a silent key. */
  readonly degrees: readonly (number | undefined)[];
}

/** A tuning as the text of its Scala files, which is how settings and setup files keep it. */
export interface ScalaTexts {
  readonly scl?: string;
  readonly kbm?: string;
}

/** Far more keys than any keyboard has. */
const LARGEST_MAP = 65_536;

const equalTempered = (key: number): number => A4_HZ * 2 ** ((key - A4) / 12);

const TWELVE_EQUAL: ScalaScale = { description: "", cents: Array.from({ length: 12 }, (_, step) => 100 * (step + 1)) };

const FROM_MIDDLE_C: KeyboardMapping = {
  firstKey: 0,
  lastKey: 127,
  middleKey: 60,
  referenceKey: 60,
  referenceHertz: equalTempered(60),
  size: 0,
  octaveDegree: 0,
  degrees: [],
};

/**
 * The frequency in Hz of each of the 128 MIDI keys, with 0 for a silent one. Without `scl` the scale is twelve equal
 * steps; without `kbm` it starts on middle C at 261.63 Hz.
 *
 * @param sources What to call each text in an error.
 * @throws InputError with the line and the cause.
 */
export function scalaTuning({ scl, kbm }: ScalaTexts, sources: ScalaTexts = {}): number[] {
  const scale = scl === undefined ? TWELVE_EQUAL : parseScale(scl, sources.scl);
  const mapping = kbm === undefined ? FROM_MIDDLE_C : parseKeyboardMapping(kbm, sources.kbm);
  const reference = centsOfReference(scale, mapping);
  return Array.from({ length: 128 }, (_, key) => {
    if (key < mapping.firstKey || key > mapping.lastKey) return equalTempered(key);
    const hertz = mapping.referenceHertz * 2 ** ((centsOfKey(key, scale, mapping) - reference) / 1200);
    return Number.isFinite(hertz) ? hertz : 0;
  });
}

/** Reads and checks the Scala files at these paths. */
export async function readScalaFiles(paths: ScalaTexts): Promise<ScalaTexts> {
  const texts: { scl?: string; kbm?: string } = {};
  for (const kind of ["scl", "kbm"] as const) {
    const path = paths[kind];
    if (path !== undefined) texts[kind] = decodeText(await readSmallFile(path));
  }
  scalaTuning(texts, paths);
  return texts;
}

/** NaN for a silent key. */
function centsOfKey(key: number, { cents }: ScalaScale, mapping: KeyboardMapping): number {
  const centsOfDegree = (degree: number): number =>
    Math.floor(degree / cents.length) * cents.at(-1)! + (cents[modulo(degree, cents.length) - 1] ?? 0);
  const offset = key - mapping.middleKey;
  if (mapping.size === 0) return centsOfDegree(offset);
  const period = centsOfDegree(mapping.octaveDegree || cents.length);
  const degree = mapping.degrees[modulo(offset, mapping.size)] ?? NaN;
  return Math.floor(offset / mapping.size) * period + centsOfDegree(degree);
}

/** A reference key that is itself silent stands in proportion between the nearest keys that sound. */
function centsOfReference(scale: ScalaScale, mapping: KeyboardMapping): number {
  const cents = (distance: number): number => centsOfKey(mapping.referenceKey + distance, scale, mapping);
  let [below, above] = [0, 0];
  while (Number.isNaN(cents(below)) && below > -mapping.size) below--;
  while (Number.isNaN(cents(above)) && above < mapping.size) above++;
  return above === below ? cents(0) : (cents(below) * above - cents(above) * below) / (above - below);
}

function modulo(value: number, divisor: number): number {
  return (value % divisor + divisor) % divisor;
}

/** A value, then the end of the line or a remark. A remark cannot start in a way that would continue the number. */
const valueThenRemark = (value: string): RegExp => new RegExp(`^(?:${value})(?=$|[!;#]|\\s+(?![\\s\\d/\\\\.,]))`, "i");
const WHOLE = valueThenRemark(String.raw`[+-]?\d+`);
const DECIMAL = valueThenRemark(String.raw`\+?(\d+(?:\.\d*)?|\.\d+)(e[+-]?\d+)?(?:hz)?`);
const CENTS = /^[+-]?(\d+\.\d*|\.\d+)(e[+-]?\d+)?(?!\d|[.,/\\]\d)/i;
const RATIO = /^\+?(\d+)\s*\/\s*(\d+)(?!\d|[.,/*^]\d)/;

/** The lines of a Scala file that are neither comments nor blank. */
class Lines {
  private readonly lines: string[];
  /** The number of the line last read, from 1. */
  private number = 0;
  skippedBlank = false;

  constructor(text: string, private readonly source: string) {
    this.lines = text.replace(/^\ufeff/, "").trimEnd().split(/\r\n|[\r\n]/).map((line) => line.trim());
  }

  next(): string | undefined {
    while (this.number < this.lines.length) {
      const line = this.lines[this.number++];
      if (line === "") this.skippedBlank = true;
      else if (!line.startsWith("!")) return line.replaceAll("\u2212", "-");
    }
  }

  require(what: string): string {
    return this.next() ?? this.refuse(`the file ends before ${what}`);
  }

  whole(what: string, min: number, max: number, line = this.require(what)): number {
    const value = Number(WHOLE.exec(line)?.[0]);
    if (value >= min && value <= max) return value;
    const range = min === -Infinity ? "" : max === Infinity ? ` of ${min} or more` : ` from ${min} to ${max}`;
    return this.refuse(`${what} must be a whole number${range}, not ${quote(line)}`);
  }

  refuse(cause: string): never {
    throw new InputError(`${this.source}, line ${this.number}: ${cause}`);
  }
}

function quote(line: string): string {
  return JSON.stringify(line.length > 40 ? `${line.slice(0, 40)}…` : line);
}

/** Reads the text of a `.scl` file, or throws `InputError` with the line and the cause. */
export function parseScale(text: string, source = "the scale"): ScalaScale {
  const lines = new Lines(text, source);
  const first = lines.require("the scale's description");
  const undescribed = lines.skippedBlank && /^\d+\s*(!|$)/.test(first);
  const count = lines.whole("the number of notes", 1, Infinity, undescribed ? first : undefined);
  const cents: number[] = [];
  while (cents.length < count) cents.push(parsePitch(lines.require(`note ${cents.length + 1} of ${count}`), lines));
  return { description: undescribed ? "" : first, cents };
}

function parsePitch(line: string, lines: Lines): number {
  if (/^[+-]?\d+,\d/.test(line)) lines.refuse(`${quote(line)} has a decimal comma; write cents with a point`);
  if (/^\d+\s*(c|cents?|¢)$/i.test(line) && !/\sC$/.test(line)) {
    lines.refuse(`cents need a decimal point, as in ${parseInt(line)}.0; without one a number is a ratio`);
  }
  const [, numerator, denominator] = RATIO.exec(line) ?? [line, WHOLE.exec(line)?.[0], 1];
  const cents = Number(CENTS.exec(line)?.[0] ?? 1200 * Math.log2(Number(numerator) / Number(denominator)));
  if (Number.isFinite(cents)) return cents;
  return lines.refuse(`${quote(line)} is not a pitch; write cents, like 701.955, or a ratio above zero, like 3/2`);
}

/** Reads the text of a `.kbm` file, or throws `InputError` with the line and the cause. */
export function parseKeyboardMapping(text: string, source = "the keyboard mapping"): KeyboardMapping {
  const lines = new Lines(text, source);
  const size = lines.whole("the size of the map", 0, LARGEST_MAP);
  const firstKey = lines.whole("the first key to retune", 0, 127);
  const lastKey = lines.whole("the last key to retune", firstKey, 127);
  const middleKey = lines.whole("the middle key", -Infinity, Infinity);
  const referenceKey = lines.whole("the reference key", -Infinity, Infinity);
  const frequency = lines.require("the reference frequency");
  const referenceHertz = parseFloat(DECIMAL.exec(frequency)?.[0] ?? "");
  if (!(referenceHertz > 0 && referenceHertz < Infinity)) {
    lines.refuse(`the reference frequency must be a number above 0, like 440.0, not ${quote(frequency)}`);
  }
  const octaveDegree = lines.whole("the degree of the formal octave", 0, Infinity);

  const degrees: (number | undefined)[] = [];
  for (let line; degrees.length < size && (line = lines.next()) !== undefined;) {
    degrees.push(/^x\b/i.test(line) ? undefined : lines.whole('a degree other than "x"', -Infinity, Infinity, line));
  }
  if (size > 0 && degrees.every((degree) => degree === undefined)) {
    lines.refuse("no key has a degree; list them after the formal octave, or make the size of the map 0");
  }
  return { firstKey, lastKey, middleKey, referenceKey, referenceHertz, size, octaveDegree, degrees };
}
