/** Control voltages, for a bridge or a monitor, and the settings that map them. */
import { z } from "zod";
import { CV_INPUTS, CV_OUTPUTS } from "../../engine/cv/jacks.ts";
import { MAX_SECONDS_AHEAD } from "../../io/audio/link/event_writer.ts";
import { findDevice } from "../../io/cv/patchbay.ts";
import { CV_PROFILES, devicesUsing, withoutChannels } from "../../io/cv/profiles.ts";
import {
  ASSIGNMENT_FIELDS,
  byJack,
  Channel,
  CvChangeSchema,
  CvSettingsSchema,
  DeviceName,
  RouteSchema,
} from "../../io/cv/settings.ts";
import { Refusal } from "../../io/refusal.ts";
import { operation } from "../protocol/operation.ts";
import { Problems, Row, TIMING } from "./schemas.ts";

const VoltagesSchema = z.strictObject({
  inputs: byJack(CV_INPUTS, z.number()),
  outputs: byJack(CV_OUTPUTS, z.number()),
  strikes: z.array(z.int()).describe("Each voice's count of notes. A gate's gap is too short to read, so watch these."),
}).meta({ id: "Voltages" });

const SettingsSchema = CvSettingsSchema.meta({ id: "CvSettings" });

const Routes = z.array(RouteSchema.extend({ row: Row }).meta({ id: "CvRoute" }));
const { depth, offset, slew } = RouteSchema.shape;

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

export const get_cv_routes = operation({
  route: "GET /api/cv/routes",
  summary: "The CV routes, each with its row",
  output: Routes,
  run: (_, { instrument }) => instrument.cv.routes,
});

export const add_cv_route = operation({
  route: "POST /api/cv/routes",
  summary: "Add a route after the others",
  input: RouteSchema,
  example: { input: "aux2", target: "pll.mix" },
  output: Routes,
  run: (route, { instrument: { cv } }) => cv.addRoute(route).then(() => cv.routes),
});

export const set_cv_route = operation({
  route: "PATCH /api/cv/routes/:row",
  summary: "Change some fields of one route",
  description: "null gives a field its default.",
  input: RouteSchema.partial()
    .extend({ row: Row, depth: depth.nullable(), offset: offset.nullable(), slew: slew.nullable() }),
  output: Routes,
  run: ({ row, ...change }, { instrument: { cv } }) => cv.changeRoute(row, change).then(() => cv.routes),
});

export const delete_cv_route = operation({
  route: "DELETE /api/cv/routes/:row",
  summary: "Remove one route",
  input: z.strictObject({ row: Row }),
  output: Routes,
  run: ({ row }, { instrument: { cv } }) => cv.removeRoute(row).then(() => cv.routes),
});

export const set_cv_channels = operation({
  route: "PATCH /api/cv/channels",
  summary: "Change the channels of some jacks, and leave the others",
  description: "null takes a jack off its channel. Outputs carry DC: never a loudspeaker.",
  input: z.strictObject({
    device: DeviceName.optional().describe("Without it, the device now playing."),
    inputs: byJack(CV_INPUTS, Channel.nullable()).partial().optional(),
    outputs: byJack(CV_OUTPUTS, Channel.nullable()).partial().optional(),
  }),
  example: { device: "ES-8", inputs: { aux1: 4, ctl1: null } },
  output: SettingsSchema,
  run: ({ device, ...change }, { instrument: { cv } }) => cv.assign(change, device).then(() => cv.settings),
});

export const delete_cv_channels = operation({
  route: "DELETE /api/cv/channels/:device",
  summary: "Take every jack off a device's channels",
  description: "Its calibration stays.",
  input: z.strictObject({ device: DeviceName }),
  output: SettingsSchema,
  run: ({ device }, { instrument: { cv } }) =>
    cv.configure((settings) => {
      const key = findDevice(settings.devices, device);
      if (key === undefined) throw new Refusal("missing", `"${device}" has no CV channels`, { field: "device" });
      return withoutChannels([key], settings);
    }).then(() => cv.settings),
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
  output: z.array(z.strictObject({
    name: z.string(),
    description: z.string(),
    settings: CvChangeSchema,
    used_by: z.array(z.string()).describe("The stored devices whose channels are just as it gives them."),
  })),
  run: (_, { instrument }) =>
    CV_PROFILES.map((profile) => ({ ...profile, used_by: devicesUsing(profile, instrument.cv.settings) })),
});

export const delete_cv_profile = operation({
  route: "DELETE /api/cv/profiles/:name",
  summary: "Take a profile's channels off the devices that use it",
  description: "Their calibration stays, and so do the channels of a device that has been changed since.",
  input: z.strictObject({ name: z.enum(CV_PROFILES.map(({ name }) => name)) }),
  example: { name: "es-8" },
  output: SettingsSchema,
  run: ({ name }, { instrument: { cv } }) =>
    cv.configure((settings) =>
      withoutChannels(devicesUsing(CV_PROFILES.find((profile) => profile.name === name)!, settings), settings)
    ).then(() => cv.settings),
});
