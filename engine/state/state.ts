/** What a `Synth` publishes about itself: one flat array of float64s, cheap to copy to another thread. */
import { MAX_VOICES, VOICE_STATES, type VoiceState } from "../../voices/voice.ts";
import { type CvState, CvStateAt, readCvState } from "../cv/jacks.ts";
import { Report } from "../host/layout.ts";
import { PARAMETERS } from "../parameters/table.ts";

/** Offsets in the state array. */
export const StateAt = {
  FRAME: 0,
  BEAT: 1,
  TEMPO: 2,
  TEMPO_SOURCE: 3,
  TOKEN: 4,
  EDITED: 5,
  REVISION: 6,
  WAITING: 7,
  LEARNING: 8,
  KEYS_HELD: 9,
  METERS: 10,
  VOICE_COUNT: 13,
  INPUT_VCO: 14,
  INPUT_TARGET: 15,
  INPUT_LOCKED: 16,
  VOICES: 17,
} as const;

/** Offsets within a voice's part of the state array. */
export const VoiceAt = { STATE: 0, NOTE: 1, VELOCITY: 2, CHANNEL: 3, REPORT: 4 } as const;
export const VOICE_FIELDS = VoiceAt.REPORT + Report.COUNT;
export const CV_AT = StateAt.VOICES + MAX_VOICES * VOICE_FIELDS;
export const VALUES_AT = CV_AT + CvStateAt.END;
export const STATE_SIZE = VALUES_AT + PARAMETERS.length;

export const TEMPO_SOURCES = ["internal", "clock", "file"] as const;

export interface VoiceStatus {
  /** `null` while idle. */
  readonly note: number | null;
  readonly state: VoiceState;
  readonly velocity: number;
  /** Counted from 1, or `null` while idle or played by a gate input. */
  readonly channel: number | null;
  /** The amp envelope, 0-1. */
  readonly level: number;
  /** The note's frequency, with glide and bend. */
  readonly hz: number;
  /** The VCO's frequency and the one that it chases. Both are 0 while the PLL is off or the voice idle. */
  readonly pll: { readonly locked: boolean; readonly hz: number; readonly target: number };
}

export interface SynthState {
  readonly frame: number;
  readonly beat: number;
  readonly tempo: number;
  readonly tempoSource: typeof TEMPO_SOURCES[number];
  /** The token of the sound last loaded, and whether it has been changed since. */
  readonly token: number;
  readonly edited: boolean;
  /** Grows whenever a value changes. */
  readonly revision: number;
  /** Events waiting for their time. */
  readonly waiting: number;
  /** How many targets MIDI learn still has to map. */
  readonly learning: number;
  readonly keysHeld: number;
  /** Peak levels, where 1 is full scale. */
  readonly meters: { readonly left: number; readonly right: number; readonly input: number };
  /** The audio input's loop. Its `target` is 0 unless `pll.source` is `fundamental` and a note has been found. */
  readonly inputPll: VoiceStatus["pll"];
  readonly voices: readonly VoiceStatus[];
  readonly cv: CvState;
  /** @deprecated The engine's own form of the parameters' values. Use `Synth.get`. */
  readonly values: Float64Array;
}

/** For the instrument's own code, which may read the stored values by slot. */
export interface EngineState extends Omit<SynthState, "values"> {
  readonly values: Float64Array;
}

function readVoice(state: Float64Array, at: number): VoiceStatus {
  const voiceState = VOICE_STATES[state[at + VoiceAt.STATE]];
  const report = state.subarray(at + VoiceAt.REPORT);
  return {
    note: voiceState === "idle" ? null : state[at + VoiceAt.NOTE],
    state: voiceState,
    velocity: state[at + VoiceAt.VELOCITY],
    channel: state[at + VoiceAt.CHANNEL] || null,
    level: report[Report.LEVEL],
    hz: report[Report.HZ],
    pll: { locked: report[Report.LOCKED] > 0, hz: report[Report.VCO], target: report[Report.TARGET] },
  };
}

/** Names the contents of an array that `publishState` filled. */
export function readState(state: Float64Array): EngineState {
  return {
    frame: state[StateAt.FRAME],
    beat: state[StateAt.BEAT],
    tempo: state[StateAt.TEMPO],
    tempoSource: TEMPO_SOURCES[state[StateAt.TEMPO_SOURCE]],
    token: state[StateAt.TOKEN],
    edited: state[StateAt.EDITED] > 0,
    revision: state[StateAt.REVISION],
    waiting: state[StateAt.WAITING],
    learning: state[StateAt.LEARNING],
    keysHeld: state[StateAt.KEYS_HELD],
    meters: { left: state[StateAt.METERS], right: state[StateAt.METERS + 1], input: state[StateAt.METERS + 2] },
    inputPll: {
      locked: state[StateAt.INPUT_LOCKED] > 0,
      hz: state[StateAt.INPUT_VCO],
      target: state[StateAt.INPUT_TARGET],
    },
    voices: Array.from(
      { length: state[StateAt.VOICE_COUNT] },
      (_, voice) => readVoice(state, StateAt.VOICES + voice * VOICE_FIELDS),
    ),
    cv: readCvState(state, CV_AT),
    values: state.slice(VALUES_AT, STATE_SIZE),
  };
}
