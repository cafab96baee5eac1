import { channelOf, type Key, KeyList, type KeyListener, NO_KEY } from "./key.ts";
import { type FrameClock, KeyTiming } from "./key_timing.ts";
import { Pattern } from "./pattern.ts";
import type { Random } from "./random.ts";
import { keptFields, type StateMemory } from "./state_memory.ts";

/** Where the music is. */
export interface Pulse extends FrameClock {
  readonly beat: number;
  readonly bpm: number;
  /** Time that never jumps, as the beat may. */
  readonly seconds: number;
  /** Whether a clock or a file lays down a grid for the steps to keep to. */
  readonly gridded: boolean;
  /** Seconds by which the beat is ahead of the clock that it follows. */
  readonly ahead: number;
}

/** What sounds an arpeggiator's notes. */
export interface StepListener extends KeyListener {
  /** As `release`, however short that leaves the note. */
  releaseAtOnce(key: Key): void;
  /** Takes back a note that has only just begun. */
  withdraw(key: Key): void;
  /** The key that is tuned so many octaves above another, or as many as the keyboard has room for. */
  octavesAbove(key: Key, octaves: number): Key;
}

/** What is known of the keys ahead of their time. */
export interface ComingKeys {
  changeBeforeStepCloses(): boolean;
}

/** Two steps that are nearer than this are heard as a stumble. */
const FLAM_SECONDS = 0.025;
/** In steps. A step that is due on this very frame may lie a little behind the beat. */
const ROUNDING = 1e-3;

/** Plays the held keys one after another or, while it is off, passes them through. */
export class Arpeggiator extends keptFields({ on: false }) implements KeyListener {
  readonly pattern: Pattern;
  readonly timing: KeyTiming;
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
  /** The last step's note, velocity and frame, which outlast a note that ends as it begins. */
  private lastNote: Key = NO_KEY;
  velocity = 0;
  private lastFrame = -Infinity;
  /** Whether the next step has fallen due, and is held back for keys that are late. */
  private isWaiting = false;
  /** Whether it was taken back as a key lifted, so that more keys may be about to. */
  private expectsLifts = false;
  /** Whether the chord has a key that came up before its step, and stays only for that. */
  private isTapped = false;
  private readonly listener: StepListener;
  private readonly pulse: Pulse;

  constructor(listener: StepListener, pulse: Pulse, random: Random, memory?: StateMemory) {
    super(memory);
    this.listener = listener;
    this.pulse = pulse;
    this.pattern = new Pattern(random, memory);
    this.timing = new KeyTiming(pulse);
    this.chord = this.pattern.chord;
  }

  /** When `play` next has something to do. */
  get nextBeat(): number {
    return Math.min(this.stepBeat, this.endBeat);
  }

  /** The note that began on this very frame, or `NO_KEY`. */
  get justStruck(): Key {
    return this.lastFrame === this.pulse.frame ? this.lastNote : NO_KEY;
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
    this.timing.copy(other.timing);
    this.isWaiting = this.expectsLifts = false;
    this.isTapped = other.isTapped;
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
        this.listener.releaseAtOnce(key);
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
    // Only a sequencer is sure to send a note-off for every note-on.
    if (this.on) this.timing.press(key, this.down.has(key) && this.pulse.gridded);
    this.down.add(key, velocity);
    this.ringing.add(key, velocity);
    if (!this.on) return this.listener.press(key, velocity);
    this.join(key, velocity);
    this.reviseStep();
    this.expectsLifts = false;
  }

  sustain(key: Key): void {
    this.down.remove(key);
    if (!this.on) this.listener.sustain(key);
    else if (this.latch) this.liftLatched(key);
  }

  release(key: Key): void {
    this.down.remove(key);
    this.ringing.remove(key);
    if (!this.on) this.listener.release(key);
    else if (this.latch) this.liftLatched(key);
    else if (!this.keepForItsStep(key)) this.leave(key);
  }

  /** Whether the step that is due should wait for a key to go down. With no grid, a new key is never late. */
  heedsPress(key: Key): boolean {
    if (!this.pulse.gridded) return false;
    return this.latch && !this.timing.areAllNew(this.chord) || this.pattern.couldChoose(key);
  }

  /** The same for one to come up. A key that has only just come down gets its step however soon it lifts. */
  heedsLift(key: Key, isPedalled: boolean): boolean {
    const { down, timing } = this;
    if (!down.has(key) || timing.isNew(key)) return false;
    // Under the latch it matters only as the end of a chord whose successor is down already.
    return this.latch ? timing.isNew(down.at(down.length - 1)) : !isPedalled;
  }

  /** Call on changing `stepBeats`. The next step is the first of the new length. */
  retime(): void {
    if (this.chord.length === 0) return;
    if (Number.isNaN(this.lastBeat)) return this.aim();
    this.forgetStep();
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
    // A loop ends on a step, which may have sounded before word of the jump came: the sooner, the more the beat is ahead.
    const wait = this.stepBeat - pulse.beat;
    const early = Math.max(0, Math.min(-wait * 60 / pulse.bpm, pulse.ahead));
    const hasSounded = pulse.seconds - this.struckSeconds < FLAM_SECONDS + early && wait < stepBeats / 4;
    if (!hasSounded) return this.endNote();
    if (restart) this.pattern.next();
    this.moveOn();
  }

  /**
   * Does what is due at `nextBeat`. Gives false if that is a step which waits for late keys: call again after each
   * event, and at `timing.stepCloses`.
   */
  play(keys: ComingKeys): boolean {
    const { pattern, timing, pulse, listener } = this;
    const stepIsDue = this.stepBeat <= this.endBeat;
    this.endNote();
    if (!stepIsDue) return true;
    if (!this.isWaiting) timing.openStep(this.stepBeats * 60 / pulse.bpm * pulse.rate | 0);
    this.isWaiting = timing.isStepOpen && (this.expectsLifts || keys.changeBeforeStepCloses());
    if (this.isWaiting) return false;
    pattern.next();
    this.sounding = this.lastNote = listener.octavesAbove(pattern.key, pattern.octave);
    this.velocity = this.chord.velocityOf(pattern.key);
    this.lastFrame = pulse.frame;
    this.struckSeconds = pulse.seconds;
    listener.press(this.sounding, this.velocity);
    this.moveOn();
    if (this.isTapped && !this.latch) {
      // Or the key's leaving would take its own step back.
      timing.closeStep();
      this.unlatch(-1);
    }
    this.isTapped = this.expectsLifts = false;
    return true;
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
      const key = this.chord.at(index);
      if (!this.ringing.has(key) && !this.timing.isNew(key)) this.chord.remove(key);
    }
    if (this.chord.length === 0 || this.timing.areAllNew(this.chord)) this.pattern.restart();
  }

  /** A latched chord gives way to the next even if its last key comes up just after the new ones went down. */
  private liftLatched(key: Key): void {
    if (this.timing.isNew(key) || !this.timing.areAllNew(this.down)) return;
    this.unlatchForNewChord();
    this.reviseStep();
  }

  /** A key that comes up as soon as it went down still gets a step. Gives false if it has had one, or none is near. */
  private keepForItsStep(key: Key): boolean {
    const { pulse, timing } = this;
    if (!timing.isNew(key) || !this.chord.has(key)) return false;
    const isFirst = Number.isNaN(this.lastBeat);
    const isNear = (this.stepBeat - pulse.beat) * 60 / pulse.bpm * pulse.rate < timing.slack;
    if (!isNear && !(isFirst && this.ringing.length === 0)) return false;
    if (!isNear) this.stepBeat = pulse.beat;
    return this.isTapped = true;
  }

  /** A step that has only just begun is played again, if the chord has since changed so as to give another note. */
  private reviseStep(): boolean {
    if (!this.timing.isStepOpen || this.sounding === NO_KEY || this.pattern.chooseAgain()) return false;
    this.withdrawNote();
    this.pattern.goBack();
    this.stepBeat = this.lastBeat;
    return this.isWaiting = true;
  }

  private join(key: Key, velocity: number): void {
    this.pattern.add(key, velocity);
    if (this.stepBeat === Infinity) this.aim();
  }

  private leave(key: Key): void {
    const { chord, timing } = this;
    const endsEarlierChord = chord.has(key) && !timing.isNew(key);
    chord.remove(key);
    if (chord.length === 0 || endsEarlierChord && timing.areAllNew(chord)) {
      // As if the old chord had ended before its last step, and before the new one began.
      if (endsEarlierChord && timing.isStepOpen) this.withdrawNote();
      this.halt();
      if (chord.length > 0) this.aim();
    } else if (endsEarlierChord && this.reviseStep()) {
      this.expectsLifts = true;
    }
  }

  /** On a grid, a key that is a little early waits for its step, and one that is a little late sounds at once. */
  private aim(): void {
    const { beat, gridded } = this.pulse;
    this.stepBeat = gridded ? Math.round(beat / this.stepBeats) * this.stepBeats : beat;
    this.lastBeat = NaN;
    this.isWaiting = false;
  }

  private forgetStep(): void {
    this.timing.closeStep();
    this.isWaiting = this.expectsLifts = false;
  }

  private halt(): void {
    this.endNote();
    this.forgetStep();
    this.pattern.restart();
    this.stepBeat = Infinity;
    this.struckSeconds = -Infinity;
  }

  private withdrawNote(): void {
    if (this.sounding !== NO_KEY) this.listener.withdraw(this.sounding);
    this.sounding = NO_KEY;
    this.endBeat = Infinity;
  }

  private endNote(): void {
    if (this.sounding !== NO_KEY) this.listener.release(this.sounding);
    this.sounding = NO_KEY;
    this.endBeat = Infinity;
  }
}
