/** Splits a client's MIDI into messages, and refuses more than can be applied at once before it has cost much. */
import { readDx7Message } from "../../engine/dx7/messages.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import { tooMuchAtOnce } from "../../engine/events/encode.ts";
import { Status } from "../../engine/midi/controllers.ts";
import { MidiParser } from "../../engine/midi/parser.ts";
import { isDumpRequest } from "../../engine/midi/sysex.ts";
import { LARGEST_BATCH } from "../../io/audio/link/link.ts";

/** A sysex takes a hundred times as long to read as a note, and the answer to a request is a thousand times its size. */
export const MOST_SYSEX = 1024;
export const MOST_DUMP_REQUESTS = 64;
/** How many bytes are split between two looks at the count. */
const STEP = 4096;

const asksForDump = (bytes: Uint8Array): boolean =>
  isDumpRequest(bytes) || (readDx7Message(bytes)?.type.endsWith("_request") ?? false);

function tooMany(most: number, what: string): InputError {
  return new InputError(`at most ${most} ${what} can be sent at once; send them in parts`, { field: "bytes" });
}

/** If it throws, the parser has had only some of the bytes, and is of no more use. */
export function splitMessages(parser: MidiParser, bytes: readonly number[] | Uint8Array): Uint8Array[] {
  const messages: Uint8Array[] = [];
  let [sysex, requests] = [0, 0];
  for (let at = 0; at < bytes.length; at += STEP) {
    for (const message of parser.push(bytes.slice(at, at + STEP))) {
      if (messages.push(message) >= LARGEST_BATCH) throw tooMuchAtOnce();
      if (message[0] !== Status.SYSEX) continue;
      if (++sysex > MOST_SYSEX) throw tooMany(MOST_SYSEX, "sysex messages");
      if (asksForDump(message) && ++requests > MOST_DUMP_REQUESTS) throw tooMany(MOST_DUMP_REQUESTS, "dump requests");
    }
  }
  return messages;
}

/** A port's parser skips what it cannot use, but a client is better told. */
export function wholeMessages(bytes: readonly number[]): Uint8Array[] {
  const parser = new MidiParser();
  const messages = splitMessages(parser, bytes);
  if (parser.discarded > 0 || parser.midMessage) {
    const allowed = "whole MIDI messages: a status byte from 128, then its data bytes below 128";
    throw new InputError(`bytes must be ${allowed}, as in [144, 60, 100]`, { field: "bytes", allowed });
  }
  return messages;
}
