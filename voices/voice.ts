/** A voice as the allocator sees it: which key it plays, with no sound in it. */
import { type Key, NO_KEY } from "./key.ts";

export const MAX_VOICES = 16;

export const VOICE_STATES = ["idle", "held", "sustained", "releasing"] as const;
export type VoiceState = typeof VOICE_STATES[number];

/** Indices into `VOICE_STATES`. */
export const State = { IDLE: 0, HELD: 1, SUSTAINED: 2, RELEASING: 3 } as const;
export type State = typeof State[keyof typeof State];

export class Voice {
  key: Key = NO_KEY;
  velocity = 0;
  state: State = State.IDLE;
  /** Orders the voices by when they were struck or, once they are releasing, by when they were released. */
  since = 0;

  copy(other: Voice): void {
    this.key = other.key;
    this.velocity = other.velocity;
    this.state = other.state;
    this.since = other.since;
  }
}

/** What can be done to a voice. */
export const Gesture = {
  /** A note from silence. */
  START: 0,
  /** A note that takes over the sounding one, with its envelopes attacking again. */
  RESTRIKE: 1,
  /** The same, with the envelopes left alone. */
  SLUR: 2,
  RELEASE: 3,
  /** A quick fade, whatever the release. */
  STOP: 4,
} as const;
export type Gesture = typeof Gesture[keyof typeof Gesture];

/** What makes the sound. A set of voices is a number with a bit for each. */
export interface VoicePlayer {
  /** The voices that have not yet died away. */
  sounding(): number;
  /** False for a key that the tuning leaves silent. */
  canPlay(key: Key): boolean;
  /** Told of the first key after all were up, before it is played. */
  beginPhrase?(): void;
  /** See `StepListener`. */
  octavesAbove(key: Key, octaves: number): Key;
  play(gesture: Gesture, voices: number): void;
  /** As `Gesture.RELEASE`, but a note that is too short to be heard is first held a little longer. */
  lift(voices: number): void;
}

/** Knows when a key that is struck again would cut its last note short. */
export interface RepeatJudge {
  /** Whether a voice is so much louder than a new note at `velocity` that it must ring on beside it. */
  ringsOn(voice: number, velocity: number): boolean;
  /** Call when a voice has started on the key of one that rings on. */
  join(voice: number, ringing: number): void;
}
