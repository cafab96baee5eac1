/** The sysex that any instrument may be sent: tuning, master volume and resets. Every device id is answered to. */
import { NOTES } from "../../voices/key.ts";
import { CENTRE } from "../midi/controllers.ts";
import { Kind } from "./records.ts";

/** A record's kind, and then its fields from `A`. */
export type Instruction = readonly [kind: number, ...fields: number[]];

const NON_REAL_TIME = 0x7e;
const REAL_TIME = 0x7f;
export const ROLAND = 0x41;
export const YAMAHA = 0x43;
const NAME_BYTES = 16;
/** No message that is known here has any meaning past so many bytes. */
const LONGEST_BODY = 1024;
/** The three bytes that choose channels, with all sixteen set. */
const EVERY_CHANNEL = [0x03, 0x7f, 0x7f];
const COARSE = 0;
const FINE = 1;

export type SoundStandard = "GM" | "GM2" | "GS" | "XG";

/** What many files begin with: General MIDI on and off, the GS reset, the SC-88's mode set and XG on. −1 is the device id. */
const RESETS: readonly (readonly [SoundStandard, readonly number[]])[] = [
  ["GM", [NON_REAL_TIME, -1, 0x09, 0x01]],
  ["GM", [NON_REAL_TIME, -1, 0x09, 0x02]],
  ["GM2", [NON_REAL_TIME, -1, 0x09, 0x03]],
  ["GS", [ROLAND, -1, 0x42, 0x12, 0x40, 0x00, 0x7f]],
  ["GS", [ROLAND, -1, 0x42, 0x12, 0x00, 0x00, 0x7f]],
  ["XG", [YAMAHA, -1, 0x4c, 0x00, 0x00, 0x7e]],
];

/** The standard that a whole sysex message resets an instrument to, if it is a reset. */
export function standardOfReset(message: ArrayLike<number>): SoundStandard | undefined {
  return RESETS.find(([, start]) => start.every((byte, index) => byte < 0 || message[index + 1] === byte))?.[0];
}

/** A pitch in three bytes: the semitone, and 14 bits of the next. All ones means "leave it". */
function keyPitch(note: number, [semitone, high, low]: readonly number[]): Instruction[] {
  if (semitone === 127 && high === 127 && low === 127) return [];
  return [[Kind.KEY_PITCH, note, semitone + (high << 7 | low) / 16384, 0]];
}

function everyKey(data: readonly number[]): Instruction[] {
  if (data.length < 3 * NOTES) return [];
  return Array.from({ length: NOTES }, (_, note) => keyPitch(note, data.slice(3 * note, 3 * note + 3))).flat();
}

function someKeys([count, ...data]: readonly number[]): Instruction[] {
  const length = Math.min(count, data.length >> 2);
  return Array.from({ length }, (_, index) => keyPitch(data[4 * index], data.slice(4 * index + 1, 4 * index + 4)))
    .flat();
}

/** Twelve offsets: of one byte in cents, or of two that span ±100 cents. */
function octave([top, middle, bottom, ...data]: readonly number[], width: 1 | 2): Instruction[] {
  if (data.length < 12 * width) return [];
  const channels = (top & 3) << 14 | middle << 7 | bottom;
  return Array.from({ length: 12 }, (_, pitchClass) => {
    const at = pitchClass * width;
    const semitones = width === 1 ? (data[at] - 64) / 100 : ((data[at] << 7 | data[at + 1]) - CENTRE) / CENTRE;
    return [Kind.SCALE_OFFSET, channels, pitchClass, semitones];
  });
}

/** The MIDI Tuning Standard. There is one tuning, so its bank and program numbers are passed over. */
function tuning(command: number, data: readonly number[]): Instruction[] {
  if (command === 1) return everyKey(data.slice(1 + NAME_BYTES));
  if (command === 4) return everyKey(data.slice(2 + NAME_BYTES));
  if (command === 2) return someKeys(data.slice(1));
  if (command === 7) return someKeys(data.slice(2));
  if (command === 5 || command === 6) {
    return octave([...EVERY_CHANNEL, ...data.slice(2 + NAME_BYTES)], command === 5 ? 1 : 2);
  }
  return command === 8 || command === 9 ? octave(data, command === 8 ? 1 : 2) : [];
}

/** The channel, from 0, that a GS part starts on. Part 0 is channel 10, and 1-9 come before it. */
export function channelOfRolandPart(part: number): number {
  return part === 0 ? 9 : part <= 9 ? part - 1 : part;
}

/** Roland's scale tuning: cents for some of one part's twelve notes. */
function rolandOctave([, , model, command, block, part, address, ...data]: readonly number[]): Instruction[] {
  if (model !== 0x42 || command !== 0x12 || block !== 0x40 || part >> 4 !== 1 || address < 0x40) return [];
  const channel = channelOfRolandPart(part & 15);
  const first = address - 0x40;
  const offsets = data.slice(0, -1).filter((_, index) => first + index < 12);
  return offsets.map((cents, index) => [Kind.SCALE_OFFSET, 1 << channel, first + index, (cents - 64) / 100]);
}

function changesIn(body: readonly number[]): Instruction[] {
  const [id, , family, command] = body;
  if (id === ROLAND) return rolandOctave(body);
  if (family === 8 && id === REAL_TIME) return tuning(command, body.slice(4));
  // These set a tuning up, and so leave the notes that sound where they are.
  if (family === 8 && id === NON_REAL_TIME) return tuning(command, body.slice(4)).map((change) => [...change, 1]);
  return family === 4 && id === REAL_TIME ? deviceControl(command, body.slice(4)) : [];
}

function deviceControl(command: number, [low, high]: readonly number[]): Instruction[] {
  if (high === undefined) return [];
  if (command === 1) return [[Kind.MASTER_GAIN, ((high << 7 | low) / 16383) ** 2]];
  if (command === 3) return [[Kind.MASTER_TUNING, FINE, ((high << 7 | low) - CENTRE) / CENTRE]];
  return command === 4 ? [[Kind.MASTER_TUNING, COARSE, high - 64]] : [];
}

/** What a whole sysex message, from F0 to F7, asks of the synth: nothing, if it is not one that is known. */
export function universalInstructions(message: ArrayLike<number>): Instruction[] {
  // A file can hold bytes that no cable could carry, and a master volume of FF FF would be 12 dB too loud.
  for (let at = 1; at < message.length - 1; at++) if (message[at] > 127) return [];
  const body = Array.from({ length: Math.min(message.length - 2, LONGEST_BODY) }, (_, at) => message[at + 1]);
  if (standardOfReset(message)) return [[Kind.SYSTEM_RESET]];
  const changes = changesIn(body);
  return changes.length > 0 ? [...changes, [Kind.RETUNE]] : [];
}
