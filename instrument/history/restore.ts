/** Puts back what a step holds. */
import { fromStored } from "../../engine/parameters/values.ts";
import type { LiveEvent } from "../../io/audio/link/event_writer.ts";
import type { CvSettings } from "../../io/cv/settings.ts";
import type { InstrumentContext } from "../context/context.ts";
import type { SetList } from "../playing/set_list.ts";
import type { Settings, SettingsChange } from "../settings/settings.ts";
import type { CurrentMulti } from "../sound/current_multi.ts";
import { type Change, isOfLibrary } from "./changes.ts";
import { type Libraries, restoreLibrary } from "./library_changes.ts";
import { multiOf, patchOf, type Snapshot } from "./snapshot.ts";
import type { Step } from "./step.ts";

export interface Restored extends InstrumentContext, Libraries {
  readonly multi: CurrentMulti;
  readonly settings: Settings;
  readonly setList: SetList;
}

function eventsFor(change: Change, snapshot: Snapshot, multi: CurrentMulti): LiveEvent[] {
  if (change.type === "parts") return [multi.loadEvent(multiOf(snapshot))];
  if (change.type !== "load" && change.type !== "field" && change.type !== "value") return [];
  const { part = 1 } = change;
  const earlier = snapshot.parts[part - 1];
  if (change.type === "value") {
    return [{ type: "set", part, id: change.row.id, value: fromStored(change.row, earlier.values[change.row.slot]) }];
  }
  if (change.type !== "field") return [multi.part(part).sound.loadEvent(patchOf(earlier))];
  return [{ type: "set_part", part, settings: { [change.field]: earlier.settings[change.field] } }];
}

/** A change of the CV settings leaves alone the devices and fields that it does not name, so this names them all. */
function inPlaceOf(present: CvSettings, wanted: CvSettings): CvSettings {
  const cleared = Object.entries(present.devices).map(([name, device]) => {
    const blank = Object.fromEntries(Object.keys(device).map((field) => [field, undefined]));
    return [name, wanted.devices[name] ? { ...blank, ...wanted.devices[name] } : null];
  });
  return { ...wanted, devices: { ...wanted.devices, ...Object.fromEntries(cleared) } };
}

/** The sound and the settings change together, or not at all. */
export async function restore(instrument: Restored, { snapshot, changes }: Step): Promise<void> {
  const { live, multi, settings, setList } = instrument;
  await restoreLibrary(instrument, changes.filter(isOfLibrary));
  const events = changes.flatMap((change) => eventsFor(change, snapshot, multi));
  const names = changes.flatMap((change) => change.type === "setting" ? [change.name] : []);
  const { set_list, cv, ...others }: SettingsChange = Object.fromEntries(
    names.map((name) => [name, snapshot.settings[name]]),
  );
  if (names.length === 0) await live.send(events);
  else await settings.update((now) => ({ ...others, cv: cv && inPlaceOf(now.cv, cv) }), events, names);
  if (set_list) await setList.replace(set_list);
  for (const change of changes) {
    if (change.type === "macros") multi.nameMacros(change.part, snapshot.parts[change.part - 1].macros ?? []);
  }
}
