/** What the instrument is and how it is doing. */
import { z } from "zod";
import { describeParameters, GROUPS } from "../../engine/parameters/table.ts";
import { TEMPO_SOURCES } from "../../engine/state/state.ts";
import { operation } from "../protocol/operation.ts";
import { clockOf, statusOf } from "../protocol/state.ts";
import { MidiStatusSchema, Problems } from "./schemas.ts";

const StatusSchema = z.strictObject({
  name: z.string(),
  version: z.string(),
  audio: z.object({
    backend: z.enum(["jack", "system", "none"]),
    device: z.string().nullable(),
    rate: z.number().describe("In Hz."),
    buffer: z.int().describe("In frames."),
    load: z.number().describe("The part of each buffer's time spent making it."),
    xruns: z.int().describe("Buffers that were not ready in time."),
    latency: z.number().describe(
      "In seconds: one buffer and the engine's delay, and under Web Audio the device's too.",
    ),
    realtime: z.boolean().describe("Whether the audio thread has real-time priority."),
    input: z.string().nullable(),
    restarts: z.int(),
    problems: Problems,
  }),
  midi: MidiStatusSchema,
  osc: z.object({
    host: z.string(),
    port: z.int(),
    allowed: z.array(z.string()).describe("The addresses and networks that may send. With none, any on this machine."),
    timeout: z.number().describe("Seconds of silence after which a sender's keys are lifted."),
    subscribers: z.array(z.string()),
    received: z.int().describe("Packets."),
    dropped: z.int().describe("Packets that were not allowed, or came too fast."),
    errors: z.int().describe("Messages that were refused."),
    last_error: z.string().nullable(),
  }).nullable().describe("Null without --osc."),
  warnings: z.array(z.string()).describe("The latest trouble that no request caused, oldest first."),
});

const PARAMETER_FIELDS = {
  id: z.string(),
  group: z.string(),
  number: z.int().describe("Stable for ever, and also its NRPN."),
  name: z.string().describe("Short enough for the display."),
  description: z.string(),
  player: z.boolean().describe("True if it is kept with the settings, and loading a patch leaves it alone."),
};

const Value = z.union([z.number(), z.boolean(), z.string()]);

const ParameterSchema = z.union([
  z.object({
    ...PARAMETER_FIELDS,
    kind: z.literal("range"),
    min: z.number(),
    max: z.number(),
    init: z.number(),
    unit: z.string(),
    curve: z.enum(["linear", "exponential", "cubic"]),
    step: z.number().describe("0 for a continuous control."),
    modulates: z.boolean().describe("Whether the modulation matrix can move it."),
  }).meta({ id: "RangeParameter" }),
  z.object({
    ...PARAMETER_FIELDS,
    kind: z.enum(["choice", "switch", "target"]),
    choices: z.array(Value),
    init: Value,
    span: z.int().optional().describe("How many choices NRPN values span, if not all. Increment reaches the rest."),
  }).meta({ id: "ChoiceParameter" }),
]);

export const get_status = operation({
  route: "GET /api/status",
  summary: "Audio, MIDI, OSC and recent warnings",
  output: StatusSchema,
  run: (_, { instrument }) => statusOf(instrument),
});

export const get_params = operation({
  route: "GET /api/params",
  summary: "The parameter table",
  input: z.strictObject({
    of: z.enum(["part", "multi"]).optional().describe("Those of a part, as without it, or those of the multi's hall."),
  }),
  output: z.array(ParameterSchema),
  run: ({ of }) => describeParameters(of),
});

export const get_groups = operation({
  route: "GET /api/groups",
  summary: "The groups of parameters, in the order of the signal path",
  output: z.array(
    z.strictObject({
      id: z.string(),
      title: z.string(),
      shown: z.strictObject({ while: z.string(), is: Value }).optional().describe(
        "The group matters, and is shown, only while this parameter has this value.",
      ),
    }),
  ),
  run: () => GROUPS,
});

export const get_clock = operation({
  route: "GET /api/clock",
  summary: "The audio clock",
  output: z.strictObject({
    seconds: z.number().describe("The time that every request's time is on."),
    beat: z.number().describe("Quarter notes, at that moment. Every request's beat is on this count."),
    tempo: z.number().describe("Beats a minute."),
    source: z.enum(TEMPO_SOURCES).describe("What sets the tempo."),
    scheduled: z.int().describe("Events waiting for their time."),
  }),
  run: (_, { instrument }) => clockOf(instrument),
});
