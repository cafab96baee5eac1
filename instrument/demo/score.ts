/** A little notation for writing a song down. */
import { Controller, Status } from "../../engine/midi/controllers.ts";
import type { Song, SongMessage } from "../../io/files/song.ts";

const BEATS_A_BAR = 4;
const PITCH_CLASSES = "C D EF G A B";
/** Such as `F#4`, `Bb2:0.5` or `D3+A3:2@90`: keys, beats (1) and a velocity. `-` is a rest. */
const STEP = /^([^:@]+)(?::([\d.]+))?(?:@(\d+))?$/;
/** By letter of a drum's pattern. */
const ACCENTS: Readonly<Record<string, number>> = { X: 112, x: 84, o: 52 };

function keyOf(name: string): number {
  const [, letter, sign, octave] = /^([A-G])([#b]?)(\d)$/.exec(name)!;
  return 12 * (Number(octave) + 1) + PITCH_CLASSES.indexOf(letter) + (sign === "#" ? 1 : sign === "b" ? -1 : 0);
}

export interface Touch {
  readonly velocity: number;
  /** The part of its length for which a key is held. Above 1, the notes are joined. */
  readonly gate: number;
}

/** Bars count from 0, and channels from 1. */
export class Score {
  private readonly messages: SongMessage[] = [];

  constructor(private readonly tempo: number) {}

  /** `line` is steps with spaces between them. A bar line, `|`, is only for the eye. */
  notes(channel: number, bar: number, line: string, { velocity, gate }: Touch): void {
    let beat = bar * BEATS_A_BAR;
    for (const step of line.split(/[\s|]+/).filter(Boolean)) {
      const [, keys, beats = 1, force = velocity] = STEP.exec(step)!;
      const held = gate > 1 ? Number(beats) + gate - 1 : Number(beats) * gate;
      for (const key of keys === "-" ? [] : keys.split("+")) this.note(channel, keyOf(key), Number(force), beat, held);
      beat += Number(beats);
    }
  }

  /** `pattern` has a letter or a dot for each sixteenth. */
  drum(channel: number, key: number, bar: number, pattern: string): void {
    [...pattern.replaceAll(" ", "")].forEach((letter, step) => {
      if (letter in ACCENTS) this.note(channel, key, ACCENTS[letter], bar * BEATS_A_BAR + step / 4, 1 / 8);
    });
  }

  /** Moves the wheel in a straight line through some positions, 0-127, a bar apart. */
  wheel(channel: number, bar: number, positions: readonly number[]): void {
    const stepsABar = 4 * BEATS_A_BAR;
    for (let step = 0; step <= stepsABar * (positions.length - 1); step++) {
      const [from, to = from] = positions.slice(Math.floor(step / stepsABar));
      const value = Math.round(from + (to - from) * (step % stepsABar) / stepsABar);
      this.add(bar * BEATS_A_BAR + step / 4, Status.CONTROLLER + channel - 1, Controller.WHEEL, value);
    }
  }

  song(bars: number): Song {
    return {
      messages: this.messages.toSorted((a, b) => a.time - b.time),
      tempos: [{ time: 0, beat: 0, tempo: this.tempo }],
      duration: bars * BEATS_A_BAR * 60 / this.tempo,
      warnings: [],
    };
  }

  private note(channel: number, key: number, velocity: number, beat: number, beats: number): void {
    this.add(beat, Status.NOTE_ON + channel - 1, key, velocity);
    this.add(beat + beats, Status.NOTE_OFF + channel - 1, key, 64);
  }

  private add(beat: number, ...bytes: number[]): void {
    this.messages.push({ time: beat * 60 / this.tempo, bytes: Uint8Array.from(bytes) });
  }
}
