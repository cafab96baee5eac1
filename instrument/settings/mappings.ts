import { z } from "zod";
import { InputError } from "../../engine/errors/input_error.ts";
import { FINE_OFFSET } from "../../engine/midi/controllers.ts";
import { MAPPING_MODES, MAX_MAPPINGS, parseMapping } from "../../engine/mapping/mapping.ts";
import { MAX_PARTS } from "../../engine/multi/part_settings.ts";
import { PortName } from "./midi.ts";
import { section } from "./section.ts";

const TargetValue = z.union([z.number(), z.string(), z.boolean()]);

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
  min: TargetValue.optional().describe("The target's value at the controller's bottom, in its own units."),
  max: TargetValue.optional().describe("The same at the top. A min above max inverts."),
  feedback: z.boolean().optional()
    .describe("Whether the port's device is sent the target's value. Without it, as the feedback setting says."),
});

/** A learned controller. Ports go by name here, because their numbers last only as long as the process. */
export type StoredMapping = z.output<typeof MappingFields>;

/** What tells one mapping from every other. A channel or port that is left out is "any", and matches only that. */
export type MappingKey = Pick<StoredMapping, "controller" | "channel" | "port" | "target" | "part">;

export function isSameMapping(a: MappingKey, b: MappingKey): boolean {
  return a.controller === b.controller && a.channel === b.channel && a.port === b.port && a.target === b.target &&
    (a.part ?? 1) === (b.part ?? 1);
}

/** Throws an `InputError` for what the schema cannot see. */
export function checkMapping(mapping: StoredMapping): true {
  parseMapping(mapping);
  if (!mapping.feedback || mapping.port !== undefined) return true;
  throw new InputError(`a mapping with "feedback" needs the "port" of the device to send to`, { field: "port" });
}

/** Whether `added` is for the controller of `mapping`, or has it as its low half, on the same channel and port. */
function takesOver(added: StoredMapping, { controller, channel, port }: StoredMapping): boolean {
  const taken = added.mode === "14bit" ? [added.controller, added.controller + FINE_OFFSET] : [added.controller];
  return taken.includes(controller) && channel === added.channel && port === added.port;
}

/** With `keep`, the controller keeps its other targets, and one that it has already stays in its place among them. */
export function withMapping(mappings: readonly StoredMapping[], added: StoredMapping, keep = false): StoredMapping[] {
  const staying = mappings.filter((old) => !takesOver(added, old) || keep && old.controller === added.controller);
  const isSame = (old: StoredMapping): boolean =>
    takesOver(added, old) && old.target === added.target && (old.part ?? 1) === (added.part ?? 1);
  const place = staying.findIndex(isSame);
  return place < 0 ? [...staying, added] : staying.filter((old) => !isSame(old)).toSpliced(place, 0, added);
}

/** What to store while a setup's `borrowed` mappings hide the player's `own`: those, and what has been added since. */
export function besideOwn(
  { own, borrowed }: { readonly own: StoredMapping[]; readonly borrowed: readonly StoredMapping[] },
  current: readonly StoredMapping[],
): StoredMapping[] {
  const known = new Set(borrowed.map((mapping) => JSON.stringify(mapping)));
  const added = current.filter((mapping) => !known.has(JSON.stringify(mapping)));
  return [...own.filter((mapping) => !added.some((other) => takesOver(other, mapping))), ...added].slice(-MAX_MAPPINGS);
}

export const mappings = section({
  schema: z.array(MappingFields.refine(checkMapping).meta({ id: "Mapping" })).max(MAX_MAPPINGS),
  initial: [],
  ownRoutes: true,
  inSetup: true,
  events: (mappings, { live }) => [{
    type: "mappings",
    mappings: mappings.map(({ port, ...mapping }) => ({
      ...mapping,
      source: port === undefined ? undefined : live.sources.forPort(port),
    })),
  }],
});
