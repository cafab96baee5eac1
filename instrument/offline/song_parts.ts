/** Which parts of a multi the notes of a song reach. */
import { DEFAULT_PART, type PartSettings } from "../../engine/multi/part_settings.ts";

/** The notes that a song has on one channel. */
export interface ChannelNotes {
  readonly channel: number;
  /** The channels that a part may name to hear it: its own, and that of the manager of its MPE zone. */
  readonly heardAs: readonly number[];
  readonly notes: readonly { readonly key: number; readonly velocity: number }[];
}

export function hearsChannel(channel: PartSettings["channel"], { heardAs }: ChannelNotes): boolean {
  return channel === "all" || heardAs.includes(channel);
}

function playsAny({ channel, keys, skip, velocities }: PartSettings, played: ChannelNotes): boolean {
  const isWithin = (value: number, [lowest, highest]: readonly number[]): boolean =>
    value >= lowest && value <= highest;
  return hearsChannel(channel, played) &&
    played.notes.some(({ key, velocity }) =>
      isWithin(key, keys) && !skip.includes(key) && isWithin(velocity, velocities)
    );
}

function describeHearing({ channel, keys, velocities }: PartSettings): string {
  const range = (name: "keys" | "velocities", ends: readonly number[]): string =>
    String(ends) === String(DEFAULT_PART[name]) ? "" : `, ${name} ${ends[0]} to ${ends[1]}`;
  return (channel === "all" ? "all channels" : `channel ${channel}`) + range("keys", keys) +
    range("velocities", velocities);
}

/**
 * Names each part that no note reaches, and the channels whose notes reach no part.
 *
 * @param isExcused Whether a part's silence needs no warning.
 */
export function reachWarnings(
  given: readonly Partial<PartSettings>[],
  channels: readonly ChannelNotes[],
  isExcused: (part: PartSettings) => boolean,
): string[] {
  const parts = given.map((part) => ({ ...DEFAULT_PART, ...part }));
  const warnings = parts.flatMap((part, index) =>
    isExcused(part) || channels.some((played) => playsAny(part, played))
      ? []
      : [`no note of the song reaches part ${index + 1}, which hears ${describeHearing(part)}`]
  );
  const unheard = channels.filter((played) => !parts.some((part) => playsAny(part, played)));
  if (unheard.length === 0) return warnings;
  return [...warnings, `no part plays the song's notes on channel ${unheard.map(({ channel }) => channel).join(", ")}`];
}
