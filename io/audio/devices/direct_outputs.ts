/** Outputs for the parts that are not to play in the mix. */
import type { DirectLayout } from "../link/link.ts";

/** A device's channels for left and right, counted from 1. */
export type ChannelPair = readonly [number, number];

/** Parts are counted from 1. */
export interface DirectOutputs extends DirectLayout {
  /** Told which parts are direct, at the start and at each change, if outputs are made as they are needed. */
  provide?(parts: readonly number[]): Promise<void>;
  /** What is wrong while these parts are direct, each with its remedy. */
  problems(parts: readonly number[]): string[];
}

/** What to say of direct parts that have no output of their own, if there are any. */
export function playingInMix(parts: readonly number[], reason: string): string[] {
  if (parts.length === 0) return [];
  const subject = parts.length > 1 ? `parts ${parts.join(", ")} play` : `part ${parts[0]} plays`;
  return [`direct ${subject} in the mix: ${reason}`];
}

export const NO_DIRECT_OUTPUTS: DirectOutputs = {
  pairs: 0,
  packed: false,
  problems: (parts) => playingInMix(parts, "there is no audio device; use JACK, or a device with --direct-channels"),
};

/** The pairs of `--direct-channels` that one of the system's devices has. They go to the direct parts in order. */
export class DirectChannels implements DirectOutputs {
  readonly packed = true;
  readonly pairs: number;
  /** In the order in which their blocks follow the stereo output's. */
  readonly channels: readonly number[];
  private readonly missing: readonly number[];

  constructor(private readonly device: string, deviceChannels: number, asked: readonly ChannelPair[] = []) {
    const fits = (pair: ChannelPair): boolean => Math.max(...pair) <= deviceChannels;
    this.channels = asked.filter(fits).flat();
    this.missing = asked.filter((pair) => !fits(pair)).flat();
    this.pairs = this.channels.length / 2;
  }

  problems(parts: readonly number[]): string[] {
    const { device, missing, pairs } = this;
    const off = `direct channels ${missing} are off: "${device}" has too few outputs; choose lower ones`;
    const reason = pairs === 0
      ? "no channels are open for direct outputs; name a pair for each part with --direct-channels, or use JACK"
      : `there ${
        pairs > 1 ? `are only ${pairs} pairs` : "is only one pair"
      } of --direct-channels; add more, or use JACK`;
    return [...missing.length > 0 ? [off] : [], ...playingInMix(parts.slice(pairs), reason)];
  }
}
