/** Finds the DX7's dumps wherever they lie in a file, and mends what cables, disks and transfers did to them. */
import { BANK_BYTES, BANK_VOICES, checksum, Format, YAMAHA } from "../../../engine/dx7/dumps.ts";
import { VOICE_BYTES } from "../../../engine/dx7/voice.ts";
import { Status } from "../../../engine/midi/controllers.ts";
import { counted, type Findings } from "./findings.ts";
import { PACKED, UNPACKED } from "./layouts.ts";
import { noteOfOtherSysex } from "./other_models.ts";
import { voiceStarts } from "./raw_voices.ts";
import { withoutShifted } from "./slips.ts";

const { SYSEX, END_OF_SYSEX } = Status;
const FIRST_REAL_TIME = 0xf8;
/** The maker, the channel, the format and two bytes of length. */
const HEADER = 5;

const KINDS = {
  [Format.VOICE]: { layout: UNPACKED, size: VOICE_BYTES, voices: 1 },
  [Format.BANK]: { layout: PACKED, size: BANK_BYTES, voices: BANK_VOICES },
} as const;
type Kind = typeof KINDS[keyof typeof KINDS];

interface Intrusion {
  isAt(byte: number, next: number): boolean;
  /** Whether the dump shows that this is not what happened to it. */
  isRuledOut?(body: Uint8Array): boolean;
  readonly repair: string;
}

/** Ways in which a dump gains bytes. One is believed if it restores both the length and the checksum. */
const INTRUSIONS: readonly Intrusion[] = [
  { isAt: (byte) => byte >= FIRST_REAL_TIME, repair: "clock or active sensing bytes inside the dump were removed" },
  {
    isAt: (byte, next) => byte === 0x0d && next === 0x0a,
    // Such a transfer spares no line feed.
    isRuledOut: (body) => body.some((byte, at) => byte === 0x0a && body[at - 1] !== 0x0d),
    repair: "line ends added by a transfer as text were removed",
  },
];

/** The kind of DX7 dump whose maker's number would be at `at`. */
function kindAt(bytes: Uint8Array, at: number): Kind | undefined {
  return bytes[at] === YAMAHA && bytes[at + 1] <= 0x0f ? KINDS[bytes[at + 2] as keyof typeof KINDS] : undefined;
}

/** Where the next F0 or F7 is, or else the end. */
function boundaryFrom(bytes: Uint8Array, from: number): number {
  let at = Math.min(from, bytes.length);
  while (at < bytes.length && bytes[at] !== SYSEX && bytes[at] !== END_OF_SYSEX) at++;
  return at;
}

/** A dump that calls itself a voice but has a bank's length is a bank. */
function correctedKindAt(bytes: Uint8Array, at: number): Kind | undefined {
  const kind = kindAt(bytes, at);
  const isBankLong = kind && Math.abs(boundaryFrom(bytes, at) - at - BANK_BYTES) < PACKED.size / 8;
  return isBankLong ? KINDS[Format.BANK] : kind;
}

/** Where the data and the checksum end. An F0 or F7 that comes too soon may be data with a stray high bit. */
function endOfDump(bytes: Uint8Array, start: number, { size, layout }: Kind): number {
  const proper = start + size + 1;
  const first = boundaryFrom(bytes, start);
  if (first >= proper - 1) return bytes[proper] === END_OF_SYSEX && first < proper ? proper : first;
  const latest = Math.min(bytes.length, bytes[proper] === END_OF_SYSEX ? proper + 1 : proper + layout.size);
  const startsMessage = (at: number): boolean =>
    bytes[at] === SYSEX && bytes[at + 1] === YAMAHA && (bytes[at - 1] === END_OF_SYSEX || !!kindAt(bytes, at + 1));
  let end = first;
  while (end < latest && !startsMessage(end)) end++;
  return end > first && bytes[end - 1] === END_OF_SYSEX ? end - 1 : end;
}

function withoutIntrusions(body: Uint8Array, { size }: Kind, findings: Findings): Uint8Array {
  for (const { isAt, isRuledOut, repair } of body.length > size + 1 ? INTRUSIONS : []) {
    const cleaned = body.filter((byte, at) => !isAt(byte, body[at + 1]));
    if (cleaned.length !== size + 1 || checksum(cleaned) !== 0 || isRuledOut?.(body)) continue;
    findings.note("mended", repair);
    return cleaned;
  }
  return body;
}

/** Reads the dump whose maker's number is at `at`, and gives where it ends. */
function readDump(bytes: Uint8Array, at: number, kind: Kind, findings: Findings): number {
  const { layout, size, voices } = kind;
  const end = endOfDump(bytes, at + HEADER, kind);
  const body = withoutIntrusions(bytes.subarray(at + HEADER, end), kind, findings);
  const ended = bytes[end] === END_OF_SYSEX;
  const summed = body.length > size && checksum(body.subarray(0, size + 1)) === 0;
  const counts = (bytes[at + 3] << 7 | bytes[at + 4]) === size;
  const fits = body.length === size || body.length === size + 1;
  // Any two of these make chance unlikely. Otherwise each voice has to look like one.
  const whole = fits && [ended, summed, counts].filter(Boolean).length >= 2 ||
    summed && counts && !ended && body.length < size + layout.size;
  const found = (whole && summed) || body.length < layout.size ? [] : voiceStarts(layout, body, true);
  // Bytes lost in one place and gained in another leave the length right.
  const inStep = whole && found.every((start) => start % layout.size === 0);
  const places = inStep ? Array.from({ length: voices }, (_, place) => place * layout.size) : found;
  const starts = summed && inStep ? places : withoutShifted(layout, body, places, ended);
  findings.hasShiftedVoice ||= starts.length < places.length;
  if (voices > 1) findings.addBank(layout, body, starts);
  else for (const start of starts) findings.addSingle(layout, body, start);

  if (starts.length < voices) {
    const cause = body.length < size ? "is cut short" : "is damaged";
    const lost = voices === 1
      ? `a voice that ${cause}`
      : `${counted(voices - starts.length, "voice")} of a bank that ${cause}`;
    findings.note("left_out", lost);
  } else if (body.length === size) findings.note("mended", "the checksum is missing, so a voice may be damaged");
  else if (!fits && ended) findings.note("mended", "the dump has the wrong length, so a voice may be damaged");
  else if (!summed) findings.note("mended", "the checksum is wrong, so a voice may be damaged");
  if (kindAt(bytes, at) !== kind) findings.note("mended", "the bank calls itself a single voice");
  if (starts.length > 0 && !counts) findings.note("mended", "the byte count is wrong");
  if (starts.length >= voices && !ended) findings.note("mended", "the closing F7 is missing");
  return ended ? end + 1 : end;
}

/** Whether the bytes from `at` to `end` are a whole message, rather than something that has an F0 in it. */
function isMessage(bytes: Uint8Array, at: number, end: number): boolean {
  const body = bytes.subarray(at, end);
  const ended = bytes[end] === END_OF_SYSEX || (at === 1 && body[0] === YAMAHA);
  return ended && body.length >= 3 && body.every((byte) => byte < 0x80 || byte >= FIRST_REAL_TIME);
}

/** Adds the voices of every dump, and names the other sysex. Gives how many of the bytes were sysex of either kind. */
export function readDumps(bytes: Uint8Array, findings: Findings): number {
  let covered = 0;
  for (let start = bytes.indexOf(SYSEX); start >= 0;) {
    // In a sequencer's file, two bytes of length follow the F0.
    const at = bytes[start + 1] >= 0x80 && bytes[start + 3] === YAMAHA ? start + 3 : start + 1;
    const kind = correctedKindAt(bytes, at);
    let end = kind ? readDump(bytes, at, kind, findings) : boundaryFrom(bytes, at);
    if (kind) covered += end - start;
    else if (isMessage(bytes, at, end)) {
      const { kind, message } = noteOfOtherSysex(bytes.subarray(at, end));
      findings.note(kind, message);
      findings.hasOtherModel ||= kind === "left_out";
      if (bytes[end] === END_OF_SYSEX) end++;
      covered += end - start;
    }
    start = bytes.indexOf(SYSEX, end);
  }
  return covered;
}
