import { z } from "zod";
import { HELD_NOTES, type HeldNotes } from "../../engine/events/events.ts";
import { INIT_VALUES } from "../../engine/parameters/values.ts";
import { paramsFromValues } from "../../engine/patch/patch.ts";
import { setEvents } from "../sound/current_sound.ts";
import { PlayerParamsSchema } from "./params_schema.ts";
import { section } from "./section.ts";

/** The parameters that belong to the player. The audio thread owns them, and this follows. */
export const params = section({
  schema: PlayerParamsSchema,
  initial: paramsFromValues(INIT_VALUES, "player"),
  inSetup: true,
  merge: (current, change) => ({ ...current, ...change }),
  events: (params) => setEvents(params),
});

export const held_notes = section<HeldNotes>({
  schema: z.enum(HELD_NOTES).describe(
    "What keys that are down do at a change of patch: follow it, or keep the old sound.",
  ),
  initial: "follow",
  inSetup: true,
  events: (mode) => [{ type: "held_notes", mode }],
});
