/** Names are text. They never reach the file system as they are. */
import { InputError } from "../../../engine/errors/input_error.ts";

export const LONGEST_NAME = 100;

/** At four bytes a character, this leaves room for a suffix within the usual limit of 255 bytes. */
const LONGEST_STEM = 55;

const ALLOWED = `1 to ${LONGEST_NAME} characters, with no control characters, and not "." or ".."`;

/** Checks the name of a patch or multi, and gives it trimmed and with its accents composed. */
export function parseName(typed: string): string {
  const name = typed.normalize("NFC").trim();
  // No URL can hold "." or ".." as a segment.
  if (name === "" || [...name].length > LONGEST_NAME || /[\p{Cc}\p{Cs}]|^\.\.?$/u.test(name)) {
    throw new InputError(`${quoted(typed)} cannot be a name: it takes ${ALLOWED}`, { field: "name", allowed: ALLOWED });
  }
  return name;
}

/** The name that a file's own name makes, cut short if need be so that `suffix` fits too. */
export function nameFromStem(stem: string, suffix = ""): string {
  const name = [...stem.replace(/[\p{Cc}\p{Cs}]/gu, " ").trim()].slice(0, LONGEST_NAME - suffix.length).join("").trim();
  return (/^\.{0,2}$/.test(name) ? "untitled" : name) + suffix;
}

/** A name as an error shows it. */
export function quoted(name: string): string {
  return JSON.stringify(name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name);
}

/** Names that differ only in case or in how accents are encoded are one name, as they are on macOS and Windows. */
export function nameKey(name: string): string {
  return name.normalize("NFC").trim().toLowerCase();
}

/** What Windows takes for a device, whatever spaces and extension follow. */
const DEVICE_NAME = /^(con|conin\$|conout\$|prn|aux|nul|(?:com|lpt)[\d¹²³])(?= *(?:\.|$))/i;
/** The part of that rule by which released folders are named. */
const RELEASED_DEVICE_NAME = /^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i;

function stemAvoiding(deviceName: RegExp, name: string): string {
  return [...name].slice(0, LONGEST_STEM).join("")
    .replace(/[\p{Cc}<>:"/\\|?*]|^[.\s]|[.\s]$/gu, "_")
    .replace(deviceName, "$1_");
}

/** The nearest thing to a name that Linux, macOS and Windows all take as a file's. Two names may share one. */
export function fileStem(name: string): string {
  return stemAvoiding(DEVICE_NAME, name);
}

/** A folder's name that stands for this name alone. */
export function folderName(name: string): string {
  const key = nameKey(name);
  const stem = stemAvoiding(Deno.build.os === "windows" ? DEVICE_NAME : RELEASED_DEVICE_NAME, key);
  if (stem === key && stem !== "") return stem;
  // Imported at the top, it would slow the start of every command.
  const { createHash } = globalThis.process.getBuiltinModule("node:crypto");
  return `${stem}-${createHash("sha256").update(key).digest("hex").slice(0, 12)}`;
}
