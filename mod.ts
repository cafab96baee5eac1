/**
 * quadrature as a library: render notes, songs and recordings to samples, or drive a `Synth` yourself.
 *
 * ```ts
 * import { renderNotes, writeWav } from "quadrature";
 *
 * const chord = [57, 60, 64, 67].map((note) => ({ note, duration: 2 }));
 * await writeWav("chord.wav", renderNotes(chord, { params: { "pll.multiplier": 3 } }));
 * ```
 *
 * @module
 */

// Node 20 imports the bundle of this module too, so the code that it reaches has no `using` declarations.
export * from "./engine/mod.ts";
export { readAudio } from "./io/files/audio/formats.ts";
export { parseMidiFile, readMidiFile, type Song } from "./io/files/midi_file.ts";
export { type ScalaTexts, scalaTuning } from "./io/files/scala.ts";
export { readMultiFile } from "./io/files/store/multi_file.ts";
export { readPatchFile } from "./io/files/store/patch_file.ts";
export type { WavBits } from "./io/files/wav_encoding.ts";
export { readWav } from "./io/files/wav_reader.ts";
export { WavWriter, writeWav } from "./io/files/wav_writer.ts";
export { demoSong } from "./instrument/demo/song.ts";
export { type Audio, type Note, renderNotes, renderNoteStems, type Stems } from "./instrument/offline/notes.ts";
export {
  type MultiInput,
  processRecording,
  type Rendering,
  type RenderOptions,
  renderSong,
  type RenderSound,
  type SongRenderOptions,
} from "./instrument/offline/render.ts";
export type { StemsBlock, StereoBlock } from "./instrument/offline/take.ts";
export type { Setup } from "./instrument/setup/setup.ts";
export { formatSetup, readSetupFile } from "./instrument/setup/setup_file.ts";
export { ApiError, Client, type ClientEvents, type ClientOptions } from "./routes/client/client.ts";
export type * from "./routes/client/protocol.ts";
