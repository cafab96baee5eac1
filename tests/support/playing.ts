/** Plays a `Synth` as a person would, and gives what came out to be measured. Times are in seconds. */
import assert from "node:assert/strict";
import { type ParameterValue, type Params, Synth, type SynthEvent } from "../../engine/mod.ts";
import { cents, peakDecibels, spectralPeaks } from "./spectrum.ts";

/** A MIDI note number, or a name such as "C4" or "F#2". */
export type Note = number | string;
export type Action = { at: number; event: SynthEvent };

export function noteNumber(note: Note): number {
  if (typeof note === "number") return note;
  const [, letter, sharp, octave] = note.match(/^([A-G])(#?)(-?\d)$/)!;
  return "C D EF G A B".indexOf(letter) + (sharp ? 1 : 0) + 12 * (Number(octave) + 1);
}

export const hertzOf = (note: Note): number => 440 * 2 ** ((noteNumber(note) - 69) / 12);

export const send = (at: number, event: SynthEvent): Action => ({ at, event });
export const midi = (at: number, ...bytes: number[]): Action => send(at, { type: "midi", bytes });
export const set = (at: number, id: string, value: ParameterValue, ramp?: number): Action =>
  send(at, { type: "set", id, value, ramp });
/** Channels count from 1. */
export const press = (at: number, note: Note, velocity = 127, channel = 1): Action =>
  midi(at, 0x8f + channel, noteNumber(note), velocity);
export const lift = (at: number, note: Note, channel = 1): Action => midi(at, 0x7f + channel, noteNumber(note), 64);
export const control = (at: number, controller: number, value: number, channel = 1): Action =>
  midi(at, 0xaf + channel, controller, value);
/** `value` is 0-16383. */
export const bend = (at: number, value: number, channel = 1): Action =>
  midi(at, 0xdf + channel, value & 127, value >> 7);
export const pedalDown = (at: number, channel = 1): Action => control(at, 64, 127, channel);
export const pedalUp = (at: number, channel = 1): Action => control(at, 64, 0, channel);
export const from = (source: number, { at, event }: Action): Action => ({ at, event: { ...event, source } });

export class Take {
  constructor(readonly left: Float32Array, readonly right: Float32Array, readonly synth: Synth) {}

  get rate(): number {
    return this.synth.rate;
  }

  between(start: number, end: number): Take {
    const [first, last] = [Math.round(start * this.rate), Math.round(end * this.rate)];
    return new Take(this.left.subarray(first, last), this.right.subarray(first, last), this.synth);
  }
}

export interface PlayOptions {
  /** By default, a second past the last action. */
  seconds?: number;
  rate?: number;
  block?: number;
  /** One that is set up already. */
  synth?: Synth;
}

/** The take is lined up with the actions: the limiter's look-ahead is taken off. */
export function play(params: Params, actions: (Action | Action[])[], options: PlayOptions = {}): Take {
  const all = actions.flat();
  const { synth = new Synth({ rate: options.rate }), block = 4096 } = options;
  const seconds = options.seconds ?? Math.max(0, ...all.map(({ at }) => at)) + 1;
  const start = synth.frame;
  synth.send(Object.entries(params).map(([id, value]) => ({ type: "set", id, value })));
  synth.send(all.map(({ at, event }) => ({ ...event, frame: start + Math.round(at * synth.rate) })));
  const frames = Math.round(seconds * synth.rate) + synth.latency;
  const [left, right] = [new Float32Array(frames), new Float32Array(frames)];
  for (let at = 0; at < frames; at += block) {
    synth.render(left.subarray(at, at + block), right.subarray(at, at + block));
  }
  return new Take(left.subarray(synth.latency), right.subarray(synth.latency), synth);
}

export function assertNear(actual: number, expected: number, tolerance: number, what = "value"): void {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what} is ${actual}, not within ${tolerance} of ${expected}`);
}

/** For a patch of sines: these notes sound, each within `tolerance` cents, and nothing else is within 50 dB of them. */
export function assertPitches(take: Take, notes: Note[], tolerance = 1): void {
  const floor = peakDecibels(take.left) - 50;
  const heard = spectralPeaks(take.left, take.rate, { floor }).map((tone) => tone.hertz).sort((a, b) => a - b);
  const expected = notes.map(hertzOf).sort((a, b) => a - b);
  const message = `heard ${heard.map((hz) => hz.toFixed(2))} Hz, and expected ${expected.map((hz) => hz.toFixed(2))}`;
  assert.equal(heard.length, expected.length, message);
  assert.ok(heard.every((hz, index) => Math.abs(cents(hz, expected[index])) <= tolerance), message);
}

export function assertSilent(take: Take): void {
  assert.ok(take.left.length > 0, "the take is empty");
  const level = Math.max(peakDecibels(take.left), peakDecibels(take.right));
  assert.ok(level < -100, `expected silence, and found ${level.toFixed(1)} dBFS`);
}

/** As `play`, but the synth learns of each action only as it falls due. The take is not lined up with them. */
export function playUnannounced(params: Params, actions: (Action | Action[])[], seconds: number): Take {
  const synth = new Synth();
  synth.send(Object.entries(params).map(([id, value]) => ({ type: "set", id, value })));
  const [left, right] = [0, 1].map(() => new Float32Array(Math.round(seconds * synth.rate)));
  const renderUntil = (end: number) => synth.render(left.subarray(synth.frame, end), right.subarray(synth.frame, end));
  for (const { at, event } of actions.flat().sort((a, b) => a.at - b.at)) {
    renderUntil(Math.round(at * synth.rate));
    synth.send(event);
  }
  renderUntil(left.length);
  return new Take(left, right, synth);
}

/** MIDI clock pulses. `jitter` gives each one's error in seconds. */
export function clock(start: number, bpm: number, seconds: number, jitter = (): number => 0): Action[] {
  const period = 60 / bpm / 24;
  return Array.from(
    { length: Math.round(seconds / period) },
    (_, pulse) => midi(start + pulse * period + jitter(), 0xf8),
  );
}

/** The times at which sound begins after at least 5 ms of exact silence. */
export function onsets({ left, rate }: Take): number[] {
  const times: number[] = [];
  let last = -Infinity;
  left.forEach((sample, frame) => {
    if (sample === 0) return;
    if (frame - last > 0.005 * rate) times.push(frame / rate);
    last = frame;
  });
  return times;
}

function dataEntry(first: number, at: number, number: number, high: number, low?: number, channel = 1): Action[] {
  const messages = [
    [first, number >> 7],
    [first - 1, number & 127],
    [6, high],
    ...low === undefined ? [] : [[38, low]],
  ];
  return messages.map(([controller, value]) => control(at, controller, value, channel));
}

/** Selects a number and enters its value: `(at, number, high, low?, channel?)`. */
export const rpn = dataEntry.bind(null, 101);
export const nrpn = dataEntry.bind(null, 99);
