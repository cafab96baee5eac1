import { LOOP_BEATS, loopOf, type LoopOptions } from "../instrument/playing/song_loop.ts";
import type { StreamedSong } from "../io/files/song.ts";
import { numberOption, UsageError } from "./command.ts";

/** Checks `--loop` and `--loop-beats` against the song of `--play`, before any device is opened. */
export function loopOptions(
  values: { loop?: boolean; "loop-beats"?: string },
  song: StreamedSong | undefined,
): LoopOptions {
  const beats = values["loop-beats"];
  if (!values.loop && beats === undefined) return {};
  if (!song) {
    throw new UsageError(`--${values.loop ? "loop" : "loop-beats"} needs a file to repeat; give --play FILE.mid`);
  }
  const given = beats === undefined ? undefined : numberOption("loop-beats", beats, LOOP_BEATS);
  return { loop_beats: loopOf(song, { loop: true, loop_beats: given })?.beats };
}
