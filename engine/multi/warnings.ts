/** What is allowed in a multi, but is unlikely to be meant. */
import { HALL_PARAMETERS } from "../parameters/table.ts";
import type { Params } from "../patch/patch.ts";
import { DEFAULT_PART, type PartSettings, playedKeys } from "./part_settings.ts";

/** What stands between a keyboard and the parts. */
export interface Listening {
  /** The instrument's `channel` setting. */
  readonly channel?: "all" | number;
  /** Of the 128 keys in Hz, where 0 is a key that the tuning leaves silent. */
  readonly frequencies?: ArrayLike<number>;
}

function whyUnreachable(part: PartSettings, { channel = "all", frequencies }: Listening): string | undefined {
  if (part.cv_in.length > 0 || part.input) return;
  if (channel !== "all" && part.channel !== "all" && part.channel !== channel) {
    return `it is on channel ${part.channel}, and the instrument listens only on ${channel}; set its channel to all`;
  }
  const keys = playedKeys(part).map((key) => part.note ?? key);
  if (keys.length === 0) return "it skips every key in its range";
  if (keys.every((key) => frequencies?.[Math.min(Math.max(key + part.transpose, 0), 127)] === 0)) {
    return "the tuning leaves all of its keys silent; change its keys or the keyboard mapping";
  }
}

/** Names each part that no key can reach, with the cause and the remedy. */
export function multiWarnings(parts: readonly Partial<PartSettings>[], listening: Listening): string[] {
  return parts.flatMap((part, index) => {
    const cause = whyUnreachable({ ...DEFAULT_PART, ...part }, listening);
    return cause ? [`no key can reach part ${index + 1}: ${cause}`] : [];
  });
}

/** Says so if a patch gives values of the hall, which no load or save of a patch takes. */
export function hallWarnings(params: Params = {}): string[] {
  const ids = HALL_PARAMETERS.map(({ id }) => id).filter((id) => id in params);
  if (ids.length === 0) return [];
  return [`ignored ${ids.join(", ")} in the patch: all parts share the hall, so its values go in a multi's "params"`];
}
