/** Turns a DX7 message into records. Which part it is for is decided when it acts. */
import type { Dx7Message } from "../dx7/messages.ts";
import { VOICE_PARAMETERS } from "../dx7/voice.ts";
import { parameter } from "../parameters/table.ts";
import { toStored } from "../parameters/values.ts";
import { Kind } from "./records.ts";
import type { Instruction } from "./universal_sysex.ts";
import { threeWords, WORD_BYTES } from "./words.ts";

/** In one `Kind.DX7_BYTES`. */
export const BYTES_A_RECORD: number = 3 * WORD_BYTES;

export function dx7Instructions(message: Dx7Message): Instruction[] {
  const channel = message.channel - 1;
  switch (message.type) {
    case "voice": {
      const { length } = VOICE_PARAMETERS;
      const starts = Array.from({ length: Math.ceil(length / BYTES_A_RECORD) }, (_, index) => index * BYTES_A_RECORD);
      return [
        ...starts.map((start): Instruction => [Kind.DX7_BYTES, ...threeWords(message.voice, start), start]),
        [Kind.DX7_VOICE, ...threeWords(message.voice, length), channel],
      ];
    }
    case "change":
      return Object.entries(message.params).map(([id, value]) => {
        const row = parameter(id);
        return [Kind.DX7_SET, row.slot, toStored(row, value), 0, channel];
      });
    case "letter":
      return [[Kind.DX7_LETTER, message.place, message.byte, 0, channel]];
    default:
      return [];
  }
}
