import type { LiveEvent } from "../audio/link/event_writer.ts";

/** The event for a sender that has gone, and so will never lift its keys or bring its wheels back. */
export function unplugged(source: number): LiveEvent {
  return { type: "release", source, controllers: true };
}
