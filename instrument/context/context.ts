/** What the parts of an instrument share. */
import type { LiveSynth } from "../../io/audio/live_synth.ts";
import type { MidiPorts } from "../../io/midi/ports.ts";

export interface InstrumentContext {
  readonly live: LiveSynth;
  readonly midi: MidiPorts;
  /** Tells the instrument's listeners that a part of its state, such as `settings`, may have changed. */
  changed(part: string): void;
  /** Tells the player of trouble that no request caused. */
  warn(message: string): void;
  /** Runs when the instrument closes, the last added first. */
  defer(cleanUp: () => unknown): void;
}
