/** OSC's bytes, to and from plain values. */
import { fromBuffer, type OscArgInput, type OscArgOutputOrArray, type TimeTag, toBuffer } from "osc-min";
import { InputError } from "../../engine/errors/input_error.ts";
import { messageLength, Status } from "../../engine/midi/controllers.ts";

/** A blob and a MIDI argument are both bytes. */
export type Argument = number | string | boolean | Uint8Array;

export interface Message {
  readonly address: string;
  readonly args: readonly Argument[];
}

export interface TaggedMessage extends Message {
  /** That of its bundle, unless that says "at once". */
  readonly tag?: TimeTag;
}

const BUNDLE = new TextEncoder().encode("#bundle\0");
const BUNDLE_HEADER_BYTES = 16;
const DEEPEST_BUNDLE = 16;
/** The most digits that a 32-bit float needs. */
const FLOAT_DIGITS = 9;

/** The shortest decimal with the same 32 bits, so that 0.1 is not stored as 0.10000000149, or refused as over a limit. */
function decimalOf(float: number): number {
  for (let digits = 1; digits < FLOAT_DIGITS; digits++) {
    const decimal = Number(float.toPrecision(digits));
    if (Math.fround(decimal) === float) return decimal;
  }
  return float;
}

function valuesOf(arg: OscArgOutputOrArray): Argument[] {
  switch (arg.type) {
    case "array":
      return arg.value.flatMap(valuesOf);
    case "null":
    case "bang":
      return [];
    case "float":
      return [decimalOf(arg.value)];
    case "bigint":
      return [Number(arg.value)];
    case "blob":
      return [new Uint8Array(arg.value.buffer, arg.value.byteOffset, arg.value.byteLength)];
    case "midi": {
      // The first of its four bytes names a port, and a short message is padded.
      const [, ...bytes] = arg.value;
      const isShort = bytes[0] >= Status.NOTE_OFF && bytes[0] !== Status.SYSEX;
      return [Uint8Array.from(isShort ? bytes.slice(0, messageLength(bytes[0])) : bytes)];
    }
    case "color":
    case "timetag":
      throw new InputError(`no address takes a ${arg.type}`);
    default:
      return [arg.value];
  }
}

function malformed(cause: string): InputError {
  return new InputError(`the packet is not OSC: ${cause}`);
}

function messageIn(bytes: Uint8Array, tag?: TimeTag): TaggedMessage | InputError {
  try {
    const message = fromBuffer(bytes);
    if (message.oscType !== "message") return malformed("a bundle is cut short");
    return { address: message.address, args: message.args.flatMap(valuesOf), tag };
  } catch (error) {
    if (error instanceof InputError) return error;
    return malformed(error instanceof RangeError ? "its arguments do not match their types" : (error as Error).message);
  }
}

/** A bundle inside another cannot come before it. */
function laterOf(outer: TimeTag | undefined, inner: TimeTag): TimeTag | undefined {
  // "At once" is 0 seconds and a fraction of 1, but some senders leave the fraction 0.
  if (inner[0] === 0) return outer;
  return outer && (outer[0] - inner[0] || outer[1] - inner[1]) > 0 ? outer : inner;
}

/**
 * A packet's messages in order, with an error in place of each that cannot be read. Bundles are opened here because
 * the library passes over a bad element without a word, and reads all of a large bundle at once.
 */
export function* messagesIn(bytes: Uint8Array, outer?: TimeTag, depth = 0): Generator<TaggedMessage | InputError> {
  const isBundle = bytes.length >= BUNDLE_HEADER_BYTES && BUNDLE.every((byte, at) => bytes[at] === byte);
  if (!isBundle) return yield messageIn(bytes, outer);
  if (depth === DEEPEST_BUNDLE) return yield new InputError(`bundles can be nested at most ${DEEPEST_BUNDLE} deep`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const tag = laterOf(outer, [view.getUint32(8), view.getUint32(12)]);
  for (let at = BUNDLE_HEADER_BYTES; at < bytes.length;) {
    const end = at + 4 + (at + 4 <= bytes.length ? view.getUint32(at) : 0);
    if (end > bytes.length) return yield malformed("a bundle is cut short");
    yield* messagesIn(bytes.subarray(at + 4, end), tag, depth + 1);
    at = end;
  }
}

/** Only the four types that every receiver knows. */
function typed(value: Argument): OscArgInput {
  if (typeof value === "number") return { type: "float", value };
  if (typeof value === "boolean") return { type: "integer", value: Number(value) };
  return typeof value === "string" ? { type: "string", value: value.replaceAll("\0", "") } : { type: "blob", value };
}

export function packetOf({ address, args }: Message): Uint8Array {
  const view = toBuffer({ address, args: args.map(typed) });
  return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
}
