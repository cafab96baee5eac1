import { DEMO_MULTI } from "../engine/multi/factory.ts";
import { demoSong } from "../instrument/demo/song.ts";
import { multiOf, performWithPrograms, renderSong } from "../instrument/offline/render.ts";
import { loadMidiFile, packSong, type Song } from "../io/files/midi_file.ts";
import { defineCommand } from "./command.ts";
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
    drums: { help: "play General MIDI's drums, usually channel 10, along with the others" },
    ...CV_OPTIONS,
  },
  async run(options, [input]): Promise<void> {
    const inputs = [input, options["cv-in"]].filter((path) => path !== undefined);
    const playsDemo = inputs.length === 0;
    checkCvOptions(options, input);
    const [rate, bits, tail] = [parseRate(options.rate), parseBits(options.bits), parseTail(options.tail)] as const;
    const chosen = await readSoundOptions(options);
    const sound = playsDemo && !chosen.patch && !chosen.multi ? { ...chosen, multi: DEMO_MULTI } : chosen;
    const files = new RenderOutputs(options, { rate, bits, inputs, parts: multiOf(sound).parts });
    const programs = options.programs ? (await libraryOf(options).read()).programs : undefined;
    if (playsDemo) warn("no IN.mid was given, so this is the demo");
    const song = input !== undefined ? packSong(await loadMidiFile(input)) : playsDemo ? demoSong() : NO_SONG;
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
