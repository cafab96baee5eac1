/** What a controller can be mapped to, and the numbers by which the audio thread knows each. */
import { KNOB_NAMES } from "../parameters/knobs.ts";
import { parameter, PARAMETERS } from "../parameters/table.ts";

/** Each pair goes forward and then back. */
export const STEP_TARGETS: readonly string[] = ["patch.next", "patch.previous", "set_list.next", "set_list.previous"];
export const MIXER_TARGETS: readonly string[] = ["part.level", "part.pan", "part.mute", "part.solo", "part.send"];

/** Every target by its index. A parameter's is its slot. */
export const MAPPING_TARGETS: readonly string[] = [
  ...PARAMETERS.map((row) => row.id),
  ...KNOB_NAMES,
  ...STEP_TARGETS,
  ...MIXER_TARGETS,
];
export const FIRST_KNOB_TARGET = PARAMETERS.length;
export const FIRST_STEP_TARGET = FIRST_KNOB_TARGET + KNOB_NAMES.length;
export const FIRST_MIXER_TARGET = FIRST_STEP_TARGET + STEP_TARGETS.length;
/** A target's number is its index, and this many more for each part before its own. */
export const TARGETS_A_PART = MAPPING_TARGETS.length;

export function targetIndex(target: string): number {
  const index = MAPPING_TARGETS.indexOf(target);
  return index >= 0 ? index : parameter(target).slot;
}

/** `part` is counted from 0. */
export function targetNumber(target: string, part: number): number {
  return part * TARGETS_A_PART + targetIndex(target);
}

/** Its part is counted from 1, and is left out if it is the first. */
export function readTarget(number: number): { target: string; part?: number } {
  const part = Math.floor(number / TARGETS_A_PART) + 1;
  return { target: MAPPING_TARGETS[number % TARGETS_A_PART], ...(part > 1 && { part }) };
}

/** Whether a target's number or index is of one of the eight knobs. */
export function isKnob(target: number): boolean {
  return target % TARGETS_A_PART >= FIRST_KNOB_TARGET && target % TARGETS_A_PART < FIRST_STEP_TARGET;
}

/** The same for a step, such as `patch.next`. */
export function isStep(target: number): boolean {
  return target % TARGETS_A_PART >= FIRST_STEP_TARGET && target % TARGETS_A_PART < FIRST_MIXER_TARGET;
}
