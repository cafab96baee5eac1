const PITCH_CLASSES = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

/** A MIDI note's name, with middle C as C4. */
export function noteName(note: number): string {
  return `${PITCH_CLASSES.at(note % 12)}${Math.floor(note / 12) - 1}`;
}
