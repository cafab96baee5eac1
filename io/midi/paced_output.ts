/**
 * ALSA drops an event that does not fit its receiver's queue, which by default holds 5,572 bytes for a program and
 * 4,096 for a device. So a long sysex has to go in pieces, and no faster than a cable takes them away.
 */
import type { DriverOutput } from "./driver_ports.ts";

/** RtMidi holds a piece back until it is as long as the longest that it was ever given, so this never varies. */
const PIECE_BYTES = 256;
/** So much of a message goes at once. */
const BURST_BYTES = 2048;
const CABLE_BYTES_A_SECOND = 3125;
/** About ten seconds' worth. A sysex that would pass it is dropped, since notes wait behind it. */
const MOST_WAITING_PIECES = 128;

/** Gives a class of port like `Output`, which sends a long sysex in pieces and keeps later messages behind it. */
export function paced(Output: new () => DriverOutput): new () => DriverOutput {
  return class extends Output {
    private readonly waiting: { bytes: number[]; pausesAfter: boolean }[] = [];
    private pause?: ReturnType<typeof setTimeout>;

    override sendMessage(bytes: number[]): void {
      const pieces = Math.ceil(bytes.length / PIECE_BYTES);
      if (pieces > 1 && this.waiting.length + pieces > MOST_WAITING_PIECES) return;
      for (let end = PIECE_BYTES; end < bytes.length + PIECE_BYTES; end += PIECE_BYTES) {
        this.waiting.push({ bytes: bytes.slice(end - PIECE_BYTES, end), pausesAfter: end >= BURST_BYTES });
      }
      if (this.pause === undefined) this.sendWaiting();
    }

    override destroy(): void {
      clearTimeout(this.pause);
      super.destroy();
    }

    private sendWaiting(): void {
      this.pause = undefined;
      while (this.pause === undefined && this.waiting.length > 0) {
        const { bytes, pausesAfter } = this.waiting.shift()!;
        super.sendMessage(bytes);
        if (pausesAfter) this.pause = setTimeout(() => this.sendWaiting(), 1000 * PIECE_BYTES / CABLE_BYTES_A_SECOND);
      }
    }
  };
}
