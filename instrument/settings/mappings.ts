import { z } from "zod";
import { FINE_OFFSET } from "../../engine/midi/controllers.ts";
import { MAPPING_MODES, MAX_MAPPINGS, parseMapping } from "../../engine/midi/mapping.ts";
import { MAX_PARTS } from "../../engine/multi/part_settings.ts";
import { PortName } from "./midi.ts";
import { section } from "./section.ts";

export const MappingFields = z.strictObject({
  controller: z.int().min(0).max(127),
  channel: z.int().min(1).max(16).optional().describe("Without it, any channel."),
  port: PortName.optional().describe("Without it, any sender."),
  target: z.string().describe(
    "A parameter id, a knob such as fm1, patch.next, patch.previous, set_list.next, " +
      "set_list.previous, or part.level, part.pan, part.send, part.mute or part.solo.",
  ),
  part: z.int().min(1).max(MAX_PARTS).optional().describe("Whose target it is. Without it, part 1's."),
  mode: z.enum(MAPPING_MODES).default("absolute"),
});

/** A learned controller. Ports go by name here, because their numbers last only as long as the process. */
export type StoredMapping = z.output<typeof MappingFields>;

export function withMapping(mappings: readonly StoredMapping[], added: StoredMapping): StoredMapping[] {
  const taken = added.mode === "14bit" ? [added.controller, added.controller + FINE_OFFSET] : [added.controller];
  const sameControl = ({ controller, channel, port }: StoredMapping): boolean =>
    taken.includes(controller) && channel === added.channel && port === added.port;
  return [...mappings.filter((mapping) => !sameControl(mapping)), added];
}

/** What to store while a setup's `borrowed` mappings hide the player's `own`: those, and what has been added since. */
export function besideOwn(
  { own, borrowed }: { readonly own: StoredMapping[]; readonly borrowed: readonly StoredMapping[] },
  current: readonly StoredMapping[],
): StoredMapping[] {
  const known = new Set(borrowed.map((mapping) => JSON.stringify(mapping)));
  return current.filter((mapping) => !known.has(JSON.stringify(mapping))).reduce(withMapping, own).slice(-MAX_MAPPINGS);
}

export const mappings = section({
  schema: z.array(MappingFields.refine((mapping) => parseMapping(mapping)).meta({ id: "Mapping" })).max(MAX_MAPPINGS),
  initial: [],
  ownRoutes: true,
  events: (mappings, { live }) => [{
    type: "mappings",
    mappings: mappings.map(({ port, ...mapping }) => ({
      ...mapping,
      source: port === undefined ? undefined : live.sources.forPort(port),
    })),
  }],
});
