/** What MIDI has left in force in the engine, which no setting records: the wheels, the pedal and any retuning. */
import { type Pitches, readPitches, readWheels, type Wheels } from "../../engine/state/midi_state.ts";
import { MIDI_STATE_AT, PARTS_AT } from "../../engine/state/state.ts";
import type { LiveSynth } from "../../io/audio/live_synth.ts";
import type { Settings } from "../settings/settings.ts";
import type { CurrentMulti } from "../sound/current_multi.ts";

/** Real-time universal sysex: master fine and coarse tuning at their centres, and no scale offset on any channel. */
const UNTUNING = [[4, 3, 0, 64], [4, 4, 0, 64], [8, 8, 3, 127, 127, ...Array<number>(12).fill(64)]]
  .map((body) => ({ type: "midi", bytes: [0xf0, 0x7f, 0x7f, ...body, 0xf7] }) as const);

export class MidiState {
  constructor(
    private readonly live: LiveSynth,
    private readonly helpers: { settings: Settings; multi: CurrentMulti },
  ) {}

  /** One for each channel. */
  get wheels(): Wheels[] {
    return readWheels(this.published);
  }

  /** On the part's channel. If it hears them all, on the instrument's, or else on channel 1. */
  pitchesOf(part: number): Pitches {
    const { multi, settings } = this.helpers;
    const channels = [multi.parts[part - 1]?.settings.channel, settings.values.channel];
    return readPitches(this.published, (channels.find((channel) => typeof channel === "number") ?? 1) - 1);
  }

  /** Goes back to the stored tuning. Unlike a reset, it leaves the keys, the controllers and MPE alone. */
  undoRetuning(): Promise<void> {
    const { settings } = this.helpers;
    return this.live.send([...UNTUNING, ...settings.events({ tuning: settings.values.tuning })]);
  }

  private get published(): Float64Array {
    return this.live.link.copyState(PARTS_AT).subarray(MIDI_STATE_AT);
  }
}
