/** MIDI ports, the monitor and learned controllers. */
import { z } from "zod";
import { MAPPING_MODES, MAX_LEARNED_AT_ONCE } from "../../engine/mapping/mapping.ts";
import { MESSAGE_KINDS, type MessageKind } from "../../engine/midi/message_kinds.ts";
import { KNOB_NAMES } from "../../engine/parameters/knobs.ts";
import { checkMapping, MappingFields, mappings, type StoredMapping } from "../../instrument/settings/mappings.ts";
import { PortName } from "../../instrument/settings/midi.ts";
import { operation } from "../protocol/operation.ts";
import { DONE, Done, MidiStatusSchema, PART } from "./schemas.ts";

const Learning = z.strictObject({ learning: z.array(z.string()).describe("The targets that wait, the next first.") });

const Keep = z.boolean().optional().describe("Whether the controller keeps the other targets that it has.");

const MappingKey = MappingFields.pick({ controller: true, target: true, channel: true, port: true, part: true });
const ONE_MAPPING = "The channel, port and part must be the mapping's own, and be left out if it has none.";
const { min, max, feedback } = MappingFields.shape;

/** The list with `item` in it or not. */
function switched<Item>(list: readonly Item[], item: Item, on: boolean): Item[] {
  return [...list.filter((other) => other !== item), ...on ? [item] : []];
}

export const get_ports = operation({
  route: "GET /api/ports",
  summary: "The MIDI ports",
  output: MidiStatusSchema,
  run: (_, { instrument }) => instrument.midi.status,
});

export const set_port = operation({
  route: "PUT /api/ports/:name",
  summary: "Switch a MIDI input on or off",
  description: "It is remembered by name, whether or not the port is plugged in.",
  input: z.strictObject({ name: PortName, enabled: z.boolean() }),
  example: { name: "Keystation 49", enabled: false },
  output: MidiStatusSchema,
  run: ({ name, enabled }, { instrument }) =>
    instrument.settings.update({ ports: { [name]: enabled } }).then(() => instrument.midi.status),
});

export const set_port_options = operation({
  route: "PATCH /api/ports/:name",
  summary: "Switch one input's feedback, or some of the kinds of message that it ignores",
  description: "It changes the feedback and ignore settings, and leaves the rest of each as it is.",
  input: z.strictObject({
    name: PortName,
    feedback: z.boolean().optional(),
    ignore: z.partialRecord(z.enum(MESSAGE_KINDS), z.boolean()).optional(),
  }),
  example: { name: "Keystation 49", ignore: { programs: true } },
  output: Done,
  run: ({ name, feedback, ignore = {} }, { instrument }) =>
    instrument.settings.update((now) => {
      const ignored = (Object.entries(ignore) as [MessageKind, boolean][]).reduce(
        (kinds, [kind, on]) => switched(kinds, kind, on),
        Object.hasOwn(now.ignore, name) ? now.ignore[name] : [],
      );
      return {
        ignore: { [name]: ignored },
        ...feedback !== undefined && { feedback: switched(now.feedback, name, feedback) },
      };
    }).then(() => DONE),
});

export const get_wheels = operation({
  route: "GET /api/wheels",
  summary: "Where the wheels and the sustain pedal stand on each of the 16 channels",
  output: z.array(z.strictObject({
    bend: z.number().describe("−1 to 1."),
    wheel: z.number().describe("The modulation wheel, 0 to 1."),
    sustain: z.boolean(),
  })),
  run: (_, { instrument }) => instrument.midiState.wheels,
});

export const get_monitor = operation({
  route: "GET /api/monitor",
  summary: "The latest MIDI that came in, oldest first",
  description: "Clock and active sensing are left out.",
  output: z.array(z.strictObject({
    time: z.number().describe("On the audio clock."),
    source: z.string().describe("The port or client that sent it."),
    bytes: z.array(z.int()).describe("Of a long sysex, only the start."),
    text: z.string(),
    ignored: z.string().optional().describe("Why it had no effect."),
  })),
  run: (_, { instrument }) => instrument.monitor.recent,
});

export const get_mappings = operation({
  route: "GET /api/mappings",
  summary: "The learned controllers",
  output: mappings.schema,
  run: (_, { instrument }) => instrument.controllers.mappings,
});

export const put_mappings = operation({
  route: "PUT /api/mappings",
  summary: "Replace all learned controllers",
  description: "Mappings for the same controller, channel and port move together.",
  input: z.strictObject({
    mappings: mappings.schema as z.ZodType<typeof mappings.initial, z.input<typeof MappingFields>[]>,
  }),
  example: { mappings: [{ controller: 74, target: "filter.cutoff" }] },
  output: mappings.schema,
  run: (change, { instrument }) => instrument.settings.update(change).then(() => instrument.controllers.mappings),
});

export const add_mapping = operation({
  route: "POST /api/mappings",
  summary: "Map a controller",
  description:
    "It takes the place of any mapping for the same controller, channel and port, unless it is to keep them.",
  input: MappingFields.extend({ keep: Keep }),
  example: { controller: 21, target: "fm1" },
  output: mappings.schema,
  async run({ keep, ...mapping }, { instrument: { controllers } }): Promise<readonly StoredMapping[]> {
    checkMapping(mapping);
    await controllers.add(mapping, keep);
    return controllers.mappings;
  },
});

export const set_mapping = operation({
  route: "PATCH /api/mappings/:controller/:target",
  summary: "Change some fields of one mapping",
  description: `${ONE_MAPPING} null gives a field its default.`,
  input: MappingKey.extend({
    mode: z.enum(MAPPING_MODES).optional(),
    min: min.nullable(),
    max: max.nullable(),
    feedback: feedback.nullable(),
    invert: z.boolean().optional().describe("Whether to swap the ends of its range, after the other changes."),
  }),
  example: { controller: 74, target: "filter.cutoff", max: 4000 },
  output: mappings.schema,
  run: ({ mode, min, max, feedback, invert, ...key }, { instrument: { controllers } }) =>
    controllers.change(key, { mode, min, max, feedback }, invert).then(() => controllers.mappings),
});

export const delete_mapping = operation({
  route: "DELETE /api/mappings/:controller/:target",
  summary: "Forget one mapping",
  description: ONE_MAPPING,
  input: MappingKey,
  output: mappings.schema,
  run: (key, { instrument: { controllers } }) => controllers.removeOne(key).then(() => controllers.mappings),
});

export const delete_mappings = operation({
  route: "DELETE /api/mappings",
  summary: "Forget the mappings that have every field given; with none given, all",
  input: MappingFields.omit({ mode: true, min: true, max: true, feedback: true }).partial(),
  output: mappings.schema,
  run: (like, { instrument: { controllers } }) => controllers.remove(like).then(() => controllers.mappings),
});

export const get_learning = operation({
  route: "GET /api/mappings/learn",
  summary: "What MIDI learn is waiting to map",
  output: Learning,
  run: (_, { instrument }) => ({ learning: instrument.controllers.learning }),
});

export const learn = operation({
  route: "POST /api/mappings/learn",
  summary: "Give targets to the next controllers that move, one each",
  input: z.strictObject({
    targets: z.array(MappingFields.shape.target).min(1).max(MAX_LEARNED_AT_ONCE).default([...KNOB_NAMES]),
    mode: z.enum(MAPPING_MODES).optional(),
    keep: Keep,
    ...PART,
  }),
  example: { targets: ["filter.cutoff"] },
  output: Learning,
  immediate: true,
  run: ({ targets, part, ...options }, { instrument: { controllers, multi } }) =>
    controllers.learn(targets, { ...options, part: multi.part(part).sound.number }).then(() => ({
      learning: controllers.learning,
    })),
});

export const stop_learning = operation({
  route: "DELETE /api/mappings/learn",
  summary: "Stop learning",
  output: Learning,
  immediate: true,
  run: (_, { instrument: { controllers } }) => controllers.learn([]).then(() => ({ learning: controllers.learning })),
});
