import { messageLength, Status } from "./controllers.ts";

const MAX_SYSEX_BYTES = 1 << 20;

/**
 * Cuts a stream of MIDI bytes into whole messages, each with its status byte. It follows running status, lets real-time
 * bytes fall inside any message, and joins a sysex that comes in pieces. Keep one for each sender.
 */
export class MidiParser {
  /** How many bytes belonged to no message: data with no status, a message cut short, or a sysex over the limit. */
  discarded = 0;
  private message: number[] = [];
  private runningStatus = 0;

  /** Whether the last message still lacks bytes. */
  get midMessage(): boolean {
    return this.message.length > 0;
  }

  push(bytes: Iterable<number>): Uint8Array[] {
    const messages: Uint8Array[] = [];
    for (const byte of bytes) {
      if (byte >= Status.CLOCK) messages.push(Uint8Array.of(byte));
      else if (this.completes(byte)) {
        messages.push(new Uint8Array(this.message));
        this.message = [];
      }
    }
    return messages;
  }

  private completes(byte: number): boolean {
    const inSysex = this.message[0] === Status.SYSEX;
    if (inSysex && this.message.length === MAX_SYSEX_BYTES) {
      this.discard();
      return this.completes(byte);
    }
    if (byte === Status.END_OF_SYSEX && inSysex) return this.message.push(byte) > 0;
    if (byte >= Status.NOTE_OFF) {
      this.discard();
      this.runningStatus = byte < Status.SYSEX ? byte : 0;
    } else if (this.message.length === 0 && this.runningStatus !== 0) {
      this.message.push(this.runningStatus);
    }
    if (this.message.length === 0 && (byte < Status.NOTE_OFF || byte === Status.END_OF_SYSEX)) {
      this.discarded++;
      return false;
    }
    this.message.push(byte);
    return this.message[0] !== Status.SYSEX && this.message.length === messageLength(this.message[0]);
  }

  private discard(): void {
    this.discarded += this.message.length;
    this.message = [];
  }
}
