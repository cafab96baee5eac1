/** Multis: up to 16 parts, each with its own patch, and the hall that they share. */
import { INIT_VALUES } from "../parameters/values.ts";
import {
  onlyPatchValues,
  type Params,
  paramsFromValues,
  type Patch,
  patchesAlike,
  withoutInitValues,
} from "../patch/patch.ts";
import { type PartSettings, withoutDefaultSettings } from "./part_settings.ts";

/** The newest multi format that this release reads, and the one that it writes. */
export const MULTI_FORMAT = 1;

/** A setting that is left out has its value in `DEFAULT_PART`. */
export interface MultiPart extends Partial<PartSettings> {
  readonly patch: Patch;
}

export interface Multi {
  readonly format: typeof MULTI_FORMAT;
  readonly name: string;
  readonly description?: string;
  readonly tags?: readonly string[];
  /** Values for the hall that the parts share. */
  readonly params?: Params;
  readonly parts: readonly MultiPart[];
}

/** Every value of the hall, as a multi that leaves it out has it. */
export const INIT_HALL: Params = paramsFromValues(INIT_VALUES, "multi");

/** The instrument without a multi: one part that hears everything. */
export function multiOfPatch(patch: Patch): Multi {
  return { format: MULTI_FORMAT, name: "untitled", parts: [{ patch }] };
}

/** Whether a patch says all that there is to say of these parts. */
export function isOnePatch({ parts }: { readonly parts: readonly Partial<PartSettings>[] }): boolean {
  return parts.length === 1 && Object.keys(withoutDefaultSettings(parts[0])).length === 0;
}

/** Whether any part is sent to the hall. */
export function usesHall({ parts }: Pick<Multi, "parts">): boolean {
  return parts.some(({ send = 0 }) => send > 0);
}

/** As a file holds it: without the values that `init` has, or the settings that a part has anyway. */
export function compactMulti({ format, name, description, tags, params, parts }: Multi): Multi {
  const compact = ({ patch, ...settings }: MultiPart): MultiPart => ({
    ...withoutDefaultSettings(settings),
    patch: { ...patch, params: withoutInitValues(onlyPatchValues(patch.params)) },
  });
  return {
    format,
    name,
    ...(description !== undefined && { description }),
    ...(tags !== undefined && { tags }),
    ...(params !== undefined && { params }),
    parts: parts.map(compact),
  };
}

/** Whether two multis play alike, whatever they and their patches are called. */
export function playAlike(a: Multi, b: Multi): boolean {
  const summary = ({ params = {}, parts }: Multi): string =>
    JSON.stringify([{ ...INIT_HALL, ...params }, parts.map(withoutDefaultSettings)]);
  return summary(a) === summary(b) &&
    a.parts.every(({ patch }, index) => patchesAlike(patch, b.parts[index].patch));
}
