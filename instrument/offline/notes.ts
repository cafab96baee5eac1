import { InputError } from "../../engine/errors/input_error.ts";
import { USUAL_DURATION } from "../../engine/events/events.ts";
import { joinBlocks } from "../../io/files/blocks.ts";
import { LONGEST_SONG_SECONDS } from "../../io/files/midi_file.ts";
import { renderEvents, type RenderOptions, startTake } from "./render.ts";
import type { StereoBlock, Take } from "./take.ts";

/** A key to press, as in `POST /api/notes`. */
export interface Note {
  /** The MIDI key number, where 60 is middle C. It may have a fraction. */
  readonly note?: number;
  /** In place of `note`: a frequency. */
  readonly hz?: number;
  /** 1-127 (100). */
  readonly velocity?: number;
  /** Seconds from the start (0). */
  readonly at?: number;
  /** Seconds that the key is held (0.5). */
  readonly duration?: number;
  /** Beats from the start, at `master.tempo`. Any `at` comes on top. */
  readonly at_beats?: number;
  /** In place of `duration`. */
  readonly duration_beats?: number;
  /** The part that plays it, counted from 1 (1). */
  readonly part?: number;
  /** In place of `part`: a MIDI channel, 1-16, on which it reaches every part that hears it. */
  readonly channel?: number;
}

/** Sound in memory. `channels` holds left and right, where 1 is full scale. */
export interface Audio {
  readonly rate: number;
  readonly channels: readonly Float32Array[];
}

/** The mix, and each part by itself. */
export interface Stems {
  readonly mix: Audio;
  readonly stems: readonly Audio[];
  /** The hall's, if any part is sent to it. */
  readonly hall?: Audio;
}

/**
 * Plays notes and returns the sound, tail included.
 *
 * ```ts
 * import { INIT, renderNotes } from "quadrature";
 *
 * const { rate, channels: [left, right] } = renderNotes([{ note: 60 }, { note: 67, at: 0.5 }], {
 *   patch: INIT,
 *   params: { "op2.level": 0.5, "pll.on": true },
 * });
 * ```
 */
export function renderNotes(notes: readonly Note[], options: RenderOptions = {}): Audio {
  return playNotes(notes, startTake(options)).mix;
}

/** Plays notes, and returns each part's own sound beside the mix. All are of one length. */
export function renderNoteStems(notes: readonly Note[], options: RenderOptions = {}): Stems {
  return playNotes(notes, startTake(options, { stems: true }));
}

function playNotes(notes: readonly Note[], take: Take): Stems {
  const beat = 60 / take.synth.state.tempo;
  const events = notes
    .map(({ at = 0, at_beats = 0, ...key }) => ({ ...key, type: "note", time: at + at_beats * beat } as const))
    .sort((a, b) => a.time - b.time);
  const lengthOf = ({ duration = USUAL_DURATION, duration_beats }: Note): number =>
    duration_beats === undefined ? duration : duration_beats * beat;
  const end = events.reduce((latest, event) => Math.max(latest, event.time + lengthOf(event)), 0);
  if (!(end <= LONGEST_SONG_SECONDS) || events[0]?.time < 0) {
    throw new InputError(`a note's "at" and "duration" must be seconds between 0 and ${LONGEST_SONG_SECONDS}`);
  }
  const { length } = take.synth.state.parts;
  const stray = notes.find(({ part = 1 }) => part > length);
  if (stray) {
    throw new InputError(`a note is for part ${stray.part}, but the last part is ${length}`, { field: "part" });
  }
  const blocks = [...renderEvents(events, end, take)];
  const join = (pieces: readonly StereoBlock[]): Audio => ({ rate: take.rate, channels: joinBlocks(pieces, 2) });
  return {
    mix: join(blocks.map(({ mix }) => mix)),
    stems: blocks[0].stems.map((_, part) => join(blocks.map(({ stems }) => stems[part]))),
    ...blocks[0].hall && { hall: join(blocks.map(({ hall }) => hall!)) },
  };
}
