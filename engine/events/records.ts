/**
 * Events as the audio thread sees them: records of eight float64s, which pass through rings and the schedule as an
 * array and an offset, so that nothing is allocated. An event is one record or a run of them.
 */
export const RECORD_SIZE = 8;

/** Offsets within a record. What `A` to `D` mean depends on the kind. A part is always in `D`, from 0. */
export const Field = {
  FRAME: 0,
  /** Takes the place of the frame while a record that `lastsBeats` acts. */
  END_BEAT: 0,
  KIND: 1,
  SOURCE: 2,
  TAG: 3,
  A: 4,
  B: 5,
  C: 6,
  D: 7,
} as const;

/** Most kinds from `STAGE_BEGIN` up only prepare the record that ends their event. See `countsAsEvent`. */
export const Kind = {
  /** status, first data byte, second data byte */
  MIDI: 1,
  /** key on channel 0, velocity, length, part or minus the channel (from 1) whose parts play it */
  NOTE: 2,
  /** gain */
  MASTER_GAIN: 3,
  /** slot, stored value, length of the ramp, part */
  SET: 4,
  /** token, 1 if a strip was staged too, part; loads what was staged */
  LOAD: 5,
  /** knob, position, pickup, part */
  KNOB: 6,
  PANIC: 7,
  /** tag, or 0 for all */
  CANCEL: 8,
  /** 1 to rest the controllers too */
  RELEASE: 9,
  /** hardware */
  PORT: 10,
  /** Brings the sounding notes to the tuning that the records before it changed. */
  RETUNE: 11,
  /** bpm or 0, beat or NaN */
  TEMPO: 12,
  /** channel from 1, or 0 for all */
  CHANNEL: 13,
  /** source, `CLOCK_AUTO`, `CLOCK_NONE` or `CLOCK_JACK` */
  CLOCK: 14,
  CLEAR_MAPPINGS: 15,
  /** mode, 1 if a controller keeps the targets that it has */
  LEARN: 16,
  /** program, token, whether to store what was staged or to empty the place */
  PROGRAM: 17,
  /** Lifts keys and pedals, goes back to the controllers of power-on, and undoes any tuning that came by MIDI. */
  SYSTEM_RESET: 18,
  /** input, volts, frames until it lapses */
  CV: 19,
  /** output, volts or NaN */
  CV_HOLD: 20,
  /** settling time and gap in frames, pulses a beat; puts the staged routes in force */
  CV_MAPPING: 21,
  CV_CLEAR_CALIBRATION: 22,
  /** mask of channels */
  RESET_CHANNELS: 23,
  /** As `SYSTEM_RESET`, but keys and pedals stay down. */
  RESET_MIDI: 24,
  /** number of parts, token; loads the staged parts */
  LOAD_MULTI: 25,
  /** Adds what was staged. */
  ADD_PART: 26,
  /** part */
  REMOVE_PART: 27,
  /** offset in the strip, value, part */
  SET_STRIP: 28,
  /** entry, or else a step of ±1 */
  GO_TO_ENTRY: 29,
  /** entry, number of staged parts or 0 to empty it, token */
  ENTRY: 30,
  /** three words of the name, channel; loads the bytes that came before */
  DX7_VOICE: 31,
  /** Stages `init`, hearing everything. */
  STAGE_BEGIN: 32,
  /** offset in a packed part, value */
  STAGE_VALUE: 33,
  /** key, pitch in semitones or NaN for silence, whether it outlasts a system reset, 1 to spare sounding notes */
  KEY_PITCH: 34,
  /** mask of channels, pitch class, semitones, 1 to spare sounding notes */
  SCALE_OFFSET: 35,
  /** coarse or fine, semitones */
  MASTER_TUNING: 36,
  /** source or `ANY_SOURCE`, controller + 128 × channel (from 1, or 0 for any), target, mode */
  ADD_MAPPING: 37,
  /** target */
  LEARN_TARGET: 38,
  /** slot + `ROUTE_INPUT_STEP` × input, depth, offset, slew in frames */
  CV_ROUTE: 39,
  /** input, offset, gain */
  CV_INPUT_CALIBRATION: 40,
  /** output, volts sent, volts measured */
  CV_OUTPUT_POINT: 41,
  /** token, how many of the `SET`s that follow are the morph, nothing, part */
  MORPH: 42,
  /** a `Leaving` */
  LEAVE: 43,
  /** part; puts what was staged among the staged parts */
  STAGE_PART: 44,
  /** number of entries, channel from 1 or 0 for none, present entry or −1 */
  SET_LIST: 45,
  /** 1 to keep the old sound */
  HELD_NOTES: 46,
  /** three words of a voice, the number of their first byte */
  DX7_BYTES: 47,
  /** as `SET`, with a channel in place of the part */
  DX7_SET: 48,
  /** place in the name, character, nothing, channel */
  DX7_LETTER: 49,
  /** as `NOTE`, with no duration; velocity 0 lifts the key */
  KEY: 50,
  /** beat, 1 if that counts from this record's frame, frames after it; says when the next record acts */
  ON_BEAT: 51,
  /** the stored values at the controller's bottom and top; follows its `ADD_MAPPING` */
  MAPPING_RANGE: 52,
  /** 1 to report them */
  REPORT_EDITS: 53,
  /** channel from 0, controller, value, 1 if it is feedback */
  SENT_CONTROLLER: 54,
  /** a bit for each of `MESSAGE_KINDS` that the source is not heeded in */
  IGNORE: 55,
  /** 1 to transmit the arpeggiators' notes */
  SEND_NOTES: 56,
  /** 1 to transmit clock */
  SEND_CLOCK: 57,
  /** seconds */
  CLOCK_LEAD: 58,
  /** part, or −1 for all */
  SILENCE: 59,
} as const;

/** Whether a record of this kind counts among the waiting events. */
export function countsAsEvent(kind: number): boolean {
  return kind < Kind.STAGE_BEGIN || kind === Kind.KEY || kind === Kind.SILENCE;
}

/** The length of a note or a ramp is in frames, or if it is below 0, in beats. */
export function lastsBeats(records: Float64Array, at: number): boolean {
  const kind = records[at + Field.KIND];
  return (kind === Kind.NOTE || kind === Kind.SET) && records[at + Field.C] < 0;
}

/** When a `LEAVE` acts: as its source goes, after the last thing that it scheduled, or where that was expected, in beats. */
export const Leaving = { AT_ONCE: 0, AT_END: 1, AT_LIKELY_END: 2 } as const;

/** By kind: the fields that are lengths in frames, and so depend on the rate. */
export const DURATION_FIELDS: Readonly<Record<number, readonly number[]>> = {
  [Kind.NOTE]: [Field.C],
  [Kind.SET]: [Field.C],
  [Kind.CV]: [Field.C],
  [Kind.CV_MAPPING]: [Field.A, Field.B],
  [Kind.CV_ROUTE]: [Field.D],
};

export const ROUTE_INPUT_STEP = 1 << 16;
export const ANY_SOURCE = -1;
export const CLOCK_AUTO = -1;
export const CLOCK_NONE = -2;
export const CLOCK_JACK = -3;
