/** The CV options of `render`. */
import { CV_INPUTS, CV_OUTPUTS } from "../engine/cv/jacks.ts";
import { InputError } from "../engine/errors/input_error.ts";
import { didYouMean, likelyMeant } from "../engine/errors/nearest.ts";
import { readVoltages, renderWithCv, WAV_INPUTS, WAV_OUTPUTS } from "../instrument/offline/cv_render.ts";
import type { RenderOptions } from "../instrument/offline/render.ts";
import { NO_NOTES, type Performance } from "../instrument/offline/song_events.ts";
import { openAudio } from "../io/files/audio/formats.ts";
import { type Options, type OptionValues, UsageError } from "./command.ts";
import type { RenderOutputs } from "./render_outputs.ts";
import { warn } from "./terminal.ts";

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

/** Refuses options that do not go together. */
export function checkCvOptions(values: CvValues, song: string | undefined): void {
  const { "cv-in": cvIn, "cv-out": cvOut } = values;
  if (values["cv-inputs"] && !cvIn) throw new UsageError("--cv-inputs names the channels of --cv-in, which is missing");
  if (values["cv-outputs"] && !cvOut) {
    throw new UsageError("--cv-outputs names the channels of --cv-out, which is missing");
  }
  if (cvIn === "-" && song === "-") throw new UsageError("the song and --cv-in cannot both be standard input");
}

export async function writeWithCv(
  values: CvValues,
  performance: Performance,
  options: RenderOptions,
  files: RenderOutputs,
): Promise<void> {
  const { "cv-in": cvIn, "cv-out": cvOut, "cv-inputs": typedInputs, "cv-outputs": typedOutputs } = values;
  const named = typedInputs ? parseJacks("cv-inputs", typedInputs, [...CV_INPUTS, SKIPPED]) : WAV_INPUTS;
  const inputs = named.map((jack) => jack === SKIPPED ? null : jack);
  const outputs = !cvOut ? [] : typedOutputs ? parseJacks("cv-outputs", typedOutputs, CV_OUTPUTS) : WAV_OUTPUTS;
  // Its schemas take a while to load.
  const mapping = values.cv ? await (await import("../io/cv/profiles.ts")).readCvProfile(values.cv) : {};

  using reader = cvIn ? await openAudio(cvIn) : undefined;
  if (reader && typedInputs && reader.channels < inputs.length) {
    throw new InputError(`--cv-inputs names ${inputs.length} channels, but ${reader.source} has ${reader.channels}`);
  }
  if (reader && !typedInputs && reader.channels > inputs.length) {
    warn(
      `using the first ${inputs.length} of the ${reader.channels} channels of ${reader.source}; --cv-inputs names others`,
    );
  }
  if (reader?.isLossy) {
    warn(`${reader.source} is in a lossy format, which bends pitches and blurs gates; keep CV in WAV, AIFF or FLAC`);
  }
  for (const warning of performance.warnings) if (!reader || warning !== NO_NOTES) warn(warning);

  const voltages = reader ? readVoltages(reader, files.rate) : [];
  const blocks = renderWithCv(performance, { voltages, inputs, outputs, mapping, stems: files.hasStems }, options);
  const seconds = Math.max(performance.duration, reader ? (reader.expectedFrames ?? 0) / reader.rate : 0);
  await files.write(blocks, Math.round(seconds * files.rate), outputs.length);
  reader?.warnings.forEach(warn);
}
