/** The CV options of `render`. */
import { resolve } from "node:path";
import { CV_INPUTS, CV_OUTPUTS } from "../engine/cv/jacks.ts";
import { InputError } from "../engine/errors/input_error.ts";
import { didYouMean, likelyMeant } from "../engine/errors/nearest.ts";
import { readVoltages, renderWithCv, WAV_INPUTS, WAV_OUTPUTS } from "../instrument/offline/cv_render.ts";
import type { RenderOptions } from "../instrument/offline/render.ts";
import { NO_NOTES, type Performance } from "../instrument/offline/song_events.ts";
import type { Block } from "../io/files/blocks.ts";
import type { WavFormat } from "../io/files/wav_encoding.ts";
import { WavReader } from "../io/files/wav_reader.ts";
import { WavWriter } from "../io/files/wav_writer.ts";
import { type Options, type OptionValues, UsageError } from "./command.ts";
import { warn } from "./terminal.ts";
import { outputPath, writeOutput } from "./wav_output.ts";

export const CV_OPTIONS = {
  "cv-in": { value: "FILE.wav", help: "control voltages to play, with 1.0 for 10 V; IN.mid may then be left out" },
  "cv-out": { value: "FILE.wav", help: "also write the CV outputs" },
  "cv-inputs": { value: "JACK,...", help: `the channels of --cv-in; none skips one (default: ${WAV_INPUTS})` },
  "cv-outputs": { value: "JACK,...", help: `the channels of --cv-out (default: ${WAV_OUTPUTS})` },
  cv: { value: "FILE", help: "CV routes and timing, as a JSON file" },
} as const satisfies Options;

type CvValues = OptionValues<typeof CV_OPTIONS>;

const SKIPPED = "none";

export function usesCv(values: CvValues): boolean {
  return Object.keys(CV_OPTIONS).some((name) => values[name as keyof CvValues] !== undefined);
}

function parseJacks<Jack extends string>(option: string, text: string, known: readonly Jack[]): Jack[] {
  return text.toLowerCase().split(",").map((typed) => typed.trim()).map((typed, index, all) => {
    const jack = known.find((name) => name === typed);
    if (!jack) {
      throw new UsageError(`--${option} has no jack "${typed}"${didYouMean(likelyMeant(typed, known), known)}`);
    }
    if (jack !== SKIPPED && all.indexOf(jack) < index) throw new UsageError(`--${option} names ${jack} twice`);
    return jack;
  });
}

function checkPaths(values: CvValues, song: string | undefined, output: string): void {
  const { "cv-in": cvIn, "cv-out": cvOut } = values;
  if (values["cv-inputs"] && !cvIn) throw new UsageError("--cv-inputs names the channels of --cv-in, which is missing");
  if (values["cv-outputs"] && !cvOut) {
    throw new UsageError("--cv-outputs names the channels of --cv-out, which is missing");
  }
  if (cvIn === "-" && song === "-") throw new UsageError("the song and --cv-in cannot both be standard input");
  if (cvIn) outputPath(output, cvIn);
  if (!cvOut) return;
  if (resolve(cvOut) === resolve(output)) {
    throw new UsageError(`-o and --cv-out are both ${cvOut}; give each its own file`);
  }
  for (const input of [song, cvIn, output]) if (input) outputPath(cvOut, input);
}

/** `songPath` is there to keep the song from being overwritten. */
export async function writeWithCv(
  values: CvValues,
  performance: Performance,
  options: RenderOptions,
  { songPath, output, format }: { songPath?: string; output: string; format: WavFormat },
): Promise<void> {
  const { "cv-in": cvIn, "cv-out": cvOut, "cv-inputs": typedInputs, "cv-outputs": typedOutputs } = values;
  checkPaths(values, songPath, output);
  const named = typedInputs ? parseJacks("cv-inputs", typedInputs, [...CV_INPUTS, SKIPPED]) : WAV_INPUTS;
  const inputs = named.map((jack) => jack === SKIPPED ? null : jack);
  const outputs = !cvOut ? [] : typedOutputs ? parseJacks("cv-outputs", typedOutputs, CV_OUTPUTS) : WAV_OUTPUTS;
  // Its schemas take a while to load.
  const mapping = values.cv ? await (await import("../io/cv/profiles.ts")).readCvProfile(values.cv) : {};

  using reader = cvIn ? await WavReader.open(cvIn) : undefined;
  if (reader && typedInputs && reader.channels < inputs.length) {
    throw new InputError(`--cv-inputs names ${inputs.length} channels, but ${reader.source} has ${reader.channels}`);
  }
  if (reader && !typedInputs && reader.channels > inputs.length) {
    warn(
      `using the first ${inputs.length} of the ${reader.channels} channels of ${reader.source}; --cv-inputs names others`,
    );
  }
  for (const warning of performance.warnings) if (!reader || warning !== NO_NOTES) warn(warning);

  using writer = cvOut ? await WavWriter.replace(cvOut, { ...format, channels: outputs.length }) : undefined;
  const voltages = reader ? readVoltages(reader, format.rate) : [];
  async function* sounds(): AsyncGenerator<Block> {
    for await (const { sound, cv } of renderWithCv(performance, { voltages, inputs, outputs, mapping }, options)) {
      await writer?.write(cv);
      yield sound;
    }
  }
  const seconds = Math.max(performance.duration, reader ? (reader.expectedFrames ?? 0) / reader.rate : 0);
  await writeOutput(output, format, sounds(), Math.round(seconds * format.rate));
  await writer?.finish();
  reader?.warnings.forEach(warn);
}
