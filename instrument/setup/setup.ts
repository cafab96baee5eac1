import type { ChannelFilter, HeldNotes } from "../../engine/events/events.ts";
import type { Mapping } from "../../engine/mapping/mapping.ts";
import type { Multi } from "../../engine/multi/multi.ts";
import type { Params, Patch } from "../../engine/patch/patch.ts";
import type { ScalaTexts } from "../../io/files/scala.ts";
import type { FurtherSettings } from "./further_settings.ts";

/** The newest setup format that this release reads, and the one that it writes. */
export const SETUP_FORMAT = 1;

export interface SetupMapping extends Mapping {
  /** The name of the MIDI input that it listens to. Without it, any sender. */
  readonly port?: string;
  readonly feedback?: boolean;
}

/**
 * A sound, whole. It refers to no other file and to no stored setting. One of the fields below that is left out has its
 * initial value. One of the further settings, such as `clock` or `cv`, that is left out stays as the instrument has it.
 */
export interface Setup extends Partial<FurtherSettings> {
  /** In a file that has only a multi, this is part 1's. */
  readonly patch: Patch;
  /** It is played in place of `patch`. */
  readonly multi?: Multi;
  /** What keys that are down do at a change of patch (`follow`). */
  readonly held_notes?: HeldNotes;
  /** Values of the parameters that a patch leaves alone, such as `master.volume`. */
  readonly player?: Params;
  readonly channel?: ChannelFilter;
  /** Without it, equal temperament. */
  readonly tuning?: ScalaTexts;
  /** Learned controllers. */
  readonly mappings?: readonly SetupMapping[];
}
