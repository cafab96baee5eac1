export const PULSES_PER_BEAT = 24;

/** How many pulses the fit remembers: enough to bring a millisecond of jitter well under 0.1 % of the tempo. */
const MEMORY = 72;
/** How many it remembers while the tempo slides. */
const SHORT_MEMORY = 18;
/** Fewer say too little about the tempo. */
const FEWEST = 4;
const FASTEST_BPM = 1000;
/** A pulse this far from where it was expected, beyond the usual jitter, hints at a new tempo. */
const SURPRISE_SECONDS = 0.002;
/** So do pulses that keep to one side by this much. */
const BIAS_SECONDS = 0.001;

/**
 * Finds the tempo in the jittery pulses of a MIDI clock, by fitting a straight line to their times. It is an alpha-beta
 * filter whose gains shrink as a least-squares fit's do, and which starts again when the tempo plainly changes.
 */
export class ClockFollower {
  /** Frames between pulses, or 0 until that is known. */
  period = 0;
  /** The frame at which the last pulse should have come, and at which it did. */
  time = 0;
  private arrival = 0;
  private slope = 0;
  private count = 0;
  /** The mean size of the errors, and their mean. */
  private jitter = 0;
  private bias = 0;
  /** How many pulses in a row were surprisingly late, or if negative, early. */
  private surprises = 0;
  private readonly rate: number;
  private readonly now: { readonly frame: number };

  constructor(rate: number, now: { readonly frame: number }) {
    this.rate = rate;
    this.now = now;
  }

  reset(): void {
    this.period = 0;
    this.jitter = 0;
    this.refit();
  }

  /** The pulse that `starts` a song may come after a pause, or out of step with those before it. */
  pulse(starts: boolean): void {
    const { frame } = this.now;
    const bunched = frame - this.arrival < this.slope / 2;
    this.arrival = frame;
    if (Math.abs(this.surprises) >= 3 || starts && this.count < FEWEST) this.refit();
    const count = this.count = Math.min(this.count + 1, MEMORY);
    const error = frame - (this.time + this.slope);
    const limit = SURPRISE_SECONDS * this.rate + 3 * this.jitter;
    const side = count >= FEWEST && Math.abs(error) > limit ? Math.sign(error) : 0;
    if (count === 1 || starts && side !== 0) {
      this.time = frame;
      return;
    }
    // Pulses that were held up on their way come late and all at once, and say nothing about the tempo.
    const heldUp = count > FEWEST && error > Math.max(limit, this.slope / 2) || side > 0 && bunched;
    const heeded = heldUp ? 0 : error;
    this.time += this.slope + heeded * 2 * (2 * count - 1) / (count * (count + 1));
    this.slope += heeded * 6 / (count * (count + 1));
    if (count < FEWEST) return;
    this.period = Math.max(this.slope, 60 * this.rate / (FASTEST_BPM * PULSES_PER_BEAT));
    if (!(heldUp && bunched)) this.surprises = side * this.surprises > 0 ? this.surprises + side : side;
    this.jitter += (Math.min(Math.abs(error), limit) - this.jitter) / PULSES_PER_BEAT;
    this.bias += (heeded - this.bias) / PULSES_PER_BEAT;
    const slides = Math.abs(this.bias) > Math.max(BIAS_SECONDS * this.rate, 0.75 * this.jitter);
    if (slides) this.count = Math.min(count, SHORT_MEMORY);
  }

  private refit(): void {
    this.count = 0;
    this.bias = 0;
    this.surprises = 0;
  }
}
