import { channelOf, isCvKey, type Key, NO_KEY, noteOf, plainKeyOf } from "../../voices/key.ts";
import { HANDLES } from "../host/layout.ts";
import { Status } from "../midi/controllers.ts";
import type { Lineup } from "../rack/lineup.ts";
import type { OutgoingMidi } from "./outgoing.ts";

const RELEASE_VELOCITY = 64;

/**
 * Transmits the arpeggiators' notes. It looks at what they play and is not told, so no note can hang when a part is
 * replaced, copied or removed.
 */
export class NoteSender {
  /** By a part's handle: the key that is down for it at the receiver. */
  private readonly sent = new Int16Array(HANDLES).fill(NO_KEY);
  /** By handle: the key that it should be. */
  private readonly wanted = new Int16Array(HANDLES);
  private down = 0;

  constructor(private readonly lineup: Lineup, private readonly outgoing: OutgoingMidi) {}

  /** Call once all that is due on this frame has been done. */
  follow(): void {
    const { lineup: { all, total }, sent, wanted } = this;
    if (this.down > 0) {
      wanted.fill(NO_KEY);
      for (let index = 0; index < total; index++) {
        const { arpeggiator, kernel } = all[index];
        if (arpeggiator.justStruck === NO_KEY) wanted[kernel.handle] = onWire(arpeggiator.sounding);
      }
      for (let handle = 0; handle < HANDLES; handle++) if (sent[handle] !== wanted[handle]) this.lift(handle);
    }
    for (let index = 0; index < total; index++) {
      const { arpeggiator, kernel } = all[index];
      if (arpeggiator.justStruck === NO_KEY) continue;
      const key = onWire(arpeggiator.justStruck);
      // Layered parts play one note twice, and the receiver has one key for it.
      if (sent.includes(key)) continue;
      if (!this.outgoing.add(Status.NOTE_ON | channelOf(key), noteOf(key), arpeggiator.velocity)) return;
      sent[kernel.handle] = key;
      this.down++;
      // A key that was only tapped has a step of no length.
      if (arpeggiator.sounding === NO_KEY) this.lift(kernel.handle);
    }
  }

  stop(): void {
    for (let handle = 0; this.down > 0 && handle < HANDLES; handle++) this.lift(handle);
  }

  private lift(handle: number): void {
    const key = this.sent[handle];
    if (key === NO_KEY || !this.outgoing.add(Status.NOTE_OFF | channelOf(key), noteOf(key), RELEASE_VELOCITY)) return;
    this.sent[handle] = NO_KEY;
    this.down--;
  }
}

/** A gate input's notes go out on channel 1, and a pitch between two keys as the nearer. */
function onWire(key: Key): Key {
  return isCvKey(key) ? noteOf(key) : plainKeyOf(key);
}
