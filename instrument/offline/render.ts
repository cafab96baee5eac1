/** Runs the synth as fast as it will go: a song or a recording in, blocks of stereo out. */
import { InputError } from "../../engine/errors/input_error.ts";
import type { Command } from "../../engine/events/events.ts";
import { factoryMulti } from "../../engine/multi/factory.ts";
import { type Multi, multiOfPatch, usesHall } from "../../engine/multi/multi.ts";
import { parseMulti } from "../../engine/multi/parse_multi.ts";
import type { PartSettings } from "../../engine/multi/part_settings.ts";
import { multiWarnings } from "../../engine/multi/warnings.ts";
import { DEFAULT_PATCH, factoryPatch } from "../../engine/factory/mod.ts";
import { type Params, parseParams, type Patch } from "../../engine/patch/patch.ts";
import { Synth } from "../../engine/synth.ts";
import { scalaTuning } from "../../io/files/scala.ts";
import type { StreamedSong } from "../../io/files/song.ts";
import type { Setup } from "../setup/setup.ts";
import { mappingsForFile } from "../setup/setup_ports.ts";
import { type Performance, performSong, type SongEvent } from "./song_events.ts";
import { type StemsBlock, type StereoBlock, Take, type TakeOptions } from "./take.ts";

/** A `Multi`, or one as it is written by hand, in which a part may name a factory patch and set values on top. */
export interface MultiInput extends Partial<Omit<Multi, "parts">> {
  readonly parts:
    readonly (Partial<PartSettings> & { readonly patch?: string | PatchInput; readonly params?: Params })[];
}

type PatchInput = Partial<Patch> & Pick<Patch, "params">;

/** The sound to render with. A `Setup` is one. */
export interface RenderSound extends Partial<Omit<Setup, "patch" | "multi">> {
  /** A patch, or the name of one of the factory's (`default`). */
  readonly patch?: Patch | string;
  /**
   * It is played in place of `patch`, with every part in the mix. It may be written as in a multi file, or be the name of
   * one of the factory's.
   */
  readonly multi?: MultiInput | string;
  /** Values to set once the sound is loaded. Those of a patch go to part 1. */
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
  /** The same, with each part's own sound and the hall's beside the mix. All go on until the last of them has died away. */
  stems(): Generator<StemsBlock>;
}

export const DEFAULT_RATE = 48_000;
export const DEFAULT_TAIL = 10;
export const LONGEST_TAIL = 3600;

/** Prepares to render a song. The same song and options always give the same samples. */
export function renderSong(song: StreamedSong, options: SongRenderOptions = {}): Rendering {
  const { rate = DEFAULT_RATE } = options;
  const { events, duration, warnings } = performWithPrograms(song, options);
  function* blocks(): Generator<StereoBlock> {
    for (const { mix } of renderEvents(events(), duration, startTake(options))) yield mix;
  }
  const stems = (): Generator<StemsBlock> => renderEvents(events(), duration, startTake(options, { stems: true }));
  return { rate, frames: Math.round(duration * rate), warnings, blocks, stems };
}

/** A song's events, after those that fill the programs which it may choose. */
export function performWithPrograms(song: StreamedSong, options: SongRenderOptions): Performance {
  const { channel, drums, programs } = options;
  const parts = options.multi === undefined ? undefined : multiOf(options).parts;
  const { events, duration, warnings } = performSong(song, { channel, drums, programs: programs !== undefined, parts });
  const unreachable = parts ? multiWarnings(parts, { channel, frequencies: frequenciesOf(options) ?? undefined }) : [];
  function* withPrograms(): Generator<SongEvent> {
    for (const { program, patch } of programs ?? []) {
      if (patch) yield { time: 0, type: "program", program, params: patch.params };
    }
    yield* events();
  }
  return {
    events: withPrograms,
    duration,
    warnings: [...unreachable, ...mappingsForFile(options.mappings).warnings, ...warnings],
  };
}

/** Plays events, which must be in order of time, for `duration` seconds and then for as long as the sound rings. */
export function* renderEvents(events: Iterable<SongEvent>, duration: number, take: Take): Generator<StemsBlock> {
  for (const { time, ...command } of events) yield* take.sendAt(time, command);
  yield* take.runUntil(Math.round(duration * take.rate));
  yield* take.ringOut();
}

/** Sends mono blocks through the audio input and the effects. The result lines up with them, frame for frame. */
export async function* processRecording(
  input: AsyncIterable<Float32Array> | Iterable<Float32Array>,
  options: RenderOptions = {},
): AsyncGenerator<StereoBlock> {
  const take = startTake(options);
  for await (const samples of input) {
    for (const { mix } of take.runUntil(take.frame + samples.length, samples)) yield mix;
  }
  for (const { mix } of take.ringOut()) yield mix;
}

/** The parts that a sound has, checked. A patch is a multi of one. */
export function multiOf({ multi, patch = DEFAULT_PATCH }: RenderSound): Multi {
  if (typeof multi === "string") return factoryMulti(multi);
  return multi ? parseMulti(multi) : multiOfPatch(typeof patch === "string" ? factoryPatch(patch) : patch);
}

/** A take with the sound loaded. */
export function startTake(
  { rate = DEFAULT_RATE, tail = DEFAULT_TAIL, ...sound }: RenderOptions,
  { stems, cv }: { readonly stems?: boolean } & Pick<TakeOptions, "cv"> = {},
): Take {
  if (!(tail >= 0 && tail <= LONGEST_TAIL)) {
    const allowed = `0 to ${LONGEST_TAIL} seconds`;
    throw new InputError(`the tail cannot be ${tail}: it takes ${allowed}`, { field: "tail", allowed });
  }
  const multi = multiOf(sound);
  // A direct output would take its part out of the mix as soon as it had a stem.
  const parts = multi.parts.map((part) => ({ ...part, output: "main" as const }));
  const start = sound.multi ? { multi: { ...multi, parts } } : { patch: parts[0].patch };
  const synth = new Synth({ rate, ...start, heldNotes: sound.held_notes });
  for (const command of commandsFor(sound)) synth.send(command);
  return new Take(synth, { tail, stems: stems ? parts.length : 0, hall: stems && usesHall(multi), cv });
}

function frequenciesOf({ tuning }: RenderSound): ArrayLike<number> | null {
  return (tuning?.scl ?? tuning?.kbm) === undefined ? null : scalaTuning(tuning!);
}

function commandsFor(sound: RenderSound): Command[] {
  const { player, params, channel, mappings, cv } = sound;
  const values = Object.entries(parseParams({ ...player, ...params }));
  return [
    ...values.map(([id, value]): Command => ({ type: "set", id, value })),
    { type: "channel", channel: channel ?? "all" },
    { type: "tuning", frequencies: frequenciesOf(sound) },
    { type: "mappings", mappings: mappingsForFile(mappings).mappings },
    // A route's offset acts with no voltage at all.
    ...cv ? [{ ...cv, type: "cv_mapping" } as const] : [],
  ];
}
