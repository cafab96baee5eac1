/** Which MIDI is listened to, and where it is passed on. */
import { z } from "zod";
import { section } from "./section.ts";

export const PortName = z.string().min(1).max(200);

export const channel = section({
  schema: z.union([z.literal("all"), z.int().min(1).max(16)]).describe("The MIDI channel to listen on."),
  initial: "all",
  inSetup: true,
  events: (channel) => [{ type: "channel", channel }],
});

export const clock = section({
  schema: PortName.describe(`Whose MIDI clock to follow: "auto" for the first that sends one, "none", or a port.`),
  initial: "auto",
  inSetup: true,
  events: (clock, { live }) => [
    { type: "clock", follow: clock === "auto" || clock === "none" ? clock : live.sources.forPort(clock) },
  ],
});

export const ports = section({
  schema: z.record(PortName, z.boolean().nullable())
    .describe("Inputs switched on or off by name. A change leaves the others alone, and null forgets one."),
  initial: {},
  inSetup: true,
  merge: (current, change) =>
    Object.fromEntries(Object.entries({ ...current, ...change }).filter(([, on]) => on !== null)),
});

export const thru = section({
  schema: z.boolean().describe("Whether MIDI that comes in is copied to the output."),
  initial: false,
  inSetup: true,
});

export const output = section({
  schema: PortName.nullable().describe("A port that gets thru and sysex replies, besides the virtual output."),
  initial: null,
  inSetup: true,
});
