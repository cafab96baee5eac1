/** From readings to a calibration. Readings that no working converter would give are an `InputError`. */
import type { InputCalibration, OutputCalibration } from "../../engine/cv/mapping.ts";
import { InputError } from "../../engine/errors/input_error.ts";

type Points = readonly (readonly [number, number])[];

/** Interfaces swing from about ±2 V to ±12 V, where ±10 V is a gain of 1. */
const LEAST_GAIN = 0.15;
const MOST_GAIN = 6;
const MOST_OFFSET_VOLTS = 2;
/** A point this far off the line is a slip of the finger or a clipped signal. An input has no table to absorb it. */
const INPUT_STRAY_VOLTS = 0.01;
const OUTPUT_STRAY_VOLTS = 0.05;

/** Reads what a multimeter shows: "-3.982", "−3,982 V" or "41 mV". */
export function parseVolts(text: string): number | undefined {
  const [, number, milli] =
    /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))\s*(m)?v?$/i.exec(text.replace(/[−–]\s*/, "-").replace(",", ".")) ?? [];
  return number === undefined ? undefined : Number(number) / (milli ? 1000 : 1);
}

/** What the converter read, given what a calibrated input shows. */
export function rawReading(volts: number, { gain, offset }: InputCalibration = { gain: 1, offset: 0 }): number {
  return gain * volts + offset;
}

/** What a calibrated output sends to its converter for a voltage. */
export function sentFor(volts: number, points: OutputCalibration = [[0, 0], [1, 1]]): number {
  const after = points.findIndex(([, measured], index) => index > 0 && measured >= volts);
  const [[sent, measured], [nextSent, nextMeasured]] = points.slice((after < 0 ? points.length - 1 : after) - 1);
  return sent + (volts - measured) * (nextSent - sent) / (nextMeasured - measured);
}

const rounded = (value: number): number => Number(value.toFixed(6));

/** The least-squares line. */
function fitLine(points: Points, strayVolts: number): InputCalibration {
  const mean = (term: (x: number, y: number) => number): number =>
    points.reduce((sum, [x, y]) => sum + term(x, y), 0) / points.length;
  const [middleX, middleY] = [mean((x) => x), mean((_, y) => y)];
  const gain = mean((x, y) => (x - middleX) * (y - middleY)) / mean((x) => (x - middleX) ** 2);
  const offset = middleY - gain * middleX;
  if (!(Math.abs(gain) >= LEAST_GAIN && Math.abs(gain) <= MOST_GAIN && Math.abs(offset) <= MOST_OFFSET_VOLTS)) {
    const found = `a gain of ${gain.toFixed(2)} and an offset of ${offset.toFixed(2)} V`;
    throw new InputError(
      `the readings give ${found}; check the cable, the meter's range, and that the channel passes DC`,
    );
  }
  const errors = points.map(([x, y]) => Math.abs(y - gain * x - offset));
  const worst = Math.max(...errors);
  if (worst > strayVolts) {
    const stray = `the reading of ${points[errors.indexOf(worst)][1].toFixed(3)} V is ${(worst * 1000).toFixed(0)} mV`;
    throw new InputError(
      `${stray} off the line through the others; check it, or if the channel clips, use fewer --octaves`,
    );
  }
  return { gain: rounded(gain), offset: rounded(offset) };
}

/** From pairs of the true voltage and the converter's reading. */
export function fitInput(points: Points): InputCalibration {
  const actual = points.map(([volts]) => volts);
  if (Math.max(...actual) - Math.min(...actual) < 1) throw new InputError("the voltages must be at least 1 V apart");
  return fitLine(points, INPUT_STRAY_VOLTS);
}

/** From pairs of the voltage sent and the one measured. The points are the calibration, and the line describes it. */
export function fitOutput(points: Points): InputCalibration & { points: OutputCalibration } {
  const line = fitLine(points, OUTPUT_STRAY_VOLTS);
  if (line.gain < 0) throw new InputError("the readings fall as the voltage rises; swap the meter's leads");
  return { ...line, points: points.map(([sent, measured]) => [rounded(sent), rounded(measured)]) };
}
