/** A mapping's range, as the panel shows and edits it. */
import { rowOfTarget } from "../../engine/mapping/target_range.ts";
import { KNOB_NAMES, knobPosition } from "../../engine/parameters/knobs.ts";
import type { ParameterValue } from "../../engine/parameters/row.ts";
import { changeMappings, type Mapping } from "./controllers.ts";
import { parts } from "./parts.ts";
import { valueOf, values } from "./sound.ts";

export type End = "min" | "max";

export function hasRange({ target }: Mapping): boolean {
  return rowOfTarget(target) !== undefined;
}

/** Without a value, the end goes back to the usual one. */
export function setEnd(mapping: Mapping, end: End, value: ParameterValue | undefined): Promise<void> {
  return changeMappings([mapping], { [end]: value ?? null });
}

export function invert(mapping: Mapping): Promise<void> {
  return changeMappings([mapping], { invert: true });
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
