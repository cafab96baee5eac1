/** A voice's name: ten bytes of ASCII, but for three signs of the DX7's own. */
import { NAME_BYTES, VOICE_BYTES } from "./voice.ts";

const SIGNS: Readonly<Record<number, string>> = { 92: "¥", 126: "→", 127: "←" };
const BYTES_OF_SIGNS = new Map(Object.entries(SIGNS).map(([byte, sign]) => [sign, Number(byte)]));

const NO_NAME = "Unnamed";

/** The last ten of a voice's 155 bytes. */
export function nameBytesOf(voice: ArrayLike<number>): number[] {
  const bytes: number[] = [];
  for (let at = VOICE_BYTES - NAME_BYTES; at < VOICE_BYTES; at++) bytes.push(voice[at] & 0x7f);
  return bytes;
}

/** A character for each byte, control codes too, without the spaces at the end. `bytesFromName` undoes it. */
export function nameFromBytes(bytes: ArrayLike<number>): string {
  return Array.from(bytes, (byte) => SIGNS[byte & 0x7f] ?? String.fromCharCode(byte & 0x7f)).join("").replace(
    / +$/,
    "",
  );
}

/** Ten bytes. Accents are dropped, and any other character that a DX7 lacks becomes a question mark. */
export function bytesFromName(name: string): Uint8Array {
  // Composed first, or a decomposed "↚" would leave an arrow behind.
  const characters = [...name.normalize("NFC")].map((character) =>
    /\p{L}/u.test(character) ? character.normalize("NFD").replace(/\p{M}/gu, "") : character
  );
  return Uint8Array.from({ length: NAME_BYTES }, (_, index) => {
    const character = characters[index] ?? " ";
    const code = character.charCodeAt(0);
    return BYTES_OF_SIGNS.get(character) ?? (code < 0x80 && !(code in SIGNS) ? code : "?".charCodeAt(0));
  });
}

/** A voice's name as a patch can have it: with single spaces, no control codes, and never blank. */
export function readableName(name: string): string {
  const readable = name.replace(/[\p{Cc} ]+/gu, " ").trim();
  return /^\.{0,2}$/.test(readable) ? NO_NAME : readable;
}
