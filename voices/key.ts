import { keptFields } from "./state_memory.ts";

/**
 * A key is one number for a channel and a note, so that each channel has a keyboard of its own. A fine key lies between
 * two notes, or was given in Hz: its higher bits say so, and its note is the nearest one.
 */
export type Key = number;

export const MIDI_CHANNELS = 16;
/** After MIDI's, each pair of pitch and gate inputs has a channel of its own, which no MIDI message reaches. */
export const CV_CHANNELS = 4;
export const CHANNELS = MIDI_CHANNELS + CV_CHANNELS;
export const NOTES = 128;
export const KEYS = CHANNELS * NOTES;
export const NO_KEY: Key = -1;

/** How many fine keys a `KeyList` holds. */
export const FINE_KEYS = 128;
/** The length of an array that is indexed by `KeyList.placeOf`. The last place stands for keys that have none. */
export const KEY_PLACES = KEYS + FINE_KEYS + 1;

const PLAIN_BITS = 12;
/** Steps of under a thousandth of a cent, which leave a key a small integer to V8. */
const FRACTION_BITS = 17;
const STEPS = 1 << FRACTION_BITS;
const IN_HERTZ = 1 << PLAIN_BITS + FRACTION_BITS;

/** Channels count from 0 here. `note` may be any key of channel 0. */
export function keyOf(channel: number, note: number): Key {
  return channel * NOTES + note;
}

export function channelOf(key: Key): number {
  return plainKeyOf(key) >> 7;
}

export function noteOf(key: Key): number {
  return key & NOTES - 1;
}

export function isCvKey(key: Key): boolean {
  return channelOf(key) >= MIDI_CHANNELS;
}

/** The key of channel 0 for a pitch. One `inHertz` counts equal semitones, whatever the tuning. */
export function keyAt(pitch: number, inHertz: boolean): Key {
  const steps = Math.round(pitch * STEPS);
  return steps + STEPS / 2 >> FRACTION_BITS | (steps & STEPS - 1) << PLAIN_BITS | (inHertz ? IN_HERTZ : 0);
}

export function isFine(key: Key): boolean {
  return key >= KEYS;
}

export function isInHertz(key: Key): boolean {
  return key >= IN_HERTZ;
}

/** The nearest key that is not fine. */
export function plainKeyOf(key: Key): Key {
  return key < KEYS ? key : key & (1 << PLAIN_BITS) - 1;
}

/** How far a key lies from its note: from −0.5 up to 0.5. */
export function fractionOf(key: Key): number {
  return stepsOf(key) / STEPS;
}

/** A whole number that orders keys from low to high. Only keys that differ in nothing but their channel share one. */
export function heightOf(key: Key): number {
  return 2 * (noteOf(key) * STEPS + stepsOf(key)) + (isInHertz(key) ? 1 : 0);
}

function stepsOf(key: Key): number {
  return key << 32 - PLAIN_BITS - FRACTION_BITS >> 32 - FRACTION_BITS;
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
export class KeyList extends keptFields({
  length: 0,
  /** How many of the keys are fine. */
  fineCount: 0,
  /** The place in `fineKeys` that was given out last. */
  lastGiven: 0,
}) {
  private readonly keys = this.memory.array(Int32Array, KEY_PLACES);
  /** By place. */
  private readonly velocities = this.memory.array(Uint8Array, KEY_PLACES);
  /** The fine key that has each place from `KEYS` up. */
  private readonly fineKeys = this.memory.array(Int32Array, FINE_KEYS);

  /** Where to keep something about a key. A fine key gets its place when added, and keeps it until that is needed. */
  placeOf(key: Key): number {
    if (!isFine(key)) return key;
    let index = 0;
    while (index < FINE_KEYS && this.fineKeys[index] !== key) index++;
    return KEYS + index;
  }

  /** The key that must be removed before this one can be added, or `NO_KEY`: the oldest fine one, if they are too many. */
  keyInWayOf(key: Key): Key {
    if (!isFine(key) || this.fineCount < FINE_KEYS || this.has(key)) return NO_KEY;
    let index = 0;
    while (!isFine(this.keys[index])) index++;
    return this.keys[index];
  }

  at(index: number): Key {
    return this.keys[index];
  }

  has(key: Key): boolean {
    return this.velocityOf(key) > 0;
  }

  velocityOf(key: Key): number {
    return this.velocities[this.placeOf(key)];
  }

  /** A key that is there already moves to the end. */
  add(key: Key, velocity: number): void {
    this.remove(key);
    if (isFine(key)) this.givePlace(key);
    this.keys[this.length++] = key;
    this.velocities[this.placeOf(key)] = velocity;
  }

  remove(key: Key): void {
    if (!this.has(key)) return;
    const { keys } = this;
    const length = this.length-- | 0;
    for (let from = 0, to = 0; from < length; from++) if (keys[from] !== key) keys[to++] = keys[from];
    this.velocities[this.placeOf(key)] = 0;
    if (isFine(key)) this.fineCount--;
  }

  copy(other: KeyList): void {
    this.clear();
    for (let index = 0; index < other.length; index++) this.add(other.at(index), other.velocityOf(other.at(index)));
  }

  clear(): void {
    while (this.length > 0) this.velocities[this.placeOf(this.keys[--this.length])] = 0;
    this.fineCount = 0;
  }

  /** Goes round, so that a key which has been removed keeps its place for as long as it can. */
  private givePlace(key: Key): void {
    if (this.fineCount === FINE_KEYS) this.remove(this.keyInWayOf(key));
    this.fineCount++;
    if (this.placeOf(key) < KEYS + FINE_KEYS) return;
    do this.lastGiven = (this.lastGiven + 1) % FINE_KEYS; while (this.velocities[KEYS + this.lastGiven] > 0);
    this.fineKeys[this.lastGiven] = key;
  }
}
