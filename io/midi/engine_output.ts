/** Sends what the engine transmits to the MIDI ports, each message at its time. It runs on the MIDI thread. */
import { Field } from "../../engine/events/records.ts";
import { messageLength, Status } from "../../engine/midi/controllers.ts";
import { type AudioLink, Flag } from "../audio/link/link.ts";
import { ThruNotes } from "./thru_notes.ts";

/** The audio thread cannot wake this one without the risk of waiting, so this one looks. */
const LOOK_MILLISECONDS = 1;
/** Time to render a block in, on top of the block's own length. */
const MARGIN_SECONDS = 0.001;
/** The engine may be switched on this much sooner than its output. */
const FRESH_SECONDS = 0.5;

export class EngineOutput {
  private readonly notes = new ThruNotes();
  private playing = false;
  private timer?: ReturnType<typeof setInterval>;

  constructor(private link: AudioLink, private readonly send: (bytes: Uint8Array) => void) {}

  /** Switched off, it leaves no note down and no song playing. */
  switchOn(on: boolean): void {
    if (on === (this.timer !== undefined)) return;
    clearInterval(this.timer);
    this.timer = on ? setInterval(() => this.sendDue(), LOOK_MILLISECONDS) : undefined;
    if (on) this.dropStale();
    else this.end();
  }

  moveTo(link: AudioLink): void {
    this.end();
    this.link = link;
  }

  private sendDue(): void {
    const { link, link: { transmitted: ring } } = this;
    // An export's notes go nowhere but to JACK.
    if (link.get(Flag.FREEWHEELING) > 0) return this.end();
    if (ring.length === 0) return;
    // A constant delay, as for what comes in, so that a block's messages do not leave in a bunch.
    const due = (link.seconds - MARGIN_SECONDS) * link.rate - link.get(Flag.BUFFER);
    while (ring.length > 0 && ring.records[ring.peek(0) + Field.FRAME] <= due) {
      const at = ring.peek(0) + Field.A;
      const bytes = Uint8Array.from(ring.records.subarray(at, at + messageLength(ring.records[at])));
      ring.consume(1);
      this.notes.follow(bytes);
      if (bytes[0] >= Status.START) this.playing = bytes[0] !== Status.STOP;
      this.send(bytes);
    }
  }

  /** The engine's last messages, such as a Stop, may have come after this was switched off. */
  private dropStale(): void {
    const { link, link: { transmitted: ring } } = this;
    const oldest = (link.seconds - FRESH_SECONDS) * link.rate;
    while (ring.length > 0 && ring.records[ring.peek(0) + Field.FRAME] < oldest) ring.consume(1);
  }

  private end(): void {
    const { transmitted } = this.link;
    transmitted.consume(transmitted.length);
    for (const ending of this.notes.takeEndings()) this.send(ending);
    if (this.playing) this.send(Uint8Array.of(Status.STOP));
    this.playing = false;
  }
}
