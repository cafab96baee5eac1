import { PULSES_PER_BEAT } from "../clock/clock_follower.ts";
import { Jump, type Transport } from "../clock/transport.ts";
import { Status } from "../midi/controllers.ts";
import type { OutgoingMidi } from "./outgoing.ts";

/** A song position counts sixteenth notes, in 14 bits. */
const PULSES_PER_SIXTEENTH = PULSES_PER_BEAT / 4;
const POSITIONS = 1 << 14;
/** A pulse that is less overdue than this, in pulses, still goes out. A followed clock is that uncertain. */
const GRACE = 0.5;
/** Pulses that were missed go out at once, to keep the receiver's count. Past this many, it is told the position. */
const MOST_MISSED = PULSES_PER_BEAT;
/** A song that goes on this soon after it stopped has only jumped, as at the end of a loop. */
const JUMP_SECONDS = 0.25;

/** MIDI clock from the instrument's own beat. A song, in a file or a DAW, also gives Start, Stop and its position. */
export class ClockSender {
  /** The number of the next pulse from the song's start, or NaN while none is sent. */
  private pulse = NaN;
  private playing = false;
  /** The receiver has been stopped, and is to start with the next pulse. */
  private cued = false;
  private stoppedFrame = -Infinity;
  private readonly transport: Transport;
  private readonly outgoing: OutgoingMidi;

  constructor(transport: Transport, outgoing: OutgoingMidi) {
    [this.transport, this.outgoing] = [transport, outgoing];
  }

  /** Call once all that is due on this frame has been done, and before the transport's `jump` is cleared. */
  follow(): void {
    const { transport } = this;
    const { gridded, beat } = transport;
    const ahead = this.pulse - beat * PULSES_PER_BEAT;
    const inStep = ahead > -MOST_MISSED && ahead < PULSES_PER_SIXTEENTH + 1;
    if (inStep && transport.jump === Jump.NONE && gridded === (this.playing || this.cued)) return;
    const { pulse } = this;
    this.stop();
    this.cued = gridded;
    const step = gridded ? PULSES_PER_SIXTEENTH : 1;
    // The beat is ahead of a song as it starts, and the receiver must not miss its first sixteenth for that.
    const starts = gridded && transport.frame - this.stoppedFrame > JUMP_SECONDS * transport.rate;
    const from = starts ? beat - Math.max(transport.ahead, 0) * transport.bpm / 60 : beat;
    const next = Math.max(0, Math.ceil((from * PULSES_PER_BEAT - GRACE) / step) * step);
    this.pulse = !gridded && inStep && transport.jump === Jump.NONE ? pulse : next;
    const position = this.pulse / PULSES_PER_SIXTEENTH % POSITIONS;
    if (gridded && this.pulse > 0) this.outgoing.add(Status.SONG_POSITION, position & 127, position >> 7);
  }

  /** Sends the pulses of the next `frames` frames. */
  run(frames: number): void {
    const { transport, outgoing, outgoing: { offset } } = this;
    for (let wait; (wait = transport.frameAt(this.pulse / PULSES_PER_BEAT) - transport.frame) < frames; this.pulse++) {
      outgoing.offset = offset + Math.max(wait, 0) | 0;
      if (this.cued) outgoing.add(this.pulse === 0 ? Status.START : Status.CONTINUE);
      this.playing ||= this.cued;
      this.cued = false;
      outgoing.add(Status.CLOCK);
    }
  }

  stop(): void {
    if (this.playing) {
      this.outgoing.add(Status.STOP);
      this.stoppedFrame = this.transport.frame;
    }
    this.playing = this.cued = false;
    this.pulse = NaN;
  }
}
