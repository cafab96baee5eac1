/** A mapping's range, as the panel shows and edits it. */
import { rowOfTarget, USUAL_SCALES } from "../../engine/mapping/target_range.ts";
import { targetIndex } from "../../engine/mapping/targets.ts";
import { KNOB_NAMES, knobPosition } from "../../engine/parameters/knobs.ts";
import type { ParameterValue } from "../../engine/parameters/row.ts";
import { fromStored } from "../../engine/parameters/values.ts";
import { changeMappings, type Mapping } from "./controllers.ts";
import { parts } from "./parts.ts";
import { valueOf, values } from "./sound.ts";

export type End = "min" | "max";

export function hasRange({ target }: Mapping): boolean {
  return rowOfTarget(target) !== undefined;
}

/** The mapping's own, or else its target's usual one. */
export function endOf(mapping: Mapping, end: End): ParameterValue {
  return mapping[end] ?? fromStored(rowOfTarget(mapping.target)!, USUAL_SCALES[targetIndex(mapping.target)][end]);
}

/** Without a value, the end goes back to the usual one. */
export function setEnd(mapping: Mapping, end: End, value: ParameterValue | undefined): Promise<void> {
  return changeMappings([mapping], { [end]: value });
}

export function invert(mapping: Mapping): Promise<void> {
  return changeMappings([mapping], { min: endOf(mapping, "max"), max: endOf(mapping, "min") });
}

/** Where a mapping's target stands, if it is a mixer control, is shared or is the chosen part's. */
export function presentValue({ target, part = 1 }: Mapping): ParameterValue {
  const knob = KNOB_NAMES.findIndex((name) => name === target);
  if (knob >= 0) return knobPosition(knob, values.value);
  const [group, field] = target.split(".");
  return group === "part"
    ? parts.value[part - 1][field as "level" | "pan" | "mute" | "solo" | "send"]
    : valueOf(target);
}
