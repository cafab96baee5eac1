/** Renders one MIDI file to a WAV file, on a thread of its own. */
import { InputError, type InputErrorDetails } from "../../engine/errors/input_error.ts";
import { packSong } from "../../io/files/midi_file.ts";
import type { WavBits } from "../../io/files/wav_encoding.ts";
import { WavWriter } from "../../io/files/wav_writer.ts";
import { release } from "../../io/large_buffers.ts";
import { renderSong, type SongRenderOptions } from "./render.ts";

export interface RenderJob {
  readonly file: Uint8Array;
  readonly longestSeconds: number;
  readonly bits: WavBits;
  readonly options: SongRenderOptions;
  readonly output: string;
}

/** An error's class does not survive the trip between threads, so `stage` says whose fault it was. */
export type RenderOutcome =
  | { readonly warnings: readonly string[] }
  | { readonly stage: "reading" | "writing"; readonly message: string; readonly details: InputErrorDetails };

async function render({ file, longestSeconds, bits, options, output }: RenderJob): Promise<RenderOutcome> {
  let stage: "reading" | "writing" = "reading";
  try {
    const song = packSong({ bytes: file, source: "the request body", longestSeconds });
    release(file);
    const { rate, warnings, blocks } = renderSong(song, options);
    stage = "writing";
    using writer = await WavWriter.replace(output, { rate, channels: 2, bits });
    for (const block of blocks()) await writer.write(block);
    await writer.finish();
    return { warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { stage, message: error.message, details: error.details };
  }
}

const scope = self as unknown as Worker;
scope.onmessage = async ({ data }) => scope.postMessage(await render(data));
