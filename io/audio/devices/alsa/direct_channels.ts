import type { ChannelPair } from "../direct_outputs.ts";
import { openPcm, type Pcm, type PcmRequest } from "./pcm.ts";

/** Opens an output with the channels of `request`, and as many of the direct pairs as it has. */
export async function openWithPairs(name: string, request: PcmRequest, pairs: readonly ChannelPair[]): Promise<Pcm> {
  const counts = pairs.map((pair) => Math.max(...pair)).filter((channels) => channels > request.channels);
  for (const channels of counts.sort((a, b) => b - a)) {
    try {
      return await openPcm(name, { ...request, channels });
    } catch (error) {
      // Any other failure, such as a busy device, may be over by the next try and must not cost a pair.
      if (!(error instanceof RangeError)) throw error;
    }
  }
  return await openPcm(name, request);
}
