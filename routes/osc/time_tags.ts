/** Brings a bundle's time tag, which is on the system's clock, to the audio clock. */
import type { TimeTag } from "osc-min";
import { clamp } from "../../engine/parameters/values.ts";
import { systemTimeStep } from "../../io/audio/link/wall_clock.ts";

/** A tag's seconds count from 1900, and start again in 2036. */
const SECONDS_BEFORE_1970 = 2_208_988_800;
const ERA = 2 ** 32;
/** How far the two clocks may part before the tags follow. Within this, tags keep their spacing to the sample. */
const SLACK_SECONDS = 0.002;
const TAGS_REMEMBERED = 1024;

export class TimeTags {
  /** Seconds since 1970 are too large to hold a small part of a sample, so all times count from this whole second. */
  private readonly base: number;
  /** When the audio clock stood at 0. */
  private origin?: number;
  /** A note-off and the next note-on often have one tag and two packets. They must not change places. */
  private readonly times = new Map<string, number>();

  /** @param wallOrigin The `wallSeconds` at which the audio clock stood at 0, which wavers from block to block. */
  constructor(private readonly wallOrigin: () => number) {
    this.base = Math.floor(wallOrigin());
  }

  /** Seconds on the audio clock. A time from before it started is 0. */
  timeOf(tag: TimeTag): number {
    const key = tag.join();
    const time = this.times.get(key) ?? this.convert(tag);
    this.times.set(key, time);
    if (this.times.size > TAGS_REMEMBERED) this.times.delete(this.times.keys().next().value!);
    return time;
  }

  private convert([seconds, fraction]: TimeTag): number {
    const measured = this.wallOrigin() - this.base + systemTimeStep();
    this.origin = clamp(this.origin ?? measured, measured - SLACK_SECONDS, measured + SLACK_SECONDS);
    const era = Math.floor((Date.now() / 1000 + SECONDS_BEFORE_1970) / ERA);
    return Math.max(era * ERA + seconds - SECONDS_BEFORE_1970 - this.base + fraction / 2 ** 32 - this.origin, 0);
  }
}
