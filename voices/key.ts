import { keptFields } from "./state_memory.ts";

/** A key is one number for a channel and a note, so that each channel has a keyboard of its own. */
export type Key = number;

export const MIDI_CHANNELS = 16;
/** After MIDI's, each pair of pitch and gate inputs has a channel of its own, which no MIDI message reaches. */
export const CV_CHANNELS = 4;
export const CHANNELS = MIDI_CHANNELS + CV_CHANNELS;
export const NOTES = 128;
export const KEYS = CHANNELS * NOTES;
export const NO_KEY: Key = -1;

/** Channels count from 0 here. */
export function keyOf(channel: number, note: number): Key {
  return channel * NOTES + note;
}

export function channelOf(key: Key): number {
  return key >> 7;
}

export function noteOf(key: Key): number {
  return key & NOTES - 1;
}

export function isCvKey(key: Key): boolean {
  return channelOf(key) >= MIDI_CHANNELS;
}

/** One stage on the way from the keys to the voices. */
export interface KeyListener {
  /** `velocity` is 1-127. */
  press(key: Key, velocity: number): void;
  /** The key has come up, but a pedal holds its note. */
  sustain(key: Key): void;
  /** Neither the key nor a pedal holds the note. */
  release(key: Key): void;
}

/** Keys in the order that they were added, with their velocities. It never allocates. */
export class KeyList extends keptFields({ length: 0 }) {
  private readonly keys = this.memory.array(Int16Array, KEYS);
  private readonly velocities = this.memory.array(Uint8Array, KEYS);

  at(index: number): Key {
    return this.keys[index];
  }

  has(key: Key): boolean {
    return this.velocities[key] > 0;
  }

  velocityOf(key: Key): number {
    return this.velocities[key];
  }

  /** A key that is there already moves to the end. */
  add(key: Key, velocity: number): void {
    this.remove(key);
    this.keys[this.length++] = key;
    this.velocities[key] = velocity;
  }

  remove(key: Key): void {
    if (!this.has(key)) return;
    const { keys } = this;
    const length = this.length-- | 0;
    for (let from = 0, to = 0; from < length; from++) if (keys[from] !== key) keys[to++] = keys[from];
    this.velocities[key] = 0;
  }

  copy(other: KeyList): void {
    this.clear();
    for (let index = 0; index < other.length; index++) this.add(other.at(index), other.velocityOf(other.at(index)));
  }

  clear(): void {
    while (this.length > 0) this.velocities[this.keys[--this.length]] = 0;
  }
}
