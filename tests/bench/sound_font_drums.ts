/** The drums that `sound_font.ts` compares. */
import type { Note } from "../support/playing.ts";

/** By patch name: General MIDI's key on channel 10, and the note at which the patch plays that drum. */
export const DRUM_KEYS: Readonly<Record<string, readonly [key: number, note: Note]>> = {};
