import { channelOf, type Key, KeyList, type KeyListener, NO_KEY } from "./key.ts";
import { Pattern } from "./pattern.ts";
import type { Random } from "./random.ts";
import { keptFields, type StateMemory } from "./state_memory.ts";

/** Where the music is. */
export interface Pulse {
  readonly beat: number;
  /** Time that never jumps, as the beat may. */
  readonly seconds: number;
  /** Whether a clock or a file lays down a grid for the steps to keep to. */
  readonly gridded: boolean;
}

/** Two steps that are nearer than this are heard as a stumble. */
const FLAM_SECONDS = 0.025;
/** In steps. A step that is due on this very frame may lie a little behind the beat. */
const ROUNDING = 1e-3;

/** Plays the held keys one after another or, while it is off, passes them through. */
export class Arpeggiator extends keptFields({ on: false }) implements KeyListener {
  readonly pattern: Pattern;
  /** The length of a step in beats, and the part of it for which its note is held. */
  stepBeats = 0.25;
  gate = 0.5;

  private latch = false;
  /** The notes that a key or a pedal holds, and those of them whose keys are down. */
  readonly ringing: KeyList = new KeyList(this.memory);
  readonly down: KeyList = new KeyList(this.memory);
  /** What the pattern is made from: the ringing notes and the latched ones. */
  private readonly chord: KeyList;
  /** The beat of the next step, and of the last, which is NaN before the first. */
  private stepBeat = Infinity;
  private lastBeat = NaN;
  private struckSeconds = -Infinity;
  /** The note of the present step, until its gate ends. */
  sounding: Key = NO_KEY;
  private endBeat = Infinity;
  private readonly listener: KeyListener;
  private readonly pulse: Pulse;

  constructor(listener: KeyListener, pulse: Pulse, random: Random, memory?: StateMemory) {
    super(memory);
    this.listener = listener;
    this.pulse = pulse;
    this.pattern = new Pattern(random, memory);
    this.chord = this.pattern.chord;
  }

  /** When `play` next has something to do. */
  get nextBeat(): number {
    return Math.min(this.stepBeat, this.endBeat);
  }

  /** Whether `sounding` began on this very frame. */
  get justStruck(): boolean {
    return this.sounding !== NO_KEY && this.struckSeconds === this.pulse.seconds;
  }

  /** That of `sounding`. */
  get velocity(): number {
    return this.chord.velocityOf(this.pattern.key);
  }

  /** Takes from another what no snapshot holds. */
  copyUnkept(other: Arpeggiator): void {
    this.pattern.copyUnkept(other.pattern);
    this.stepBeats = other.stepBeats;
    this.gate = other.gate;
    this.latch = other.latch;
    this.stepBeat = other.stepBeat;
    this.lastBeat = other.lastBeat;
    this.struckSeconds = other.struckSeconds;
    this.sounding = other.sounding;
    this.endBeat = other.endBeat;
  }

  /** The player's key that a note comes from, which may be octaves below it. */
  keyBehind(note: Key): Key {
    return note === this.sounding ? this.pattern.key : note;
  }

  /** Keys that are down go over from the pattern to plain notes, or back. */
  switchOn(on: boolean): void {
    if (on === this.on) return;
    this.on = on;
    this.chord.clear();
    this.halt();
    for (let index = 0; index < this.ringing.length; index++) {
      const key = this.ringing.at(index);
      if (on) {
        this.listener.release(key);
        this.join(key, this.ringing.velocityOf(key));
      } else if (this.down.has(key)) {
        this.listener.press(key, this.ringing.velocityOf(key));
      }
    }
  }

  /** Sounds the keys of a snapshot again: those that are down and, with `pedalled`, those that only a pedal holds. */
  strikeAgain(pedalled: boolean): void {
    if (this.on) return this.realign();
    for (let index = 0; index < this.ringing.length; index++) {
      const key = this.ringing.at(index);
      if (pedalled || this.down.has(key)) this.listener.press(key, this.ringing.velocityOf(key));
      if (!this.down.has(key)) this.listener.sustain(key);
    }
  }

  setLatch(latch: boolean): void {
    this.latch = latch;
    if (!latch) this.unlatch(-1);
  }

  /** Drops the notes that only the latch holds, on the channels whose bits are set. */
  unlatch(channels: number): void {
    for (let index = this.chord.length - 1; index >= 0; index--) {
      const key = this.chord.at(index);
      if (channels >> channelOf(key) & 1) this.unlatchKey(key);
    }
  }

  unlatchKey(key: Key): void {
    if (!this.ringing.has(key)) this.leave(key);
  }

  press(key: Key, velocity: number): void {
    if (this.on && this.down.length === 0) this.unlatchForNewChord();
    this.down.add(key, velocity);
    this.ringing.add(key, velocity);
    if (this.on) this.join(key, velocity);
    else this.listener.press(key, velocity);
  }

  sustain(key: Key): void {
    this.down.remove(key);
    if (!this.on) this.listener.sustain(key);
  }

  release(key: Key): void {
    this.down.remove(key);
    this.ringing.remove(key);
    if (!this.on) this.listener.release(key);
    else if (!this.latch) this.leave(key);
  }

  /** Call on changing `stepBeats`. The next step is the first of the new length. */
  retime(): void {
    if (this.chord.length === 0) return;
    if (Number.isNaN(this.lastBeat)) return this.aim();
    const { stepBeats, lastBeat } = this;
    const origin = this.pulse.gridded ? 0 : lastBeat;
    const earliest = Math.max(this.pulse.beat, lastBeat + stepBeats / 2);
    this.stepBeat = origin + Math.ceil((earliest - origin) / stepBeats - ROUNDING) * stepBeats;
    if (this.sounding !== NO_KEY) this.endBeat = Math.min(lastBeat + this.gate * stepBeats, this.stepBeat);
  }

  /** Call when the song's position has jumped: the steps go on from the nearest one, and the pattern may `restart`. */
  realign(restart = true): void {
    if (this.chord.length === 0) return;
    const { pulse, stepBeats } = this;
    if (restart) this.pattern.restart();
    this.aim();
    // A loop ends on a step, which may have sounded just before word of the jump came.
    const hasSounded = pulse.seconds - this.struckSeconds < FLAM_SECONDS && this.stepBeat - pulse.beat < stepBeats / 4;
    if (!hasSounded) return this.endNote();
    if (restart) this.pattern.next();
    this.moveOn();
  }

  /** Does what is due at `nextBeat`. */
  play(): void {
    const stepIsDue = this.stepBeat <= this.endBeat;
    this.endNote();
    if (!stepIsDue) return;
    this.sounding = this.pattern.next();
    this.struckSeconds = this.pulse.seconds;
    this.listener.press(this.sounding, this.chord.velocityOf(this.pattern.key));
    this.moveOn();
  }

  /** After a dropout the missed steps are skipped, not played all at once. */
  private moveOn(): void {
    const { stepBeats, stepBeat } = this;
    const now = Math.max(this.pulse.beat, stepBeat);
    this.lastBeat = stepBeat + Math.floor((now - stepBeat) / stepBeats) * stepBeats;
    const next = this.lastBeat + stepBeats;
    this.stepBeat = this.pulse.gridded ? Math.round(next / stepBeats) * stepBeats : next;
    this.endBeat = Math.min(now + this.gate * stepBeats, this.stepBeat);
  }

  /** The steps keep their time when a latched chord gives way to the next. */
  private unlatchForNewChord(): void {
    for (let index = this.chord.length - 1; index >= 0; index--) {
      if (!this.ringing.has(this.chord.at(index))) this.chord.remove(this.chord.at(index));
    }
    if (this.chord.length === 0) this.pattern.restart();
  }

  private join(key: Key, velocity: number): void {
    this.pattern.add(key, velocity);
    if (this.stepBeat === Infinity) this.aim();
  }

  private leave(key: Key): void {
    this.chord.remove(key);
    if (this.chord.length === 0) this.halt();
  }

  /** On a grid, a key that is a little early waits for its step, and one that is a little late sounds at once. */
  private aim(): void {
    const { beat, gridded } = this.pulse;
    this.stepBeat = gridded ? Math.round(beat / this.stepBeats) * this.stepBeats : beat;
    this.lastBeat = NaN;
  }

  private halt(): void {
    this.endNote();
    this.pattern.restart();
    this.stepBeat = Infinity;
    this.struckSeconds = -Infinity;
  }

  private endNote(): void {
    if (this.sounding !== NO_KEY) this.listener.release(this.sounding);
    this.sounding = NO_KEY;
    this.endBeat = Infinity;
  }
}
