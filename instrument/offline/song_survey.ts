/** What a first reading of a song's messages shows. Channels count from 0. */
import { universalInstructions } from "../../engine/events/universal_sysex.ts";
import { Controller, Rpn, Status } from "../../engine/midi/controllers.ts";
import type { MessageBytes, StreamedMessage } from "../../io/files/song.ts";
import { strikes } from "./restruck_keys.ts";

const MPE_MANAGERS: readonly number[] = [0, 15];

/** The messages whose effect on a channel outlasts its notes. */
const MOVERS: readonly number[] = [Status.CONTROLLER, Status.CHANNEL_PRESSURE, Status.BEND];

/** Follows the MPE zones that a song sets up. */
export class Zones {
  /** By manager: the most members that the song gives its zone, if it sets one at all. */
  readonly sizes = new Map<number, number>();
  private readonly selected = MPE_MANAGERS.map((manager) => ({ manager, coarse: -1, fine: -1 }));

  follow(bytes: MessageBytes): void {
    for (const rpn of this.selected) {
      if (bytes[0] !== Status.CONTROLLER + rpn.manager) continue;
      if (bytes[1] === Controller.RPN) rpn.coarse = bytes[2];
      if (bytes[1] === Controller.RPN_FINE) rpn.fine = bytes[2];
      if (bytes[1] !== Controller.DATA || rpn.coarse !== 0 || rpn.fine !== Rpn.MPE_ZONE) continue;
      this.sizes.set(rpn.manager, Math.max(this.sizes.get(rpn.manager) ?? 0, Math.min(bytes[2], 15)));
    }
  }

  /** The channels that are in a zone, managers and members. */
  get channels(): Set<number> {
    return new Set(
      [...this.sizes].flatMap(([manager, members]) =>
        members === 0 ? [] : Array.from({ length: members + 1 }, (_, step) => Math.abs(manager - step))
      ),
    );
  }

  /** The managers whose zone has the channel. */
  managersOf(channel: number): number[] {
    return MPE_MANAGERS.filter((manager) => (this.sizes.get(manager) ?? -1) >= Math.abs(channel - manager));
  }
}

export class SongSurvey {
  readonly zones = new Zones();
  readonly portsWithNotes = new Set<number>();
  readonly channelsWithNotes = new Set<number>();
  /** The channels whose controllers it moves. */
  readonly movedChannels = new Set<number>();
  /** Whether it has a sysex that acts on every channel, such as a tuning. */
  readonly reachesAll: boolean = false;

  constructor(messages: Iterable<StreamedMessage>) {
    for (const { bytes, port = 0 } of messages) {
      if (strikes(bytes)) {
        this.portsWithNotes.add(port);
        this.channelsWithNotes.add(bytes[0] & 15);
      } else if (MOVERS.includes(bytes[0] & 0xf0)) {
        this.movedChannels.add(bytes[0] & 15);
        this.zones.follow(bytes);
      } else if (bytes[0] === Status.SYSEX) {
        this.reachesAll ||= universalInstructions(bytes).length > 0;
      }
    }
  }
}
