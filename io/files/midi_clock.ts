/** Turns a MIDI file's ticks into seconds, through its tempo map or at the fixed rate of an SMPTE file. */
import type { PackedEvents } from "./midi_events.ts";
import type { TempoChange } from "./song.ts";

export const DEFAULT_MICROSECONDS_PER_BEAT = 500_000;

/** The stretch from one change of tempo to the next. */
interface Span extends TempoChange {
  readonly tick: number;
  readonly secondsPerTick: number;
}

const secondsIn = (span: Span, tick: number): number => span.time + (tick - span.tick) * span.secondsPerTick;

export class TempoMap {
  /** @param tempos In microseconds a beat, with the first on tick 0. Of several on one tick, the last counts. */
  constructor(private readonly division: number, private readonly tempos: PackedEvents) {}

  clock(): TickClock {
    return new TickClock(this.spans());
  }

  *changes(): Generator<TempoChange> {
    for (const { time, beat, tempo } of this.spans()) yield { time, beat, tempo };
  }

  private *spans(): Generator<Span, undefined> {
    const { division } = this;
    const framesPerSecond = division >> 8 === -29 ? 30_000 / 1001 : -(division >> 8);
    const event = this.tempos.read();
    let last: Span | undefined;
    for (let goesOn = event.next(); goesOn;) {
      const { tick, value: microsecondsPerBeat } = event;
      goesOn = event.next();
      if (goesOn && event.tick === tick) continue;
      const time = last ? secondsIn(last, tick) : 0;
      const beat = last ? last.beat + (time - last.time) * last.tempo / 60 : 0;
      const secondsPerTick = division > 0
        ? microsecondsPerBeat / 1e6 / division
        : 1 / (framesPerSecond * (division & 0xff));
      yield last = { time, beat, tempo: 60e6 / microsecondsPerBeat, tick, secondsPerTick };
    }
  }
}

/** Runs forward through a tempo map. */
export class TickClock {
  private span: Span;
  private next: Span | undefined;

  constructor(private readonly spans: Iterator<Span, undefined>) {
    this.span = spans.next().value!;
    this.next = spans.next().value;
  }

  /** `tick` must be no earlier than the last. */
  seconds(tick: number): number {
    for (; this.next && this.next.tick <= tick; this.next = this.spans.next().value) this.span = this.next;
    return secondsIn(this.span, tick);
  }
}
