/** Which parts of a multi the notes of a song reach. */
import type { ChannelFilter } from "../../engine/events/events.ts";
import { DEFAULT_PART, type PartSettings } from "../../engine/multi/part_settings.ts";
import { multiWarnings } from "../../engine/multi/warnings.ts";
import type { MessageBytes } from "../../io/files/song.ts";
import { strikes } from "./restruck_keys.ts";
import { Zones } from "./song_survey.ts";

/** The notes that a song has on one channel. */
interface ChannelNotes {
  readonly channel: number;
  /** The channels that a part may name to hear it: its own, and that of the manager of its MPE zone. */
  readonly heardAs: readonly number[];
  /** By `128 × key + velocity`: 1 if it has such a note. */
  readonly notes: Uint8Array;
}

/** Follows the messages that the parts will get. */
export class PartReach {
  private readonly notes: Uint8Array[] = [];
  private readonly zones = new Zones();

  constructor(private readonly parts: readonly Partial<PartSettings>[]) {}

  follow(bytes: MessageBytes): void {
    if (strikes(bytes)) (this.notes[bytes[0] & 15] ??= new Uint8Array(128 * 128))[128 * bytes[1] + bytes[2]] = 1;
    else this.zones.follow(bytes);
  }

  warnings(filter: ChannelFilter): string[] {
    // A channel of an MPE zone carries every so-manyth note of the one part.
    const channels = this.notes.flatMap((notes, index): ChannelNotes => ({
      channel: index + 1,
      heardAs: [index, ...this.zones.managersOf(index)].map((channel) => channel + 1),
      notes,
    }));
    // A part with a jack has another job, and one that no key at all can reach has a warning of its own.
    const isExcused = (part: PartSettings): boolean =>
      part.input || part.cv_in.length > 0 || multiWarnings([part], { channel: filter }).length > 0;
    return reachWarnings(this.parts, channels.filter((played) => hearsChannel(filter, played)), isExcused);
  }
}

function hearsChannel(channel: PartSettings["channel"], { heardAs }: ChannelNotes): boolean {
  return channel === "all" || heardAs.includes(channel);
}

function playsAny({ channel, keys, skip, velocities }: PartSettings, played: ChannelNotes): boolean {
  const isWithin = (value: number, [lowest, highest]: readonly number[]): boolean =>
    value >= lowest && value <= highest;
  return hearsChannel(channel, played) &&
    played.notes.some((isPlayed, note) =>
      isPlayed && isWithin(note >> 7, keys) && !skip.includes(note >> 7) && isWithin(note & 127, velocities)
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
function reachWarnings(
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
