/**
 * What the drums share. None switches on an effect, so that a kit of them costs only its voices, and each moves a decay
 * only together with its release, so that the length of a note never matters.
 */
import { adsr, type Groups, type MatrixRow, route } from "../../patch/recipe.ts";

/** A hit that took over the last one's voice would lose its first milliseconds. */
export function voices(count: number): Groups[string] {
  return { count, repeat: "afresh" };
}

/** An envelope that falls alike whether or not the key is held. Its attack must be over before the shortest note is. */
export function hit(decay: number, attack = 0): Groups[string] {
  return adsr(attack, decay, 0, decay);
}

/** An envelope that leaves the ending to the amp's. */
export const LASTING: Groups[string] = hit(20);

export function fixedAt(hertz: number): Groups[string] {
  return { fixed: true, hertz };
}

/** A macro's targets that lengthen an envelope, or shorten it if `amount` is negative. */
export function length(amount: number, envelope = "amp"): Record<string, number> {
  return { [`${envelope}.decay`]: amount, [`${envelope}.release`]: amount };
}

export function wheelLength(amount: number): MatrixRow[] {
  return Object.keys(length(amount)).map((target) => route("wheel", target, amount));
}

/** The `key` source reaches 1 in five octaves, and a fixed operator's travel is from 0.1 Hz to 20 kHz. */
const SEMITONE_A_KEY = 5 / Math.log2(20000 / 0.1);

/** Tunes fixed operators by so many semitones for each key from C4. */
export function tunedBy(semitones: number, ...operators: string[]): MatrixRow[] {
  const amount = Number((semitones * SEMITONE_A_KEY).toFixed(4));
  return operators.map((operator) => route("key", `${operator}.hertz`, amount));
}

/**
 * Keys are 0.6 of a semitone apart, until `voices.pitch` meets an end of its travel. With that set to −12, only the
 * keys below C4 are, which keeps the lowest above a rumble.
 */
export const CLOSER_KEYS: MatrixRow = route("key", "voices.pitch", -1);
