import { channelOf, CHANNELS, fractionOf, isCvKey, isFine, isInHertz, type Key, noteOf, NOTES } from "./key.ts";
import { Kept } from "./state_memory.ts";

export const A4_HZ = 440;
export const A4 = 69;

/** Far above hearing. A scale of a few wide steps goes on much higher, where a voice's arithmetic would overflow. */
const HIGHEST_PITCH = 256;

export function semitonesOf(hz: number): number {
  return A4 + 12 * Math.log2(hz / A4_HZ);
}

/** The pitch of every key, in semitones. What MIDI changes lies over the player's own scale, and can be undone. */
export class Tuning extends Kept {
  /** Master tuning, coarse and fine. */
  readonly master: Float64Array = this.memory.array(Float64Array, 2);
  /** By channel: how far a pitch voltage is from the key that its gate struck. No scale applies to such a key. */
  readonly slides: Float64Array = this.memory.array(Float64Array, CHANNELS);
  /** By channel and pitch class. */
  private readonly offsets = this.memory.array(Float64Array, CHANNELS * 12);
  /** NaN for a silent key. */
  private readonly scale = this.memory.array(Float64Array, NOTES, Array.from({ length: NOTES }, (_, note) => note));
  private readonly pitches = this.memory.array(Float64Array, NOTES, this.scale);

  tuneNote(note: number, semitones: number, lasting: boolean): void {
    this.pitches[note] = Math.min(semitones, HIGHEST_PITCH);
    if (lasting) this.scale[note] = this.pitches[note];
  }

  /** Moves one note of every octave, on the channels whose bits are set. */
  tunePitchClass(channels: number, pitchClass: number, semitones: number): void {
    for (let channel = 0; channel < CHANNELS; channel++) {
      if (channels >> channel & 1) this.offsets[channel * 12 + pitchClass] = semitones;
    }
  }

  reset(): void {
    this.master.fill(0);
    this.offsets.fill(0);
    this.pitches.set(this.scale);
  }

  /** `transpose` counts keys. Past the ends of the keyboard, each further key is a semitone. */
  pitchOf(key: Key, transpose: number): number {
    return isFine(key) ? this.finePitchOf(key, transpose) : this.notePitchOf(key, transpose);
  }

  /** A fraction is that share of the step to the next key, so both must sound. No tuning moves a key in Hz. */
  private finePitchOf(key: Key, transpose: number): number {
    const fraction = fractionOf(key);
    if (isInHertz(key)) return noteOf(key) + transpose + fraction;
    const nearest = this.notePitchOf(key, transpose);
    return nearest + Math.abs(fraction) * (this.notePitchOf(key, transpose + (fraction < 0 ? -1 : 1)) - nearest);
  }

  private notePitchOf(key: Key, transpose: number): number {
    const shifted = noteOf(key) + transpose;
    if (isCvKey(key)) return shifted + this.slides[channelOf(key)] + this.master[0] + this.master[1];
    const note = Math.min(Math.max(shifted, 0), NOTES - 1);
    const offset = this.offsets[channelOf(key) * 12 + (shifted % 12 + 12) % 12];
    return this.pitches[note] + (shifted - note) + offset + this.master[0] + this.master[1];
  }
}
