import { channelOf, CHANNELS, fractionOf, isCvKey, isFine, isInHertz, type Key, noteOf, NOTES } from "./key.ts";
import { Kept } from "./state_memory.ts";
import { MAX_VOICES } from "./voice.ts";

export const A4_HZ = 440;
export const A4 = 69;

/** Far above hearing. A scale of a few wide steps goes on much higher, where a voice's arithmetic would overflow. */
const HIGHEST_PITCH = 256;
/** How far past the ends of the keyboard two transpositions can reach, in keys. */
const REACH = 96;
/** In semitones. Keys that are nearer than this in pitch are tuned alike. */
const ROUNDING = 1e-6;

/** Each voice's key, and from `MAX_VOICES` on the key that its fraction leans towards. */
const VOICE_KEYS = 2 * MAX_VOICES;

/** Offsets in what `Tuning.publish` writes. */
export const TuningAt = {
  SCALE: 0,
  PITCHES: NOTES,
  MASTER: 2 * NOTES,
  OFFSETS: 2 * NOTES + 2,
  END: 2 * NOTES + 2 + CHANNELS * 12,
} as const;

/** The way from a fine key's note to the other one that it lies between. */
function towardsNeighbour(key: Key): number {
  return fractionOf(key) < 0 ? -1 : 1;
}

/** Where the offset of a key's pitch class lies, once the key has been transposed. */
function offsetAt(key: Key, transpose: number): number {
  return channelOf(key) * 12 + ((noteOf(key) + transpose) % 12 + 12) % 12;
}

function nearestNote(shifted: number): number {
  return Math.min(Math.max(shifted, 0), NOTES - 1);
}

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
  /** By voice: which of `pitches` and of `offsets` its note began with, and what they are for that note. */
  private readonly voiceNotes = new Uint8Array(VOICE_KEYS);
  private readonly voiceClasses = new Uint8Array(VOICE_KEYS);
  private readonly voicePitches = new Float64Array(VOICE_KEYS);
  private readonly voiceOffsets = new Float64Array(VOICE_KEYS);

  /** Takes from another what no snapshot holds. */
  copyUnkept(other: Tuning): void {
    this.voiceNotes.set(other.voiceNotes);
    this.voiceClasses.set(other.voiceClasses);
    this.voicePitches.set(other.voicePitches);
    this.voiceOffsets.set(other.voiceOffsets);
  }

  publish(state: Float64Array, at: number): void {
    state.set(this.scale, at + TuningAt.SCALE);
    state.set(this.pitches, at + TuningAt.PITCHES);
    state.set(this.master, at + TuningAt.MASTER);
    state.set(this.offsets, at + TuningAt.OFFSETS);
  }

  /** Unless it acts `atOnce`, the notes that sound keep their pitch. */
  tuneNote(note: number, semitones: number, lasting: boolean, atOnce: boolean): void {
    this.pitches[note] = Math.min(semitones, HIGHEST_PITCH);
    if (lasting) this.scale[note] = this.pitches[note];
    for (let voice = 0; atOnce && voice < VOICE_KEYS; voice++) {
      if (this.voiceNotes[voice] === note) this.voicePitches[voice] = this.pitches[note];
    }
  }

  /** Moves one note of every octave, on the channels whose bits are set. */
  tunePitchClass(channels: number, pitchClass: number, semitones: number, atOnce: boolean): void {
    for (let channel = 0; channel < CHANNELS; channel++) {
      if (!(channels >> channel & 1)) continue;
      const at = channel * 12 + pitchClass;
      this.offsets[at] = semitones;
      for (let voice = 0; atOnce && voice < VOICE_KEYS; voice++) {
        if (this.voiceClasses[voice] === at) this.voiceOffsets[voice] = semitones;
      }
    }
  }

  reset(): void {
    this.master.fill(0);
    this.offsets.fill(0);
    this.pitches.set(this.scale);
    this.voiceOffsets.fill(0);
    for (let voice = 0; voice < VOICE_KEYS; voice++) this.voicePitches[voice] = this.scale[this.voiceNotes[voice]];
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
    return nearest + Math.abs(fraction) * (this.notePitchOf(key, transpose + towardsNeighbour(key)) - nearest);
  }

  private notePitchOf(key: Key, transpose: number): number {
    const shifted = noteOf(key) + transpose;
    if (isCvKey(key)) return shifted + this.slides[channelOf(key)] + this.master[0] + this.master[1];
    const note = nearestNote(shifted);
    const offset = this.offsets[offsetAt(key, transpose)];
    return this.pitches[note] + (shifted - note) + offset + this.master[0] + this.master[1];
  }

  /** Call as a voice begins a note. */
  beginNote(voice: number, key: Key, transpose: number): void {
    this.beginKey(voice, key, transpose);
    if (isFine(key)) this.beginKey(voice + MAX_VOICES, key, transpose + towardsNeighbour(key));
  }

  /** As `pitchOf`, for the note that a voice has begun. */
  pitchInVoice(voice: number, key: Key, transpose: number): number {
    if (isCvKey(key) || isInHertz(key)) return this.pitchOf(key, transpose);
    const nearest = this.begunPitch(voice, key, transpose);
    if (!isFine(key)) return nearest;
    const neighbour = this.begunPitch(voice + MAX_VOICES, key, transpose + towardsNeighbour(key));
    return nearest + Math.abs(fractionOf(key)) * (neighbour - nearest);
  }

  private beginKey(voice: number, key: Key, transpose: number): void {
    this.voiceNotes[voice] = nearestNote(noteOf(key) + transpose);
    this.voiceClasses[voice] = offsetAt(key, transpose);
    this.voicePitches[voice] = this.pitches[this.voiceNotes[voice]];
    this.voiceOffsets[voice] = this.offsets[this.voiceClasses[voice]];
  }

  private begunPitch(voice: number, key: Key, transpose: number): number {
    const pastEnd = noteOf(key) + transpose - this.voiceNotes[voice];
    return this.voicePitches[voice] + pastEnd + this.voiceOffsets[voice] + this.master[0] + this.master[1];
  }

  /** How many keys lie between a transposed key and the one that is tuned nearest to so many octaves above it. */
  keysInOctaves(key: Key, transpose: number, octaves: number): number {
    if (octaves === 0 || isCvKey(key) || isInHertz(key)) return 12 * octaves;
    const from = noteOf(key) + transpose;
    const goal = this.scalePitch(from) + 12 * octaves;
    // A silent key has no octave, and stays silent.
    if (Number.isNaN(goal)) return 0;
    let nearest = from + 12 * octaves;
    let least = Math.abs(this.scalePitch(nearest) - goal);
    // The octave may be a key that is meant to be silent, and a neighbour must not stand in for it.
    if (Number.isNaN(least)) least = 0.5;
    for (let shifted = -REACH; least > ROUNDING && shifted < NOTES + REACH; shifted++) {
      const error = Math.abs(this.scalePitch(shifted) - goal);
      if (!(error < least - ROUNDING)) continue;
      nearest = shifted;
      least = error;
    }
    return nearest - from;
  }

  private scalePitch(shifted: number): number {
    const note = nearestNote(shifted);
    return this.pitches[note] + (shifted - note);
  }
}
