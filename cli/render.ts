import { performWithPrograms, renderSong } from "../instrument/offline/render.ts";
import { readMidiFile, type Song } from "../io/files/midi_file.ts";
import { defineCommand, UsageError } from "./command.ts";
import { CV_OPTIONS, usesCv, writeWithCv } from "./render_cv.ts";
import {
  KEYBOARD_OPTIONS,
  libraryOf,
  parseBits,
  parseRate,
  parseTail,
  RATE_OPTION,
  readSoundOptions,
  SOUND_OPTIONS,
  TAIL_OPTION,
} from "./sound_options.ts";
import { warn } from "./terminal.ts";
import { OUTPUT_OPTIONS, outputPath, writeOutput } from "./wav_output.ts";

const NO_SONG: Song = { messages: [], tempos: [], duration: 0, warnings: [] };

export const command = defineCommand({
  operands: ["[IN.mid]"],
  options: {
    ...OUTPUT_OPTIONS,
    ...RATE_OPTION,
    ...TAIL_OPTION,
    ...SOUND_OPTIONS,
    ...KEYBOARD_OPTIONS,
    programs: { help: "let the file's program changes choose patches" },
    drums: { help: "play channel 10, General MIDI's drums, along with the others" },
    ...CV_OPTIONS,
  },
  async run(options, [input]): Promise<void> {
    const source = input ?? options["cv-in"];
    if (source === undefined) throw new UsageError("IN.mid is missing");
    const output = outputPath(options.output, source);
    const format = { rate: parseRate(options.rate), channels: 2, bits: parseBits(options.bits) };
    const tail = parseTail(options.tail);
    const sound = await readSoundOptions(options);
    const programs = options.programs ? (await libraryOf(options).read()).programs : undefined;
    const song = input === undefined ? NO_SONG : await readMidiFile(input);
    const choices = { ...sound, rate: format.rate, tail, programs, drums: options.drums };
    if (usesCv(options)) {
      return await writeWithCv(options, performWithPrograms(song, choices), choices, {
        songPath: input,
        output,
        format,
      });
    }
    const rendering = renderSong(song, choices);
    rendering.warnings.forEach(warn);
    await writeOutput(output, format, rendering.blocks(), rendering.frames);
  },
});
