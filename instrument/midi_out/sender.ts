import type { Notice } from "../../engine/events/notices.ts";
import type { EngineState } from "../../engine/state/state.ts";
import type { MidiStatus } from "../../io/midi/ports.ts";
import type { SettingsValues } from "../settings/sections.ts";

/** A control change on its way out. */
export interface Outgoing {
  readonly bytes: readonly number[];
  /** Where it goes, by name. */
  readonly ports: readonly string[];
  /** The sources that might send it back. */
  readonly echoers: readonly number[];
  /** Whether it moves a device's control. */
  readonly feedback?: boolean;
}

/**
 * One kind of output. A MIDI cable carries 20 control changes in a round, which all senders together must keep within.
 */
export interface Sender {
  /** Gives whether it has anything to do under these settings and with these ports. */
  configure(settings: SettingsValues, status: MidiStatus): boolean;
  /** Takes each notice, in order, whose cause the state shows. */
  hear(notice: Notice, state: EngineState): void;
  takeRound(state: EngineState): Outgoing[];
  /** Forgets all that was counted in frames, or sent through the audio device's own port. */
  restart(): void;
}
