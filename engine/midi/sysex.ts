/** The instrument's own sysex, a patch as JSON, and the questions that it answers. */
import { InputError } from "../errors/input_error.ts";
import { asciiJson } from "../patch/ascii_json.ts";
import { parsePatch, type Patch } from "../patch/patch.ts";
import { Status } from "./controllers.ts";

/** The id for non-commercial use, and a Q. */
const HEADER = [Status.SYSEX, 0x7d, 0x51];
const DUMP_REQUEST = 0x01;
const PATCH_DUMP = 0x02;

/** Universal non-real-time, all devices, identity reply; maker; family; model; version. */
const IDENTITY = [Status.SYSEX, 0x7e, 0x7f, 0x06, 0x02, 0x7d, 0x51, 0, 1, 0, 1, 0, 0, 0, Status.END_OF_SYSEX];

function isOwn(bytes: ArrayLike<number>, command: number): boolean {
  return [...HEADER, command].every((byte, index) => bytes[index] === byte);
}

export function isPatchDump(bytes: ArrayLike<number>): boolean {
  return isOwn(bytes, PATCH_DUMP);
}

export function isDumpRequest(bytes: ArrayLike<number>): boolean {
  return isOwn(bytes, DUMP_REQUEST);
}

/** A patch as one sysex message. Its JSON escapes whatever is not seven-bit text. */
export function patchToSysex(patch: Patch): Uint8Array {
  const json = asciiJson(patch);
  return Uint8Array.from([...HEADER, PATCH_DUMP, ...new TextEncoder().encode(json), Status.END_OF_SYSEX]);
}

/** The patch in a dump, or nothing if the message is something else. A damaged dump is an `InputError`. */
export function patchFromSysex(bytes: ArrayLike<number>): Patch | undefined {
  if (!isPatchDump(bytes)) return undefined;
  // An audio worklet has no `TextDecoder`.
  const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).slice(HEADER.length + 1, -1).join("");
  try {
    return parsePatch(JSON.parse(text));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new InputError("the patch in the sysex message is damaged; send the dump again");
  }
}

/** The reply to an identity request or a dump request, or nothing if the message is neither. */
export function answerSysex(bytes: ArrayLike<number>, currentPatch: () => Patch): Uint8Array | undefined {
  if (isDumpRequest(bytes)) return patchToSysex(currentPatch());
  const asksIdentity = bytes.length === 6 && bytes[0] === Status.SYSEX && bytes[1] === 0x7e && bytes[3] === 6 &&
    bytes[4] === 1;
  return asksIdentity ? Uint8Array.from(IDENTITY) : undefined;
}
