import { type Key, KeyList } from "./key.ts";

/** How far a key may be from a step and still be meant for it. A MIDI cable takes about 1 ms for each message. */
export const SLACK_SECONDS = 0.008;

/** Time in frames, which never jumps. */
export interface FrameClock {
  readonly frame: number;
  readonly rate: number;
}

/** Tells an arpeggiator which keys were meant for one moment, and whether that moment is a step's. */
export class KeyTiming {
  /** The frame from which keys no longer count for the step that last fell due. */
  stepCloses = 0;
  /** The keys that came down together, and the frame from which they are no longer new. */
  private readonly newKeys = new KeyList();
  private newUntil = 0;
  /** Those of them that were down already, and whose earlier note-off has yet to come. */
  private readonly overlapping = new KeyList();
  private readonly clock: FrameClock;

  constructor(clock: FrameClock) {
    this.clock = clock;
  }

  /** In frames. */
  get slack(): number {
    return Math.round(SLACK_SECONDS * this.clock.rate) | 0;
  }

  get isStepOpen(): boolean {
    return this.clock.frame < this.stepCloses;
  }

  /** The step is left closed, since it sounds in the original. */
  copy(other: KeyTiming): void {
    this.stepCloses = 0;
    this.newKeys.copy(other.newKeys);
    this.newUntil = other.newUntil;
    this.overlapping.copy(other.overlapping);
  }

  /** Call as a step falls due. The fastest steps get less slack, so that they stay apart. */
  openStep(stepFrames: number): void {
    this.stepCloses = this.clock.frame + Math.min(this.slack, stepFrames >> 2);
  }

  closeStep(): void {
    this.stepCloses = 0;
  }

  /** `overlaps` says that the key is struck again ahead of its last note's end. */
  press(key: Key, overlaps: boolean): void {
    const { frame } = this.clock;
    if (frame >= this.newUntil) {
      this.newKeys.clear();
      this.overlapping.clear();
      // One key may be as early as another is late.
      this.newUntil = frame + 2 * this.slack;
    }
    if (overlaps && !this.newKeys.has(key)) this.overlapping.add(key, 1);
    this.newKeys.add(key, 1);
  }

  isNew(key: Key): boolean {
    return this.clock.frame < this.newUntil && this.newKeys.has(key);
  }

  /** Whether there are keys, and all of them are new. */
  areAllNew(keys: KeyList): boolean {
    for (let index = 0; index < keys.length; index++) if (!this.isNew(keys.at(index))) return false;
    return keys.length > 0;
  }

  /** Gives true, once, for the note-off of a note that its key's next one has overtaken. */
  takeOvertakenLift(key: Key): boolean {
    const isOvertaken = this.isNew(key) && this.overlapping.has(key);
    this.overlapping.remove(key);
    return isOvertaken;
  }
}
