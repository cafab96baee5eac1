import { channelsOf, type CvWiring, isSameDevice, unwire, windowsCardOf } from "../../../cv/patchbay.ts";
import { assignedCv, type AudioOptions } from "../device.ts";
import type { Probe, ProbedInput, ProbedOutput } from "./probe.ts";

export interface WebAudioChannels {
  readonly cv: CvWiring;
  /** The input to open if any CV comes in. Only one can be open, so it carries the audio input too. */
  readonly cvInput?: ProbedInput;
}

function isSameCard(first: string, second: string): boolean {
  return isSameDevice(windowsCardOf(first) ?? first, windowsCardOf(second) ?? second);
}

/** Finds what CV a device can carry. `audioInput` is what `--input` found. */
export async function findCvChannels(
  { name, channels }: ProbedOutput,
  audioInput: ProbedInput | undefined,
  options: AudioOptions,
  probe: (options: AudioOptions) => Promise<Probe>,
): Promise<WebAudioChannels> {
  const tooFew = (device: string, count: number, side: string): string =>
    `"${device}" has ${count} ${side}; assign channels from 1 to ${count}`;
  let cv = unwire(assignedCv(name, options), "outputs", tooFew(name, channels, "outputs"), (at) => at > channels);
  if (channelsOf(cv, "inputs").length === 0) return { cv };
  if (audioInput && !isSameCard(audioInput.name, name)) {
    return { cv: unwire(cv, "inputs", `--input names another device; take the audio from "${name}" too, or use JACK`) };
  }
  const card = windowsCardOf(name);
  const input = audioInput ??
    (await probe({ ...options, device: name, input: `${card ? `(${card})` : name}:1` })).input;
  if (!input || !isSameCard(input.name, name)) {
    return { cv: unwire(cv, "inputs", `there is no input called "${card ?? name}"; use JACK to reach another`) };
  }
  cv = unwire(cv, "inputs", tooFew(input.name, input.channels, "inputs"), (at) => at > input.channels);
  return channelsOf(cv, "inputs").length > 0 ? { cv, cvInput: input } : { cv };
}
