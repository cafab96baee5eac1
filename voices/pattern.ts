import { channelOf, CHANNELS, heightOf, type Key, KEY_PLACES, KeyList, NO_KEY } from "./key.ts";
import type { Random } from "./random.ts";
import { keptFields, type StateMemory } from "./state_memory.ts";

/** In the order of the parameter's choices. */
export const Order = { UP: 0, DOWN: 1, UP_DOWN: 2, PLAYED: 3, RANDOM: 4 } as const;

/** Keeps the count of keys played a small integer. */
const TURN_MASK = 0x3fff_ffff;

/** An arpeggio's order of notes. It walks on from the last one, so a change of chord neither repeats nor skips any. */
export class Pattern extends keptFields({ turn: 0 }) {
  order: number = Order.UP;
  octaves = 1;
  readonly chord: KeyList = new KeyList(this.memory);
  /** The key of the chord that the last note came from, and how many octaves above it that note was. */
  key: Key = NO_KEY;
  octave = 0;
  private direction = 1;
  /** The same three as they were before the last note. */
  private earlierKey: Key = NO_KEY;
  private earlierOctave = 0;
  private earlierDirection = 1;
  /** By place in the chord: a key's turn in the order of playing. */
  private readonly turns = this.memory.array(Int32Array, KEY_PLACES);

  constructor(private readonly random: Random, memory?: StateMemory) {
    super(memory);
  }

  /** Takes from another what no snapshot holds. */
  copyUnkept(other: Pattern): void {
    this.order = other.order;
    this.octaves = other.octaves;
    this.key = other.key;
    this.octave = other.octave;
    this.direction = other.direction;
    this.earlierKey = other.earlierKey;
    this.earlierOctave = other.earlierOctave;
    this.earlierDirection = other.earlierDirection;
    this.random.copy(other.random);
  }

  add(key: Key, velocity: number): void {
    this.chord.add(key, velocity);
    this.turns[this.chord.placeOf(key)] = this.turn = this.turn + 1 & TURN_MASK;
  }

  restart(): void {
    this.key = this.earlierKey = NO_KEY;
  }

  /** Undoes the last `next`. */
  goBack(): void {
    this.key = this.earlierKey;
    this.octave = this.earlierOctave;
    this.direction = this.earlierDirection;
  }

  /** Takes the last note again from the chord as it is now, which must not be empty. Gives true if it is the same. */
  chooseAgain(): boolean {
    const { key, octave } = this;
    if (this.order === Order.RANDOM) return key !== NO_KEY && this.chord.has(key);
    this.goBack();
    this.next();
    return this.key === key && this.octave === octave;
  }

  /** Whether the next note could come from a key, were it to join the chord first. Call it only ahead of `next`. */
  couldChoose(key: Key): boolean {
    if (this.order === Order.RANDOM || this.chord.has(key)) return true;
    this.add(key, 1);
    this.next();
    const isChosen = this.key === key;
    this.goBack();
    this.chord.remove(key);
    return isChosen;
  }

  /** Moves `key` and `octave` on. The chord must not be empty. */
  next(): void {
    this.earlierKey = this.key;
    this.earlierOctave = this.octave;
    this.earlierDirection = this.direction;
    if (this.order === Order.RANDOM) {
      this.key = this.chord.at(this.random.below(this.chord.length));
      this.octave = this.random.below(this.octaves);
    } else if (this.key === NO_KEY || !this.walkOn()) {
      this.key = NO_KEY;
      this.direction = this.order === Order.DOWN ? -1 : 1;
      this.octave = this.order === Order.DOWN ? this.octaves - 1 : 0;
      this.walk();
    }
  }

  /** Gives false at the end of the pattern. The top and bottom notes are not repeated at a turn. */
  private walkOn(): boolean {
    if (this.order !== Order.UP_DOWN) this.direction = this.order === Order.DOWN ? -1 : 1;
    if (this.walk()) return true;
    this.direction = -this.direction;
    return this.order === Order.UP_DOWN && this.walk();
  }

  private walk(): boolean {
    let from = this.key;
    let octave = Math.min(this.octave, this.octaves - 1);
    for (; octave >= 0 && octave < this.octaves; octave += this.direction, from = NO_KEY) {
      const key = this.nearestBeyond(from);
      if (key === NO_KEY) continue;
      this.key = key;
      this.octave = octave;
      return true;
    }
    return false;
  }

  private nearestBeyond(from: Key): Key {
    let nearest = NO_KEY;
    for (let index = 0; index < this.chord.length; index++) {
      const key = this.chord.at(index);
      if (this.precedes(from, key) && this.precedes(key, nearest)) nearest = key;
    }
    return nearest;
  }

  /** `NO_KEY` stands for either end. */
  private precedes(first: Key, second: Key): boolean {
    if (first === NO_KEY || second === NO_KEY) return true;
    return this.direction > 0 ? this.rankOf(first) < this.rankOf(second) : this.rankOf(first) > this.rankOf(second);
  }

  private rankOf(key: Key): number {
    return this.order === Order.PLAYED
      ? this.turns[this.chord.placeOf(key)]
      : heightOf(key) * CHANNELS + channelOf(key);
  }
}
