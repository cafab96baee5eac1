/** The drums that `sound_font.ts` compares. */
import type { Note } from "../support/playing.ts";

/** By patch name: General MIDI's key on channel 10, and the note at which the patch plays that drum. */
export const DRUM_KEYS: Readonly<Record<string, readonly [key: number, note: Note]>> = {
  "Kick": [36, "C4"],
  "Boom kick": [35, "C4"],
  "Snare": [38, "C4"],
  "Side stick": [37, "C4"],
  "Clap": [39, "C4"],
  "Tom": [47, "C4"],
  "Closed hat": [42, "C4"],
  "Open hat": [46, "C4"],
  "Crash": [49, "C4"],
  "Ride": [51, "C4"],
  "Tambourine": [54, "C4"],
  "Cowbell": [56, "C4"],
  "Conga": [63, "C4"],
  "Shaker": [70, "C4"],
  "Wood block": [76, "C4"],
  "Triangle": [81, "C4"],
  "Whistle": [72, "C4"],
};
