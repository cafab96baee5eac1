/** Learned controllers as they are stored and sent: which controller moves what, and how. */
import { InputError } from "../errors/input_error.ts";
import { MAX_PARTS } from "../multi/part_settings.ts";
import type { ParameterValue } from "../parameters/row.ts";
import { Controller, FINE_OFFSET, isDataEntry } from "../midi/controllers.ts";
import { endsOf } from "./target_range.ts";
import { MIXER_TARGETS, STEP_TARGETS, targetIndex } from "./targets.ts";

export const MAX_MAPPINGS = 512;
/** How many targets one pass of MIDI learn can take. */
export const MAX_LEARNED_AT_ONCE = 64;

/**
 * `14bit` pairs a controller below 32 with the one 32 above. The relative modes are the three ways that encoders count:
 * `relative` sends 1 up and 127 down, `relative_offset` 65 and 63, and `relative_signed` 1 and 65. `toggle` flips
 * between the ends of the range at each press.
 */
export const MAPPING_MODES = ["absolute", "14bit", "relative", "relative_offset", "relative_signed", "toggle"] as const;
export type MappingMode = typeof MAPPING_MODES[number];
/** In place of a mode's index: learns an absolute controller, or a 14-bit pair if the other half follows. */
export const DETECT_MODE = -1;

export interface Mapping {
  readonly controller: number;
  /** Counted from 1. Without it, any channel. */
  readonly channel?: number;
  /** A parameter id, a knob such as `fm1`, a step such as `patch.next`, or a mixer control such as `part.level`. */
  readonly target: string;
  /** Whose it is, counted from 1 (1). */
  readonly part?: number;
  readonly mode: MappingMode;
  /** The target's values at the controller's bottom and top, in its own units. A `min` above `max` inverts. */
  readonly min?: ParameterValue;
  readonly max?: ParameterValue;
}

/** A mapping for one sender, or without `source` for all. */
export interface PortMapping extends Mapping {
  readonly source?: number;
}

/** Why a controller cannot be learned, or nothing if it can. */
export function reservedFor(controller: number): string | undefined {
  if (controller === Controller.BANK || controller === Controller.BANK_FINE) return "bank select";
  if (controller >= Controller.SUSTAIN && controller <= Controller.LAST_PEDAL) return "a pedal";
  if (isDataEntry(controller)) return "RPN and NRPN";
  return controller >= Controller.ALL_SOUND_OFF ? "a channel mode message" : undefined;
}

function isWhole(value: unknown, low: number, high: number): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= low && value <= high;
}

function refuse(field: string, allowed: string): never {
  throw new InputError(`a mapping's "${field}" must be ${allowed}`, { field, allowed });
}

/** Checks parsed JSON and gives it as a mapping, absolute unless it says otherwise. Other fields are left out. */
export function parseMapping(json: unknown): Mapping {
  const { controller, channel, target, part, mode = "absolute", min, max } = (json ?? {}) as Record<string, unknown>;
  if (!isWhole(controller, 0, 127)) refuse("controller", "a whole number from 0 to 127");
  const reserved = reservedFor(controller);
  if (reserved) {
    throw new InputError(`CC ${controller} is kept for ${reserved}; choose another controller`, {
      field: "controller",
    });
  }
  if (channel !== undefined && !isWhole(channel, 1, 16)) refuse("channel", "a whole number from 1 to 16, or left out");
  if (typeof target !== "string") {
    refuse("target", `a parameter id, a knob, or one of ${[...STEP_TARGETS, ...MIXER_TARGETS].join(", ")}`);
  }
  targetIndex(target);
  if (part !== undefined && !isWhole(part, 1, MAX_PARTS)) {
    refuse("part", `a whole number from 1 to ${MAX_PARTS}, or left out`);
  }
  const knownMode = MAPPING_MODES.find((known) => known === mode) ?? refuse("mode", MAPPING_MODES.join(", "));
  if (knownMode === "14bit" && controller >= FINE_OFFSET) refuse("controller", "below 32 for a 14-bit pair");
  const range = { ...(min !== undefined && { min }), ...(max !== undefined && { max }) } as Pick<
    Mapping,
    "min" | "max"
  >;
  endsOf({ target, ...range });
  return {
    controller,
    ...(channel !== undefined && { channel }),
    target,
    ...(part !== undefined && part > 1 && { part }),
    mode: knownMode,
    ...range,
  };
}
