/** Songs for a DAW, and how far from the grid their sound comes back. */
import { midiFile, type TrackEvent } from "../midi_files.ts";
import { onsetFrames } from "../spectrum.ts";

const TICKS_A_BEAT = 480;
const RATE = 48_000;

/** `messages` are each a beat and its bytes. */
export function songOf(messages: readonly (readonly number[])[]): Uint8Array {
  const sorted = messages.toSorted(([a], [b]) => a - b);
  const events = sorted.map(([beat, ...bytes], index): TrackEvent => [
    Math.round(TICKS_A_BEAT * beat) - Math.round(TICKS_A_BEAT * (sorted[index - 1]?.[0] ?? 0)),
    ...bytes,
  ]);
  return midiFile([events], { division: TICKS_A_BEAT });
}

export const note = (
  key: number,
  beat: number,
  beats: number,
) => [[beat, 0x90, key, 100], [beat + beats, 0x80, key, 0]];

/** A short A4 on each beat from the second. */
export const CLICKS = Array.from({ length: 15 }, (_, beat) => note(69, beat + 1, 0.25)).flat();

/** How many frames late each sound is for the nearest step. */
export function lateness(take: Float32Array, bpm = 120, stepsABeat = 1): number[] {
  const step = 60 * RATE / bpm / stepsABeat;
  return onsetFrames(take).map((frame) => Math.round(frame - Math.round(frame / step) * step));
}
