/** What a `Synth` publishes about itself: one flat array of float64s, cheap to copy to another thread. */
import { MAX_VOICES, VOICE_STATES, type VoiceState } from "../../voices/voice.ts";
import { type CvState, CvStateAt, readCvState } from "../cv/jacks.ts";
import { Report } from "../host/layout.ts";
import { readStrip, STRIP_SIZE } from "../multi/packed_part.ts";
import { MAX_PARTS, type PartSettings } from "../multi/part_settings.ts";
import { PARAMETERS } from "../parameters/table.ts";
import { MIDI_STATE_SIZE } from "./midi_state.ts";

/** Offsets in the state array. */
export const StateAt = {
  FRAME: 0,
  BEAT: 1,
  TEMPO: 2,
  TEMPO_SOURCE: 3,
  MULTI_TOKEN: 4,
  MULTI_EDITED: 5,
  REVISION: 6,
  WAITING: 7,
  LEARNING: 8,
  KEYS_HELD: 9,
  /** Left, right and the input. */
  METERS: 10,
  PART_COUNT: 13,
  INPUT_VCO: 14,
  INPUT_TARGET: 15,
  INPUT_LOCKED: 16,
  TAILS: 17,
  ENTRY: 18,
  CV: 19,
} as const;

/** Offsets within a part's share of the state array. */
export const PartAt = { ID: 0, TOKEN: 1, EDITED: 2, METERS: 3, VOICE_COUNT: 5, OPERATORS: 6, STRIP: 12 } as const;
/** Offsets within a voice's share of that. */
export const VoiceAt = { STATE: 0, NOTE: 1, VELOCITY: 2, CHANNEL: 3, REPORT: 4 } as const;
export const VOICE_FIELDS = VoiceAt.REPORT + Report.COUNT;
export const PART_VOICES_AT = PartAt.STRIP + STRIP_SIZE;
export const PART_VALUES_AT = PART_VOICES_AT + MAX_VOICES * VOICE_FIELDS;
export const PART_SIZE = PART_VALUES_AT + PARAMETERS.length;
export const MIDI_STATE_AT = StateAt.CV + CvStateAt.END;
export const PARTS_AT = MIDI_STATE_AT + MIDI_STATE_SIZE;
export const STATE_SIZE = PARTS_AT + MAX_PARTS * PART_SIZE;

export const TEMPO_SOURCES = ["internal", "clock", "file", "jack"] as const;

export interface VoiceStatus {
  /** With its fraction, or in equal semitones if it was given in Hz. `null` while idle. */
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

export interface PartStatus {
  /** Stays with the part while others are added, removed or moved. One that has gone may be given out again. */
  readonly id: number;
  /** The token of the sound last loaded, and whether it has been changed since. */
  readonly token: number;
  readonly edited: boolean;
  readonly settings: PartSettings;
  /** Peak levels after the mixer, with any old sound that still rings. */
  readonly meters: { readonly left: number; readonly right: number };
  readonly voices: readonly VoiceStatus[];
  /** The level of each of six operators in the voice where it is highest: 1 is full, and 0 is 90 dB less, or silent. */
  readonly operators: readonly number[];
}

/** `token`, `edited` and `voices` are part 1's. */
export interface SynthState {
  readonly frame: number;
  readonly beat: number;
  readonly tempo: number;
  readonly tempoSource: typeof TEMPO_SOURCES[number];
  /** The token of the sound last loaded, and whether it has been changed since. */
  readonly token: number;
  readonly edited: boolean;
  /** Grows whenever a value, a part's setting or the list of parts changes. */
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
  readonly parts: readonly PartStatus[];
  /** The token of the multi last loaded, and whether its parts have been added to, removed, loaded or set since. */
  readonly multi: { readonly token: number; readonly edited: boolean };
  /** How many old sounds are ringing out. */
  readonly tails: number;
  /** The entry of the set list that was last loaded, counted from 1. */
  readonly entry: number | null;
  /** @deprecated The engine's own form of the parameters' values. Use `Synth.get`. */
  readonly values: Float64Array;
}

export interface EnginePart extends PartStatus {
  /** As stored, by slot. */
  readonly values: Float64Array;
}

/** For the instrument's own code, which may read the stored values by slot. */
export interface EngineState extends Omit<SynthState, "values" | "parts"> {
  readonly values: Float64Array;
  readonly parts: readonly EnginePart[];
}

/** A key's fraction is binary, and is rounded so that 60.3 reads as 60.3. */
const NOTE_STEPS = 10_000;

function readVoice(state: Float64Array, at: number): VoiceStatus {
  const voiceState = VOICE_STATES[state[at + VoiceAt.STATE]];
  const report = state.subarray(at + VoiceAt.REPORT);
  return {
    note: voiceState === "idle" ? null : Math.round(state[at + VoiceAt.NOTE] * NOTE_STEPS) / NOTE_STEPS,
    state: voiceState,
    velocity: state[at + VoiceAt.VELOCITY],
    channel: state[at + VoiceAt.CHANNEL] || null,
    level: report[Report.LEVEL],
    hz: report[Report.HZ],
    pll: { locked: report[Report.LOCKED] > 0, hz: report[Report.VCO], target: report[Report.TARGET] },
  };
}

function readPart(state: Float64Array, at: number): EnginePart {
  return {
    id: state[at + PartAt.ID],
    token: state[at + PartAt.TOKEN],
    edited: state[at + PartAt.EDITED] > 0,
    settings: readStrip(state, at + PartAt.STRIP),
    meters: { left: state[at + PartAt.METERS], right: state[at + PartAt.METERS + 1] },
    voices: Array.from(
      { length: state[at + PartAt.VOICE_COUNT] },
      (_, voice) => readVoice(state, at + PART_VOICES_AT + voice * VOICE_FIELDS),
    ),
    operators: Array.from(state.subarray(at + PartAt.OPERATORS, at + PartAt.STRIP)),
    values: state.slice(at + PART_VALUES_AT, at + PART_SIZE),
  };
}

/** Names the contents of an array that `publishState` filled. */
export function readState(state: Float64Array): EngineState {
  // An array that nothing has been published to yet reads as one empty part.
  const length = Math.max(state[StateAt.PART_COUNT], 1);
  const parts = Array.from({ length }, (_, index) => readPart(state, PARTS_AT + index * PART_SIZE));
  const { token, edited, voices, values } = parts[0];
  return {
    frame: state[StateAt.FRAME],
    beat: state[StateAt.BEAT],
    tempo: state[StateAt.TEMPO],
    tempoSource: TEMPO_SOURCES[state[StateAt.TEMPO_SOURCE]],
    token,
    edited,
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
    voices,
    cv: readCvState(state, StateAt.CV),
    values,
    parts,
    multi: { token: state[StateAt.MULTI_TOKEN], edited: state[StateAt.MULTI_EDITED] > 0 },
    tails: state[StateAt.TAILS],
    entry: state[StateAt.ENTRY] || null,
  };
}
