/** An operator's coarse, fine and fixed as one ratio or frequency. */
import { operatorFrequency, type OperatorTuning, operatorTuning } from "../../engine/dx7/frequency.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import { parameter } from "../../engine/parameters/table.ts";
import { type Dial, parameterDial } from "./dial.ts";
import { nearestBy } from "./nearest_by.ts";
import { readNumber, tidied } from "./numbers.ts";
import { parseNoteHertz } from "./pitch.ts";

/** A fixed operator's coarse counts these, and goes round again. */
const DECADES = 4;
const ALLOWED = "a ratio from ×0.5 to ×61.69, or 1 Hz to 9772 Hz";

const frequencyOf = ({ fixed, coarse, fine }: OperatorTuning): number => operatorFrequency(fixed, coarse, fine);

export function formatTuning(tuning: OperatorTuning): string {
  const frequency = Number(frequencyOf(tuning).toPrecision(4));
  return tuning.fixed ? `${frequency} Hz` : `×${frequency}`;
}

/** Of those that are as near, it has the least fine, so that 3 is not 2 and a half again. */
function nearestTuning(fixed: boolean, frequency: number): OperatorTuning {
  const coarses = fixed ? DECADES : 32;
  const all = Array.from(
    { length: 100 * coarses },
    (_, index) => ({ fixed, coarse: index % coarses, fine: Math.floor(index / coarses) }),
  );
  return nearestBy(all, (tuning) => Math.log(frequencyOf(tuning) / frequency));
}

/** Reads "×3.5", "7/2", "440 Hz", "1.2k" or "A4". A bare number is in Hz if the operator is fixed already. */
export function parseTuning(typed: string, wasFixed: boolean): OperatorTuning {
  const text = tidied(typed);
  const times = /^[×x*]/.test(text);
  const { values = [], unit = "", isFraction } = readNumber(text.slice(Number(times))) ?? {};
  const note = parseNoteHertz(text);
  const fixed = note !== undefined || (unit ? /^[hk]/.test(unit) : wasFixed && !times && !isFraction);
  const size = /^k(hz)?$/.test(unit) ? 1000 : /^(|x|×|hz)$/.test(unit) ? 1 : NaN;
  const [lowest, highest] = fixed ? [1, 10_000] : [0.5, 62];
  const frequency = (note ? [note] : values.map((value) => value * size)).find((each) =>
    each >= lowest && each <= highest
  );
  if (frequency) return nearestTuning(fixed, frequency);
  throw new InputError(`A frequency cannot be "${typed.slice(0, 40)}": it takes ${ALLOWED}`, { allowed: ALLOWED });
}

/** It turns coarse, but shows and takes the whole frequency. */
export function frequencyDial(group: string): Dial {
  const plain = parameterDial(parameter(`${group}.coarse`));
  return {
    ...plain,
    name: "Frequency",
    label: plain.label.replace("coarse", "frequency"),
    travel(values): number {
      const { fixed, coarse } = operatorTuning(group, values);
      return fixed ? coarse % DECADES / (DECADES - 1) : plain.travel(values);
    },
    valueAt(travel, fine, values): number {
      const { fixed, coarse } = operatorTuning(group, values);
      if (!fixed) return plain.valueAt(travel, fine, values);
      return coarse - coarse % DECADES + Math.round(travel * (DECADES - 1));
    },
    reading: {
      text: (values) => formatTuning(operatorTuning(group, values)),
      parse(typed, values) {
        const tuning = parseTuning(typed, operatorTuning(group, values).fixed);
        return Object.fromEntries(Object.entries(tuning).map(([key, value]) => [`${group}.${key}`, value]));
      },
    },
  };
}
