/** Runs the synth as fast as it will go: a song or a recording in, blocks of stereo out. */
import type { CvSignals } from "../../engine/cv/jacks.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import type { Command } from "../../engine/events/events.ts";
import { DEFAULT_PATCH, factoryPatch } from "../../engine/patch/factory/mod.ts";
import { type Params, parseParams, type Patch } from "../../engine/patch/patch.ts";
import type { Song } from "../../io/files/midi_file.ts";
import { scalaTuning } from "../../io/files/scala.ts";
import type { Setup } from "../../io/files/setup.ts";
import { type Performance, performSong, type SongEvent } from "./song_events.ts";
import { type StereoBlock, Take } from "./take.ts";

/** The sound to render with. A `Setup` is one. */
export interface RenderSound extends Partial<Omit<Setup, "patch">> {
  /** A patch, or the name of one of the factory's (`default`). */
  readonly patch?: Patch | string;
  /** Values to set once the patch is loaded. */
  readonly params?: Params;
}

export interface RenderOptions extends RenderSound {
  /** Frames a second (48,000). */
  readonly rate?: number;
  /** The longest that the sound may ring on after the end, in seconds (10). */
  readonly tail?: number;
}

export interface SongRenderOptions extends RenderOptions {
  /** What each program change loads, counted from 0. Without this, program changes are ignored. */
  readonly programs?: readonly { readonly program: number; readonly patch?: Patch }[];
  /** Whether to play channel 10 along with the others. */
  readonly drums?: boolean;
}

export interface Rendering {
  readonly rate: number;
  /** The length without the tail. */
  readonly frames: number;
  /** What the player should be told. */
  readonly warnings: readonly string[];
  /** Does the work, a block at a time, so that memory stays flat. Each block is the caller's to keep. */
  blocks(): Generator<StereoBlock>;
}

export const DEFAULT_RATE = 48_000;
export const DEFAULT_TAIL = 10;
export const LONGEST_TAIL = 3600;

/** Prepares to render a song. The same song and options always give the same samples. */
export function renderSong(song: Song, options: SongRenderOptions = {}): Rendering {
  const { rate = DEFAULT_RATE } = options;
  const { events, duration, warnings } = performWithPrograms(song, options);
  const blocks = (): Generator<StereoBlock> => renderEvents(events(), duration, options);
  return { rate, frames: Math.round(duration * rate), warnings, blocks };
}

/** A song's events, after those that fill the programs which it may choose. */
export function performWithPrograms(song: Song, { channel, drums, programs }: SongRenderOptions): Performance {
  const { events, duration, warnings } = performSong(song, { channel, drums, programs: programs !== undefined });
  function* withPrograms(): Generator<SongEvent> {
    for (const { program, patch } of programs ?? []) {
      if (patch) yield { time: 0, type: "program", program, params: patch.params };
    }
    yield* events();
  }
  return { events: withPrograms, duration, warnings };
}

/** Plays events, which must be in order of time, for `duration` seconds and then for as long as the sound rings. */
export function* renderEvents(
  events: Iterable<SongEvent>,
  duration: number,
  options: RenderOptions,
): Generator<StereoBlock> {
  const take = startTake(options);
  for (const { time, ...command } of events) {
    yield* take.runUntil(Math.round(time * take.rate));
    take.synth.send(command);
  }
  yield* take.runUntil(Math.round(duration * take.rate));
  yield* take.ringOut();
}

/** Sends mono blocks through the audio input and the effects. The result lines up with them, frame for frame. */
export async function* processRecording(
  input: AsyncIterable<Float32Array> | Iterable<Float32Array>,
  options: RenderOptions = {},
): AsyncGenerator<StereoBlock> {
  const take = startTake(options);
  for await (const samples of input) yield* take.runUntil(take.frame + samples.length, samples);
  yield* take.ringOut();
}

/** A take with the sound loaded. */
export function startTake(
  { rate = DEFAULT_RATE, tail = DEFAULT_TAIL, ...sound }: RenderOptions,
  cv?: (frames: number) => CvSignals,
): Take {
  if (!(tail >= 0 && tail <= LONGEST_TAIL)) {
    const allowed = `0 to ${LONGEST_TAIL} seconds`;
    throw new InputError(`the tail cannot be ${tail}: it takes ${allowed}`, { field: "tail", allowed });
  }
  const take = new Take(rate, tail, cv);
  for (const command of commandsFor(sound)) take.synth.send(command);
  return take;
}

function commandsFor({ patch = DEFAULT_PATCH, player, params, channel, tuning, mappings }: RenderSound): Command[] {
  const values = Object.entries(parseParams({ ...player, ...params }));
  return [
    { type: "load", params: (typeof patch === "string" ? factoryPatch(patch) : patch).params },
    ...values.map(([id, value]): Command => ({ type: "set", id, value })),
    { type: "channel", channel: channel ?? "all" },
    { type: "tuning", frequencies: (tuning?.scl ?? tuning?.kbm) === undefined ? null : scalaTuning(tuning!) },
    { type: "mappings", mappings: mappings ?? [] },
  ];
}
