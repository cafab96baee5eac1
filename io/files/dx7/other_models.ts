/** Names the sysex that is not a DX7's voice or bank. */
import { YAMAHA } from "../../../engine/dx7/dumps.ts";
import { asLatin1 } from "../byte_reader.ts";
import type { Note } from "./findings.ts";

const FOUR_OPERATORS = "a four-operator DX21, DX27, DX100, DX11 or TX81Z";

/** By the byte after the channel of a bulk dump. */
const FORMATS: Readonly<Record<number, string>> = {
  0x01: "a TX7 or TX816 performance",
  0x02: "a bank of TX7 or TX816 performances",
  0x03: `a voice of ${FOUR_OPERATORS}`,
  0x04: `a bank of ${FOUR_OPERATORS}`,
  0x05: "a DX7II or TX802 supplement to a voice",
  0x06: "a DX7II or TX802 supplement to a bank",
  0x4b: "a CS1x dump",
  0x4c: "an XG dump",
  0x5c: "an AN1x dump",
  0x5e: "an FS1R dump",
  0x62: "a DX200 or PLG150-DX dump",
  0x6b: "a Motif dump",
  0x6d: "a DX200 dump",
};

/** By the four characters that follow "LM  " or "PK  " in a universal bulk dump. */
const CLASSES: Readonly<Record<string, string>> = {
  "8973": "DX7II performance or system data",
  "8952": "TX802 performance or system data",
  "MCRY": "DX7II or TX802 micro tuning",
  "FKSY": "DX7II or TX802 fractional scaling",
  "MCRT": "TX81Z or DX11 micro tuning",
  "8976": "TX81Z data",
  "8023": "DX11 data",
  "8036": "YS100, YS200 or TQ5 data",
  "8073": "V50 data",
  "8101": "SY77, TG77 or SY99 data",
  "0040": "SY99 data",
  "8103": "SY55 or TG55 data",
  "0065": "SY85 or TG500 data",
  "0012": "TG33 data",
  "2203": "SY22 or SY35 data",
};

/** By the model's number, in a dump whose group is 7F 1C. */
const REFACES: Readonly<Record<number, string>> = { 3: "CS", 4: "CP", 5: "DX", 6: "YC" };

const MAKERS: Readonly<Record<number, string>> = {
  0x01: "Sequential",
  0x0f: "Ensoniq",
  0x10: "Oberheim",
  0x3e: "Waldorf",
  0x40: "Kawai",
  0x41: "Roland",
  0x42: "Korg",
  0x44: "Casio",
  0x47: "Akai",
};

const FB_01 = 0x75;
const FIRST_UNIVERSAL = 0x7e;

function yamahaDump(message: Uint8Array): string | undefined {
  const [, status, format] = message;
  if (status === FB_01) return "an FB-01 dump";
  if (status > 0x0f) return undefined;
  if (format === 0x7f && message[3] === 0x1c && message[6] in REFACES) return `a reface ${REFACES[message[6]]} dump`;
  const named = /^(LM|PK) {2}(.{4})/.exec(asLatin1(message.subarray(5, 13)))?.[2];
  return (named === undefined ? FORMATS[format] : CLASSES[named]) ?? "another Yamaha model's dump";
}

/** `message` starts with the maker's number, after the F0. */
export function noteOfOtherSysex(message: Uint8Array): Note {
  const [maker] = message;
  const dump = maker === YAMAHA ? yamahaDump(message) : maker in MAKERS ? `${MAKERS[maker]} sysex` : undefined;
  if (dump) return { kind: "left_out", message: `${dump}, which is not a DX7 voice or bank` };
  if (maker === YAMAHA) return { kind: "passed_over", message: "a Yamaha parameter change or request" };
  return {
    kind: "passed_over",
    message: maker < FIRST_UNIVERSAL ? "another maker's sysex" : "a universal sysex message",
  };
}
