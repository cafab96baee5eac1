import { Controller, Status } from "../../engine/midi/controllers.ts";

/** What one sender holds down on the instruments that the outputs reach. */
export class ThruNotes {
  /** By channel and key, or channel and pedal: the message that lets go of it. */
  private readonly endings = new Map<number, Uint8Array>();

  /** Takes note of a message that has been passed on. */
  follow([status, first, second]: Uint8Array): void {
    const kind = status & 0xf0;
    const isKey = kind === Status.NOTE_ON || kind === Status.NOTE_OFF;
    const isPedal = kind === Status.CONTROLLER && (first === Controller.SUSTAIN || first === Controller.SOSTENUTO);
    if (!isKey && !isPedal) return;
    const ending = isKey ? Status.NOTE_OFF | status & 15 : status;
    if (kind !== Status.NOTE_OFF && second > 0) this.endings.set(ending << 7 | first, Uint8Array.of(ending, first, 0));
    else this.endings.delete(ending << 7 | first);
  }

  /** The messages that let go of it all. */
  takeEndings(): Uint8Array[] {
    const endings = [...this.endings.values()];
    this.endings.clear();
    return endings;
  }
}
