/** Control voltages, for a bridge or a monitor, and the settings that map them. */
import { z } from "zod";
import { CV_INPUTS, CV_OUTPUTS } from "../../engine/cv/jacks.ts";
import { MAX_SECONDS_AHEAD } from "../../io/audio/link/event_writer.ts";
import { CV_PROFILES } from "../../io/cv/profiles.ts";
import { ASSIGNMENT_FIELDS, byJack, CvChangeSchema, CvSettingsSchema } from "../../io/cv/settings.ts";
import { operation } from "../protocol/operation.ts";
import { Problems, TIMING } from "./schemas.ts";

const VoltagesSchema = z.strictObject({
  inputs: byJack(CV_INPUTS, z.number()),
  outputs: byJack(CV_OUTPUTS, z.number()),
  strikes: z.array(z.int()).describe("Each voice's count of notes. A gate's gap is too short to read, so watch these."),
}).meta({ id: "Voltages" });

const SettingsSchema = CvSettingsSchema.meta({ id: "CvSettings" });

export const get_cv = operation({
  route: "GET /api/cv",
  summary: "The voltage at every jack",
  output: VoltagesSchema,
  run: (_, { instrument }) => instrument.cv.voltages,
});

export const set_cv = operation({
  route: "PATCH /api/cv",
  summary: "Put voltages on inputs",
  description: "They are clamped to ±10 V, and add to those of the audio interface. What a socket has set goes back " +
    "to 0 V when it closes.",
  input: z.strictObject({
    inputs: byJack(CV_INPUTS, z.number()).partial().optional(),
    hold: byJack(CV_OUTPUTS, z.number().nullable()).partial().optional()
      .describe("Outputs to hold at a voltage, for tuning or calibration. null, or a panic, lets one go."),
    timeout: z.number().positive().max(MAX_SECONDS_AHEAD).optional()
      .describe("Seconds after which these inputs go back to 0 V, unless they are set again."),
    ...TIMING,
  }),
  example: { inputs: { pitch1: 0.75, gate1: 5, fm1: 2.5 }, timeout: 1 },
  output: VoltagesSchema,
  immediate: true,
  run: ({ time, beat, tag, ...change }, { instrument: { cv }, source }) =>
    cv.set(change, { time, beat, tag, source }).then(() => cv.voltages),
});

export const get_cv_settings = operation({
  route: "GET /api/cv/settings",
  summary: "The CV routes, and each device's channels and calibration",
  output: SettingsSchema,
  run: (_, { instrument }) => instrument.cv.settings,
});

export const set_cv_settings = operation({
  route: "PATCH /api/cv/settings",
  summary: "Change the CV settings",
  description: "A change of channels reopens the device, which interrupts the sound and pulls JACK's CV cables.",
  input: CvChangeSchema,
  example: { routes: [{ input: "aux1", target: "filter.cutoff", depth: 0.5 }], ppqn: 24 },
  output: SettingsSchema,
  run: (change, { instrument: { cv } }) => cv.configure(change).then(() => cv.settings),
});

export const get_cv_wiring = operation({
  route: "GET /api/cv/wiring",
  summary: "The channels that carry CV on the device now playing",
  output: z.strictObject({
    device: z.string().nullable().describe("Its name in the settings, or null if it can carry no CV."),
    ...ASSIGNMENT_FIELDS,
    problems: Problems,
  }),
  run: (_, { instrument }) => instrument.cv.wiring,
});

export const get_cv_profiles = operation({
  route: "GET /api/cv/profiles",
  summary: "Ready settings for interfaces",
  description: "To use one, send its settings to PATCH /api/cv/settings.",
  output: z.array(z.strictObject({ name: z.string(), description: z.string(), settings: CvChangeSchema })),
  run: () => CV_PROFILES,
});
