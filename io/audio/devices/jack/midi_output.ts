/** Fills JACK's MIDI output for a cycle, in the order of time that JACK asks for. Only a sysex allocates. */
import { messageLength } from "../../../../engine/midi/controllers.ts";
import { OutgoingMidi } from "../../../../engine/transmit/outgoing.ts";
import type { BlockPlayer } from "../../thread/block_player.ts";
import { jackLibrary } from "./library.ts";
import { MAX_MESSAGE_BYTES, type MessageRing } from "./message_ring.ts";

/** As on a cable. Ardour sorts the controllers of one instant by number, which would put an NRPN's value first. */
const MESSAGES_A_SECOND = 1000;
const SHORT_LENGTHS = [0n, 1n, 2n, 3n];

export class JackMidiOutput {
  private readonly jack = jackLibrary();
  private readonly message = new Uint8Array(MAX_MESSAGE_BYTES);
  private frames = 0;
  /** The engine's messages, how many of them to send, and how many have been. */
  private engine = new OutgoingMidi();
  private count = 0;
  private sent = 0;
  /** The frames between the main thread's messages, and the first at which its next may go. */
  private gap = 0;
  private freeAt = 0;

  /** The main thread's messages come through `waiting`. */
  constructor(private readonly port: bigint, private readonly waiting: MessageRing) {}

  /** Call in every cycle, or the port sends again what it last sent. */
  clear(frames: number): void {
    this.frames = frames;
    this.jack.jack_midi_clear_buffer(this.jack.jack_port_get_buffer(this.port, frames));
  }

  begin({ outgoing, link }: BlockPlayer, count: number): void {
    this.engine = outgoing;
    this.count = count;
    this.sent = 0;
    this.gap = link.rate / MESSAGES_A_SECOND | 0;
  }

  /** Adds a message among the others. Call it in the order of time. */
  insert(offset: number, bytes: Uint8Array<ArrayBuffer>, length: bigint): void {
    this.writeBefore(offset);
    this.write(offset, bytes, length);
  }

  finish(): void {
    this.writeBefore(this.frames);
    this.freeAt -= this.frames;
  }

  private writeBefore(end: number): void {
    const { engine: { offsets, bytes }, message } = this;
    for (; this.sent < this.count && offsets[this.sent] < end; this.sent++) {
      this.writeWaitingBefore(offsets[this.sent]);
      for (let byte = 0; byte < 3; byte++) message[byte] = bytes[3 * this.sent + byte];
      this.write(offsets[this.sent], message, SHORT_LENGTHS[messageLength(message[0])]);
    }
    this.writeWaitingBefore(end);
  }

  private writeWaitingBefore(end: number): void {
    for (let length; this.freeAt < end && (length = this.waiting.read(this.message)) > 0; this.freeAt += this.gap) {
      this.write(this.freeAt, this.message, SHORT_LENGTHS[length] ?? BigInt(length));
    }
    // One that comes in the meantime must not go before what is written next.
    this.freeAt = Math.max(this.freeAt, end);
  }

  private write(offset: number, bytes: Uint8Array<ArrayBuffer>, length: bigint): void {
    this.jack.jack_midi_event_write(this.jack.jack_port_get_buffer(this.port, this.frames), offset, bytes, length);
  }
}
