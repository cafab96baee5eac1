/** Notes and intervals by name, with middle C as C4. */
import { noteName } from "../../engine/midi/note_name.ts";
import { A4, A4_HZ } from "../../voices/tuning.ts";

const INTERVALS = ["", "m2", "M2", "m3", "M3", "4th", "tritone", "5th", "m6", "M6", "m7", "M7"];

export function isBlackKey(note: number): boolean {
  return noteName(note).includes("#");
}

/** The frequency of a note typed in lower case, such as "a3", "f#5" or "bb2". */
export function parseNoteHertz(text: string): number | undefined {
  const match = /^([a-g])([#♯b]?)(-?\d)$/.exec(text);
  if (!match) return undefined;
  const [, letter, accidental, octave] = match;
  const shift = accidental === "" ? 0 : accidental === "b" ? -1 : 1;
  return A4_HZ * 2 ** (("c d ef g a b".indexOf(letter) + shift + 12 * (Number(octave) + 1) - A4) / 12);
}

/** The nearest interval to a frequency ratio, such as "1 oct + 5th up". */
export function intervalName(ratio: number): string {
  const semitones = Math.round(12 * Math.abs(Math.log2(ratio)));
  if (semitones === 0) return "unison";
  const parts = [semitones >= 12 && `${Math.floor(semitones / 12)} oct`, INTERVALS[semitones % 12]];
  return `${parts.filter(Boolean).join(" + ")} ${ratio > 1 ? "up" : "down"}`;
}
