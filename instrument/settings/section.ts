import type { z } from "zod";
import type { LiveEvent } from "../../io/audio/link/event_writer.ts";
import type { InstrumentContext } from "../context/context.ts";

/** Whether a setup holds a section. Of one that is an object, it may hold all fields `except` those of the machine. */
export type InSetup = boolean | { readonly except: readonly string[] };

/** One field of the settings. Listing it in `SECTIONS` stores it and puts it in the API, the state and the schema. */
export interface Section<T, OwnRoutes extends boolean = boolean, Held extends InSetup = InSetup> {
  /** It may throw an `InputError` of its own. */
  readonly schema: z.ZodType<T, unknown>;
  readonly initial: T;
  /** A setup must hold whatever decides what is heard, or sent on, when the same MIDI and CV come in. */
  readonly inSetup: Held;
  /** True keeps it out of `/api/settings`; its changes are then told under its own name. */
  readonly ownRoutes?: OwnRoutes;
  /** For a change that names only some of the value. Without it, a change replaces the value. */
  merge?(current: T, change: T): T;
  /** What the audio thread must be told: at the start, and after a change. */
  events?(value: T, context: InstrumentContext): LiveEvent[];
}

/** Ties the types of a section's members to its schema. */
export function section<T, const OwnRoutes extends boolean = false, const Held extends InSetup = true>(
  definition: Section<T, OwnRoutes, Held>,
): Section<T, OwnRoutes, Held> {
  return definition;
}
