/** What a DX7 editor sends, built from the format's description and not by the instrument's own code. */
import { type TrackEvent, variableLength } from "./midi_files.ts";

/** One operator's 21 bytes: a plain gate at ratio 1. */
const operator = (level: number) => [99, 99, 99, 99, 99, 99, 99, 0, 39, 0, 0, 0, 0, 0, 0, 0, level, 0, 1, 0, 7];

/** The numbers of some of the 155 bytes. */
export const Byte = { OP1_LEVEL: 121, OP1_COARSE: 123, ALGORITHM: 134, FEEDBACK: 135, TRANSPOSE: 144, NAME: 145 };

export const ascii = (text: string) => Array.from(text.padEnd(10), (letter) => letter.charCodeAt(0));

/** One sine wave, but for the bytes that are given by number. */
export function voice(name: string, bytes: Record<number, number> = {}): number[] {
  const operators = [0, 0, 0, 0, 0, 99].flatMap(operator);
  const rest = [99, 99, 99, 99, 50, 50, 50, 50, 0, 0, 1, 35, 0, 0, 0, 1, 0, 3, 24];
  return Object.assign([...operators, ...rest, ...ascii(name)], bytes);
}

/** A voice that is no small edit of one with another `rate`: the first two rates of every operator have it. */
export function distinctVoice(name: string, rate: number, bytes: Record<number, number> = {}): number[] {
  const rates = [0, 1, 2, 3, 4, 5].flatMap((place) => [[21 * place, rate], [21 * place + 1, rate]]);
  return voice(name, { ...Object.fromEntries(rates), ...bytes });
}

function dump(header: number[], data: ArrayLike<number>): number[] {
  const sum = Array.from(data).reduce((total, byte) => total + byte, 0);
  return [0xf0, 0x43, ...header, ...Array.from(data), (128 - sum % 128) % 128, 0xf7];
}

export const voiceMessage = (data: ArrayLike<number>, channel = 1) => dump([channel - 1, 0x00, 0x01, 0x1b], data);
export const bankMessage = (data: ArrayLike<number>, channel = 1) => dump([channel - 1, 0x09, 0x20, 0x00], data);
export const voiceRequest = (channel = 1) => [0xf0, 0x43, 0x1f + channel, 0x00, 0xf7];
export const bankRequest = (channel = 1) => [0xf0, 0x43, 0x1f + channel, 0x09, 0xf7];

export function change(number: number, value: number, channel = 1): number[] {
  return [0xf0, 0x43, 0x0f + channel, number >> 7, number & 127, value, 0xf7];
}

export const functionChange = (number: number, value: number) => [0xf0, 0x43, 0x10, 0x08, number, value, 0xf7];

/** 4,096 packed bytes: voices called "NAME 1" to "NAME 32", each with the algorithm of its number. */
export function packedBank(name: string, feedback = 0): number[] {
  const packedOperator = (level: number) => [99, 99, 99, 99, 99, 99, 99, 0, 39, 0, 0, 0, 7 << 3, 0, level, 1 << 1, 0];
  return Array.from({ length: 32 }, (_, place) => [
    ...[0, 0, 0, 0, 0, 99].flatMap(packedOperator),
    ...[99, 99, 99, 99, 50, 50, 50, 50, place, 1 << 3 | feedback, 35, 0, 0, 0, 3 << 4 | 1, 24],
    ...ascii(`${name} ${place + 1}`),
  ]).flat();
}

/** A whole message as an event of a MIDI file. */
export function sysexInTrack(delta: number, message: number[]): TrackEvent {
  return [delta, 0xf0, ...variableLength(message.length - 1), ...message.slice(1)];
}
