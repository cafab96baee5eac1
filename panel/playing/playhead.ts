import { clamp } from "../../engine/parameters/values.ts";

/** How far ahead of the speakers the stream is kept, in seconds. It grows each time the stream runs dry. */
const LEAST_LEAD = 0.04;
const MOST_LEAD = 0.3;
const GROWTH = 1.5;
/** After this long with no trouble, the lead shrinks by as much. */
const CALM_SECONDS = 10;
/** How far past its lead the stream may get, after a burst or between two clocks that drift, before it is cut back. */
const SLACK = 0.1;

/** Decides when each piece of a stream is played: end to end, a little ahead of time. */
export class Playhead {
  private lead = LEAST_LEAD;
  private nextFrame?: number;
  private troubleAt = 0;
  private catchingUp = false;

  constructor(private readonly rate: number) {}

  /** The time at which to start a piece that came at `now`, or nothing if it is to be left out to catch up. */
  place(frames: number, now: number): number | undefined {
    if (now - this.troubleAt > CALM_SECONDS) this.setLead(this.lead / GROWTH, now);
    if (this.nextFrame === undefined || this.nextFrame < now * this.rate) {
      if (this.nextFrame !== undefined) this.setLead(this.lead * GROWTH, now);
      // On a whole frame, so that the pieces join without a click.
      this.nextFrame = Math.ceil((now + this.lead) * this.rate);
    }
    const start = this.nextFrame / this.rate;
    this.catchingUp = start - now > this.lead + (this.catchingUp ? 0 : SLACK);
    if (this.catchingUp) return undefined;
    this.nextFrame += frames;
    return start;
  }

  private setLead(lead: number, now: number): void {
    this.lead = clamp(lead, LEAST_LEAD, MOST_LEAD);
    this.troubleAt = now;
  }
}
