/** When things happen, and the tags that cancel them. */
import { createHash } from "node:crypto";
import { InputError } from "../../engine/errors/input_error.ts";
import { type LiveEvent, MAX_SECONDS_AHEAD } from "../../io/audio/link/event_writer.ts";
import type { LiveSynth } from "../../io/audio/live_synth.ts";

/** Named tags are numbered from here, and private ones from 1. */
const FIRST_NAMED = 2 ** 52;

export interface When {
  /** Seconds on the audio clock. Without it, or if it has passed, now. */
  readonly time?: number;
  /** In place of `time`: the beat to act on, whatever the tempo does meanwhile. */
  readonly beat?: number;
  /** A name to cancel it by. */
  readonly tag?: string;
  /** The sender's number from `live.sources`, so that its notes end when it goes. */
  readonly source?: number;
}

/** The latest that something may act, on the audio clock. For a beat there is no knowing, since the tempo may fall. */
export function latestTime({ time, beat }: When): number | undefined {
  return beat === undefined ? time : Infinity;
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
  send(events: readonly LiveEvent[], { time, beat, tag, source }: When = {}): Promise<void> {
    const number = numberOf(tag);
    const tooFar = this.refusalIfTooFar(events, beat);
    if (tooFar) return Promise.reject(tooFar);
    return this.live.send(events.map((event) => ({ time, beat, source, tag: number, ...event })));
  }

  /** Drops the waiting events that have a tag, or with none given, all. Notes that have begun still end. */
  cancel(tag?: string): Promise<void> {
    return this.live.send({ type: "cancel", cancelTag: numberOf(tag) });
  }

  /** The limit on times holds for beats too, at the present tempo. */
  private refusalIfTooFar(events: readonly LiveEvent[], beat: number | undefined): InputError | undefined {
    const after = events.reduce((most, { afterBeats = 0 }) => Math.max(most, afterBeats), 0);
    if (beat === undefined && after === 0) return;
    const { beat: now, tempo } = this.live.clock;
    const most = Math.floor(MAX_SECONDS_AHEAD * tempo / 60);
    if ((beat ?? now) - now + after <= most) return;
    return new InputError(
      `an event can be at most an hour ahead of the clock, which stands at beat ${now.toFixed(3)}`,
      {
        field: beat === undefined ? "at_beats" : "beat",
        allowed: `up to ${most} beats from now, at this tempo`,
      },
    );
  }
}
