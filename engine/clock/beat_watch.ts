import { Jump, type Transport } from "./transport.ts";

/** Notices when the frames of the coming beats have moved, whatever moved them. */
export class BeatWatch {
  /**
   * How far the position had jumped at the last change, to the nearest whole beat. So a clock's small corrections count
   * for nothing, and what moves with a jump keeps its place within the beat.
   */
  jump = 0;
  /** Where the last start, locate or loop led to. */
  private landing = NaN;
  /** As of the last change. */
  private frame = 0;
  private beat = NaN;
  private beatsAFrame = NaN;
  private readonly seen: Float64Array;
  private readonly timeline: Float64Array;
  private readonly transport: Transport;

  /** `timeline` is the one that the transport keeps. */
  constructor(transport: Transport, timeline: Float64Array) {
    [this.transport, this.timeline] = [transport, timeline];
    this.seen = new Float64Array(timeline.length);
    this.restart();
  }

  /** Whether the tempo or the position has changed since the last call. */
  hasChanged(): boolean {
    const { seen, timeline } = this;
    let index = 0;
    while (index < seen.length && seen[index] === timeline[index]) index++;
    if (index === seen.length) return false;
    const expected = this.beat + (this.transport.frame - this.frame) * this.beatsAFrame;
    this.restart();
    const distance = this.beat - expected;
    const located = this.transport.jump !== Jump.NONE && distance !== 0;
    // In a loop of less than a beat, rounding could leave everything waiting for ever.
    this.jump = located && Math.abs(expected - this.landing) < 1 ? distance : Math.round(distance);
    if (located) this.landing = this.beat;
    return true;
  }

  /** Takes the transport as it stands. */
  restart(): void {
    const { transport } = this;
    this.seen.set(this.timeline);
    this.frame = transport.frame;
    this.beat = transport.beat;
    this.beatsAFrame = transport.bpm / (60 * transport.rate);
    this.jump = 0;
  }
}
