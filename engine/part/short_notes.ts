import type { FrameClock } from "../../voices/key_timing.ts";
import { MAX_VOICES } from "../../voices/voice.ts";

/** Long enough for the attack of a struck sound. */
const SHORTEST_SECONDS = 0.01;

/** Puts off the release of a note that has next to no length, as drum tracks have, until it has been struck. */
export class ShortNotes {
  /** A bit for each voice whose key has come up, and whose release waits. */
  waiting = 0;
  /** When `takeDue` next has something to give. */
  nextFrame = Infinity;
  /** By voice: the first frame at which it may be released. */
  private readonly earliest = new Float64Array(MAX_VOICES);
  private readonly clock: FrameClock;

  constructor(clock: FrameClock) {
    this.clock = clock;
  }

  get shortestFrames(): number {
    return Math.round(SHORTEST_SECONDS * this.clock.rate) | 0;
  }

  copy(other: ShortNotes): void {
    this.waiting = other.waiting;
    this.nextFrame = other.nextFrame;
    this.earliest.set(other.earliest);
  }

  strike(voice: number): void {
    this.earliest[voice] = this.clock.frame + this.shortestFrames;
  }

  /** Gives the voices to release now, of those that wait and those that have just been `lifted`. */
  takeDue(lifted: number): number {
    let due = 0;
    this.waiting |= lifted;
    this.nextFrame = Infinity;
    for (let rest = this.waiting; rest !== 0; rest &= rest - 1) {
      const voice = 31 - Math.clz32(rest & -rest);
      if (this.earliest[voice] <= this.clock.frame) due |= 1 << voice;
      else if (this.earliest[voice] < this.nextFrame) this.nextFrame = this.earliest[voice];
    }
    this.waiting &= ~due;
    return due;
  }
}
