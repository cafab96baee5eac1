import { multiOf, performWithPrograms, renderSong } from "../instrument/offline/render.ts";
import { readMidiFile, type Song } from "../io/files/midi_file.ts";
import { defineCommand, UsageError } from "./command.ts";
import { checkCvOptions, CV_OPTIONS, usesCv, writeWithCv } from "./render_cv.ts";
import { RenderOutputs, STEMS_OPTION } from "./render_outputs.ts";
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
import { OUTPUT_OPTIONS } from "./wav_output.ts";

const NO_SONG: Song = { messages: [], tempos: [], duration: 0, warnings: [] };

export const command = defineCommand({
  operands: ["[IN.mid]"],
  options: {
    ...OUTPUT_OPTIONS,
    ...STEMS_OPTION,
    ...RATE_OPTION,
    ...TAIL_OPTION,
    ...SOUND_OPTIONS,
    ...KEYBOARD_OPTIONS,
    programs: { help: "let the file's program changes choose patches" },
    drums: { help: "play channel 10, General MIDI's drums, along with the others" },
    ...CV_OPTIONS,
  },
  async run(options, [input]): Promise<void> {
    const inputs = [input, options["cv-in"]].filter((path) => path !== undefined);
    if (inputs.length === 0) throw new UsageError("IN.mid is missing");
    checkCvOptions(options, input);
    const [rate, bits, tail] = [parseRate(options.rate), parseBits(options.bits), parseTail(options.tail)] as const;
    const sound = await readSoundOptions(options);
    const files = new RenderOutputs(options, { rate, bits, inputs, parts: multiOf(sound).parts });
    const programs = options.programs ? (await libraryOf(options).read()).programs : undefined;
    const song = input === undefined ? NO_SONG : await readMidiFile(input);
    const choices = { ...sound, rate, tail, programs, drums: options.drums };
    if (usesCv(options)) return await writeWithCv(options, performWithPrograms(song, choices), choices, files);
    const rendering = renderSong(song, choices);
    rendering.warnings.forEach(warn);
    await files.write(
      files.hasStems ? rendering.stems() : rendering.blocks().map((mix) => ({ mix })),
      rendering.frames,
    );
  },
});
