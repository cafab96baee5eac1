/** When things happen, and the tags that cancel them. */
import { createHash } from "node:crypto";
import type { LiveEvent } from "../../io/audio/link/event_writer.ts";
import type { LiveSynth } from "../../io/audio/live_synth.ts";

/** Named tags are numbered from here, and private ones from 1. */
const FIRST_NAMED = 2 ** 52;

export interface When {
  /** Seconds on the audio clock. Without it, or if it has passed, now. */
  readonly time?: number;
  /** A name to cancel it by. */
  readonly tag?: string;
  /** The sender's number from `live.sources`, so that its notes end when it goes. */
  readonly source?: number;
}

/** The audio thread knows a tag by 52 bits of its hash, so nothing need be remembered about it here. */
function numberOf(tag: string | undefined): number | undefined {
  if (tag === undefined) return undefined;
  return FIRST_NAMED + parseInt(createHash("sha256").update(tag, "utf16le").digest("hex").slice(0, 13), 16);
}

export class Scheduler {
  private privateTags = 0;

  constructor(private readonly live: LiveSynth) {}

  /** A tag number that no name has. */
  privateTag(): number {
    return ++this.privateTags;
  }

  /** Sends events whole or not at all. It resolves once they have acted, or wait in the schedule. */
  send(events: readonly LiveEvent[], { time, tag, source }: When = {}): Promise<void> {
    const timing = { time, source, tag: numberOf(tag) };
    return this.live.send(events.map((event) => ({ ...timing, ...event })));
  }

  /** Drops the waiting events that have a tag, or with none given, all. Notes that have begun still end. */
  cancel(tag?: string): Promise<void> {
    return this.live.send({ type: "cancel", cancelTag: numberOf(tag) });
  }
}
