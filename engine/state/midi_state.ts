/** The share of the published state that shows what MIDI has left in force: the wheels, the pedal and the tuning. */
import { MIDI_CHANNELS, NOTES } from "../../voices/key.ts";
import { A4, A4_HZ, TuningAt } from "../../voices/tuning.ts";

/** Offsets within a channel's share. */
export const WheelsAt = { BEND: 0, WHEEL: 1, SUSTAIN: 2, END: 3 } as const;
/** The tuning follows the channels. */
export const MIDI_TUNING_AT = MIDI_CHANNELS * WheelsAt.END;
export const MIDI_STATE_SIZE = MIDI_TUNING_AT + TuningAt.END;

export interface Wheels {
  /** −1 to 1. */
  readonly bend: number;
  /** The modulation wheel, 0 to 1. */
  readonly wheel: number;
  readonly sustain: boolean;
}

export interface Pitches {
  /** In Hz, for each of the 128 keys; 0 for a silent one. */
  readonly frequencies: readonly number[];
  /** Whether sysex has moved any key, on any channel, from where the stored tuning has it. */
  readonly retuned: boolean;
}

/** One for each channel. */
export function readWheels(share: Float64Array): Wheels[] {
  return Array.from({ length: MIDI_CHANNELS }, (_, channel) => {
    const own = share.subarray(channel * WheelsAt.END);
    return { bend: own[WheelsAt.BEND], wheel: own[WheelsAt.WHEEL], sustain: own[WheelsAt.SUSTAIN] > 0 };
  });
}

/** `channel` counts from 0. */
export function readPitches(share: Float64Array, channel: number): Pitches {
  const tuning = share.subarray(MIDI_TUNING_AT, MIDI_STATE_SIZE);
  const pitches = Array.from(tuning.subarray(TuningAt.PITCHES, TuningAt.PITCHES + NOTES));
  const master = tuning[TuningAt.MASTER] + tuning[TuningAt.MASTER + 1];
  const offsets = tuning.subarray(TuningAt.OFFSETS);
  return {
    frequencies: pitches.map((pitch, note) =>
      A4_HZ * 2 ** ((pitch + offsets[channel * 12 + note % 12] + master - A4) / 12) || 0
    ),
    retuned: master !== 0 || offsets.some((offset) => offset !== 0) ||
      pitches.some((pitch, note) => !Object.is(pitch, tuning[TuningAt.SCALE + note])),
  };
}
