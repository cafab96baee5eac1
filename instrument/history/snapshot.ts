/** All that undo can put back, at one moment. Snapshots share whatever has not changed between them. */
import { type Multi, MULTI_FORMAT } from "../../engine/multi/multi.ts";
import type { PartSettings } from "../../engine/multi/part_settings.ts";
import {
  type Label,
  type Params,
  paramsFromValues,
  type Patch,
  PATCH_FORMAT,
  withoutInitValues,
} from "../../engine/patch/patch.ts";
import type { InstrumentContext } from "../context/context.ts";
import type { SettingsValues } from "../settings/sections.ts";
import type { Settings } from "../settings/settings.ts";
import type { CurrentMulti } from "../sound/current_multi.ts";

/** One load of a patch or a multi. All its snapshots share this, so a save gives the new name to all of them. */
export interface Load {
  label: Label;
}

export interface PartSnapshot {
  /** The engine's. It stays with the part while others are removed. */
  readonly id: number;
  readonly load: Load;
  readonly macros?: readonly string[];
  /** By slot, with the player's and the hall's. */
  readonly values: Float64Array;
  readonly settings: PartSettings;
}

export interface Snapshot {
  readonly load: Load;
  /** As the multi's file would hold them. */
  readonly hall?: Params;
  readonly parts: readonly PartSnapshot[];
  readonly settings: SettingsValues;
}

export function patchOf({ load, macros, values }: PartSnapshot): Patch {
  const params = withoutInitValues(paramsFromValues(values));
  return { format: PATCH_FORMAT, ...load.label, ...macros && { macros }, params };
}

export function multiOf({ load, hall, parts }: Snapshot): Multi {
  const whole = parts.map((part) => ({ ...part.settings, patch: patchOf(part) }));
  return { format: MULTI_FORMAT, ...load.label, ...hall && { params: hall }, parts: whole };
}

/** The load that there is, or a new one, under the name that the sound now has. */
function named(load: Load | undefined, { name, description, tags }: Label): Load {
  const label = { name, ...description !== undefined && { description }, ...tags && { tags } };
  return Object.assign(load ?? { label }, { label });
}

export class Snapshots {
  private multiLoad?: Load;
  /** By the part's id. */
  private readonly partLoads = new Map<number, Load>();

  constructor(context: InstrumentContext, private readonly multi: CurrentMulti, private readonly settings: Settings) {
    context.defer(context.live.notices.add((notice) => {
      if (notice.type === "loaded_multi") this.multiLoad = undefined;
      if (notice.type === "loaded" || notice.type === "placed") this.partLoads.delete(notice.partId);
    }));
  }

  take(): Snapshot {
    const { heading } = this.multi;
    const parts = this.multi.parts.map(({ settings, sound: { id, heading, stored } }): PartSnapshot => {
      const load = named(this.partLoads.get(id), heading);
      this.partLoads.set(id, load);
      return { id, load, macros: heading.macros, values: stored, settings };
    });
    this.multiLoad = named(this.multiLoad, heading);
    return { load: this.multiLoad, hall: heading.params, parts, settings: this.settings.values };
  }

  /** Says that the multi now playing is that of a snapshot, loaded again; or with a `part`, from 1, that its patch is. */
  resume(snapshot: Snapshot, part?: number): void {
    if (part === undefined) this.multiLoad = snapshot.load;
    for (const { sound: { id, number } } of this.multi.parts) {
      const earlier = snapshot.parts[number - 1];
      if (earlier && number === (part ?? number)) this.partLoads.set(id, earlier.load);
    }
  }
}
