import { channelsOf, type CvWiring, isSameDevice, unwire } from "../../../cv/patchbay.ts";
import { assignedCv, type AudioOptions, parseInput } from "../device.ts";
import type { Probe, ProbedOutput } from "./probe.ts";

export interface WebAudioChannels {
  readonly cv: CvWiring;
  /** The input to open if any CV comes in. Only one can be open, so it carries the audio input too. */
  readonly cvInput?: Probe["input"];
}

/** Finds what CV a device can carry. `audioInput` is what `--input` found. */
export async function findCvChannels(
  { name, channels }: ProbedOutput,
  audioInput: Probe["input"],
  options: AudioOptions,
  probe: (options: AudioOptions) => Promise<Probe>,
): Promise<WebAudioChannels> {
  const assigned = assignedCv(name, options);
  const tooFew = `"${name}" has ${channels} outputs; assign channels from 1 to ${channels}`;
  const cv = unwire(assigned, "outputs", tooFew, (channel) => channel > channels);
  if (channelsOf(cv, "inputs").length === 0) return { cv };
  if (audioInput && !isSameDevice(audioInput.name, name)) {
    return { cv: unwire(cv, "inputs", `--input names another device; take the audio from "${name}" too, or use JACK`) };
  }
  const highest = Math.max(audioInput ? parseInput(options.input!).channel : 0, ...channelsOf(cv, "inputs"));
  const { input } = await probe({ ...options, device: name, input: `${name}:${highest}` });
  if (input && isSameDevice(input.name, name)) return { cv, cvInput: input };
  return { cv: unwire(cv, "inputs", `no input called "${name}" has ${highest} channels; use JACK to reach another`) };
}
