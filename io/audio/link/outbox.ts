import { MAX_WAITING } from "../../../engine/events/events.ts";
import { BusyError, encodeBatch, EventWriter, type LiveEvent, mustArrive } from "./event_writer.ts";
import { type AudioLink, COUNTER_MASK, Flag } from "./link.ts";

/** A batch of events, and who to tell what became of it. */
export interface Letter {
  readonly events: readonly LiveEvent[];
  /** The audio clock when it was sent. */
  readonly seconds: number;
  readonly accepted: () => void;
  readonly refused: (error: Error) => void;
}

/** The main thread's batches on their way to one audio thread. */
export class Outbox {
  /** Not yet answered, oldest first. */
  readonly letters: Letter[] = [];
  private readonly writer: EventWriter;
  private answered = 0;

  constructor(readonly link: AudioLink) {
    this.writer = new EventWriter(link.commands);
  }

  /** Throws `InputError` for a bad event, and `BusyError` if too much is on its way already. */
  post(letter: Letter, evenIfFull = mustArrive(letter.events)): void {
    const batch = encodeBatch(letter.events, this.link.rate, letter.seconds);
    if (this.writer.full && !evenIfFull) {
      throw new BusyError("events are coming in faster than they can be played; send fewer, or try again in a moment");
    }
    this.writer.write(batch, letter.seconds);
    this.letters.push(letter);
  }

  /** Answers the letters that the audio thread has dealt with. `beforeAnswering` sees everything that they caused. */
  collect(beforeAnswering: () => void): void {
    const { refusals } = this.link;
    const count = this.link.get(Flag.BATCHES) - this.answered & COUNTER_MASK;
    beforeAnswering();
    for (const letter of this.letters.splice(0, count)) {
      const refused = refusals.length > 0 && refusals.records[refusals.peek(0)] === this.answered;
      this.answered = this.answered + 1 & COUNTER_MASK;
      if (refused) {
        refusals.consume(1);
        letter.refused(
          new BusyError(`at most ${MAX_WAITING} events can wait for their time; cancel some, or send the rest later`),
        );
      } else letter.accepted();
    }
    this.writer.flush();
  }
}
