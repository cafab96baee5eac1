/** Numbers from the MIDI 1.0 specification. */

/** Status bytes, without the channel. */
export const Status = {
  NOTE_OFF: 0x80,
  NOTE_ON: 0x90,
  KEY_PRESSURE: 0xa0,
  CONTROLLER: 0xb0,
  PROGRAM: 0xc0,
  CHANNEL_PRESSURE: 0xd0,
  BEND: 0xe0,
  SYSEX: 0xf0,
  TIME_CODE: 0xf1,
  SONG_POSITION: 0xf2,
  SONG_SELECT: 0xf3,
  END_OF_SYSEX: 0xf7,
  CLOCK: 0xf8,
  START: 0xfa,
  CONTINUE: 0xfb,
  STOP: 0xfc,
  ACTIVE_SENSING: 0xfe,
  RESET: 0xff,
} as const;

export const Controller = {
  BANK: 0,
  WHEEL: 1,
  BREATH: 2,
  FOOT: 4,
  PORTAMENTO_TIME: 5,
  DATA: 6,
  VOLUME: 7,
  PAN: 10,
  EXPRESSION: 11,
  BANK_FINE: 32,
  WHEEL_FINE: 33,
  DATA_FINE: 38,
  SUSTAIN: 64,
  PORTAMENTO: 65,
  SOSTENUTO: 66,
  SOFT: 67,
  LAST_PEDAL: 69,
  TIMBRE: 74,
  PORTAMENTO_FROM: 84,
  INCREMENT: 96,
  DECREMENT: 97,
  NRPN_FINE: 98,
  NRPN: 99,
  RPN_FINE: 100,
  RPN: 101,
  ALL_SOUND_OFF: 120,
  RESET_CONTROLLERS: 121,
  LOCAL_CONTROL: 122,
  ALL_NOTES_OFF: 123,
  MONO: 126,
  POLY: 127,
} as const;

/** The registered parameter numbers that are heeded. */
export const Rpn = { BEND_RANGE: 0, FINE_TUNING: 1, COARSE_TUNING: 2, VIBRATO_DEPTH: 5, MPE_ZONE: 6 } as const;

/** The middle of a 14-bit value. */
export const CENTRE = 8192;

/** Controllers 0-31 have their low seven bits this much higher. */
export const FINE_OFFSET = 32;

/** A controller's value at power-on. */
export function restingValue(controller: number): number {
  if (controller === Controller.VOLUME || controller === Controller.EXPRESSION) return 127;
  return controller === Controller.PAN ? 64 : 0;
}

/** Whether a controller is one of the eight that select an RPN or NRPN, or enter its value. */
export function isDataEntry(controller: number): boolean {
  if (controller === Controller.DATA || controller === Controller.DATA_FINE) return true;
  return controller >= Controller.INCREMENT && controller <= Controller.RPN;
}

/** The bytes in a message with this status, other than sysex. */
export function messageLength(status: number): number {
  if (status < Status.SYSEX) return status >= Status.PROGRAM && status < Status.BEND ? 2 : 3;
  if (status === Status.SONG_POSITION) return 3;
  return status === Status.TIME_CODE || status === Status.SONG_SELECT ? 2 : 1;
}

/** The 14-bit value of a high half whose low half has not come, and may never. The top is still in reach. */
export function coarseOnly(value: number): number {
  return value === 127 ? 16383 : value << 7;
}
