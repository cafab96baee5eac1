/** Reads the sysex that DX7 editors and librarians send. */
import { Status } from "../midi/controllers.ts";
import type { Params } from "../patch/patch.ts";
import { FUNCTION_CHANGES, VOICE_CHANGES } from "./changes.ts";
import { checksum, Format, HEADER_BYTES, YAMAHA } from "./dumps.ts";
import { highestByte, VOICE_BYTES, VOICE_PARAMETERS } from "./voice.ts";

/** The high half of the byte whose low half is the channel. */
const Purpose = { DUMP: 0, CHANGE: 1, REQUEST: 2 } as const;
const Group = { VOICE: 0, FUNCTION: 2 } as const;
const VOICE_DUMP_BYTES = HEADER_BYTES + VOICE_BYTES + 2;
const CHANGE_BYTES = 7;
const REQUEST_BYTES = 5;

type Content =
  /** `voice` is 155 bytes. */
  | { readonly type: "voice"; readonly voice: Uint8Array }
  /** It is left to whoever has a library to keep it in. */
  | { readonly type: "bank" }
  | { readonly type: "change"; readonly params: Params }
  /** One character of the name. `place` counts from 0. */
  | { readonly type: "letter"; readonly place: number; readonly byte: number }
  | { readonly type: "voice_request" | "bank_request" }
  | { readonly type: "unusable"; readonly reason: string };

/** `channel` is 1 to 16, and `mended` says what was wrong and has been put right. */
export type Dx7Message = Content & { readonly channel: number; readonly mended?: string };

type Reading = Content & { readonly mended?: string };

function readVoice(data: Uint8Array): Reading {
  if (data.length < VOICE_BYTES) {
    return { type: "unusable", reason: `the voice has only ${data.length} of its ${VOICE_BYTES} bytes; send it again` };
  }
  const sent = data.subarray(0, VOICE_BYTES);
  const voice = sent.map((byte, at) =>
    Math.min(byte & 0x7f, VOICE_PARAMETERS[at] ? highestByte(VOICE_PARAMETERS[at]) : 0x7f)
  );
  const lowered = sent.filter((byte, at) => byte !== voice[at]).length;
  const summed = data[VOICE_BYTES] === checksum(sent);
  // Each value after the place would be taken for its neighbour.
  if (data.length !== VOICE_BYTES + 1 && !summed && lowered > 0) {
    return { type: "unusable", reason: "the voice has lost or gained bytes on its way; send it again" };
  }
  const faults = [
    ...summed ? [] : ["its checksum is wrong"],
    ...lowered === 0 ? [] : [`${lowered === 1 ? "1 value was" : `${lowered} values were`} brought into range`],
  ];
  return { type: "voice", voice, ...faults.length > 0 && { mended: faults.join(", and ") } };
}

function readChange(high: number, low: number, byte: number): Reading | undefined {
  const [group, number] = [high >> 2, (high & 3) << 7 | low];
  if (group !== Group.VOICE && group !== Group.FUNCTION || (low | byte) > 0x7f) return undefined;
  const place = number - VOICE_PARAMETERS.length;
  if (group === Group.VOICE && place >= 0 && number < VOICE_BYTES) return { type: "letter", place, byte };
  const change = (group === Group.VOICE ? VOICE_CHANGES : FUNCTION_CHANGES).get(number);
  if (!change) {
    const kind = group === Group.VOICE ? "voice" : "function";
    return { type: "unusable", reason: `${kind} parameter ${number} has no counterpart here` };
  }
  if (byte <= change.highest) return { type: "change", params: change.params(byte) };
  return { type: "change", params: change.params(change.highest), mended: `${byte} was lowered to ${change.highest}` };
}

function read(bytes: ArrayLike<number>): Reading | undefined {
  const [purpose, format] = [bytes[2] >> 4, bytes[3]];
  if (purpose === Purpose.CHANGE && bytes.length === CHANGE_BYTES) return readChange(bytes[3], bytes[4], bytes[5]);
  if (format !== Format.VOICE && format !== Format.BANK) return undefined;
  if (purpose === Purpose.REQUEST && bytes.length === REQUEST_BYTES) {
    return { type: format === Format.VOICE ? "voice_request" : "bank_request" };
  }
  if (purpose !== Purpose.DUMP) return undefined;
  if (format === Format.BANK) return { type: "bank" };
  // Other Yamaha instruments use format 0 too, with other lengths.
  const isVoice = (bytes[4] << 7 | bytes[5]) === VOICE_BYTES || bytes.length === VOICE_DUMP_BYTES;
  return isVoice ? readVoice(Uint8Array.from(bytes).subarray(HEADER_BYTES, -1)) : undefined;
}

/** What a whole message, from F0 to F7, says: nothing, if it is not for a DX7. It never throws. */
export function readDx7Message(bytes: ArrayLike<number>): Dx7Message | undefined {
  const reading = bytes[0] === Status.SYSEX && bytes[1] === YAMAHA ? read(bytes) : undefined;
  return reading && { ...reading, channel: (bytes[2] & 15) + 1 };
}
