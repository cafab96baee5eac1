import { join } from "node:path";
import { INIT } from "../../engine/patch/patch.ts";
import { renderSong, type SongRenderOptions } from "../../instrument/offline/render.ts";
import { joinBlocks } from "../../io/files/blocks.ts";
import type { Song } from "../../io/files/midi_file.ts";

/** Where Debian's openttd-openmsx puts its 31 songs, which were written in real sequencers. */
export const OPENMSX = "/usr/share/games/openttd/baseset/openmsx";

export function openmsxSongs(): string[] {
  return Array.from(Deno.readDirSync(OPENMSX), ({ name }) => join(OPENMSX, name))
    .filter((path) => path.endsWith(".mid")).sort();
}

/** Renders a song, with the `init` patch unless told otherwise, and gives its left channel. */
export function hearSong(song: Song, options: SongRenderOptions = {}) {
  const { rate, blocks } = renderSong(song, { patch: INIT, ...options });
  const [samples] = joinBlocks([...blocks()], 1);
  const between = (from: number, to: number) => samples.subarray(Math.round(from * rate), Math.round(to * rate));
  return { rate, samples, seconds: samples.length / rate, between };
}
