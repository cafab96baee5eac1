/** The values between which a mapping moves its target. */
import { InputError } from "../errors/input_error.ts";
import { PART_LIMITS } from "../multi/part_settings.ts";
import { type ParameterValue, range, toggle } from "../parameters/row.ts";
import { type Parameter, PARAMETERS } from "../parameters/table.ts";
import { CONTROL_SCALES, fromStored, type Scale, SCALES, toStored } from "../parameters/values.ts";
import { FIRST_KNOB_TARGET, isStep, MAPPING_TARGETS, targetIndex } from "./targets.ts";

/** The stored values at a controller's bottom and top. Both are NaN for a mapping that has no range. */
export interface Ends {
  readonly first: number;
  readonly last: number;
}

export const NO_ENDS: Ends = { first: NaN, last: NaN };

const linear = (min: number, max: number, step = 0): Scale => ({ kind: "range", min, max, curve: "linear", step });

const MIXER_SCALES: Readonly<Record<string, Scale>> = {
  "part.level": linear(...PART_LIMITS.level),
  "part.pan": linear(...PART_LIMITS.pan),
  "part.mute": linear(0, 1, 1),
  "part.solo": linear(0, 1, 1),
};
/** A 7-bit fader moves the level by half a dB a step, and passes 0 dB exactly. */
const FADER = linear(-57.5, 6, 0.5);

/** By a target's index: all that a range can reach, and what a mapping without one spans. */
export const WIDEST_SCALES: readonly Scale[] = MAPPING_TARGETS.map((target, index) =>
  SCALES[index] ?? MIXER_SCALES[target] ?? linear(0, 1)
);
export const USUAL_SCALES: readonly Scale[] = MAPPING_TARGETS.map((target, index) =>
  CONTROL_SCALES[index] ?? (target === "part.level" ? FADER : WIDEST_SCALES[index])
);

/** A target's units and limits, as a row of the parameter table has them. A step has none. */
export function rowOfTarget(id: string): Parameter | undefined {
  const index = targetIndex(id);
  if (index < FIRST_KNOB_TARGET) return PARAMETERS[index];
  if (isStep(index)) return undefined;
  const { min, max, step } = WIDEST_SCALES[index];
  const row = step > 0 ? toggle(id, "") : range(id, [min, max], 0, "", { unit: id === "part.level" ? "dB" : "" });
  return { ...row, id, group: id, number: -1, slot: -1 };
}

interface Ranged {
  readonly target: string;
  readonly min?: ParameterValue;
  readonly max?: ParameterValue;
}

/** A mapping's own end, or else its target's usual one. The target must have a range. */
export function endOf(mapping: Ranged, end: "min" | "max"): ParameterValue {
  return mapping[end] ?? fromStored(rowOfTarget(mapping.target)!, USUAL_SCALES[targetIndex(mapping.target)][end]);
}

/** Checks a mapping's `min` and `max`. One that is left out is the target's usual end. */
export function endsOf({ target, min, max }: Ranged): Ends {
  if (min === undefined && max === undefined) return NO_ENDS;
  const row = rowOfTarget(target);
  const usual = USUAL_SCALES[targetIndex(target)];
  function stored(field: "min" | "max", value: unknown): number {
    if (value === undefined) return usual[field];
    if (!row) throw new InputError(`${target} is a step, which has no range; leave out "${field}"`, { field });
    try {
      return toStored(row, value);
    } catch (error) {
      const { message, details } = error as InputError;
      throw new InputError(`a mapping's "${field}": ${message}`, { ...details, field });
    }
  }
  return { first: stored("min", min), last: stored("max", max) };
}
