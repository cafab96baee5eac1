/** Which MIDI is listened to, and where it is passed on. */
import { z } from "zod";
import { isClockWord, MAX_CLOCK_LEAD } from "../../engine/events/events.ts";
import { MESSAGE_KINDS } from "../../engine/midi/message_kinds.ts";
import { section } from "./section.ts";

export const PortName = z.string().min(1).max(200);

export const channel = section({
  schema: z.union([z.literal("all"), z.int().min(1).max(16)]).describe("The MIDI channel to listen on."),
  initial: "all",
  inSetup: true,
  events: (channel) => [{ type: "channel", channel }],
});

export const clock = section({
  schema: PortName.describe(
    `Whose clock to follow: a port's, "jack" for JACK's transport, "none", or "auto" for whichever plays.`,
  ),
  initial: "auto",
  inSetup: true,
  events: (clock, { live }) => [{ type: "clock", follow: isClockWord(clock) ? clock : live.sources.forPort(clock) }],
});

export const clock_lead = section({
  schema: z.number().min(-MAX_CLOCK_LEAD).max(MAX_CLOCK_LEAD)
    .describe("Seconds by which synced steps and LFOs are ahead of a MIDI clock or JACK's transport."),
  initial: 0,
  inSetup: true,
  events: (seconds) => [{ type: "clock_lead", seconds }],
});

export const ports = section({
  schema: z.record(PortName, z.boolean().nullable())
    .describe("Inputs switched on or off by name. A change leaves the others alone, and null forgets one."),
  initial: {},
  inSetup: true,
  merge: (current, change) =>
    Object.fromEntries(Object.entries({ ...current, ...change }).filter(([, on]) => on !== null)),
});

export const ignore = section({
  schema: z.record(PortName, z.array(z.enum(MESSAGE_KINDS)).max(MESSAGE_KINDS.length))
    .describe("By input: the kinds of message that have no effect. A change leaves the other inputs alone."),
  initial: {},
  inSetup: true,
  merge: (current, change) =>
    Object.fromEntries(Object.entries({ ...current, ...change }).filter(([, kinds]) => kinds.length > 0)),
});

export const thru = section({
  schema: z.boolean().describe("Whether MIDI that comes in is copied to the output."),
  initial: false,
  inSetup: true,
});

export const output = section({
  schema: PortName.nullable().describe("A port that gets all that the virtual output does."),
  initial: null,
  inSetup: true,
});

export const send_notes = section({
  schema: z.boolean().describe("Whether the arpeggiator's notes go to the outputs."),
  initial: false,
  inSetup: true,
});

export const send_clock = section({
  schema: z.boolean().describe("Whether MIDI clock goes to the outputs, with Start, Stop and the song's position."),
  initial: false,
  inSetup: true,
});
