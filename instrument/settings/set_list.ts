import { z } from "zod";
import { isObject } from "../../engine/errors/checks.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import { MAX_ENTRIES } from "../../engine/events/events.ts";
import { parseName } from "../../io/files/store/names.ts";
import { section } from "./section.ts";

const Name = z.string().refine((name) => parseName(name));

export const EntryFields = z.strictObject({
  patch: Name.optional().describe("A stored patch, which is played alone."),
  multi: Name.optional().describe("Or a stored multi."),
});

export type Entry = { readonly patch: string } | { readonly multi: string };

/** It throws, so that the refusal is in its own words. The OpenAPI generator tries null, and expects no exception. */
export function checkEntry(json: unknown): unknown {
  if (json == null || isObject(json) && (json.patch === undefined) !== (json.multi === undefined)) return json;
  const allowed = `one patch or one multi, as in {"patch": "Tine piano"} or {"multi": "Trio"}`;
  throw new InputError(`an entry of the set list names ${allowed}`, { field: "entries", allowed });
}

export const SetListChannel = z.int().min(1).max(16).nullable()
  .describe("A program change on this channel chooses an entry, the first with 0, and reaches no part.");

/** `SetList` tells the audio thread, since the entries change with the library too. */
export const set_list = section({
  schema: z.strictObject({
    channel: SetListChannel.default(null),
    entries: z.array(z.preprocess(checkEntry, EntryFields) as unknown as z.ZodType<Entry>).max(MAX_ENTRIES).default(
      [],
    ),
  }),
  initial: { channel: null, entries: [] },
  ownRoutes: true,
  // Its entries name files of the library, and it outlasts any one song.
  inSetup: false,
});
