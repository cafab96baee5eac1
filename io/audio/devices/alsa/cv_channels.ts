/** Opens as many of an ALSA device's channels as its CV needs. The sound plays whatever becomes of that. */
import { channelsOf, type CvWiring, isSameDevice, unwire } from "../../../cv/patchbay.ts";
import { assignedCv, type AudioOptions, parseInput } from "../device.ts";
import { closePcm, openCapture, openPcm, type Pcm, type PcmRequest } from "./pcm.ts";

export interface AlsaChannels {
  readonly output: Pcm;
  readonly cv: CvWiring;
  /** The same device's inputs, if any carries CV. */
  readonly cvInput?: Pcm;
  /** Whether the audio input is among those, since a card can be opened only once. */
  readonly shared?: boolean;
}

/** Which device a name means is known only once it is open, so `output` may be closed and opened again. */
export async function openCvChannels(
  output: Pcm,
  request: Omit<PcmRequest, "channels">,
  inputPeriods: number,
  options: AudioOptions,
): Promise<AlsaChannels> {
  const { name, channels: audioChannels } = output;
  const remedy = (side: string, error: Error): string => `${side} "${name}" cannot be opened: ${error.message}`;
  let cv = assignedCv(name, options);

  const outputs = Math.max(...channelsOf(cv, "outputs"));
  if (outputs > audioChannels) {
    await closePcm(output);
    output = await openPcm(name, { ...request, channels: outputs }).catch((error) => {
      cv = unwire(cv, "outputs", remedy("output", error));
      return openPcm(name, { ...request, channels: audioChannels });
    });
  }
  if (channelsOf(cv, "inputs").length === 0) return { output, cv };

  const audio = options.input === undefined ? undefined : parseInput(options.input);
  const shared = audio !== undefined && (audio.device === options.device || isSameDevice(audio.device, name));
  const channels = Math.max(shared ? audio.channel : 0, ...channelsOf(cv, "inputs"));
  const { rate, period } = output;
  try {
    const cvInput = await openCapture(name, { rate, period, periods: inputPeriods, channels });
    return { output, cv, cvInput, shared };
  } catch (error) {
    return { output, cv: unwire(cv, "inputs", remedy("input", error as Error)) };
  }
}
