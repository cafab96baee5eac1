import { InputError } from "../engine/errors/input_error.ts";
import { processRecording } from "../instrument/offline/render.ts";
import { openAudio } from "../io/files/audio/formats.ts";
import { type Block, mixToMono } from "../io/files/blocks.ts";
import { defineCommand, numberOption } from "./command.ts";
import { parseBits, parseTail, readSoundOptions, SOUND_OPTIONS, TAIL_OPTION } from "./sound_options.ts";
import { warn } from "./terminal.ts";
import { OUTPUT_OPTIONS, outputPath, writeOutputs } from "./wav_output.ts";

export const command = defineCommand({
  operands: ["IN.wav"],
  options: {
    ...OUTPUT_OPTIONS,
    ...TAIL_OPTION,
    ...SOUND_OPTIONS,
    "input-channel": { value: "N", help: "take one channel of the file, in place of a mix of them all" },
  },
  lacks: {
    rate: "process keeps the file's own rate, so resample the file first",
    channel: "process plays no MIDI; --input-channel chooses a channel of the file",
    "held-notes": "process plays no notes",
    scl: "process plays no notes",
    kbm: "process plays no notes",
  },
  async run(options, [input]): Promise<void> {
    const output = outputPath(options.output, input);
    const bits = parseBits(options.bits);
    const tail = parseTail(options.tail);
    const typed = options["input-channel"];
    const channel = typed === undefined ? 0 : numberOption("input-channel", typed, { min: 1, max: 32, whole: true });
    const sound = await readSoundOptions(options);

    using reader = await openAudio(input);
    const { rate, channels, source } = reader;
    if (channel > channels) throw new InputError(`${source} has no channel ${channel}; it has ${channels}`);
    async function* mono(): AsyncGenerator<Float32Array> {
      for await (const block of reader.blocks()) yield channel ? block[channel - 1] : mixToMono(block);
    }
    async function* blocks(): AsyncGenerator<Block[]> {
      for await (const block of processRecording(mono(), { ...sound, rate, tail })) yield [block];
    }
    const files = [{ path: output, channels: 2 }];
    await writeOutputs({ files, rate, bits, expectedFrames: reader.expectedFrames }, blocks());
    reader.warnings.forEach(warn);
  },
});
